package fuse_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/mitertest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/shallowtest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/fuse"
)

// resyntheses returns two of one brickwork, at different boundaries, on wires in any order.
func resyntheses(r *rand.Rand, qubits, depth, widthA, widthB int) miter.Miter {
	bricks, shift := shallowtest.Brickwork(r, qubits, depth, false), r.IntN(4)
	m := miter.Miter{Qubits: qubits, Ancilla: make([]bool, qubits)}
	m.A, m.B = shallowtest.Resynthesise(bricks, qubits, widthA, shift, false), shallowtest.Resynthesise(bricks, qubits, widthB, shift+1, false)
	return m.On(r.Perm(qubits))
}

// jitter moves every angle by up to that much, as a numerical synthesis would.
func jitter(r *rand.Rand, gates []circuit.Gate, by float64) {
	for i, g := range gates {
		if g.Kind.HasAngle() {
			gates[i].Angle = g.Angle.Add(linalg.Radians(by * (2*r.Float64() - 1)))
		}
	}
}

func withFault(r *rand.Rand, m miter.Miter, at int, angle float64) miter.Miter {
	kind := [2]circuit.Kind{circuit.RX, circuit.Phase}[r.IntN(2)]
	m.B = slices.Insert(slices.Clone(m.B), at, circuit.Gate{Kind: kind, Target: m.B[at].Target, Angle: linalg.Radians(angle)})
	return m
}

// matrixOf is [mitertest.Matrix] for long miters. It runs all columns as one state.
func matrixOf(m miter.Miter) (matrix [][]complex128) {
	side := 1 << m.Qubits
	columns := make([]complex128, side*side)
	for i := range side {
		columns[i*side+i] = 1
	}
	dense.Apply(columns, circuit.Gate{Kind: circuit.GlobalPhase, Angle: m.Phase})
	for i := range m.Gates() {
		dense.Apply(columns, m.At(i))
	}
	return slices.Collect(slices.Chunk(linalg.Transpose(columns, side), side))
}

func TestASweepKeepsItsPromises(t *testing.T) {
	accepted, refuted, stuck := 0, 0, 0
	forSeeds(t, 40, func(r *rand.Rand) {
		m := resyntheses(r, 5+r.IntN(2), 3+r.IntN(4), 2+r.IntN(2), 3)
		jitter(r, m.B, math.Pow(10, -float64(6+r.IntN(6))))
		if r.IntN(2) == 0 {
			m = withFault(r, m, r.IntN(len(m.B)), math.Pow(10, -3*r.Float64()))
		}
		m.Phase, m.Ancilla[r.IntN(m.Qubits)] = anyAngle(r), r.IntN(3) == 0
		o := fuse.Rewrite{Tolerance: 1e-4, Threshold: math.Pow(10, -float64(4+r.IntN(3))), Width: 4 + r.IntN(3), Sweep: true}
		left, err := o.Apply(m, rewrite.Limits{})
		require.NoError(t, err)
		matrix, zeros := matrixOf(m), mitertest.Index(m.Ancilla)
		apart := dense.Apart(matrix, matrixOf(miter.Miter{Qubits: m.Qubits, Phase: linalg.Radians(left.Bounds.Phase)}), zeros)
		assert.LessOrEqual(t, apart, left.Bounds.Upper)
		assert.LessOrEqual(t, left.Bounds.Lower, 1.02*apart)
		if w, beyond := left.Bounds.Beyond(o.Tolerance); beyond {
			assert.GreaterOrEqual(t, mitertest.Gap(m, w), w.Gap/2)
		}
		if left.Error > 0 {
			assert.LessOrEqual(t, dense.Apart(matrix, matrixOf(mitertest.Whole(left)), zeros), left.Error)
			stuck++
		}
		switch {
		case left.Bounds.Upper <= o.Tolerance:
			accepted++
		case left.Bounds.Lower > o.Tolerance:
			refuted++
		}
	})
	assert.Greater(t, accepted, 8)
	assert.Greater(t, refuted, 8)
	assert.Greater(t, stuck, 8)
}

func TestASweepDecidesWideResyntheses(t *testing.T) {
	o, r := fuse.Rewrite{Tolerance: tolerance, Threshold: 1e-6, Width: fuse.MaxWidth, Sweep: true}, seeded(1)
	for _, widths := range [][2]int{{2, 4}, {3, 3}, {4, 4}} {
		m := resyntheses(r, 20, 8, widths[0], widths[1])
		jitter(r, m.B, 1e-10)
		left, err := o.Apply(m, rewrite.Limits{})
		require.NoError(t, err)
		assert.LessOrEqual(t, left.Bounds.Upper, tolerance)

		if widths[0] == 4 {
			continue // the benchmarks refute this one
		}
		// One rotation by θ is 2·sin(θ/4) from the nearest phase.
		left, err = o.Apply(withFault(r, m, len(m.B)/2, 0.01), rewrite.Limits{})
		require.NoError(t, err)
		assert.InDelta(t, 0.005, left.Bounds.Lower, 1e-4)
		assert.InDelta(t, 0.005, left.Bounds.Upper, 5e-4)
	}
}

func TestASweepKeepsToItsLimits(t *testing.T) {
	o, m := fuse.Rewrite{Tolerance: tolerance, Threshold: 1e-6, Width: fuse.MaxWidth, Sweep: true}, resyntheses(seeded(2), 16, 6, 3, 3)
	left, err := o.Apply(m, rewrite.Limits{MaxMemory: 16 << 20})
	require.NoError(t, err)
	assert.LessOrEqual(t, left.Bounds.Upper, tolerance)
	_, err = o.Apply(m, rewrite.Limits{MaxMemory: 1 << 20})
	require.ErrorIs(t, err, rewrite.ErrNotApplicable)
	for polls := 0; ; polls += 1 + polls {
		if _, err = o.Apply(withFault(seeded(3), m, len(m.B)/2, 1), rewrite.Limits{Poll: work.Poll(nil).AtMost(polls)}); err == nil {
			break
		}
		require.ErrorIs(t, err, work.ErrSpent)
	}
	for target := range 15 {
		m.A = append(m.A, circuit.New(16).CX(15, target).Gates...)
	}
	_, err = o.Apply(m, rewrite.Limits{})
	require.ErrorIs(t, err, rewrite.ErrNotApplicable)
}
