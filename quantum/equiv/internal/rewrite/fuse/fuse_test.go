package fuse_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/mitertest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/fuse"
)

const tolerance = 1e-5

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func forSeeds(t *testing.T, cases int, check func(r *rand.Rand)) {
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests, parameters.MaxShrinkCount = cases, 0
	properties := gopter.NewProperties(parameters)
	properties.Property(t.Name(), prop.ForAll(func(seed uint64) bool {
		check(seeded(seed))
		return !t.Failed()
	}, gen.UInt64()))
	properties.TestingRun(t)
}

// measure runs the rewrite with narrow blocks and then, if need be, with wider ones.
func measure(t testing.TB, m miter.Miter) distance.Bounds {
	b := distance.Unknown()
	for _, o := range []fuse.Rewrite{{Threshold: 1e-6, Width: 6}, {Threshold: 5e-6, Width: 8}, {Width: fuse.MaxWidth, Whole: true}} {
		o.Tolerance = tolerance
		if b.Upper > tolerance && b.Lower <= tolerance && (!o.Whole || m.Qubits <= o.Width) {
			left, err := o.Apply(m, rewrite.Limits{})
			require.NoError(t, err)
			b.Tighten(*left.Bounds)
		}
	}
	return b
}

// smallMiter is coarsely rounded and often broken, so that the bounds have work to do.
func smallMiter(r *rand.Rand) miter.Miter {
	qubits := 1 + r.IntN(5)
	a := source(r, qubits, r.IntN(25), 4)
	b := lower(a)
	if r.IntN(3) == 0 {
		b = route(b, qubits)
		b = b[:max(0, len(b)-3*r.IntN(2))]
	}
	if qubits > 3 && r.IntN(3) == 0 {
		wide := circuit.New(qubits).Controlled(circuit.RY, anyAngle(r), r.Perm(qubits-1), qubits-1).Gates
		a, b = append(wide, a...), append(mutate(r, wide, 1e-6), b...)
	}
	b = resynthesise(shuffle(r, b, 6), qubits, 4+r.IntN(6))
	for range r.IntN(3) {
		b = mutate(r, b, [4]float64{0, 1e-5, 1e-3, 2}[r.IntN(4)])
	}
	m := pair(qubits, a, b)
	if m.Phase = anyAngle(r); r.IntN(2) == 0 {
		m.A, m.B = m.B, m.A
	}
	for q := range m.Ancilla {
		m.Ancilla[q] = r.IntN(4) == 0
	}
	return m
}

// checkBounds holds bounds against the dense matrix.
func checkBounds(t *testing.T, m miter.Miter, b distance.Bounds) {
	apart := mitertest.Distance(m, b.Phase)
	assert.LessOrEqual(t, apart, b.Upper)
	assert.LessOrEqual(t, b.Lower, 1.02*apart)
	for _, w := range []distance.Witness{b.Plain, b.Prepared} {
		if w.Inputs != nil {
			assert.GreaterOrEqual(t, mitertest.Gap(m, w), w.Gap/2)
		}
	}
}

func TestTheResidueKeepsItsPromises(t *testing.T) {
	finished, shrunk, prepared := 0, 0, 0
	forSeeds(t, 1000, func(r *rand.Rand) {
		m := smallMiter(r)
		o := fuse.Rewrite{Tolerance: math.Pow(10, -6*r.Float64()), Threshold: math.Pow(10, -float64(2+r.IntN(5))), Width: 2 + r.IntN(3)}
		left, err := o.Apply(m, rewrite.Limits{})
		require.NoError(t, err)
		checkBounds(t, m, *left.Bounds)
		assert.LessOrEqual(t, mitertest.Apart(m, mitertest.Whole(left)), left.Error+1e-13)
		if left.Bounds.Upper < distance.Greatest {
			finished++
		}
		if left.Miter.Gates() < m.Gates() {
			shrunk++
		}
		prepared += min(len(left.Bounds.Prepared.Prepare), 1)
	})
	assert.Greater(t, finished, 100)
	assert.Greater(t, shrunk, 100)
	assert.Greater(t, prepared, 10)
}

func TestMeasureEnclosesAndDecidesSmallMiters(t *testing.T) {
	forSeeds(t, 400, func(r *rand.Rand) {
		m := smallMiter(r)
		b := measure(t, m)
		checkBounds(t, m, b)
		assert.True(t, b.Upper <= tolerance || b.Lower > tolerance || b.Upper < 1.5*b.Lower, "%+v", b)
	})
}

