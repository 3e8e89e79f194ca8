// Package decimal is complex floating point of a chosen decimal precision.
//
// Numbers such as 0.1 are exact, and [Field.Rounded] tells whether any result was
// not: while it is false, the arithmetic has been that of the rationals. Each part
// of a sum or product is the exact result rounded once, half to even. A part whose
// decimal exponent passes [MaxExponent] is a [semifield.LimitError], never a zero
// or an infinity.
package decimal

import (
	"fmt"
	"math"
	"sync/atomic"

	"github.com/cockroachdb/apd/v3"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/internal/bigmath"
)

// The limits on precision, and on a part's decimal exponent in both directions.
const (
	MinDigits   = 1
	MaxDigits   = 10_000
	MaxExponent = 100_000_000
)

// Value is a complex number. The zero value is 0.
type Value struct {
	re, im part
}

// Field is the complex decimals of one precision.
type Field struct {
	context *apd.Context
	rounded atomic.Bool
}

// New returns the complex decimals whose parts have that many significant digits.
func New(digits uint) (*Field, error) {
	if digits < MinDigits || digits > MaxDigits {
		return nil, fmt.Errorf("decimal: the precision must be from %d to %d digits, not %d", MinDigits, MaxDigits, digits)
	}
	return &Field{context: newContext(digits)}, nil
}

// Rounded reports whether any value that this Field has made differs from the
// exact result. To watch one computation, give it a Field of its own.
func (f *Field) Rounded() bool { return f.rounded.Load() }

func (f *Field) digits() int64 { return int64(f.context.Precision) }

// finish takes over d, which an operation has just rounded or not.
func (f *Field) finish(d *apd.Decimal, exponent int64, rounded bool) part {
	if rounded && !f.rounded.Load() {
		f.rounded.Store(true)
	}
	p := newPart(d, exponent)
	if p.exponent > MaxExponent || p.exponent < -MaxExponent {
		panic(&semifield.LimitError{Reason: fmt.Sprintf("a decimal's exponent is beyond ±%d", MaxExponent)})
	}
	return p
}

func (f *Field) round(p part) part {
	if p.mantissa == nil {
		return p
	}
	d := new(apd.Decimal)
	return f.finish(d, p.exponent, inexact(f.context.Round(d, p.mantissa)))
}

func (f *Field) quotient(p, q part) part {
	if p.mantissa == nil {
		return p
	}
	d := new(apd.Decimal)
	return f.finish(d, p.exponent-q.exponent, inexact(f.context.Quo(d, p.mantissa, q.mantissa)))
}

// sum adds parts or their products, unrounded.
func (f *Field) sum(p, q part) part { return sum(p, q, 4*f.digits()+4) }

func (f *Field) norm(a Value) part { return f.sum(product(a.re, a.re), product(a.im, a.im)) }

// Zero returns 0.
func (*Field) Zero() Value { return Value{} }

// One returns 1.
func (*Field) One() Value { return Value{re: part{mantissa: apd.New(1, 0)}} }

// Add returns a + b.
func (f *Field) Add(a, b Value) Value {
	return Value{f.round(f.sum(a.re, b.re)), f.round(f.sum(a.im, b.im))}
}

// Mul returns a·b.
func (f *Field) Mul(a, b Value) Value {
	return Value{
		f.round(f.sum(product(a.re, b.re), product(a.im, b.im).neg())),
		f.round(f.sum(product(a.re, b.im), product(a.im, b.re))),
	}
}

// Inv returns 1/a, for a other than zero.
func (f *Field) Inv(a Value) Value {
	divisor := f.norm(a)
	if divisor.mantissa == nil {
		panic("decimal: inverse of zero")
	}
	return Value{f.quotient(a.re, divisor), f.quotient(a.im.neg(), divisor)}
}

// Neg returns −a.
func (*Field) Neg(a Value) Value { return Value{a.re.neg(), a.im.neg()} }

// Conj returns the complex conjugate of a.
func (*Field) Conj(a Value) Value { return Value{a.re, a.im.neg()} }

// Equal reports whether a and b are the same, to the last digit.
func (*Field) Equal(a, b Value) bool { return a.re.equal(b.re) && a.im.equal(b.im) }

// Hash agrees on equal values.
func (*Field) Hash(a Value) uint64 { return a.im.mix(a.re.mix(0)) }

// AbsSquared returns |a|².
func (f *Field) AbsSquared(a Value) Value { return Value{re: f.round(f.norm(a))} }

// CompareAbs orders |a| and |b|, at four times the precision.
func (f *Field) CompareAbs(a, b Value) int { return f.norm(a).compareSameSign(f.norm(b)) }

// Approx returns a as mantissa·2^exponent.
func (*Field) Approx(a Value) (mantissa complex128, exponent int64) {
	return bigmath.Approx(a.re.float(53), a.im.float(53))
}

// Epsilon bounds the relative error of one operation.
func (f *Field) Epsilon() float64 { return bigmath.Epsilon(math.Pow10(1 - int(f.digits()))) }

// Bytes estimates the heap memory that a refers to.
func (*Field) Bytes(a Value) int { return a.re.bytes() + a.im.bytes() }
