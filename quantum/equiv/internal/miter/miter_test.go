package miter_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/mitertest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/snap"
)

const qubits = 3

// randomCircuit is rich in CX gates, so that swaps and cancellations turn up.
func randomCircuit(random *rand.Rand) *circuit.Circuit {
	c := circuit.New(qubits)
	for range random.IntN(12) {
		switch w := random.Perm(qubits); random.IntN(10) {
		case 0:
			c.H(w[0])
		case 1:
			c.Swap(w[0], w[1])
		case 2:
			c.Append(circuit.Gate{Kind: circuit.Swap, Target: int32(w[0]), Other: int32(w[1]), Controls: []circuit.Control{{Qubit: int32(w[2])}}})
		case 3:
			c.GlobalPhase(circuit.Pi(1, 3))
		case 4:
			kind := []circuit.Kind{circuit.Phase, circuit.RX, circuit.RZ}[random.IntN(3)]
			c.Controlled(kind, circuit.Radians(big.NewRat(785+random.Int64N(2), 1000)), w[1:][:random.IntN(2)], w[0])
		default:
			c.CX(w[0], w[1])
		}
	}
	return c
}

func pairOf(t *testing.T, a, b *circuit.Circuit) miter.Pair {
	layout, err := miter.Request{}.Align(a, b)
	require.NoError(t, err)
	pair, err := miter.NewPair(t.Context(), a, b, layout)
	require.NoError(t, err)
	return pair
}

func TestRewritesKeepTheMatrix(t *testing.T) {
	snaps := 0
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 0))
		a, b, shared := randomCircuit(random), randomCircuit(random), randomCircuit(random)
		a.Append(shared.Gates...)
		b.Append(shared.Gates...)
		whole := circuit.New(qubits).Append(b.Gates...)
		for i := range a.Gates {
			whole.Append(a.Gates[len(a.Gates)-1-i].Inverse())
		}
		want, pair := dense.Unitary(whole.Gates, qubits), pairOf(t, a, b)
		for _, m := range []miter.Miter{pair.Whole(), pair.Miter(), pair.Miter().WithoutRootTwo()} {
			require.Less(t, dense.Apart(want, mitertest.Matrix(m), 0), 1e-12, "seed %d", seed)
		}
		if snapped, err := (snap.Rewrite{Radius: 1e-3, Budget: 1}).Apply(pair.Miter(), rewrite.Limits{}); err == nil {
			require.LessOrEqual(t, mitertest.Apart(pair.Miter(), snapped.Miter), snapped.Error+1e-12, "seed %d", seed)
			snaps++
		}
	}
	assert.Greater(t, snaps, 500)
}

func TestRoutingLeavesNoGates(t *testing.T) {
	source := circuit.New(qubits).H(0).CX(0, 2).T(2)
	routed := circuit.New(qubits).H(0).CX(0, 1).CX(1, 0).CX(0, 1).CX(1, 2).T(2)
	routed.LayoutOut = []int{1, 0, 2}
	assert.Zero(t, pairOf(t, source, routed).Miter().Gates())
}

func TestLightConeDropsWhatNoMeasurementSees(t *testing.T) {
	c := circuit.New(qubits).H(0).CX(0, 1).H(1).CX(0, 2).T(0)
	cone := miter.Miter{Qubits: qubits, A: c.Gates}.LightCone([]bool{true, false, false})
	assert.Equal(t, c.Gates[:1], cone.A)
}
