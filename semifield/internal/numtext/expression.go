package numtext

import (
	"fmt"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

const (
	maxExpression = 1 << 24
	maxDepth      = 100
	// extraWork is what a whole text may cost beyond one operation.
	extraWork = 3 * integer.MaxWork
	// tokenWork is the cost of reading one operand and of one step of a power.
	tokenWork = 1000
)

// Algebra is the arithmetic that gives a text its value.
type Algebra[W any] struct {
	// Meter counts the work of all the functions below, and of reading.
	Meter    *integer.Meter
	Whole    func(n integer.Int) W
	Root     func(k, order integer.Int) (W, bool)
	Add, Mul func(a, b *W) W
	Inv      func(a *W) W
	Neg      func(a W) W
	IsZero   func(a *W) bool
}

type parser[W any] struct {
	Algebra[W]
	scanner
	depth int
}

// Parse reads an expression in + - * · / ^ and parentheses over decimal numbers,
// i, √2 (or sqrt2, sqrt(2)) and ζN (or zetaN). Powers are whole. A product needs
// no sign, as in 3i, except after a divisor, where 1/2i could mean two things.
func Parse[W any](algebra Algebra[W], text string) (value W, err error) {
	if len(text) > maxExpression {
		return value, fmt.Errorf("the number is longer than %d bytes", maxExpression)
	}
	p := &parser[W]{Algebra: algebra, scanner: scanner{text: text}}
	p.Meter.Allow(extraWork)
	var sum W
	if err := p.scan(func() { sum = p.sum() }, "an operator"); err != nil {
		return value, err
	}
	return sum, nil
}

func (p *parser[W]) sum() W {
	// Adding in pairs, as a binary counter carries, keeps long sums n·log(n).
	var partial []W
	for count := 1; count == 1 || p.sees("+", "-", "−") > 0; count++ {
		value := p.product()
		for n := count; n%2 == 0; n /= 2 {
			value, partial = p.Add(&partial[len(partial)-1], &value), partial[:len(partial)-1]
		}
		partial = append(partial, value)
	}
	for i := len(partial) - 1; i > 0; i-- {
		partial[i-1] = p.Add(&partial[i-1], &partial[i])
	}
	return partial[0]
}

func (p *parser[W]) product() W {
	value := p.factor()
	for divided := false; ; {
		var next W
		switch {
		case p.accept("/"):
			start := p.offset - 1
			next, divided = p.inverse(p.factor(), start), true
		case p.accept("*", "·"):
			next, divided = p.factor(), false
		case p.sees("(", "i", "√", "sqrt", "ζ", "zeta") == 0:
			return value
		case divided:
			panic(syntaxError{p.offset, "a product after a divisor needs parentheses or *"})
		default:
			next = p.factor()
		}
		value = p.Mul(&value, &next)
	}
}

func (p *parser[W]) inverse(value W, offset int) W {
	if p.IsZero(&value) {
		panic(syntaxError{offset, "division by zero"})
	}
	return p.Inv(&value)
}

func (p *parser[W]) factor() W {
	p.Meter.Spend(tokenWork)
	negative := p.negative()
	if p.negative() { // A second sign, as in 1 + -2.
		negative = !negative
	}
	var value W
	if start := len(p.text) - len(p.rest()); p.accept("ζ", "zeta") {
		order := p.whole(numeral{digits: p.digits("the order of the root")})
		value = p.root(p.exponent(), order, start, "this root of unity")
	} else {
		value = p.atom()
		value = p.power(value, p.exponent(), start)
	}
	if negative {
		return p.Neg(value)
	}
	return value
}

func (p *parser[W]) atom() W {
	start := p.offset
	switch {
	case p.accept("("):
		if p.depth++; p.depth > maxDepth {
			panic(syntaxError{start, fmt.Sprintf("parentheses are more than %d deep", maxDepth)})
		}
		value := p.sum()
		p.require(")")
		p.depth--
		return value
	case p.accept("i"):
		return p.root(integer.Of(1), integer.Of(4), start, "i")
	case p.accept("√", "sqrt"):
		enclosed := p.accept("(")
		if p.rest(); p.digits("2") != "2" {
			panic(syntaxError{start, "the only square root is √2"})
		}
		if enclosed {
			p.require(")")
		}
		up, down := p.root(integer.Of(1), integer.Of(8), start, "√2"), p.root(integer.Of(7), integer.Of(8), start, "√2")
		return p.Add(&up, &down)
	}
	return p.number()
}

func (p *parser[W]) root(k, order integer.Int, offset int, name string) W {
	if !order.Is(0) {
		common := p.Meter.GCD(k, order)
		if value, ok := p.Root(p.Meter.Quo(k, common), p.Meter.Quo(order, common)); ok {
			return value
		}
	}
	panic(syntaxError{offset, "the field does not hold " + name})
}

func (p *parser[W]) power(base W, exponent integer.Int, offset int) W {
	if exponent.Is(0) {
		return p.Whole(integer.Of(1))
	}
	if exponent.Sign() < 0 {
		base = p.inverse(base, offset)
	}
	result, n := base, exponent.Abs().Big()
	for i := n.BitLen() - 2; i >= 0; i-- {
		p.Meter.Spend(tokenWork)
		if result = p.Mul(&result, &result); n.Bit(i) != 0 {
			result = p.Mul(&result, &base)
		}
	}
	return result
}

// exponent reads an optional ^3, ^-3 or ^(-3).
func (p *parser[W]) exponent() integer.Int {
	if !p.accept("^") {
		return integer.Of(1)
	}
	enclosed := p.accept("(")
	exponent := p.whole(p.signedWhole())
	if enclosed {
		p.require(")")
	}
	return exponent
}

func (p *parser[W]) number() W {
	start := p.offset
	digits, places, written := p.decimal()
	exponent := p.Meter.Add(p.whole(written), integer.Of(-places))
	value, tens := p.Whole(p.whole(numeral{digits: digits})), p.power(p.Whole(integer.Of(10)), exponent, start)
	return p.Mul(&value, &tens)
}

func (p *parser[W]) whole(written numeral) integer.Int {
	if written.digits == "0" { // the exponent of most numbers, which should cost nothing
		return integer.Of(0)
	}
	integer.CheckBits(3 * int64(len(written.digits)))
	n := fromDigits(written.digits, p.Meter.Spend)
	if integer.CheckBits(int64(n.BitLen())); written.negative {
		n.Neg(n)
	}
	return integer.Own(n)
}
