package cyclotomic

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

// This file is arithmetic on lists of terms, as polynomials modulo ζ^half + 1.

// termWork is the cost of making one term from word-sized parts.
const termWork = 60

func byExponent(t, u term) int { return t.exponent.Cmp(u.exponent) }

func (c *calculation) sortWork(n int) int64 {
	comparison := 25
	if _, ok := c.half.Int64(); !ok {
		comparison = 75
	}
	return int64(n) * int64(termWork+comparison*bits.Len(uint(n)))
}

// collect puts terms in order and adds up the like ones, in place.
func (c *calculation) collect(terms []term) []term {
	c.m.Spend(c.sortWork(len(terms)))
	slices.SortFunc(terms, byExponent)
	kept := terms[:0]
	for i := 0; i < len(terms); {
		sum := terms[i]
		for i++; i < len(terms) && terms[i].exponent.Equal(sum.exponent); i++ {
			sum.coefficient = c.m.Add(sum.coefficient, terms[i].coefficient)
		}
		if !sum.coefficient.Is(0) {
			kept = append(kept, sum)
		}
	}
	clear(terms[len(kept):])
	return kept
}

// combine returns x·Σa + y·Σb.
func (c *calculation) combine(x integer.Int, a []term, y integer.Int, b []term) []term {
	size := len(a) + len(b)
	c.m.Spend(int64(size) * termWork)
	if half, ok := c.half.Int64(); ok {
		size = int(min(int64(size), half))
	}
	sum := make([]term, 0, size)
	for len(a) > 0 || len(b) > 0 {
		var t term
		fromA := len(b) == 0 || len(a) > 0 && byExponent(a[0], b[0]) <= 0
		if fromA {
			t, a = term{a[0].exponent, c.m.Mul(x, a[0].coefficient)}, a[1:]
		}
		if !fromA || len(b) > 0 && b[0].exponent.Equal(t.exponent) {
			t, b = term{b[0].exponent, c.m.Add(t.coefficient, c.m.Mul(y, b[0].coefficient))}, b[1:]
		}
		if !t.coefficient.Is(0) {
			sum = append(sum, t)
		}
	}
	return sum
}

// rotate returns ζ^by·Σterms, for by in [0, half).
func (c *calculation) rotate(terms []term, by integer.Int) []term {
	c.m.Spend(int64(len(terms)) * termWork)
	edge := c.m.Sub(c.half, by)
	stay, _ := slices.BinarySearchFunc(terms, term{exponent: edge}, byExponent)
	rotated := make([]term, 0, len(terms))
	for _, t := range terms[stay:] {
		rotated = append(rotated, term{c.m.Sub(t.exponent, edge), t.coefficient.Neg()})
	}
	for _, t := range terms[:stay] {
		rotated = append(rotated, term{c.m.Add(t.exponent, by), t.coefficient})
	}
	return rotated
}

// product returns Σa·Σb.
func (c *calculation) product(a, b []term) []term {
	pairs := int64(len(a)) * int64(len(b))
	if step, slots, ok := c.grid(a, b, min(4*pairs+inlineSlots, 4*maxTerms)); ok {
		aBits, bBits := longestCoefficient(a), longestCoefficient(b)
		if aBits+bBits+bits.Len(uint(min(len(a), len(b)))) < 64 {
			c.m.Spend(3*pairs + termWork*slots)
			return wordProduct(a, b, step, slots)
		}
		integer.CheckBits(int64(aBits + bBits - 1))
		c.m.Spend(pairs*(30+integer.MulWork(aBits, bBits)) + 4*termWork*slots)
		return bigProduct(a, b, step, slots)
	}
	c.m.Spend(pairs * termWork)
	c.m.Require(c.sortWork(int(pairs)))
	terms := make([]term, 0, pairs)
	for _, t := range a {
		for _, u := range b {
			terms = append(terms, c.turned(term{t.exponent, c.m.Mul(t.coefficient, u.coefficient)}, u.exponent))
		}
	}
	return c.collect(terms)
}

// inlineSlots is the longest dense product that is added up on the stack.
const inlineSlots = 16

// grid finds whether the exponents of a product fit at most limit evenly spaced
// slots, 2^step apart, so that it can be added up in an array.
func (c *calculation) grid(a, b []term, limit int64) (step int, slots int64, ok bool) {
	half, ok := c.half.Int64()
	if !ok {
		return 0, 0, false
	}
	used := half
	if half > inlineSlots {
		for _, terms := range [][]term{a, b} {
			for _, t := range terms {
				used |= word(t.exponent)
			}
		}
		step = bits.TrailingZeros64(uint64(used))
	}
	return step, half >> step, half>>step <= limit
}

// word returns an integer that is known to fit one.
func word(n integer.Int) int64 {
	w, _ := n.Int64()
	return w
}

func longestCoefficient(terms []term) (length int) {
	for _, t := range terms {
		length = max(length, t.coefficient.BitLen())
	}
	return length
}

func wordProduct(a, b []term, step int, slots int64) []term {
	var inline [2 * inlineSlots]int64
	sums := inline[:]
	if slots > inlineSlots {
		sums = make([]int64, 2*slots)
	}
	for _, t := range a {
		row, x := sums[word(t.exponent)>>step:], word(t.coefficient)
		for _, u := range b {
			row[word(u.exponent)>>step] += x * word(u.coefficient)
		}
	}
	count := 0
	for i := range slots {
		if sums[i] -= sums[i+slots]; sums[i] != 0 {
			count++
		}
	}
	terms := make([]term, 0, count)
	for i, sum := range sums[:slots] {
		if sum != 0 {
			terms = append(terms, term{integer.Of(int64(i) << step), integer.Of(sum)})
		}
	}
	return terms
}

func bigProduct(a, b []term, step int, slots int64) []term {
	factors := make([]*big.Int, len(b))
	for i, u := range b {
		factors[i] = u.coefficient.Big()
	}
	sums := make([]big.Int, slots)
	var product big.Int
	for _, t := range a {
		x := t.coefficient.Big()
		for i, u := range b {
			product.Mul(x, factors[i])
			if slot := word(t.exponent)>>step + word(u.exponent)>>step; slot < slots {
				sums[slot].Add(&sums[slot], &product)
			} else {
				sums[slot-slots].Sub(&sums[slot-slots], &product)
			}
		}
	}
	terms := make([]term, 0, min(int(slots), len(a)*len(b)))
	for i := range sums {
		if sums[i].Sign() != 0 {
			terms = append(terms, term{integer.Of(int64(i) << step), integer.Copy(&sums[i])})
		}
	}
	return terms
}

// removeTwos divides out the power of two that the coefficients share.
func (c *calculation) removeTwos(terms []term) int {
	twos := math.MaxInt
	for _, t := range terms {
		if twos = min(twos, t.coefficient.Twos()); twos == 0 {
			return 0
		}
	}
	for i, t := range terms {
		terms[i].coefficient = c.m.Rsh(t.coefficient, twos)
	}
	return twos
}

// removeDivisor divides out the coefficients' greatest common divisor.
func (c *calculation) removeDivisor(terms []term) integer.Int {
	// Starting from the shortest keeps every gcd short.
	divisor := terms[0].coefficient
	for _, t := range terms[1:] {
		if t.coefficient.BitLen() < divisor.BitLen() {
			divisor = t.coefficient
		}
	}
	for _, t := range terms {
		if divisor = c.m.GCD(divisor, t.coefficient); divisor.Is(1) {
			return divisor
		}
	}
	for i, t := range terms {
		terms[i].coefficient = c.m.Quo(t.coefficient, divisor)
	}
	return divisor
}
