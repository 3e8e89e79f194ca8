// Package peel cancels gates at the two ends of a miter.
//
// A miter is a ring: if its last gate undoes its first, it is g†·R·g, and R has
// its distance. Lining up has already cancelled what ends both circuits, so of two
// files that differ in a few lines only those are left.
package peel

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// Rewrite implements [rewrite.Rewrite]. The zero value is exact.
type Rewrite struct {
	// Radius, if positive, also cancels gates, or runs of one-qubit gates, that
	// undo each other to within that norm.
	Radius float64
}

// ring is the gates of a miter, numbered as by [miter.Miter.At].
type ring struct {
	Rewrite
	miter miter.Miter
	// onWire lists the gates that are left on each wire.
	onWire   [][]int32
	removed  []bool
	pending  []int32 // wires whose ends have changed
	matrices *unitary.Gates[complex128]
	prefix   []circuit.Gate
	// What was removed came to e^(i·phase), to within error.
	phase, error float64
}

// Apply implements [rewrite.Rewrite]. It applies if it removes most of the gates.
func (o Rewrite) Apply(m miter.Miter, limits rewrite.Limits) (rewrite.Residue, error) {
	meter := work.Meter{Poll: limits.Poll}
	r := ring{Rewrite: o, miter: m, onWire: make([][]int32, m.Qubits), removed: make([]bool, m.Gates())}
	var wires []int32
	for i := 0; i < m.Gates() && meter.Spend(32) == nil; i++ {
		wires = m.At(i).AppendQubits(wires[:0])
		for _, wire := range wires {
			if r.onWire[wire] = append(r.onWire[wire], int32(i)); len(r.onWire[wire]) == 1 {
				r.pending = append(r.pending, wire)
			}
		}
	}
	for len(r.pending) > 0 && meter.Spend(64) == nil {
		wire := r.pending[len(r.pending)-1]
		if r.pending = r.pending[:len(r.pending)-1]; len(r.onWire[wire]) > 1 && !r.cancelEnds(wire) && o.Radius > 0 {
			meter.Add(1024)
			r.cancelRuns(wire)
		}
	}
	switch {
	case meter.Err() != nil:
		return rewrite.Residue{}, meter.Err()
	case 4*len(r.prefix) < m.Gates():
		return rewrite.Residue{}, rewrite.ErrNotApplicable
	}
	core := r.core()
	left := rewrite.Conjugated(r.prefix, core)
	left.Error, left.Location = r.error, core.Leftover()
	return left, nil
}

// cancelEnds removes the first and the last gate of a wire, if they are the ends
// of all their wires and undo each other.
func (r *ring) cancelEnds(wire int32) bool {
	front, back := r.onWire[wire][0], r.onWire[wire][len(r.onWire[wire])-1]
	g, h := r.miter.At(int(front)), r.miter.At(int(back)).Inverse()
	if !miter.SameShape(&g, &h) {
		return false
	}
	wires := g.AppendQubits(nil)
	if slices.ContainsFunc(wires, func(w int32) bool { return r.onWire[w][0] != front || r.onWire[w][len(r.onWire[w])-1] != back }) {
		return false
	}
	if !g.Angle.Equal(h.Angle) {
		if r.Radius == 0 {
			return false
		}
		excess, constant := g.Angle.Add(h.Angle.Neg()).Float64()
		if excess = math.Abs(excess); g.Kind.IsRotation() {
			excess /= 2
		}
		if !constant || !(excess <= r.Radius) || len(wires) == 1 {
			return false // a run of one-qubit gates pays less, since it can give up a phase
		}
		r.error += excess + distance.GateRounding
	}
	r.prefix, r.pending = append(r.prefix, g), append(r.pending, wires...)
	r.removed[front], r.removed[back] = true, true
	for _, w := range wires {
		r.onWire[w] = r.onWire[w][1 : len(r.onWire[w])-1]
	}
	return true
}

// cancelRuns removes the one-qubit gates at both ends of a wire, if together they are nearly a phase.
func (r *ring) cancelRuns(wire int32) {
	list := r.onWire[wire]
	controlled := func(i int32) bool { return len(r.miter.At(int(i)).Controls) > 0 }
	from, to := slices.IndexFunc(list, controlled), len(list)
	if from < 0 {
		from = len(list)
	}
	for to > from && !controlled(list[to-1]) {
		to--
	}
	if r.matrices == nil {
		r.matrices = unitary.New(probe.Complex{}, probe.Complex{}.Phase)
	}
	ends, product := slices.Concat(list[to:], list[:from]), [2][2]complex128{{1, 0}, {0, 1}}
	for _, i := range ends {
		matrix, err := r.matrices.Matrix(r.miter.At(int(i)))
		if err != nil {
			return
		}
		product = linalg.Times(matrix, product)
	}
	phase := cmplx.Phase(product[0][0] + product[1][1])
	unit := cmplx.Rect(1, phase)
	apart := linalg.Norm([]complex128{product[0][0] - unit, product[0][1], product[1][0], product[1][1] - unit}, 2, 0, nil)
	if len(ends) == 0 || !(apart <= r.Radius) {
		return
	}
	r.phase = math.Remainder(r.phase+phase, 2*math.Pi)
	r.error += apart + float64(len(ends)+2)*distance.GateRounding
	for _, i := range ends {
		r.removed[i] = true
	}
	for _, i := range list[:from] {
		r.prefix = append(r.prefix, r.miter.At(int(i)))
	}
	r.onWire[wire], r.pending = list[from:to], append(r.pending, wire)
}

// core returns the gates that were not removed.
func (r *ring) core() miter.Miter {
	m := r.miter
	core := miter.Miter{Qubits: m.Qubits, Phase: m.Phase.Add(linalg.Radians(r.phase)), Ancilla: m.Ancilla}
	for i, g := range m.B {
		if !r.removed[i] {
			core.B = append(core.B, g)
		}
	}
	for i, g := range m.A {
		if !r.removed[m.Gates()-1-i] {
			core.A = append(core.A, g)
		}
	}
	return core
}
