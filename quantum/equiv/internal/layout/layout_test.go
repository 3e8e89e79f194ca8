package layout_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/layout"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/layout/layouttest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

func finder(t *testing.T, a, b *circuit.Circuit, meter *work.Meter) *layout.Finder {
	t.Helper()
	l, err := miter.Request{}.Align(a, b)
	require.NoError(t, err)
	f, err := layout.New(a, b, l, 1<<30, meter)
	require.NoError(t, err)
	return f
}

func assertLayout(t *testing.T, in, out []int, g layout.Guess, seed uint64) {
	t.Helper()
	assert.Equal(t, miter.Placement{In: in, Out: out}, miter.Placement{In: g.In[:len(in)], Out: g.Out[:len(out)]}, "seed %d", seed)
}

func TestEveryWayFindsTheLayoutOfARoutedCircuit(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		qubits := 2 + random.IntN(7)
		a := layouttest.Random(random, qubits, 1+random.IntN(5))
		if qubits > 2 {
			a.CCX(0, 1, 2).Controlled(circuit.H, circuit.Angle{}, []int{1}, 0).Swap(0, 2)
		}
		if some := random.Perm(qubits)[:random.IntN(qubits+1)]; len(some) > 0 {
			a = layouttest.Measured(a, some...)
		}
		b, in, out := layouttest.Route(random, a, qubits+random.IntN(20))
		f := finder(t, a, b, new(work.Meter))
		matched := f.Matched()
		require.Len(t, matched, 1)
		assert.True(t, matched[0].Settled)
		assert.Zero(t, matched[0].Unmatched)
		assertLayout(t, in, out, matched[0], seed)

		identity := layout.Guess{Placement: miter.Placement{In: slices.Sorted(slices.Values(matched[0].In)), Out: slices.Sorted(slices.Values(matched[0].In))}}
		pulled, ok := f.PulledBack(identity)
		require.True(t, ok && pulled.Settled, "seed %d", seed)
		assertLayout(t, in, out, pulled, seed)

		simulated, ok := f.Simulated()
		require.True(t, ok, "seed %d", seed)
		assertLayout(t, in, out, simulated, seed)
	}
}

func TestOneFaultLeavesTheLayoutAndFewBlocksUnmatched(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 1))
		a := layouttest.Random(random, 30, 8)
		broken := circuit.New(a.Qubits).Append(a.Gates...)
		at := len(a.Gates)/4 + random.IntN(len(a.Gates)/2)
		if broken.Gates[at] = (circuit.Gate{Kind: circuit.H, Target: a.Gates[at].Target}); seed%2 == 0 {
			broken.Gates = slices.Insert(slices.Clone(a.Gates), at, circuit.Gate{Kind: circuit.Swap, Target: 3, Other: 4})
		}
		b, in, out := layouttest.Route(random, broken, 40)
		best := finder(t, a, b, new(work.Meter)).Matched()[0]
		assertLayout(t, in, out, best, seed)
		assert.LessOrEqual(t, best.Unmatched, 4, "seed %d", seed)
	}
}

func TestBridgesAreSeenThrough(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 2))
		const qubits = 40
		a, bridged := circuit.New(qubits), circuit.New(qubits)
		for range 400 {
			w := random.Perm(qubits)
			a.H(w[0]).T(w[1]).CX(w[0], w[1])
			bridged.H(w[0]).T(w[1]).CX(w[0], w[2]).CX(w[2], w[1]).CX(w[0], w[2]).CX(w[2], w[1])
		}
		b, in, out := layouttest.Route(random, bridged, 50)
		f := finder(t, a, b, new(work.Meter))
		g, ok := f.PulledBack(f.Matched()[0])
		require.True(t, ok && g.Settled)
		assertLayout(t, in, out, g, seed)
	}
}

// In a ring every qubit is like every other, and only a consistent choice matches all blocks.
func TestASymmetricCircuitOnALargeDeviceTakesLinearWork(t *testing.T) {
	spent := func(qubits int) int64 {
		a := circuit.New(qubits)
		for layer := range 4 {
			for q := layer % 2; q < qubits; q += 2 {
				a.H(q).CX(q, (q+1)%qubits).T(q)
			}
		}
		b, _, _ := layouttest.Route(rand.New(rand.NewPCG(3, 3)), a, qubits+100)
		meter := new(work.Meter)
		assert.Zero(t, finder(t, a, b, meter).Matched()[0].Unmatched)
		return meter.Spent()
	}
	assert.Less(t, spent(2000), 12*spent(200))
}

func TestAnIdleInputAvoidsTheAncillas(t *testing.T) {
	a, b := circuit.New(3).H(0).CX(0, 2), circuit.New(4).H(3).CX(3, 0)
	b.Ancillas = []int{1}
	assert.Equal(t, []int{3, 2, 0}, finder(t, a, b, new(work.Meter)).Matched()[0].In[:3])
}

func TestWorkStopsAtItsLimit(t *testing.T) {
	a := layouttest.Random(rand.New(rand.NewPCG(4, 4)), 50, 50)
	l, err := miter.Request{}.Align(a, a)
	require.NoError(t, err)
	meter := &work.Meter{Poll: work.Poll(nil).AtMost(2)}
	_, err = layout.New(a, a, l, 1<<30, meter)
	require.ErrorIs(t, err, work.ErrSpent)
	assert.Less(t, meter.Spent(), int64(4*work.Interval))
}

func TestTooLittleMemoryIsRefused(t *testing.T) {
	a := layouttest.Random(rand.New(rand.NewPCG(5, 5)), 50, 50)
	l, err := miter.Request{}.Align(a, a)
	require.NoError(t, err)
	_, err = layout.New(a, a, l, 1<<20, new(work.Meter))
	assert.ErrorIs(t, err, layout.ErrTooLarge)
}

func TestEqualOutcomesGiveTheInputLayout(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	a := layouttest.Random(random, 20, 4)
	dropped := layouttest.Measured(a, random.Perm(20)...)
	for q := range 19 {
		a.CPhase(circuit.Pi(1, 5), q, q+1).S(q)
	}
	a.Registers = dropped.Registers
	a.Append(dropped.Gates[len(dropped.Gates)-20:]...)
	b, in, out := layouttest.Route(random, dropped, 30)
	f := finder(t, a, b, new(work.Meter))
	g, ok := f.PulledBack(f.Matched()[0])
	require.True(t, ok && g.SameOutcomes && !g.Settled)
	assertLayout(t, in, out, g, 6)
}

func TestMeasurementsOnTheWayTellLikeQubitsApart(t *testing.T) {
	a := layouttest.Measured(circuit.New(4).H(0).H(1).H(2).H(3), 0, 1, 2, 3)
	moved := layouttest.Measured(circuit.New(4).H(0).H(1).H(2).H(3), 2, 0, 3, 1)
	moved.NotUnitary = &circuit.Error{}
	l, err := miter.Request{}.Align(circuit.New(4), circuit.New(4))
	require.NoError(t, err)
	f, err := layout.New(a, moved, l, 1<<30, new(work.Meter))
	require.NoError(t, err)
	assert.Equal(t, []int{2, 0, 3, 1}, f.Matched()[0].In)
	pulled, ok := f.PulledBack(f.Rate(miter.Placement{In: l.In[1], Out: l.Out[1]}))
	require.True(t, ok)
	assert.Equal(t, []int{2, 0, 3, 1}, pulled.In)
}
