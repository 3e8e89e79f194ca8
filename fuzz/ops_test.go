package fuzz

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/props"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/boolean"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
	"github.com/wcflobdd/wcfl/semifield/maxplus"
	"github.com/wcflobdd/wcfl/semifield/modular"
)

// FuzzOperations reads bytes as trees and a program of operations on them, and
// checks each result against the dense oracle.
func FuzzOperations(f *testing.F) {
	fuzzKit(f, false)
}

type byteCheck func(ctx context.Context, data []byte) error

func checkBytes[W any](foldOnly bool, field semifield.Field[W], values ...W) byteCheck {
	check := props.FuzzOperations[W]
	if foldOnly {
		check = props.FuzzCanonicity[W]
	}
	return func(ctx context.Context, data []byte) error { return check(ctx, field, data, values...) }
}

// fuzzKit lets the fuzzer choose among exact number systems that differ in
// what cancels and which weights coincide.
func fuzzKit(f *testing.F, foldOnly bool) {
	roots, err := cyclotomic.New(8)
	require.NoError(f, err)
	residues, err := modular.New(big.NewInt(24), 1)
	require.NoError(f, err)
	checks := []byteCheck{
		checkBytes(foldOnly, residues), checkBytes(foldOnly, roots), checkBytes(foldOnly, boolean.New()),
		checkBytes(foldOnly, maxplus.New(), maxplus.Score(big.NewRat(1, 1)), maxplus.Score(big.NewRat(5, 2))),
	}
	f.Add(uint8(0), []byte{})
	random := rand.NewChaCha8([32]byte{})
	for i := range 10 * len(checks) {
		data := make([]byte, 400)
		_, _ = random.Read(data) // it never fails
		f.Add(uint8(i), data)
	}
	f.Fuzz(func(t *testing.T, system uint8, data []byte) {
		require.NoError(t, checks[int(system)%len(checks)](t.Context(), data))
	})
}
