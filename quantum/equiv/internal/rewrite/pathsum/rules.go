package pathsum

import (
	"cmp"
	"math"
	"slices"
)

// A move removes a summed variable y whose terms are π·y·Q, for a Boolean
// polynomial Q, and perhaps ±π/2·y. These are Amy's rules:
//
//	Elim  Q = 0              the sum over y is 2
//	HH    Q = pivot ⊕ R      it is 2 where pivot = R and 0 elsewhere, so a summed pivot becomes R
//	ω     with ±π/2·y        it is √2·e^(±i·(π/4 − π/2·Q))
type move struct {
	y, pivot Var
	// quarter is the coefficient of y alone under ω, and else 0.
	quarter uint64
	// q is R under HH, and Q under ω.
	q boolean
	rank
}

// rank says how soon a move should be made: the least first.
type rank struct {
	class  class
	growth float64
}

type class uint8

const (
	// A shrinking move is made at once.
	shrinking class = iota
	// A linear move raises no degree, so all of them together stay polynomial for Clifford+T.
	linear
	nonlinear
)

func (r rank) compare(other rank) int {
	return cmp.Or(cmp.Compare(r.class, other.class), cmp.Compare(r.growth, other.growth))
}

// cofactor returns Q and the quarter turn, if the terms of y have the form that the rules need.
func (s *Sum) cofactor(y Var) (q boolean, quarter uint64, ok bool) {
	if uneven := s.variables[y].uneven; uneven > 0 {
		alone := s.phase.find(monomial{y}, y.hash())
		if uneven > 1 || alone < 0 || s.phase.terms[alone].coefficient.order() != 2 {
			return nil, 0, false
		}
		quarter = s.phase.terms[alone].coefficient.ticks
	}
	q, vars := s.agenda.cofactor[:0], s.agenda.cofactorVars[:0]
	for _, i := range s.termsOf(y) {
		if t := &s.phase.terms[i]; t.coefficient == pi {
			start := len(vars)
			vars = appendWithout(vars, s.phase.monomial(t), y)
			q = append(q, vars[start:len(vars):len(vars)])
		}
	}
	s.meter.Add(termCost + 8*len(vars))
	s.agenda.cofactor, s.agenda.cofactorVars = q, vars
	return q, quarter, true
}

// pivots returns the places in q of the summed variables that occur only as
// terms by themselves, the cheapest to replace first.
func (s *Sum) pivots(q boolean) []int {
	places, inProducts := s.agenda.places[:0], s.agenda.inProducts[:0]
	for _, m := range q {
		if len(m) > 1 {
			inProducts = append(inProducts, m...)
		}
	}
	slices.Sort(inProducts)
	for i, m := range q {
		if len(m) == 1 && s.variables[m[0]].role == summed {
			if _, found := slices.BinarySearch(inProducts, m[0]); !found {
				places = append(places, i)
			}
		}
	}
	cost := func(place int) int {
		v := &s.variables[q[place][0]]
		return int(v.count) + int(v.uneven)*len(q)
	}
	slices.SortFunc(places, func(i, j int) int { return cmp.Or(cmp.Compare(cost(i), cost(j)), cmp.Compare(q[j][0], q[i][0])) })
	s.agenda.places, s.agenda.inProducts = places, inProducts
	return places
}

// hh returns the move for the pivot at a place in q. It changes the order of q.
func hh(y Var, q boolean, place int) move {
	q[0], q[place] = q[place], q[0]
	return move{y: y, pivot: q[0][0], q: q[1:]}
}

// stage makes a move's change of the phase the pending one.
func (s *Sum) stage(m *move) {
	s.pending.reset()
	if m.quarter != 0 {
		s.lift(angle{ticks: -m.quarter}, nil, m.q)
	} else {
		s.substitute(m.pivot, m.q, m.y)
	}
}

// substitute stages the replacement of v by q, in the terms that lack the variable except.
func (s *Sum) substitute(v Var, q boolean, except Var) {
	// With the constant last, no product is made twice.
	if at := slices.IndexFunc(q, func(m monomial) bool { return len(m) == 0 }); at >= 0 {
		q[at], q[len(q)-1] = q[len(q)-1], q[at]
	}
	for _, i := range s.termsOf(v) {
		t := &s.phase.terms[i]
		if m := s.phase.monomial(t); !slices.Contains(m, except) {
			s.pending.add(m, t.coefficient.neg())
			s.stack = appendWithout(s.stack[:0], m, v)
			s.lift(t.coefficient, s.stack, q)
		}
	}
}

