package sim

import (
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// runBranch runs the current branch to the end, and counts its shots.
func (s *machine[W]) runBranch() {
	for gates := s.gates; s.next < len(gates); {
		s.readConditions()
		if s.search.operations >= searchEvery && !s.GateByGate && s.array == nil && s.runRepeats() {
			continue
		}
		g := &gates[s.next]
		if s.next++; s.next%4096 == 0 {
			s.showProgress()
		}
		switch {
		case g.If != 0 && !s.holds[g.If-1]:
		case g.Kind.IsUnitary():
			s.gate(g)
		case g.Kind == circuit.Reset || !s.final[s.next-1]:
			s.measure(g)
		}
	}
	s.commit()
	if s.Shots > 0 {
		s.sample()
	}
}

func (s *machine[W]) readConditions() {
	for ; s.nextCondition < len(s.conditions); s.nextCondition++ {
		i := s.conditions[s.nextCondition]
		c := &s.circuit.Conditions[i]
		if c.At > s.next {
			return
		}
		match := true
		for k, b := range c.Bits {
			match = match && s.bits[b] == c.Values[k]
		}
		s.holds[i] = match != c.Negated && (c.Within == 0 || s.holds[c.Within-1])
	}
}

// measure runs a measurement or a reset. The outcome with fewer shots runs to its
// end at once, so at most log2(shots) branches wait.
func (s *machine[W]) measure(g *circuit.Gate) {
	s.checkContext()
	s.commit()
	v := int(s.variable[g.Target])
	var parts [2]core.Diagram[W]
	var log2Norms [2]float64
	var alike bool
	if s.array == nil {
		parts, log2Norms = s.project(v)
	} else {
		s.flush(v)
		s.commit()
		log2Norms, alike = s.array.weigh(v)
	}
	random := !math.IsInf(log2Norms[0], -1) && !math.IsInf(log2Norms[1], -1)
	s.collapsed = s.collapsed || random
	var shots [2]int
	switch {
	case !random:
		shots[index(log2Norms[1] > log2Norms[0])] = s.shots
	case g.Kind == circuit.Reset && (alike || s.array == nil && must(parts[0].Proportional(parts[1]))):
		shots[0] = s.shots // nothing can tell the outcomes apart
	default:
		shots[1] = binomial(s.random, s.shots, 1/(1+math.Exp2(log2Norms[0]-log2Norms[1])))
		shots[0] = s.shots - shots[1]
	}
	enter := func(outcome int) {
		if s.array == nil {
			s.set(parts[outcome], nil)
		} else {
			s.array.collapse(v, outcome, log2Norms[outcome])
		}
		s.shots, s.pending[v] = shots[outcome], s.ket0
		if s.GateByGate {
			s.pending[v] = nil
		}
		if g.Kind == circuit.Measure {
			if s.bits[g.Other] = outcome == 1; outcome == 1 {
				s.controlled(nil, v, s.not)
			}
		}
	}
	most := index(shots[1] > shots[0])
	if shots[1-most] > 0 {
		waiting := s.branch
		s.branch = waiting.clone()
		enter(1 - most)
		s.runBranch()
		s.diagram.Release()
		s.branch = waiting
	}
	parts[1-most].Release()
	enter(most)
}

// project returns, for each outcome of a variable, the diagram with that variable
// put back to 0, and the logarithm of a number in proportion to its probability.
func (s *machine[W]) project(v int) (parts [2]core.Diagram[W], log2Norms [2]float64) {
	p := s.pending[v]
	for b := range parts {
		if p.isKet() {
			parts[b] = must(s.m.Scale(s.diagram, p.entries[b][0]))
			log2Norms[b] = 2 * s.log2Abs(p.entries[b][0])
			continue
		}
		parts[b] = must(s.m.Apply(s.ctx, s.diagram, core.Gate[W]{Matrix: s.entries(s.times(s.bra[b], p)), Target: v}))
		if s.isZero(parts[b]) {
			log2Norms[b] = math.Inf(-1)
		}
	}
	if !p.isKet() && log2Norms == [2]float64{} {
		for b, part := range parts {
			log2Norms[b] = must(s.m.Sampler(s.ctx, part, core.BySquaredMagnitude)).Log2Total()
		}
	}
	return parts, log2Norms
}

func (s *machine[W]) log2Abs(w W) float64 {
	mantissa, exponent := s.approximator.Approx(w)
	return math.Log2(cmplx.Abs(mantissa)) + float64(exponent)
}
