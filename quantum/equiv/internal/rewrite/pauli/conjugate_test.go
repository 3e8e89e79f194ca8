package pauli_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pauli"
)

func TestConjugateKeepsTheMatrix(t *testing.T) {
	conjugated := 0
	forSeeds(t, 400, func(seed uint64) bool {
		m := newSource(seed, 4).miter()
		r, err := pauli.Cancel(m, pauli.Options{Conjugate: true}, nil)
		conjugated += min(r.Shared, 1)
		return assert.NoError(t, err) && assert.Less(t, distance(m, r.Miter), noise) &&
			assert.Equal(t, append(gates{}, r.Miter.A[:r.Shared]...), append(gates{}, r.Miter.B[:r.Shared]...))
	})
	assert.Greater(t, conjugated, 20)
}

func TestConjugateIsolatesAFault(t *testing.T) {
	m := adder(40)
	for _, fault := range []circuit.Gate{turn(circuit.RY, circuit.Pi(1, 7), 20), cx(20, 61), gate(circuit.H, 19)} {
		broken := m
		broken.B = slices.Insert(slices.Clone(m.B), 3*len(m.B)/4, fault)
		r, err := pauli.Cancel(broken, pauli.Options{Conjugate: true}, nil)
		require.NoError(t, err)
		assert.Positive(t, r.Shared)
		assert.Less(t, r.Miter.Gates()-2*r.Shared, 200)
	}
}
