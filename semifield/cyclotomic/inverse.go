package cyclotomic

import (
	"fmt"
	"math/bits"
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
	cofactor := c.cofactor(&sum)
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

// cofactor returns a number whose product with sum lies in a smaller field.
func (c *calculation) cofactor(sum *Value) Value {
	half := c.m.Quo(c.half, c.spacing(sum.terms))
	if len(sum.terms) == 2 {
		return c.geometricSeries(sum.terms[0], sum.terms[1], half)
	}
	return c.conjugates(sum, half)
}

// geometricSeries returns a cofactor that makes first + second rational, given
// that first is a whole number and the n-th power of second is one too.
func (c *calculation) geometricSeries(first, second term, n integer.Int) Value {
	if n.Cmp(integer.Of(maxTerms)) > 0 {
		refuseTerms()
	}
	// (x - y)·Σ x^(n-1-j)·y^j is x^n - y^n.
	x, y := first.coefficient, second.negated()
	terms := make([]term, word(n))
	power := term{coefficient: integer.Of(1)}
	for j := range terms {
		terms[j] = power
		power = c.turned(term{power.exponent, c.m.Mul(power.coefficient, y.coefficient)}, y.exponent)
	}
	// If x = 1 = y^n that is zero, but (1 - y)·Σ (n-j)·y^j is n.
	vanishes := x.Is(1) && power.coefficient.Is(1)
	weight := integer.Of(1)
	for j := range slices.Backward(terms) {
		terms[j].coefficient = c.m.Mul(terms[j].coefficient, weight)
		if weight = c.m.Mul(weight, x); vanishes {
			weight = c.m.Add(weight, x)
		}
	}
	terms = c.reduce(c.collect(terms))
	c.removeDivisor(terms)
	return c.assemble(unitScale(), terms)
}

// conjugates multiplies the other conjugates of a sum, whose roots have order
// 2·half, over the subfield whose order is one prime short of that.
func (c *calculation) conjugates(sum *Value, half integer.Int) Value {
	sigma, degree := c.generator(half)
	order := c.m.Lsh(half, 1)
	// product is sum·σ(sum)·…·σ^(k-1)(sum) and power is σ^k, for k that doubles
	// its way to degree - 1.
	product, power := *sum, sigma
	for i := bits.Len64(uint64(degree-1)) - 2; i >= 0; i-- {
		image := c.automorphism(&product, power)
		product, power = c.mul(&product, &image), c.m.Mod(c.m.Mul(power, power), order)
		if (degree-1)>>i&1 != 0 {
			image = c.automorphism(sum, power)
			product, power = c.mul(&product, &image), c.m.Mod(c.m.Mul(power, sigma), order)
		}
	}
	return c.automorphism(&product, sigma)
}

// generator returns σ such that ζ → ζ^σ generates the automorphisms of the field
// of order 2·half that fix the next subfield, and how many those are.
func (c *calculation) generator(half integer.Int) (sigma integer.Int, degree int64) {
	var prime integer.Int
	for _, prime = range c.primes {
		if c.m.Mod(half, prime).Is(0) {
			break
		}
	}
	if prime.Cmp(integer.Of(maxConjugates)) > 0 {
		integer.Refuse(fmt.Sprintf("cannot invert a long sum of roots of unity whose order has a prime factor above %d", maxConjugates))
	}
	// Those automorphisms are the powers ≡ 1 modulo the subfield's order.
	suborder := c.m.Lsh(c.m.Quo(half, prime), 1)
	sigma = c.m.Add(suborder, integer.Of(1))
	if c.m.Mod(suborder, prime).Is(0) {
		return sigma, word(prime)
	}
	for !isPrimitiveRoot(word(c.m.Mod(sigma, prime)), word(prime)) {
		sigma = c.m.Add(sigma, suborder)
	}
	return sigma, word(prime) - 1
}

func isPrimitiveRoot(g, prime int64) bool {
	order := int64(1)
	for power := g; power > 1; power = power * g % prime {
		order++
	}
	return order == prime-1
}
