package reversible_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/mitertest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/reversible"
)

func TestTheMatrixIsKept(t *testing.T) {
	const qubits = 3
	cancelled := 0
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 0))
		side := func() []circuit.Gate {
			c := circuit.New(qubits)
			if random.IntN(2) == 0 {
				c.H(random.IntN(qubits))
			}
			for range 1 + random.IntN(2) {
				wires := random.Perm(qubits)
				c.MCX(wires[1:][:1+random.IntN(2)], wires[0])
				c.Gates[len(c.Gates)-1].Controls[0].Negative = random.IntN(4) == 0
			}
			return c.Gates
		}
		m := miter.Miter{Qubits: qubits, A: side(), B: side(), Ancilla: []bool{random.IntN(2) == 0, false, false}}
		left, err := reversible.Rewrite{}.Apply(m, rewrite.Limits{})
		if err != nil {
			require.ErrorIs(t, err, rewrite.ErrNotApplicable)
			continue
		}
		cancelled++
		require.Less(t, mitertest.Apart(m, left.Miter), 1e-12, "seed %d", seed)
	}
	assert.Greater(t, cancelled, 50)
}

func TestEveryInputIsTried(t *testing.T) {
	const controls = 11
	for pattern := range 1 << controls {
		fault := circuit.Gate{Target: controls}
		for q := range int32(controls) {
			fault.Controls = append(fault.Controls, circuit.Control{Qubit: q, Negative: pattern>>q&1 == 0})
		}
		for count, want := range []bool{false, true} {
			m := miter.Miter{Qubits: controls + 1, B: slices.Repeat([]circuit.Gate{fault}, count+1), Ancilla: make([]bool, controls+1)}
			_, err := reversible.Rewrite{}.Apply(m, rewrite.Limits{})
			require.Equal(t, want, err == nil, "pattern %b", pattern)
		}
	}
}
