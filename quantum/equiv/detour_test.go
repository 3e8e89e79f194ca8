package equiv

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/layout/layouttest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Only wide circuits take the detour, so it is called directly on ones that a dense oracle can hold.
func TestARefutationThroughAnotherLayoutHoldsForTheOneAsked(t *testing.T) {
	refutations := 0
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		a := layouttest.Random(random, 2+random.IntN(3), 1+random.IntN(3))
		a.Rounded = seed%2 == 0
		b, in, out := layouttest.Route(random, a, a.Qubits+random.IntN(3))
		if b.Qubits > a.Qubits {
			// This does nothing in the right layout, which says nothing of it.
			spare := 0
			for slices.Contains(in, spare) {
				spare++
			}
			b.Gates = append(circuit.New(b.Qubits).CX(spare, in[0]).Gates, b.Gates...)
		}
		c, err := newChecker(t.Context(), a, b, Options{Jobs: 1, Seed: seed})
		require.NoError(t, err)
		passed := c.try([]change{{apply: func(c *checker) { c.LayoutIn, c.LayoutOut = in, out }}}, likely(0), false)
		require.True(t, passed.passed())
		layout, _, err := c.align()
		require.NoError(t, err)
		pair, err := miter.NewPair(t.Context(), a, b, layout)
		require.NoError(t, err)
		q := c.ask(pair)
		q.layout = layout
		found, ok := c.refuteThrough(passed, q, a.Rounded)
		if !ok {
			continue
		}
		refutations++
		witness := found.Proof
		if witness == nil {
			shown, _ := found.Bounds.Beyond(0)
			witness = &shown
		}
		start, gates := witness.Circuit()
		input := 0
		for wire, set := range start {
			if set {
				input |= 1 << wire
				assert.False(t, q.Ancilla[wire], "seed %d", seed)
			}
		}
		first, second := dense.Run(append(gates[:len(gates):len(gates)], q.A...), q.Qubits, input), dense.Run(append(gates, q.B...), q.Qubits, input)
		var overlap complex128
		for i := range first {
			overlap += cmplx.Conj(first[i]) * second[i]
		}
		assert.Greater(t, 2-2*cmplx.Abs(overlap), max(witness.Gap*witness.Gap-1e-9, 1e-12), "seed %d", seed)
	}
	assert.Greater(t, refutations, 100)
}
