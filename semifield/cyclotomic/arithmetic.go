package cyclotomic

import (
	"slices"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

func (c *calculation) add(a, b *Value) Value {
	switch {
	case a.isZero():
		return *b
	case b.isZero():
		return *a
	case (a.halves^b.halves)&1 == 0 && a.root.Equal(b.root) && slices.EqualFunc(a.terms, b.terms, term.equal):
		return c.addProportional(a, b)
	}
	var aBuffer, bBuffer [2]term
	aScale, aTerms := c.expand(a, &aBuffer)
	bScale, bTerms := c.expand(b, &bBuffer)
	common := c.align(&aScale, &bScale)
	// Values that are not proportional cannot cancel, so some term is left.
	terms := c.reduce(c.combine(common.left, aTerms, common.right, bTerms))
	twos := c.removeTwos(terms)
	return c.assemble(c.scaleOfSum(&common, c.removeDivisor(terms), twos), terms)
}

// addProportional adds values that differ by a rational factor.
func (c *calculation) addProportional(a, b *Value) Value {
	common := c.align(&a.scale, &b.scale)
	sum := c.m.Add(common.left, common.right)
	if sum.Is(0) {
		return Value{}
	}
	twos := sum.Twos()
	s := c.scaleOfSum(&common, c.m.Rsh(sum, twos), twos)
	checkHalves(s.halves)
	return Value{s, a.root, a.terms}
}

func (c *calculation) mul(a, b *Value) Value {
	if a.isZero() || b.isZero() {
		return Value{}
	}
	if b.isMonomial() {
		a, b = b, a
	}
	switch {
	case b.isMonomial():
		s := c.mulScales(&a.scale, &b.scale)
		checkHalves(s.halves)
		t := c.turned(term{a.root, s.num}, b.root)
		return Value{scale: scale{t.coefficient, s.den, s.halves}, root: t.exponent}
	case a.isMonomial() && a.halves&1 == 0:
		s := c.mulScales(&a.scale, &b.scale)
		if a.root.Is(0) {
			checkHalves(s.halves)
			return Value{scale: s, terms: b.terms}
		}
		return c.assemble(s, c.reduce(c.rotate(b.terms, a.root)))
	}
	var buffer [2]term
	s, aTerms := c.expand(a, &buffer)
	s = c.mulScales(&s, &b.scale)
	terms := c.reduce(c.product(aTerms, b.terms))
	s.halves += 2 * int64(c.removeTwos(terms))
	if !a.isMonomial() { // A factor √2 brings no odd divisor.
		s = c.mulScales(&s, &scale{num: c.removeDivisor(terms), den: integer.Of(1)})
	}
	return c.assemble(s, terms)
}

func (c *calculation) conj(a *Value) Value {
	switch {
	case !a.isMonomial():
		return c.automorphism(a, integer.Of(-1))
	case a.root.Is(0):
		return *a
	}
	return Value{scale: scale{a.num.Neg(), a.den, a.halves}, root: c.m.Sub(c.half, a.root)}
}

// automorphism replaces ζ by ζ^power in a ≠ 0. The power must be coprime to the
// order of the roots in a, and odd.
func (c *calculation) automorphism(a *Value, power integer.Int) Value {
	var buffer [2]term
	s, terms := c.expand(a, &buffer)
	images := make([]term, len(terms))
	for i, t := range terms {
		images[i] = c.folded(c.m.Mod(c.m.Mul(t.exponent, power), c.turn), t.coefficient)
	}
	return c.assemble(s, c.reduce(c.collect(images)))
}

func (c *calculation) absSquared(a *Value) Value {
	if a.isZero() {
		return Value{}
	}
	// The square of a fraction in lowest terms needs no gcd.
	square := Value{scale: scale{c.m.Mul(a.num, a.num), c.m.Mul(a.den, a.den), 2 * a.halves}}
	if a.isMonomial() {
		checkHalves(square.halves)
		return square
	}
	sum := Value{scale: unitScale(), terms: a.terms}
	mirror := c.conj(&sum)
	sum = c.mul(&sum, &mirror)
	return c.mul(&square, &sum)
}
