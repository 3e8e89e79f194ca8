package cyclotomic

import (
	"math/big"
	"slices"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

// relations are what makes powers of ζ dependent, beyond ζ^half = -1: for each
// odd prime p of the order, the p-th roots of unity add up to zero.
//
// Let R be the product of those primes. Then ω = -ζ^stride has order R, and the
// powers of ζ below stride are independent over Q(ω), so each one's coefficient,
// a polynomial in ω, is reduced alone.
//
// A prime above twice maxTerms is left out: two values together have too few
// terms to differ by its relation.
type relations struct {
	stride integer.Int // half/R
	primes []relation  // ascending
}

// relation splits a root ω of order prime·rest into ω^rest, of order prime, and
// ω^prime, which is the ω of the next relation.
type relation struct {
	prime       int64
	rest        integer.Int
	restInverse int64 // modulo prime
}

func newRelations(half integer.Int, oddPrimes []integer.Int) relations {
	var r relations
	var m integer.Meter
	rest := integer.Of(1)
	for _, p := range slices.Backward(oddPrimes) {
		if p.Cmp(integer.Of(2*maxTerms)) < 0 {
			inverse := new(big.Int).ModInverse(m.Mod(rest, p).Big(), p.Big())
			r.primes = append(r.primes, relation{word(p), rest, inverse.Int64()})
			rest = m.Mul(rest, p)
		}
	}
	slices.Reverse(r.primes)
	r.stride = m.Quo(half, rest)
	return r
}

// tooFew reports whether so few terms are sure to be reduced already.
func tooFew(terms []term, primes []relation) bool {
	return len(primes) == 0 || 2*int64(len(terms)) < primes[0].prime
}

// reduce rewrites terms as the one chosen list that has their sum. It takes them over.
func (c *calculation) reduce(terms []term) []term {
	if tooFew(terms, c.relations.primes) {
		return terms
	}
	if len(c.relations.primes) == 1 && c.half.Cmp(integer.Of(shortHalf)) <= 0 {
		return c.reduceShort(terms)
	}
	stride := c.relations.stride
	reduced := make([]term, 0, len(terms))
	for _, p := range c.partition(terms, func(t term) (integer.Int, term) {
		k, low := c.m.DivMod(t.exponent, stride)
		return low, term{k, alternate(k, t.coefficient)}
	}) {
		for _, t := range c.reduceOdd(p.terms, c.relations.primes) {
			reduced = append(reduced, term{c.m.Add(p.key, c.m.Mul(stride, t.exponent)), alternate(t.exponent, t.coefficient)})
		}
	}
	return c.collect(reduced)
}

// shortHalf bounds the fields that are reduced in an array.
const shortHalf = 64

// reduceShort is reduce, in place, for a small field with one odd prime, such as
// those of the angles π/3 and π/5. There each part is a single coefficient.
func (c *calculation) reduceShort(terms []term) []term {
	half, stride, prime := word(c.half), word(c.relations.stride), c.relations.primes[0].prime
	c.m.Spend(half * (termWork + 2*prime))
	// The part j of the power ζ^low is at parts[low·prime + j].
	var parts [shortHalf]integer.Int
	for _, t := range terms {
		j, low := word(t.exponent)/stride, word(t.exponent)%stride
		parts[low*prime+j] = alternate(integer.Of(j), t.coefficient)
	}
	for low := range stride {
		row := parts[low*prime:][:prime]
		common, most := integer.Int{}, 0
		for j, candidate := range row {
			count := 1
			for _, earlier := range row[:j] {
				if earlier.Equal(candidate) {
					count++
				}
			}
			if count >= most {
				common, most = candidate, count
			}
		}
		for j := range row {
			row[j] = c.m.Sub(row[j], common)
		}
	}
	terms = terms[:0]
	for j := range prime {
		for low := range stride {
			if part := parts[low*prime+j]; !part.Is(0) {
				terms = append(terms, term{integer.Of(j*stride + low), alternate(integer.Of(j), part)})
			}
		}
	}
	return terms
}

// alternate returns (-1)^k·coefficient, for ζ^(low + stride·k) = ζ^low·(-1)^k·ω^k.
func alternate(k, coefficient integer.Int) integer.Int {
	if !k.Is(0) && k.Twos() == 0 {
		return coefficient.Neg()
	}
	return coefficient
}

// reduceOdd reduces a polynomial in an ω whose order is the product of primes.
//
// For the first prime p it is Σ part_j·ζ_p^j, with parts that are reduced by the
// other primes. The parts are fixed up to adding one number to all p of them, so
// the commonest part is made zero. Unlike a fixed basis, in which some root of
// unity takes p-1 terms, this leaves every root, and every short sum, as it is.
func (c *calculation) reduceOdd(terms []term, primes []relation) []term {
	if tooFew(terms, primes) {
		return terms
	}
	r := primes[0]
	prime := integer.Of(r.prime)
	// ω^k is (ω^rest)^j·(ω^prime)^inner, where k ≡ j·rest + inner·prime.
	parts := c.partition(terms, func(t term) (integer.Int, term) {
		j := integer.Of(word(c.m.Mod(t.exponent, prime)) * r.restInverse % r.prime)
		inner := c.m.Quo(c.m.Sub(t.exponent, c.m.Mul(j, r.rest)), prime)
		return j, term{c.m.Mod(inner, r.rest), t.coefficient}
	})
	for i, p := range parts {
		parts[i].terms = c.reduceOdd(p.terms, primes[1:])
	}
	if 2*int64(len(parts)) > r.prime {
		parts = c.zeroCommonest(parts, primes)
	}
	order := c.m.Mul(prime, r.rest)
	reduced := make([]term, 0, len(terms))
	for _, p := range parts {
		offset := c.m.Mul(p.key, r.rest)
		for _, t := range p.terms {
			reduced = append(reduced, term{c.m.Mod(c.m.Add(offset, c.m.Mul(t.exponent, prime)), order), t.coefficient})
		}
	}
	return c.collect(reduced)
}

// zeroCommonest subtracts the commonest part from all, missing ones included.
func (c *calculation) zeroCommonest(sparse []part, primes []relation) []part {
	c.m.Spend(primes[0].prime * 3 * termWork)
	parts := make([]part, primes[0].prime)
	for j := range parts {
		parts[j].key = integer.Of(int64(j))
	}
	for _, p := range sparse {
		parts[word(p.key)] = p
	}
	common := commonest(parts)
	if len(common) == 0 {
		return sparse
	}
	for j, p := range parts {
		parts[j].terms = c.reduceOdd(c.combine(integer.Of(1), p.terms, integer.Of(-1), common), primes[1:])
	}
	return parts
}

// commonest returns the terms that most parts have. A tie goes to the class that
// reaches furthest, a rule that adding a number to all parts cannot disturb.
func commonest(parts []part) []term {
	type class struct {
		terms []term
		size  int
	}
	var best class
	classes := make(map[uint64]class, len(parts))
	for _, p := range parts {
		slot := hashTerms(0, p.terms)
		for classes[slot].size > 0 && !slices.EqualFunc(classes[slot].terms, p.terms, term.equal) {
			slot++
		}
		grown := class{p.terms, classes[slot].size + 1}
		if classes[slot] = grown; grown.size >= best.size {
			best = grown
		}
	}
	return best.terms
}

// part is the terms that share a key.
type part struct {
	key   integer.Int
	terms []term
}

// partition sorts terms into parts, by a rule that gives each a key and a new form.
func (c *calculation) partition(terms []term, split func(term) (integer.Int, term)) []part {
	type keyed struct {
		key integer.Int
		term
	}
	c.m.Spend(2 * c.sortWork(len(terms)))
	all := make([]keyed, len(terms))
	for i, t := range terms {
		all[i].key, all[i].term = split(t)
	}
	slices.SortFunc(all, func(a, b keyed) int {
		if order := a.key.Cmp(b.key); order != 0 {
			return order
		}
		return byExponent(a.term, b.term)
	})
	sorted, parts := make([]term, len(all)), make([]part, 0, len(all))
	start := 0
	for i, k := range all {
		sorted[i] = k.term
		if i+1 == len(all) || !all[i+1].key.Equal(k.key) {
			parts = append(parts, part{k.key, sorted[start : i+1]})
			start = i + 1
		}
	}
	return parts
}
