package core

import (
	"cmp"
	"slices"
)

// polynomial is the id of a bilinear polynomial over the exits of two groupings:
// a record of (left exit, right exit, coefficient) triples, in order of the exits,
// whose first coefficient is one. So proportional polynomials are one label.
type polynomial uint32

type monomial struct {
	left, right uint32
	coefficient weight
}

// polynomialSum is the scratch space for adding labelled proto-WCFLOBDDs.
type polynomialSum struct {
	labels, next classifier
	terms        []monomial
	words        []uint32
	// idempotent takes 1 + 1 as 1, whatever the number system says.
	idempotent bool
}

func (s *polynomialSum) start(op uint32) { s.terms, s.idempotent = s.terms[:0], op == opExists }

func (s *polynomialSum) bytes() int64 {
	return s.labels.bytes() + s.next.bytes() + 12*int64(cap(s.terms)) + 4*int64(cap(s.words))
}

func (e *engine) termCount(p polynomial) uint32 { return e.scratch.words[p-1] / 3 }

func (e *engine) term(p polynomial, i uint32) monomial {
	words := e.scratch.words[uint32(p)+3*i:]
	return monomial{words[0], words[1], weight(words[2])}
}

// gather appends factor·p to s.terms, with its exits renamed by two return tuples.
func (e *engine) gather(s *polynomialSum, p polynomial, factor weight, left, right returnTuple) {
	for i := range e.termCount(p) {
		t := e.term(p, i)
		s.terms = append(s.terms, monomial{e.returnTo(left, t.left), e.returnTo(right, t.right), e.mul(t.coefficient, factor)})
	}
}

// total empties s.terms, and returns their sum as a weight times a label.
func (e *engine) total(s *polynomialSum) (weight, quad) {
	e.tick(len(s.terms))
	slices.SortFunc(s.terms, func(a, b monomial) int {
		return cmp.Or(cmp.Compare(a.left, b.left), cmp.Compare(a.right, b.right))
	})
	s.words = s.words[:0]
	first := zero
	for terms := s.terms; len(terms) > 0; {
		t := terms[0]
		for terms = terms[1:]; len(terms) > 0 && terms[0].left == t.left && terms[0].right == t.right; terms = terms[1:] {
			if s.idempotent {
				t.coefficient |= terms[0].coefficient
			} else {
				t.coefficient = e.add(t.coefficient, terms[0].coefficient)
			}
		}
		if t.coefficient == zero {
			continue
		}
		if first == zero {
			first = t.coefficient
		}
		s.words = append(s.words, t.left, t.right, uint32(e.div(t.coefficient, first)))
	}
	s.terms = s.terms[:0]
	if first == zero {
		return zero, quad{}
	}
	return first, pair(e.intern(&e.scratch, s.words), 0)
}
