// Package nonneg is the semi-field of non-negative rationals, which cannot subtract.
//
// It is exact, and suits probabilities and weighted model counts. A result whose
// numerator or denominator passes [MaxBits] is a [semifield.LimitError].
package nonneg

import (
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/internal/bigmath"
	"github.com/wcflobdd/wcfl/semifield/internal/numtext"
)

// MaxBits bounds the size of a numerator or denominator. It is 2^22.
const MaxBits = bigmath.MaxRatBits

// Value is a non-negative rational. The zero value is 0.
type Value struct {
	rat *big.Rat // positive, or nil for 0
}

// Fraction returns numerator/denominator. It panics if the denominator is 0.
func Fraction(numerator, denominator uint64) Value {
	return own(new(big.Rat).SetFrac(new(big.Int).SetUint64(numerator), new(big.Int).SetUint64(denominator)))
}

// Rat returns a copy of the number.
func (a Value) Rat() *big.Rat {
	if a.rat == nil {
		return new(big.Rat)
	}
	return new(big.Rat).Set(a.rat)
}

func own(r *big.Rat) Value {
	if r.Sign() == 0 {
		return Value{}
	}
	return Value{bigmath.LimitRat(r)}
}

// Field is the non-negative rationals.
type Field struct{}

// New returns the non-negative rationals.
func New() *Field { return &Field{} }

// Zero returns 0.
func (*Field) Zero() Value { return Value{} }

// One returns 1.
func (*Field) One() Value { return Value{big.NewRat(1, 1)} }

// Add returns a + b.
func (*Field) Add(a, b Value) Value {
	switch {
	case a.rat == nil:
		return b
	case b.rat == nil:
		return a
	}
	return own(new(big.Rat).Add(a.rat, b.rat))
}

// Mul returns a·b.
func (*Field) Mul(a, b Value) Value {
	if a.rat == nil || b.rat == nil {
		return Value{}
	}
	return own(new(big.Rat).Mul(a.rat, b.rat))
}

// Inv returns 1/a, for a other than zero.
func (*Field) Inv(a Value) Value { return Value{new(big.Rat).Inv(a.rat)} }

// Equal reports whether a and b are the same number.
func (*Field) Equal(a, b Value) bool { return bigmath.EqualRats(a.rat, b.rat) }

// Hash agrees on equal values.
func (*Field) Hash(a Value) uint64 { return bigmath.HashRat(a.rat) }

// AbsSquared returns a².
func (f *Field) AbsSquared(a Value) Value { return f.Mul(a, a) }

// CompareAbs orders a and b.
func (*Field) CompareAbs(a, b Value) int { return bigmath.Compare(a.rat, b.rat, (*big.Rat).Cmp) }

// Approx returns a as mantissa·2^exponent.
func (*Field) Approx(a Value) (mantissa complex128, exponent int64) {
	if a.rat == nil {
		return 0, 0
	}
	return bigmath.Approx(new(big.Float).SetPrec(53).SetRat(a.rat), new(big.Float))
}

// FromRat reports false if r is negative or passes MaxBits.
func (*Field) FromRat(r *big.Rat) (Value, bool) {
	if r.Sign() < 0 || !bigmath.RatFits(r) {
		return Value{}, false
	}
	return own(new(big.Rat).Set(r)), true
}

// Bytes estimates the heap memory that a refers to.
func (*Field) Bytes(a Value) int { return bigmath.RatBytes(a.rat) }

// Format writes an integer, or a fraction in lowest terms.
func (*Field) Format(a Value) string { return a.Rat().RatString() }

// Parse reads a number such as 3, 2/7, 0.25 or 1e-9, exactly.
func (*Field) Parse(text string) (a Value, err error) {
	r, err := numtext.ParseRat(text)
	if err != nil {
		return Value{}, err
	}
	if r.Sign() < 0 {
		return Value{}, fmt.Errorf("number %.40q: must not be negative", text)
	}
	err = semifield.Guard(func() { a = own(r) })
	return a, err
}
