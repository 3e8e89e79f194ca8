package cyclotomic

import (
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
	"github.com/wcflobdd/wcfl/semifield/internal/numtext"
)

// Format writes a as a person would: 1/2, -i, (1+i)/√2, ζ16^3/2, 1/2^524288.
// Roots of unity are in lowest terms, and eighth roots are written with i and √2.
func (f *Field) Format(a Value) string {
	if a.isZero() {
		return "0"
	}
	n := numtext.Number{Num: a.num.Abs().Big(), Den: a.den.Big(), Halves: a.halves}
	terms := a.terms
	if a.isMonomial() {
		terms = []term{{a.root, integer.Of(1)}}
	}
	var eighths [4]*big.Int
	inEighths := true
	for _, t := range terms {
		if a.num.Sign() < 0 {
			t = t.negated()
		}
		coefficient := t.coefficient.Big()
		turns := new(big.Rat).SetFrac(t.exponent.Big(), f.turn.Big())
		if order := turns.Denom(); order.IsInt64() && 8%order.Int64() == 0 {
			eighths[8/order.Int64()*turns.Num().Int64()] = coefficient
		} else {
			inEighths = false
		}
		n.Terms = append(n.Terms, rootTerm(coefficient, turns))
	}
	if inEighths && (eighths[1] != nil || eighths[3] != nil) {
		var halves int64
		n.Terms, halves = withRootTwo(eighths)
		n.Halves += halves
	}
	return n.String()
}

// Parse reads what [Field.Format] writes, and any other expression in + - * / ^
// and parentheses over decimal numbers, i, √2 or sqrt2, and ζ16 or zeta16.
//
// A text may have 2^24 bytes and nest 100 deep, and may cost as much as four
// operations at their limit. An error gives the column.
func (f *Field) Parse(text string) (Value, error) {
	c := f.begin()
	return numtext.Parse(numtext.Algebra[Value]{
		Meter: &c.m, Root: c.rootOfUnity, Add: c.add, Mul: c.mul, Inv: c.inv, Neg: f.Neg, IsZero: (*Value).isZero,
		Whole: func(n integer.Int) Value { return c.fraction(n, integer.Of(1)) },
	}, text)
}

// rootTerm names coefficient·e^(2πi·turns), for turns in [0, 1/2).
func rootTerm(coefficient *big.Int, turns *big.Rat) numtext.Term {
	if coefficient.Sign() < 0 && turns.Denom().TrailingZeroBits() == 1 { // ζ3^2, not -ζ6
		coefficient, turns = new(big.Int).Neg(coefficient), new(big.Rat).Add(turns, big.NewRat(1, 2))
	}
	symbol := "ζ" + turns.Denom().String()
	switch {
	case symbol == "ζ1":
		symbol = ""
	case symbol == "ζ4":
		symbol = "i"
	case turns.Num().BitLen() > 1:
		symbol += "^" + turns.Num().String()
	}
	return numtext.Term{Coefficient: coefficient, Symbol: symbol}
}

// withRootTwo rewrites Σ eighths[k]·ζ8^k as √2^halves·Σterms, by ζ8 = (1+i)/√2.
func withRootTwo(eighths [4]*big.Int) (terms []numtext.Term, halves int64) {
	for k, coefficient := range eighths {
		if coefficient == nil {
			eighths[k] = new(big.Int)
		}
	}
	re, im := new(big.Int).Sub(eighths[1], eighths[3]), new(big.Int).Add(eighths[1], eighths[3])
	plain := func(re, im *big.Int) []numtext.Term {
		return []numtext.Term{{Coefficient: re}, {Coefficient: im, Symbol: "i"}}
	}
	if eighths[0].Sign() == 0 && eighths[2].Sign() == 0 {
		if re.Bit(0) == 0 {
			return plain(re.Rsh(re, 1), im.Rsh(im, 1)), 1
		}
		return plain(re, im), -1
	}
	if re.Bit(0) == 0 {
		terms = plain(eighths[0], eighths[2])
		re.Rsh(re, 1)
		im.Rsh(im, 1)
	} else {
		terms, halves = plain(new(big.Int).Lsh(eighths[0], 1), new(big.Int).Lsh(eighths[2], 1)), -2
	}
	return append(terms, numtext.Term{Coefficient: re, Symbol: "√2"}, numtext.Term{Coefficient: im, Symbol: "i√2"}), halves
}
