package cyclotomic

import (
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

// maxConjugates bounds the degree of one step down the tower of subfields.
const maxConjugates = 1 << 12

// inv inverts a ≠ 0 by the tower of norms. The product of a sum and its
// conjugates over a subfield lies in that subfield, where it is easier to invert.
func (c *calculation) inv(a *Value) Value {
	if a.isMonomial() {
		mirror := c.conj(a)
		mirror.scale = mirror.inverse()
		return mirror
	}
	// With its first root taken out, the sum may lie in a far smaller field.
	factor := Value{scale: a.scale, root: a.terms[0].exponent}
	sum := Value{scale: unitScale(), terms: c.shiftToZero(a.terms)}
	cofactor := c.conjugates(&sum)
	norm := c.mul(&sum, &cofactor)
	normInverse, factorInverse := c.inv(&norm), c.inv(&factor)
	normInverse = c.mul(&normInverse, &cofactor)
	return c.mul(&normInverse, &factorInverse)
}

// shiftToZero divides terms by their first root. The result may not be reduced.
func (c *calculation) shiftToZero(terms []term) []term {
	first := terms[0].exponent
	if first.Is(0) {
		return terms
	}
	shifted := slices.Clone(terms)
	for i, t := range terms {
		shifted[i].exponent = c.m.Sub(t.exponent, first)
	}
	return shifted
}

// spacing returns the greatest divisor of half that divides every exponent. The
// terms lie in the subfield of order turn/spacing.
func (c *calculation) spacing(terms []term) integer.Int {
	spacing := c.half
	for _, t := range terms {
		if spacing = c.m.GCD(spacing, t.exponent); spacing.Is(1) {
			break
		}
	}
	return spacing
}

// conjugates multiplies the other conjugates of a sum over the subfield whose
// order is one prime short of the sum's own.
func (c *calculation) conjugates(sum *Value) Value {
	half := c.m.Quo(c.half, c.spacing(sum.terms))
	var prime integer.Int
	for _, prime = range c.primes {
		if c.m.Mod(half, prime).Is(0) {
			break
		}
	}
	if prime.Cmp(integer.Of(maxConjugates)) > 0 {
		integer.Refuse(fmt.Sprintf("cannot invert a sum of roots of unity whose order has a prime factor above %d", maxConjugates))
	}
	// The automorphisms that fix the subfield are the powers ≡ 1 modulo its order.
	suborder := c.m.Lsh(c.m.Quo(half, prime), 1)
	product, power := c.One(), integer.Of(1)
	for range word(prime) - 1 {
		if power = c.m.Add(power, suborder); !c.m.Mod(power, prime).Is(0) {
			conjugate := c.automorphism(sum, power)
			product = c.mul(&product, &conjugate)
		}
	}
	return product
}
