// Package bigfloat is complex floating point of a chosen binary precision.
//
// Each part of a sum or product is the exact result rounded once, to nearest
// even. Equality is exact, so a higher precision makes errors smaller but does not
// make diagrams canonical. A part whose binary exponent passes [MaxExponent] is a
// [semifield.LimitError], never a zero or an infinity.
package bigfloat

import (
	"fmt"
	"math"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/internal/bigmath"
	"github.com/wcflobdd/wcfl/semifield/internal/circle"
	"github.com/wcflobdd/wcfl/semifield/internal/numtext"
)

// The limits on precision, and on a part's binary exponent in both directions.
const (
	MinBits     = 2
	MaxBits     = 1 << 16
	MaxExponent = 1 << 29
)

// Value is a complex number. The zero value is 0.
type Value struct {
	re, im part
}

// Parts returns copies of the real and imaginary parts.
func (a Value) Parts() (re, im *big.Float) {
	return new(big.Float).Copy(a.re.float()), new(big.Float).Copy(a.im.float())
}

// Field is the complex floats of one precision.
type Field struct {
	bits uint
}

// New returns the complex floats whose parts have that many bits of mantissa.
func New(bits uint) (*Field, error) {
	if bits < MinBits || bits > MaxBits {
		return nil, fmt.Errorf("bigfloat: the precision must be from %d to %d bits, not %d", MinBits, MaxBits, bits)
	}
	return &Field{bits}, nil
}

func (f *Field) round(re, im *big.Float) Value {
	return own(rounded(re, f.bits), rounded(im, f.bits))
}

func own(re, im part) Value {
	checkExponent(int64(re.float().MantExp(nil)))
	checkExponent(int64(im.float().MantExp(nil)))
	return Value{re, im}
}

func checkExponent(exponent int64) {
	if exponent > MaxExponent || exponent < -MaxExponent {
		panic(&semifield.LimitError{Reason: "a bigfloat's binary exponent is beyond ±2^29"})
	}
}

// Zero returns 0.
func (*Field) Zero() Value { return Value{} }

// One returns 1.
func (f *Field) One() Value { return Value{re: rounded(big.NewFloat(1), f.bits)} }

// Add returns a + b.
func (f *Field) Add(a, b Value) Value {
	return own(sum(a.re, b.re, f.bits), sum(a.im, b.im, f.bits))
}

// Mul returns a·b.
func (f *Field) Mul(a, b Value) Value {
	return own(
		sum(product(a.re, b.re), product(a.im, b.im).neg(), f.bits),
		sum(product(a.re, b.im), product(a.im, b.re), f.bits),
	)
}

// Inv returns 1/a, for a other than zero.
func (f *Field) Inv(a Value) Value {
	divisor := norm(a, 2*f.bits+8)
	if divisor.x == nil {
		panic("bigfloat: inverse of zero")
	}
	return own(quotient(a.re, divisor, f.bits), quotient(a.im.neg(), divisor, f.bits))
}

// Neg returns −a.
func (*Field) Neg(a Value) Value { return Value{a.re.neg(), a.im.neg()} }

// Conj returns the complex conjugate of a.
func (*Field) Conj(a Value) Value { return Value{a.re, a.im.neg()} }

// Equal reports whether a and b are the same, to the last bit.
func (*Field) Equal(a, b Value) bool {
	return a.re.float().Cmp(b.re.float()) == 0 && a.im.float().Cmp(b.im.float()) == 0
}

// Hash agrees on equal values.
func (*Field) Hash(a Value) uint64 { return a.im.mix(a.re.mix(0)) }

// AbsSquared returns |a|².
func (f *Field) AbsSquared(a Value) Value { return own(norm(a, f.bits), part{}) }

// CompareAbs orders |a| and |b|, at twice the precision.
func (f *Field) CompareAbs(a, b Value) int {
	return norm(a, 2*f.bits).float().Cmp(norm(b, 2*f.bits).float())
}

func norm(a Value, bits uint) part { return sum(product(a.re, a.re), product(a.im, a.im), bits) }

// Approx returns a as mantissa·2^exponent.
func (*Field) Approx(a Value) (mantissa complex128, exponent int64) {
	return bigmath.Approx(a.re.float(), a.im.float())
}

// FromRat rounds r. It always reports true.
func (f *Field) FromRat(r *big.Rat) (Value, bool) {
	return own(newPart(new(big.Float).SetPrec(f.bits).SetRat(r)), part{}), true
}

// RootOfUnity returns e^(2πi·turns), and always true. Quarter turns are exact,
// and each part is accurate relative to its own size.
func (f *Field) RootOfUnity(turns *big.Rat) (Value, bool) {
	return f.round(circle.Turns(turns, f.bits).CosSin()), true
}

// Cis returns e^(i·radians), each part accurate relative to its own size.
func (f *Field) Cis(radians *big.Rat) Value { return f.round(circle.Radians(radians, f.bits).CosSin()) }

// Epsilon bounds the relative error of one operation.
func (f *Field) Epsilon() float64 { return bigmath.Epsilon(math.Ldexp(1, 1-int(f.bits))) }

// Bytes estimates the heap memory that a refers to.
func (*Field) Bytes(a Value) int { return a.re.bytes() + a.im.bytes() }

// Format writes a in decimal, with enough digits to give it back.
func (f *Field) Format(a Value) string {
	return numtext.Join(numtext.FormatFloat(a.re.float(), f.bits), numtext.FormatFloat(a.im.float(), f.bits))
}

// Parse reads what Format writes, and numbers such as 1/3, 2 - 3i/4 and 3*2^-4000.
func (f *Field) Parse(text string) (a Value, err error) {
	z, err := numtext.ParseComplex(text)
	if err != nil {
		return Value{}, err
	}
	scaled := func(x numtext.Real) part {
		y := x.Float(f.bits)
		if y.Sign() == 0 {
			return part{}
		}
		exponent := int64(y.MantExp(y)) + z.Exp2
		checkExponent(exponent)
		return part{y.SetMantExp(y, int(exponent))}
	}
	err = semifield.Guard(func() { a = Value{scaled(z.Re), scaled(z.Im)} })
	return a, err
}
