package sim

import (
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// fan is a run of gates that waits to be applied as one step: first a layer, then
// a matrix on each operand where all the controls hold.
type fan[W any] struct {
	before   []operand[W]
	controls []core.Control
	operands []operand[W]
	// inward turns that around: each operand controls a NOT of the one variable in controls.
	inward bool
	// stamps[v] == stamp where v is a control or an operand.
	stamps []uint32
	stamp  uint32
}

type operand[W any] struct {
	variable int
	matrix   *local[W]
	negative bool // of an inward operand
}

const (
	// minFused is the fewest gates for which one step is likely to be quicker.
	minFused = 12
	// maxFused bounds the memory of a step's matrices.
	maxFused = 1 << 13
	// leastCost is the steps that a gate is taken to cost, however much was cached.
	leastCost = 64
)

func (f *fan[W]) has(variable int) bool { return f.stamps[variable] == f.stamp }

// flush moves a variable's pending matrix towards the diagram.
func (s *machine[W]) flush(variable int) {
	if p := s.pending[variable]; !p.isIdle() {
		if s.fan.has(variable) || len(s.fan.before) == maxFused {
			s.commit()
		}
		s.fan.before = append(s.fan.before, operand[W]{variable: variable, matrix: p})
	}
	s.pending[variable] = nil
}

// settle makes the diagram the whole state.
func (s *machine[W]) settle() {
	s.commit()
	for v := range s.pending {
		s.flush(v)
	}
	s.commit()
}

func (s *machine[W]) enqueue(controls []core.Control, target int, u *local[W]) {
	f := &s.fan
	if len(f.operands) > 0 && len(f.operands) < maxFused && s.join(controls, target, u) {
		return
	}
	if len(f.operands) > 0 {
		s.commit()
	}
	f.controls = append(f.controls, controls...)
	for _, c := range controls {
		f.stamps[c.Variable] = f.stamp
	}
	f.add(operand[W]{variable: target, matrix: u})
}

func (f *fan[W]) add(sp operand[W]) bool {
	if f.has(sp.variable) {
		return false
	}
	f.operands, f.stamps[sp.variable] = append(f.operands, sp), f.stamp
	return true
}

// join adds a gate to a fan that is not empty, if it fits.
func (s *machine[W]) join(controls []core.Control, target int, u *local[W]) bool {
	f := &s.fan
	if !f.inward && slices.Equal(controls, f.controls) {
		return f.add(operand[W]{variable: target, matrix: u})
	}
	if len(controls) != 1 || len(f.controls) != 1 {
		return false
	}
	control, first := controls[0], f.operands[0]
	// One gate does not yet tell which of its ends is the shared one.
	if len(f.operands) == 1 && !f.inward {
		if u.isNot() && first.matrix.isNot() && target == first.variable {
			f.operands[0] = operand[W]{variable: f.controls[0].Variable, negative: f.controls[0].Negative}
			f.controls[0], f.inward = core.Control{Variable: target}, true
		} else if first.matrix.isPhase() && (target == first.variable || control.Variable == first.variable) {
			f.controls[0], f.operands[0] = s.mirror(f.controls[0], first)
		}
	}
	next := operand[W]{variable: target, matrix: u}
	if f.inward {
		return target == f.controls[0].Variable && u.isNot() && f.add(operand[W]{variable: control.Variable, negative: control.Negative})
	}
	if control != f.controls[0] && u.isPhase() {
		control, next = s.mirror(control, next)
	}
	return control == f.controls[0] && f.add(next)
}

// mirror exchanges the two ends of a controlled phase.
func (s *machine[W]) mirror(control core.Control, sp operand[W]) (core.Control, operand[W]) {
	atZero, u := sp.matrix.ones&topLeft == 0, sp.matrix
	if atZero != control.Negative {
		u = s.flipped(u)
	}
	return core.Control{Variable: sp.variable, Negative: atZero}, operand[W]{variable: control.Variable, matrix: u}
}

// commit applies the fan to the diagram, and empties it.
func (s *machine[W]) commit() {
	f := &s.fan
	s.fuse(f.before, func(sp operand[W]) { s.apply(nil, sp.variable, sp.matrix) }, s.applyLayer)
	if f.inward {
		s.fuse(f.operands, func(sp operand[W]) {
			s.apply([]core.Control{{Variable: sp.variable, Negative: sp.negative}}, f.controls[0].Variable, s.not)
		}, s.applyFanIn)
	} else {
		s.fuse(f.operands, func(sp operand[W]) { s.apply(f.controls, sp.variable, sp.matrix) }, s.applyFanOut)
	}
	f.before, f.controls, f.operands, f.inward = f.before[:0], f.controls[:0], f.operands[:0], false
	if f.stamp++; f.stamp == 0 {
		clear(f.stamps)
		f.stamp++
	}
}

// fuse applies gates that commute. The first one sets the price: on a diagram
// with little structure, one step for all would be far slower than a step for each.
func (s *machine[W]) fuse(operands []operand[W], one func(operand[W]), all func([]operand[W])) {
	if len(operands) >= minFused && s.array == nil {
		price := max(leastCost, s.cost(func() { one(operands[0]) }))
		if operands = operands[1:]; s.array == nil && s.try(s.pace.cap(price*int64(len(operands)), len(operands)), func() { all(operands) }) {
			return
		}
	}
	for _, sp := range operands {
		one(sp)
	}
}

func (s *machine[W]) layer(operands []operand[W]) core.Diagram[W] {
	s.factors = slices.Grow(s.factors[:0], len(operands))
	for _, sp := range operands {
		s.factors = append(s.factors, core.Factor[W]{Bit: sp.variable, Matrix: sp.matrix.entries})
	}
	return s.temporary(s.m.Layer(s.ctx, len(s.pending), s.factors))
}

func (s *machine[W]) applyLayer(operands []operand[W]) {
	s.set(s.m.MatVec(s.ctx, s.layer(operands), s.diagram))
	s.taken.layers++
}

func (s *machine[W]) applyFanOut(operands []operand[W]) {
	s.set(s.controlledLayer(s.diagram, operands))
	s.taken.fanOuts++
}

// controlledLayer returns (1 − P)·d + L·P·d, where P projects on the controls and L is the operands' layer.
func (s *machine[W]) controlledLayer(d core.Diagram[W], operands []operand[W]) (core.Diagram[W], error) {
	controls := s.fan.controls
	// A zero matrix on any other variable clears the part where the controls hold.
	cleared := core.Gate[W]{Matrix: [2][2]W{{s.zero, s.zero}, {s.zero, s.zero}}, Target: operands[0].variable, Controls: controls}
	outside := s.temporary(s.m.Apply(s.ctx, d, cleared))
	inside := s.temporary(s.m.Multiply(s.ctx, d, s.temporary(s.m.Minterm(s.ctx, len(s.pending), controls))))
	return s.m.Add(s.ctx, outside, s.temporary(s.m.MatVec(s.ctx, s.layer(operands), inside)))
}

// applyFanIn writes the NOTs as H·(a Z on each operand, controlled by the shared variable)·H.
// Its H has no √2, which not every number system holds.
func (s *machine[W]) applyFanIn(operands []operand[W]) {
	z := s.of(&circuit.Gate{Kind: circuit.Z})
	signs := [2]*local[W]{z, s.flipped(z)}
	for i := range operands {
		operands[i].matrix = signs[index(operands[i].negative)]
	}
	h := core.Gate[W]{Matrix: [2][2]W{{s.one, s.one}, {s.one, s.minusOne()}}, Target: s.fan.controls[0].Variable}
	d := s.temporary(s.m.Apply(s.ctx, s.diagram, h))
	d = s.temporary(s.controlledLayer(d, operands))
	d = s.temporary(s.m.Apply(s.ctx, d, h))
	s.set(s.m.Scale(d, s.field.Inv(s.field.Add(s.one, s.one))))
	s.taken.fanIns++
}

func (s *machine[W]) minusOne() W { return s.of(&circuit.Gate{Kind: circuit.Z}).entries[1][1] }
