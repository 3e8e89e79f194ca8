package sim

import (
	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// gate runs a unitary gate.
func (s *machine[W]) gate(g *circuit.Gate) {
	s.checkContext()
	if g.Kind == circuit.GlobalPhase {
		if phase := must(s.matrices.Phase(g.Angle)); s.array != nil {
			s.array.factor *= s.complex(phase)
		} else {
			s.set(s.m.Scale(s.diagram, phase))
		}
		return
	}
	if !s.readControls(g) {
		return
	}
	if g.Kind == circuit.Swap {
		s.swap(g)
		return
	}
	s.controlled(s.controls, int(s.variable[g.Target]), s.of(g))
}

// readControls puts in s.controls those of g's that are not known to hold. It
// reports false if one is known to fail.
func (s *machine[W]) readControls(g *circuit.Gate) bool {
	s.controls = s.controls[:0]
	for _, c := range g.Controls {
		v := int(s.variable[c.Qubit])
		if value, known := s.pending[v].classical(); !known {
			s.controls = append(s.controls, core.Control{Variable: v, Negative: c.Negative})
		} else if value == c.Negative {
			return false
		}
	}
	return true
}

func (s *machine[W]) swap(g *circuit.Gate) {
	a, b := s.variable[g.Target], s.variable[g.Other]
	if len(s.controls) == 0 && !s.GateByGate {
		if s.pending[a].isKet() && s.pending[b].isKet() {
			s.pending[a], s.pending[b] = s.pending[b], s.pending[a]
			return
		}
		if !s.inBlock {
			s.variable[g.Target], s.variable[g.Other] = b, a
			return
		}
	}
	steps := unitary.SwapSteps(g)
	for i := range steps {
		s.gate(&steps[i])
	}
}

// controlled applies u to the target where the controls hold. It may change the slice.
func (s *machine[W]) controlled(controls []core.Control, target int, u *local[W]) {
	if s.GateByGate {
		s.apply(controls, target, u)
		return
	}
	for u != nil && len(controls) > 0 && s.pending[target].isKet() {
		phase, ok := s.kickback(u, s.pending[target])
		if !ok {
			break
		}
		last := controls[len(controls)-1]
		if controls, target, u = controls[:len(controls)-1], last.Variable, phase; last.Negative {
			u = s.flipped(u)
		}
	}
	if u == nil || len(controls) == 0 {
		s.pending[target] = s.times(u, s.pending[target])
		return
	}
	// Move the gate behind the pending matrices, or them behind it.
	for i, c := range controls {
		if p := s.pending[c.Variable]; p.isAntidiagonal() {
			controls[i].Negative = !c.Negative
		} else if !p.isDiagonal() {
			s.flush(c.Variable)
		}
	}
	switch p := s.pending[target]; {
	case p == nil, u.isDiagonal() && p.isDiagonal(), u.isNot() && p.isNot():
	case u.isDiagonal() && p.isAntidiagonal():
		u = s.flipped(u)
	default:
		s.flush(target)
	}
	s.enqueue(controls, target, u)
}
