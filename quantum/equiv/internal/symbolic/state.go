package symbolic

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/symbolic/evbdd"
)

// state is what the gates so far make of each input x:
//
//	c · Σ_y e^(i·phase(x, y)) |wires(x, y)⟩
//
// Here y ranges over the values of the path variables. Every step keeps that
// exactly, and changes c only by a positive factor, which is therefore not kept.
type state struct {
	algebra
	wires []polynomial // Boolean
	phase polynomial
	// paths lists the path variables, oldest first, and live is their set.
	paths []int
	live  monomial
}

// hadamard is |w⟩ ↦ Σ_y (−1)^(w·y) |y⟩, for a new path variable y.
func (s *state) hadamard(wire int32) {
	y := 0
	for y < mostPaths && s.live.has(y) {
		y++
	}
	if y == mostPaths {
		s.Fail(ErrStuck)
		return
	}
	old := s.wires[wire]
	s.paths, s.live = append(s.paths, y), s.live.with(single(y))
	s.phase, s.wires[wire] = s.add(s.phase, s.where(path(y), old)...), path(y)
	if left := old.variables(); left != (monomial{}) {
		if left.without(s.hidden()) != (monomial{}) {
			s.separate()
		}
		s.reduce()
	}
}

// hidden returns the path variables that are on no wire.
func (s *state) hidden() monomial {
	hidden := s.live
	for _, w := range s.wires {
		hidden = hidden.without(w.variables())
		s.Meter.Add(8 + 4*len(w))
	}
	return hidden
}

// separate hides more path variables, by Gaussian elimination: where some occur
// on a wire as a sum, one of them takes that sum as its new meaning. That only
// reorders the sum over y.
func (s *state) separate() {
	var pivots monomial
	for _, w := range s.wires {
		if alone := w.linear(); alone.degree() == 1 {
			pivots = pivots.with(alone)
		}
	}
	for wire := range s.wires {
		rest := s.wires[wire].linear().without(pivots)
		if rest == (monomial{}) {
			continue
		}
		pivot := s.cheapest(rest)
		if pivots = pivots.with(single(pivot)); rest.degree() > 1 {
			var sum polynomial
			for v := range rest.all() {
				sum = s.add(sum, path(v)...)
			}
			s.replace(pivot, sum)
		}
	}
}

// reduce sums out hidden variables while it can.
func (s *state) reduce() {
	for s.Err() == nil {
		hidden := s.hidden()
		// The oldest that fits one of the rules goes first.
		if !slices.ContainsFunc(s.paths, func(y int) bool { return hidden.has(y) && s.sumOut(y) }) {
			if hidden.degree() > mostHidden {
				s.Fail(ErrStuck)
			}
			return
		}
	}
}

// sumOut removes a hidden variable y if the phase is y·q + r with a q that fits
// one of Amy's rules. The sum over y is 1 + e^(iq). For a Boolean b, that is
//
//	2 if b is false and else 0,   where q is π·b;
//	√2·e^(iπ/4 − iπ·b/2),         where q is π/2 + π·b.
//
// In the first case b must be false always, or be solved for another variable.
func (s *state) sumOut(y int) bool {
	q, r := s.phase.split(y)
	s.Meter.Add(8 * len(s.phase))
	switch b := s.add(slices.Clone(q), constant(evbdd.Pi(1).Neg())...); {
	case len(q) == 0:
	case s.isBoolean(b):
		s.phase = s.add(s.add(r, constant(evbdd.Pi(2))...), s.where(b, constant(evbdd.Pi(1).Neg()))...)
	case s.isBoolean(q) && q.linear() != monomial{}:
		s.phase = r
		v := s.cheapest(q.linear())
		s.replace(v, s.add(q, path(v)...))
		s.forget(v)
	default:
		return false
	}
	s.forget(y)
	return true
}

// cheapest returns the variable whose replacement should grow the phase least. A
// Boolean function times a sum of many bits is the one product that may be huge.
func (s *state) cheapest(among monomial) (best int) {
	const varying = mostTerms
	least := -1
	for _, v := range slices.Backward(s.paths) {
		if !among.has(v) {
			continue
		}
		cost := 0
		for _, t := range s.phase {
			switch {
			case !t.has(v) || s.IsBoolean(t.coefficient):
			case t.coefficient.IsConstant():
				cost++
			default:
				cost += varying
			}
		}
		if s.Meter.Add(4 * len(s.phase)); least < 0 || cost < least {
			best, least = v, cost
		}
	}
	return best
}

func (s *state) replace(v int, b polynomial) {
	s.phase = s.substitute(s.phase, v, b)
	for wire, w := range s.wires {
		s.wires[wire] = s.substitute(w, v, b)
	}
}

func (s *state) forget(v int) {
	s.paths, s.live = slices.DeleteFunc(s.paths, func(u int) bool { return u == v }), s.live.without(single(v))
}

// functions visits the coefficients of the state.
func (s *state) functions(yield func(evbdd.Func) bool) {
	for _, p := range append(slices.Clip(s.wires), s.phase) {
		for _, t := range p {
			if !yield(t.coefficient) {
				return
			}
		}
	}
}
