package cyclotomic

import (
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

// Value is an element of a [Field]. The zero Value is 0. Compare values with
// [Field.Equal].
type Value struct {
	// A monomial is scale·ζ^root and has no terms. Anything else is scale·Σterms,
	// with root 0 and no √2 in the scale; its terms are reduced, have no common
	// divisor, and start with a positive one.
	scale
	root  integer.Int
	terms []term
}

// term is coefficient·ζ^exponent. As ζ^half = -1, exponents are below half.
// Lists of terms are in order of exponent, and hold no zero.
type term struct {
	exponent, coefficient integer.Int
}

const termBytes = 32

func (t term) equal(u term) bool {
	return t.exponent.Equal(u.exponent) && t.coefficient.Equal(u.coefficient)
}

func (t term) negated() term { return term{t.exponent, t.coefficient.Neg()} }

func (a *Value) isZero() bool { return a.num.Is(0) }

func (a *Value) isMonomial() bool { return a.terms == nil }

// Equal reports whether a = b.
func (f *Field) Equal(a, b Value) bool {
	return a.halves == b.halves && a.root.Equal(b.root) && a.num.Equal(b.num) && a.den.Equal(b.den) &&
		slices.EqualFunc(a.terms, b.terms, term.equal)
}

// Hash agrees on equal values.
func (f *Field) Hash(a Value) uint64 {
	return hashTerms(a.root.Hash(a.den.Hash(a.num.Hash(integer.Of(a.halves).Hash(0)))), a.terms)
}

func hashTerms(h uint64, terms []term) uint64 {
	for _, t := range terms {
		h = t.coefficient.Hash(t.exponent.Hash(h))
	}
	return h
}

// Bytes estimates the heap memory that a refers to.
func (f *Field) Bytes(a Value) int {
	bytes := a.num.Bytes() + a.den.Bytes() + a.root.Bytes() + cap(a.terms)*termBytes
	for _, t := range a.terms {
		bytes += t.exponent.Bytes() + t.coefficient.Bytes()
	}
	return bytes
}

// folded returns coefficient·ζ^exponent, for an exponent in [0, turn).
func (c *calculation) folded(exponent, coefficient integer.Int) term {
	if exponent.Cmp(c.half) < 0 {
		return term{exponent, coefficient}
	}
	return term{c.m.Sub(exponent, c.half), coefficient.Neg()}
}

// turned returns t·ζ^by, for by in [0, half).
func (c *calculation) turned(t term, by integer.Int) term {
	exponent, wrapped := c.m.AddMod(t.exponent, by, c.half)
	if wrapped {
		return term{exponent, t.coefficient.Neg()}
	}
	return term{exponent, t.coefficient}
}

// monomial returns s·ζ^exponent, for an exponent in [0, turn).
func (c *calculation) monomial(s scale, exponent integer.Int) Value {
	checkHalves(s.halves)
	t := c.folded(exponent, s.num)
	return Value{scale: scale{t.coefficient, s.den, s.halves}, root: t.exponent}
}

// assemble returns s·Σterms. It takes over the terms, which must be reduced, not
// empty, and without a common divisor; s must hold no √2.
func (c *calculation) assemble(s scale, terms []term) Value {
	if terms[0].coefficient.Sign() < 0 {
		s.num = s.num.Neg()
		for i, t := range terms {
			terms[i] = t.negated()
		}
	}
	if len(terms) == 1 {
		return c.monomial(s, terms[0].exponent)
	}
	if len(terms) == 2 && c.isRootTwo(terms[0], terms[1]) {
		s.halves++
		if terms[1].coefficient.Is(1) { // 1 + i = √2·ζ8
			return c.monomial(s, c.m.Add(terms[0].exponent, c.eighth))
		}
		s.num = s.num.Neg() // 1 - i = -√2·ζ8·i
		return c.monomial(s, c.m.Add(terms[1].exponent, c.eighth))
	}
	checkHalves(s.halves)
	checkSize(terms)
	if cap(terms) > 2*len(terms)+4 {
		terms = slices.Clone(terms)
	}
	return Value{scale: s, terms: terms}
}

// isRootTwo reports whether t + u is (1 ± i)·ζ^k in a field that holds √2.
func (c *calculation) isRootTwo(t, u term) bool {
	return !c.eighth.Is(0) && t.coefficient.Is(1) && u.coefficient.BitLen() == 1 &&
		c.m.Add(t.exponent, c.quarter).Equal(u.exponent)
}

// expand undoes assemble for a ≠ 0. The terms must not be changed.
func (c *calculation) expand(a *Value, buffer *[2]term) (scale, []term) {
	s := a.scale
	if !a.isMonomial() {
		return s, a.terms
	}
	if s.halves&1 == 0 {
		buffer[0] = term{a.root, integer.Of(1)}
		return s, buffer[:1]
	}
	s.halves-- // √2 = ζ8 - ζ8·i
	buffer[0] = c.turned(term{a.root, integer.Of(1)}, c.eighth)
	buffer[1] = c.turned(buffer[0].negated(), c.quarter)
	if byExponent(buffer[0], buffer[1]) > 0 {
		buffer[0], buffer[1] = buffer[1], buffer[0]
	}
	return s, buffer[:]
}

func checkHalves(halves int64) {
	if halves > maxHalves || halves < -maxHalves {
		integer.Refuse("a power of √2 would pass ±2^60")
	}
}

func refuseTerms() {
	integer.Refuse(fmt.Sprintf("a cyclotomic number would have more than %d terms", maxTerms))
}

func checkSize(terms []term) {
	if len(terms) > maxTerms {
		refuseTerms()
	}
	total := 0
	for _, t := range terms {
		length := t.coefficient.BitLen()
		integer.CheckBits(int64(length))
		total += length + t.exponent.BitLen()
	}
	if total > maxValueBits {
		integer.Refuse(fmt.Sprintf("a cyclotomic number would have more than %d bits", maxValueBits))
	}
}
