package miter_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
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

// nativeSwap spells a swap as a device does, in one of three ways.
func nativeSwap(c *circuit.Circuit, v, w, spelling int) {
	for range 3 {
		switch spelling {
		case 0:
			c.Controlled(circuit.SX, circuit.Angle{}, nil, v).Controlled(circuit.SX, circuit.Angle{}, nil, w).CZ(v, w)
		case 1:
			c.Controlled(circuit.RX, circuit.Pi(1, 2), nil, v).Controlled(circuit.RX, circuit.Pi(1, 2), nil, w).Controlled(circuit.Phase, circuit.Pi(1, 1), []int{v}, w)
		default:
			c.H(v).H(w).CZ(w, v)
		}
	}
}

func TestNativeSwapsLeaveNoInteraction(t *testing.T) {
	for spelling := range 3 {
		routed := circuit.New(qubits).T(0)
		nativeSwap(routed, 0, 1, spelling)
		nativeSwap(routed, 1, 2, spelling)
		nativeSwap(routed, 0, 1, spelling)
		side := pairOf(t, circuit.New(qubits), routed).B
		assert.Equal(t, []int{2, 1, 0}, side.Track, "spelling %d", spelling)
		assert.False(t, slices.ContainsFunc(side.Gates, func(g circuit.Gate) bool { return len(g.Controls) > 0 }), "spelling %d", spelling)
	}
}

func TestReplacingCliffordRunsKeepsTheMatrix(t *testing.T) {
	kinds := []circuit.Kind{circuit.X, circuit.Y, circuit.Z, circuit.H, circuit.SX, circuit.SXdg, circuit.Phase, circuit.RX, circuit.RY, circuit.RZ}
	replaced := 0
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 1))
		c, joint := circuit.New(qubits), 0
		for range 400 {
			w := random.Perm(2 + random.IntN(8)/7)
			g := circuit.Gate{Kind: kinds[random.IntN(len(kinds))], Target: int32(w[0])}
			denominator := int64(2)
			if random.IntN(2) == 0 {
				g.Controls, denominator = []circuit.Control{{Qubit: int32(w[1]), Negative: random.IntN(4) == 0}}, 1
				joint++
			}
			if g.Kind.HasAngle() {
				g.Angle = circuit.Pi(random.Int64N(17)-8, denominator<<(random.IntN(16)/15))
			}
			c.Append(g)
		}
		m := pairOf(t, circuit.New(qubits), c).Whole()
		require.Less(t, dense.Apart(dense.Unitary(c.Gates, qubits), mitertest.Matrix(m), 0), 1e-12, "seed %d", seed)
		for _, g := range m.B {
			joint -= len(g.Controls)
		}
		replaced += max(joint, 0) / 3
	}
	assert.Greater(t, replaced, 300)
}

func TestLightConeDropsWhatNoMeasurementSees(t *testing.T) {
	c := circuit.New(qubits).H(0).CX(0, 1).H(1).CX(0, 2).T(0)
	cone := miter.Miter{Qubits: qubits, A: c.Gates}.LightCone([]bool{true, false, false})
	assert.Equal(t, c.Gates[:1], cone.A)
}