// estimate bounds what staging a move costs, in variables of terms.
func (s *Sum) estimate(m *move) (size float64) {
	degree := 0
	for _, product := range m.q {
		degree += len(product)
	}
	mean := float64(degree) / float64(max(len(m.q), 1))
	if m.quarter != 0 {
		return 2 * mean * liftedTerms(len(m.q), 2)
	}
	for _, i := range s.termsOf(m.pivot) {
		t := &s.phase.terms[i]
		order := t.coefficient.order()
		size += liftedTerms(len(m.q), order) * (float64(t.degree-1) + mean*float64(min(order, len(m.q))))
	}
	return size
}

// pendingGrowth returns what the pending change would add to the size.
func (s *Sum) pendingGrowth() (growth int) {
	for i := range s.pending.terms {
		t := &s.pending.terms[i]
		if t.coefficient.isZero() {
			continue
		}
		s.meter.Add(termCost)
		if known := s.phase.find(s.pending.monomial(t), t.hash); known < 0 {
			growth += int(t.degree)
		} else if c := s.phase.terms[known].coefficient; c.ticks == -t.coefficient.ticks && c.rest.Equal(t.coefficient.rest.Neg()) {
			growth -= int(t.degree)
		}
	}
	return growth
}

// weigh ranks a move. It stages all but the costly ones, to count what cancels.
func (s *Sum) weigh(m *move) {
	own, isLinear := 0, true
	for _, product := range m.q {
		own, isLinear = own+len(product)+1, isLinear && len(product) < 2
	}
	m.class, m.growth = nonlinear, s.estimate(m)
	if isLinear {
		m.class = linear
	}
	if m.growth > float64(trialSize+8*own) && (len(m.q) > 1 || m.quarter != 0) {
		return
	}
	s.stage(m)
	// The terms of y go too, but that alone must not pay for a higher degree.
	if m.growth = float64(s.pendingGrowth()); m.growth <= 0 || isLinear && m.growth <= float64(own+2) {
		m.class = shrinking
	}
	m.growth -= float64(own)
}

// trialSize is the estimate up to which a move is tried out in order to rank it.
const trialSize = 1024

// choose returns the best move for y. A shrinking one is staged.
func (s *Sum) choose(y Var) (best move, ok bool) {
	q, quarter, ok := s.cofactor(y)
	switch {
	case !ok:
		return best, false
	case quarter != 0:
		best = move{y: y, quarter: quarter, q: q}
		s.weigh(&best)
		return best, true
	case len(q) == 0:
		s.remove(y)
		s.rootTwos += 2
		return best, false
	case len(q) == 1 && len(q[0]) == 0:
		s.isZero = true
		return best, false
	}
	places := s.pivots(q)
	best.rank = rank{nonlinear, math.Inf(1)}
	for _, place := range places[:min(len(places), 2)] {
		s.agenda.candidate = append(s.agenda.candidate[:0], q...)
		m := hh(y, s.agenda.candidate, place)
		if s.weigh(&m); m.class == shrinking {
			return m, true
		} else if m.compare(best.rank) < 0 {
			best = m
			best.q = slices.Clone(m.q)
		}
	}
	return best, !s.subtractTwin(y, q, places) && len(places) > 0
}

// subtractTwin looks for another summed variable z whose Q is nearly that of y.
// Replacing z by z ⊕ y permutes the paths, and leaves y with the difference of
// the two. So two variables that are defined alike become equal, and neither
// definition is multiplied out.
func (s *Sum) subtractTwin(y Var, q boolean, places []int) bool {
	scramble := func(m monomial) uint64 { h := m.hash(); return h * (h>>29 | 1) }
	var whole uint64
	for _, m := range q {
		whole += scramble(m)
	}
	if s.agenda.twins == nil {
		s.agenda.twins = map[uint64]Var{}
	}
	for i := -1; i < min(len(places), 4); i++ {
		key := whole
		if i >= 0 {
			key -= scramble(q[places[i]])
		}
		z, ok := s.agenda.twins[key]
		s.agenda.twins[key] = y
		if s.meter.Add(termCost); !ok || z == y || s.variables[z].role != summed || s.variables[z].uneven > 0 || int(s.variables[z].count) > len(q)+1 {
			continue
		}
		s.pending.reset()
		if s.substitute(z, boolean{{y}, {z}}, Zero); s.pendingGrowth() < 0 {
			s.commit()
			return true
		}
	}
	return false
}

// make finishes a staged move.
func (s *Sum) make(m *move) {
	s.remove(m.y)
	s.commit()
	if m.quarter != 0 {
		s.rootTwos++
		s.constant.add(angle{ticks: uint64(int64(m.quarter) / 2)})
		return
	}
	s.remove(m.pivot)
	s.rootTwos += 2
}

// remove takes a summed variable out, with all its terms.
func (s *Sum) remove(v Var) {
	s.variables[v].role = gone
	s.paths--
	for _, i := range s.termsOf(v) {
		s.set(i, angle{})
	}
	s.variables[v].terms = nil
}