func TestTranspilationsAreAccepted(t *testing.T) {
	for _, f := range families() {
		for seed := range uint64(4) {
			m := f.make(seeded(seed), 40, 250)
			assert.LessOrEqual(t, measure(t, m).Upper, tolerance, "%s %d", f.name, seed)
			m.A, m.B = m.B, m.A
			assert.LessOrEqual(t, measure(t, m).Upper, tolerance, "%s %d reversed", f.name, seed)
		}
	}
}

func TestMutantsAreRefuted(t *testing.T) {
	for _, f := range families() {
		for seed := range uint64(6) {
			r := seeded(seed)
			m := f.make(r, 30, 120)
			m.B = mutate(r, m.B, 1e-3*float64(seed%2))
			assert.Greater(t, measure(t, m).Lower, tolerance, "%s %d", f.name, seed)
		}
	}
}

func TestLongThinConesAreRefuted(t *testing.T) {
	const n = 80
	r := seeded(1)
	c, wire := circuit.New(n), r.Perm(n)
	for i := 1; i < n; i++ {
		c.Controlled(circuit.RY, decimal(2.8+r.Float64()/5, 8), wire[i-1:i], wire[i]).RX(decimal(0.2, 8), wire[i])
	}
	m := pair(n, c.Gates, resynthesise(lower(c.Gates), n, 8))
	m.B = append(m.B, circuit.New(n).RY(decimal(1e-3, 8), wire[n-1]).Gates...)
	assert.Greater(t, measure(t, m).Lower, tolerance)
}

func TestDeviationIsTheOperatorNorm(t *testing.T) {
	// Each pair of wires leaves a ZZ rotation by 2e-7, at the distance 1e-7 from any product.
	const n = 21
	a, b := circuit.New(n), circuit.New(n)
	for q := range n - 1 {
		a.CX(q, q+1).RZ(decimal(1, 8), q+1).CX(q, q+1)
		b.CX(q, q+1).RZ(decimal(1+2e-7, 8), q+1).CX(q, q+1)
	}
	assert.InEpsilon(t, (n-1)*1e-7, measure(t, pair(n, a.Gates, b.Gates)).Upper, 0.02)
}

func TestSmallErrorsOnManyWiresAddUp(t *testing.T) {
	const n = 100
	c := circuit.New(n)
	for q := range n {
		c.RZ(decimal(1e-6, 8), q)
	}
	b := measure(t, pair(n, nil, c.Gates))
	assert.InEpsilon(t, n*1e-6/2, b.Lower, 1e-4)
	assert.InEpsilon(t, n*1e-6/2, b.Upper, 1e-4)
	assert.Len(t, b.Plain.Inputs, 2)
}

func TestATinyGateWaitsForItsPartner(t *testing.T) {
	const qubits = 8
	r, a := seeded(1), circuit.New(qubits)
	for range 100 {
		w := r.Perm(qubits)
		a.Controlled(circuit.Phase, decimal(1e-7, 12), w[:1], w[1]).Controlled(circuit.RY, anyAngle(r), nil, w[0])
	}
	left, err := fuse.Rewrite{Tolerance: tolerance, Threshold: 1e-6, Width: 3}.Apply(pair(qubits, a.Gates, route(lower(a.Gates), qubits)), rewrite.Limits{})
	require.NoError(t, err)
	assert.Less(t, left.Bounds.Upper, 1e-8)
}

func TestWideGatesPass(t *testing.T) {
	const n = 60
	r := seeded(1)
	c := circuit.New(n).Append(source(r, n, 100, 3)...).MCX(r.Perm(n-1), n-1).Append(source(r, n, 100, 3)...)
	assert.LessOrEqual(t, measure(t, pair(n, c.Gates, resynthesise(lower(c.Gates), n, 8))).Upper, tolerance)
}

func TestAFaultOnOneInputIsNeverAccepted(t *testing.T) {
	const n = 60
	c := circuit.New(n).Controlled(circuit.Phase, decimal(1e-3, 8), seeded(1).Perm(n-1), n-1)
	assert.Greater(t, measure(t, pair(n, nil, c.Gates)).Upper, 4.9e-4)
}

