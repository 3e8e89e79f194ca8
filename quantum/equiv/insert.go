package equiv

import (
	"slices"
	"sync/atomic"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// insert asks for the outcomes again, with the first circuit and a residue in place
// of the second. That has no routing, and differs from the first in one place, so it
// is far easier to simulate. No probability changes by more than the residue's error.
func (s *search) insert(t *subject) {
	m, mostAdded := s.question.Miter, len(s.question.B)/4
	if t.Gates() > 2*len(t.base)+mostAdded || t.Error > closeEnough*s.Tolerance || s.settled || s.lead != nil {
		return
	}
	m.A, m.B = t.base, t.Insert(t.base)
	added := func(u *subject) int { return len(u.Miter.B) - len(u.Miter.A) }
	precise := func(u *subject) bool { return u.Error == 0 || s.tolerant && u.Error <= s.Tolerance/4 }
	next := &subject{
		Residue: rewrite.Residue{Miter: m, Error: t.Error}, measured: s.question.measured, failed: new(atomic.Bool),
		proves: t.Error == 0 || s.tolerant, refutes: true, symbolic: t.symbolic, depth: 1, favour: 6,
	}
	// Only one that is much shorter than those so far, or more precise, is worth the work.
	if added(next) >= mostAdded || slices.ContainsFunc(s.inserted, func(u *subject) bool {
		return added(u) <= 2*added(next) && (precise(u) || !precise(next))
	}) {
		return
	}
	for _, u := range s.inserted {
		u.fail(precise(next) && added(next) <= added(u))
	}
	if s.inserted = append(s.inserted, next); t.Error == 0 && !s.tolerant {
		s.enterExact(next)
	}
	if s.numericalEntered {
		s.enterNumerical(next)
	}
}

// baseOfWhole returns the first side, unless it measures an ancilla that it never
// touches: whole may have put another such ancilla in its place.
func (q question) baseOfWhole() []circuit.Gate {
	touched := q.FirstActive().Marks(q.Qubits)
	for wire, measured := range q.measured {
		if measured && q.Ancilla[wire] && !touched[wire] {
			return nil
		}
	}
	return q.A
}
