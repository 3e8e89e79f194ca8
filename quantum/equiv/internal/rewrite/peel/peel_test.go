package peel_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/mitertest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/peel"
)

const qubits = 4

func randomGates(random *rand.Rand, count int) (gates []circuit.Gate) {
	kinds := []circuit.Kind{circuit.X, circuit.H, circuit.SX, circuit.Phase, circuit.RY, circuit.RZ}
	for range count {
		wires, kind, angle := random.Perm(qubits), kinds[random.IntN(len(kinds))], circuit.Angle{}
		if kind.HasAngle() {
			angle = circuit.Radians(big.NewRat(random.Int64N(6000), 1000))
		}
		gates = append(gates, circuit.New(qubits).Controlled(kind, angle, wires[1:1+random.IntN(5)/2], wires[0]).Gates...)
	}
	return gates
}

func TestTheResidueStandsForTheMiter(t *testing.T) {
	exact, rounded := 0, 0
	for seed := range uint64(1000) {
		random := rand.New(rand.NewPCG(seed, 0))
		shared, o := randomGates(random, 12), peel.Rewrite{Radius: float64(seed%2) * 1e-3}
		m := miter.Miter{Qubits: qubits, A: slices.Concat(shared, randomGates(random, 1)), B: slices.Concat(shared, randomGates(random, 2))}
		for i, g := range m.B {
			if o.Radius > 0 && g.Kind.HasAngle() {
				m.B[i].Angle = g.Angle.Add(circuit.Radians(big.NewRat(random.Int64N(100), 1e6)))
			}
		}
		m.Ancilla = []bool{seed%3 == 0, false, false, false}
		left, err := o.Apply(m, rewrite.Limits{})
		if err != nil {
			require.ErrorIs(t, err, rewrite.ErrNotApplicable)
			continue
		}
		require.LessOrEqual(t, mitertest.Apart(m, mitertest.Whole(left)), left.Error+1e-13, "seed %d", seed)
		require.False(t, m.Ancilla[0] && slices.Contains(miter.Miter{Qubits: qubits, A: left.Prefix}.Active(), 0), "seed %d", seed)
		if left.Error == 0 {
			exact++
		} else {
			rounded++
		}
	}
	assert.Greater(t, exact, 400)
	assert.Greater(t, rounded, 400)
}

func TestAConjugationWithinOneCircuitIsPeeled(t *testing.T) {
	w := randomGates(rand.New(rand.NewPCG(1, 0)), 30)
	fault := circuit.New(qubits).CCX(0, 1, 2).Gates
	left, err := peel.Rewrite{}.Apply(miter.Miter{Qubits: qubits, B: slices.Concat(w, fault, miter.Inverse(w)), Ancilla: make([]bool, qubits)}, rewrite.Limits{})
	require.NoError(t, err)
	assert.Equal(t, fault, left.Miter.B)
}
