package props_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/props"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/bigfloat"
	"github.com/wcflobdd/wcfl/semifield/boolean"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
	"github.com/wcflobdd/wcfl/semifield/decimal"
	"github.com/wcflobdd/wcfl/semifield/float"
	"github.com/wcflobdd/wcfl/semifield/logprob"
	"github.com/wcflobdd/wcfl/semifield/maxplus"
	"github.com/wcflobdd/wcfl/semifield/modular"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sound[W any](field semifield.Field[W], cases, variables int, values ...W) func(*testing.T) {
	return func(t *testing.T) {
		report, err := props.Check(t.Context(), field, props.Options{Cases: cases, Variables: variables, Seed: 1}, values...)
		require.NoError(t, err)
		require.NoError(t, report.Err())
		assert.Equal(t, cases, report.Cases)
		assert.Greater(t, report.Diagrams, 4*cases)
		assert.Positive(t, report.Cancelled)
		assert.Positive(t, report.Large)
		if _, inexact := field.(semifield.Inexact); !inexact {
			assert.Zero(t, report.Split)
			assert.Zero(t, report.AllowedError)
		}
	}
}

func TestEveryNumberSystem(t *testing.T) {
	t.Run("complexrat", sound(complexrat.New(), 100, 6))
	t.Run("cyclotomic 8", sound(must(cyclotomic.New(8)), 100, 6))
	t.Run("cyclotomic 12", sound(must(cyclotomic.New(12)), 50, 5))
	t.Run("modular", sound(must(modular.New(big.NewInt(24), 1)), 75, 9))
	t.Run("wide modular", sound(must(modular.NewWide(big.NewInt(8), 130, 1)), 50, 6))
	t.Run("float", sound(must(float.New(0)), 100, 6))
	t.Run("tolerant float", sound(must(float.New(1e-10)), 100, 6))
	t.Run("bigfloat", sound(must(bigfloat.New(100)), 50, 5))
	t.Run("decimal", sound(must(decimal.New(20)), 50, 5))
	t.Run("boolean", sound(boolean.New(), 200, 8))
	t.Run("nonneg", sound(nonneg.New(), 100, 6))
	t.Run("maxplus", sound(maxplus.New(), 100, 6, maxplus.Score(big.NewRat(1, 1)), maxplus.Score(big.NewRat(5, 2))))
	t.Run("logprob", sound(must(logprob.New(64)), 50, 5))
}

func TestRoundingLosesCanonicity(t *testing.T) {
	options := props.Options{Cases: 100, Variables: 4, Seed: 1}
	strict, err := props.Canonicity(t.Context(), must(float.New(0)), options)
	require.NoError(t, err)
	require.Positive(t, strict.Failures)
	for _, failure := range strict.Details {
		assert.Contains(t, failure.Message, "one function has two diagrams")
	}

	lenient, err := props.Operations(t.Context(), must(float.New(0)), options)
	require.NoError(t, err)
	assert.Zero(t, lenient.Failures)
	assert.Positive(t, lenient.Split)
	assert.Positive(t, lenient.GreatestError)

	snapped, err := props.Canonicity(t.Context(), must(float.New(1e-10)), options)
	require.NoError(t, err)
	assert.NoError(t, snapped.Err())
}
