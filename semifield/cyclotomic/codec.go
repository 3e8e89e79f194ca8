package cyclotomic

import (
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
	"github.com/wcflobdd/wcfl/semifield/internal/wire"
)

// Name identifies the number system and its order in a saved diagram.
func (f *Field) Name() string { return fmt.Sprint("cyclotomic order=", f.order) }

// Encode writes n, d and h, and then k and c for each term, of n/d·√2^h·Σ c·ζ^k.
// Here ζ has the order N, doubled if odd, and the k ascend and are below half of that.
// It writes nothing for 0.
func (*Field) Encode(a Value) []byte {
	if a.isZero() {
		return nil
	}
	integers, terms := []*big.Int{a.num.Big(), a.den.Big(), big.NewInt(a.halves)}, a.terms
	if a.isMonomial() {
		terms = []term{{a.root, integer.Of(1)}}
	}
	for _, t := range terms {
		integers = append(integers, t.exponent.Big(), t.coefficient.Big())
	}
	return wire.Encode(integers...)
}

// Decode undoes Encode. It takes any such expression, since a later release may
// keep the same number in another form.
func (f *Field) Decode(data []byte) (Value, error) {
	return wire.Decode(data, func(n []*big.Int) (Value, bool) {
		if len(n) < 5 || len(n)%2 == 0 || n[1].Sign() <= 0 || n[2].BitLen() > 62 || n[2].Bit(0) == 1 && f.eighth.Is(0) {
			return Value{}, len(n) == 0
		}
		c := f.begin()
		sum, ok := c.decodeSum(n[3:])
		halves := n[2].Int64()
		checkHalves(halves)
		fraction, power := c.fraction(c.cancel(integer.Own(n[0]), integer.Own(n[1]))), f.One()
		power.halves = halves
		factor := c.mul(&fraction, &power)
		return c.mul(&factor, &sum), ok
	})
}

func (c *calculation) decodeSum(pairs []*big.Int) (Value, bool) {
	var terms []term
	for last := integer.Of(-1); len(pairs) > 0; pairs = pairs[2:] {
		t := term{integer.Own(pairs[0]), integer.Own(pairs[1])}
		if t.exponent.Cmp(last) <= 0 || t.exponent.Cmp(c.half) >= 0 || t.coefficient.Is(0) {
			return Value{}, false
		}
		terms, last = append(terms, t), t.exponent
	}
	checkSize(terms)
	if terms = c.reduce(terms); len(terms) == 0 {
		return Value{}, true
	}
	twos := c.removeTwos(terms)
	return c.assemble(scale{c.removeDivisor(terms), integer.Of(1), 2 * int64(twos)}, terms), true
}
