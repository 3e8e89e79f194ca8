package numtext

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

const (
	// maxLiteral is the most bytes in a literal.
	maxLiteral = 3 << 20
	// maxExponent is the greatest decimal exponent that may be written.
	maxExponent = 600_000_000
	// maxBinaryExponent leaves room to add exponents in an int64.
	maxBinaryExponent = 1 << 61
)

// Complex is (Re + Im·i)·2^Exp2.
type Complex struct {
	Re, Im Real
	Exp2   int64
}

// ParseComplex reads a literal:
//
//	literal = sum | "(" sum ")" , then optionally "*2^" integer
//	sum     = at most one real and one imaginary term, joined by + or -
//	term    = 3 | 0.25 | 1e-400 | 3/4 | i | 2.5i | 3i/4 | 3/4*i
func ParseComplex(text string) (Complex, error) {
	if len(text) > maxLiteral {
		return Complex{}, fmt.Errorf("a number has at most %d characters", maxLiteral)
	}
	zero := Real{Num: new(big.Int), Den: big.NewInt(1)}
	p := &literalParser{scanner{text: text}, Complex{Re: zero, Im: zero}}
	if err := p.scan(p.literal, "the end of the number"); err != nil {
		return Complex{}, fmt.Errorf("number %.40q, %w", text, err)
	}
	return p.Complex, nil
}

type literalParser struct {
	scanner
	Complex
}

func (p *literalParser) literal() {
	bracketed := p.accept("(")
	firstImaginary := p.term()
	twoTerms := p.sees("+", "-", "−") > 0
	if twoTerms && p.term() == firstImaginary {
		p.expected("one real and one imaginary term")
	}
	if bracketed {
		p.require(")")
	}
	if (bracketed || !twoTerms) && p.accept("*") {
		p.require("2^")
		p.Exp2 = p.exponent(p.signedWhole(), maxBinaryExponent)
	}
}

// term reads one part with its sign, and reports whether it is the imaginary one.
func (p *literalParser) term() (imaginary bool) {
	negative, x := p.negative(), Real{Num: big.NewInt(1), Den: big.NewInt(1)}
	if imaginary = p.accept("i"); !imaginary {
		x.Num, x.Exp10 = p.number()
		imaginary = p.accept("i") || p.timesI()
	}
	if p.accept("/") {
		var exponent int64
		if x.Den, exponent = p.number(); x.Den.Sign() == 0 {
			p.expected("a denominator that is not zero")
		}
		if x.Exp10 -= exponent; max(x.Exp10, -x.Exp10) > maxExponent+maxLiteral {
			p.expected(fmt.Sprintf("an exponent within ±%d", maxExponent))
		}
		imaginary = imaginary || p.timesI()
	}
	if negative {
		x.Num.Neg(x.Num)
	}
	if imaginary {
		p.Im = x
	} else {
		p.Re = x
	}
	return imaginary
}

func (p *literalParser) timesI() bool {
	start := p.offset
	if p.accept("*") && p.accept("i") {
		return true
	}
	p.offset = start
	return false
}

func (p *literalParser) number() (coefficient *big.Int, exp10 int64) {
	digits, places, written := p.decimal()
	exp10 = p.exponent(written, maxExponent) - places
	return fromDigits(digits, func(int64) {}), exp10
}

// exponent converts the numeral that has just been read.
func (p *literalParser) exponent(written numeral, limit int64) int64 {
	n, err := strconv.ParseInt(written.digits, 10, 64)
	if err != nil || n > limit {
		panic(syntaxError{p.offset - len(written.digits), fmt.Sprintf("expected an exponent within ±%d", limit)})
	}
	if written.negative {
		return -n
	}
	return n
}

// ParseReal reads a real number, which has no binary exponent.
func ParseReal(text string) (Real, error) {
	z, err := ParseComplex(text)
	if err == nil && (z.Im.Num.Sign() != 0 || z.Exp2 != 0) {
		err = fmt.Errorf("number %.40q: expected a real decimal or fraction", text)
	}
	return z.Re, err
}

// ParseRat reads a real number exactly.
func ParseRat(text string) (*big.Rat, error) {
	x, err := ParseReal(text)
	if err != nil {
		return nil, err
	}
	if max(x.Exp10, -x.Exp10) > maxExactExponent {
		return nil, fmt.Errorf("number %.40q: an exact number's exponent is within ±%d", text, maxExactExponent)
	}
	return new(big.Rat).SetFrac(x.fraction()), nil
}

// IsMinusInfinity reports whether text is a way to write −∞.
func IsMinusInfinity(text string) bool {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "-inf", "-infinity", "-∞", "−∞":
		return true
	}
	return false
}