// borrowing computes each doubly controlled rotation through the last wire.
func borrowing(r *rand.Rand, qubits, rounds int) miter.Miter {
	a, b, spare := circuit.New(qubits), circuit.New(qubits), qubits-1
	for range rounds {
		w, angle, between := r.Perm(spare), anyAngle(r), source(r, spare, 2, 3)
		a.Controlled(circuit.RY, angle, w[:2], w[2]).Append(between...)
		b.CCX(w[0], w[1], spare).Controlled(circuit.RY, angle, []int{spare}, w[2]).CCX(w[0], w[1], spare).Append(between...)
	}
	m := pair(qubits, a.Gates, resynthesise(lower(b.Gates), qubits, 8))
	m.Ancilla[spare] = true
	return m
}

func TestCleanAncillas(t *testing.T) {
	m := borrowing(seeded(1), 24, 12)
	assert.LessOrEqual(t, measure(t, m).Upper, tolerance)
	m.Ancilla[23] = false
	assert.Greater(t, measure(t, m).Upper, tolerance)
	forSeeds(t, 30, func(r *rand.Rand) {
		m := borrowing(r, 5, 3)
		if m.B = mutate(r, m.B, [3]float64{1e-9, 2e-6, 1e-4}[r.IntN(3)]); r.IntN(2) == 0 {
			m.A, m.B = m.B, m.A
		}
		left, err := fuse.Rewrite{Tolerance: 1e-3, Threshold: 1e-3, Width: 4}.Apply(m, rewrite.Limits{})
		require.NoError(t, err)
		b := *left.Bounds
		assert.Less(t, b.Upper, 1e-3)
		checkBounds(t, m, b)
	})
}

func TestOtherWiresCancelPastADifference(t *testing.T) {
	const n = 200
	r := seeded(1)
	m := families()[0].make(r, n, 600)
	m.B = append(m.B, circuit.New(n).CX(0, 1).H(0).CX(0, 2).H(0).CX(0, 3).Gates...)
	left, err := fuse.Rewrite{Tolerance: tolerance, Threshold: 1e-6, Width: 6}.Apply(m, rewrite.Limits{})
	require.NoError(t, err)
	assert.Less(t, left.Miter.Gates(), 40)
	assert.Subset(t, left.Location.Wires, []int{0, 1, 2, 3})
}

func TestRefusals(t *testing.T) {
	usual := fuse.Rewrite{Tolerance: tolerance, Threshold: 1e-6, Width: 6}
	_, err := usual.Apply(pair(1, nil, circuit.New(1).RZ(circuit.Parameter("a"), 0).Gates), rewrite.Limits{})
	require.ErrorIs(t, err, rewrite.ErrNotApplicable)

	// Whenever it is stopped, it reports that and no bounds.
	r := seeded(2)
	m, stop := families()[0].make(r, 14, 150), errors.New("stop")
	m.B = route(mutate(r, m.B, 1e-3), m.Qubits)
	for allowed := 0; ; allowed += 1 + allowed/8 {
		polls := 0
		left, err := usual.Apply(m, rewrite.Limits{Poll: func() error {
			if polls++; polls > allowed {
				return stop
			}
			return nil
		}})
		if polls <= allowed {
			require.NoError(t, err)
			require.Positive(t, allowed)
			return
		}
		require.ErrorIs(t, err, stop)
		assert.Nil(t, left.Bounds)
	}
}

func BenchmarkCancel(b *testing.B) {
	for _, f := range families() {
		for _, size := range []struct {
			name  string
			gates int
		}{{"1000", 1000}, {"10000", 10_000}} {
			b.Run(f.name+"/"+size.name, func(b *testing.B) {
				m := f.make(seeded(1), 50, size.gates)
				b.ReportAllocs()
				for b.Loop() {
					left, err := fuse.Rewrite{Tolerance: 1e-3, Threshold: 1e-6, Width: 8}.Apply(m, rewrite.Limits{})
					require.NoError(b, err)
					require.Less(b, left.Bounds.Upper, 1e-3)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*m.Gates()), "ns/gate")
			})
		}
	}
}

func BenchmarkRefute(b *testing.B) {
	r := seeded(1)
	m := families()[0].make(r, 30, 300)
	m.B = mutate(r, m.B, 1e-3)
	b.ReportAllocs()
	for b.Loop() {
		require.Greater(b, measure(b, m).Lower, tolerance)
	}
}
