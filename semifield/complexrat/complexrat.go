// Package complexrat is exact arithmetic on a + bi, with a and b rational.
//
// It is the simplest exact number system that has phases: it holds the quarter
// turns 1, i, -1 and -i, but not √2, for which see package cyclotomic. A value
// is two integers over one denominator, in lowest terms, each in a machine word
// until it outgrows one.
//
// Numbers never overflow or round. So that no operation runs for long, one panics
// with a *semifield.LimitError rather than make an integer of more than 2^22 bits
// or take more than about 2^28 word operations, which is one gcd of two numbers
// of 500,000 bits. semifield.Guard turns that into an error.
package complexrat

import (
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

// Value is a complex rational. The zero Value is 0. Compare values with [Field.Equal].
type Value struct {
	// The value is (re + im·i)/den. The three share no divisor, and den is
	// positive, except that all three are 0 for zero.
	re, im, den integer.Int
}

func (a *Value) isZero() bool { return a.den.Is(0) }

func (a *Value) onAxis() bool { return a.re.Is(0) || a.im.Is(0) }

// Field is the complex rationals, Q(i).
type Field struct{}

// New returns the field.
func New() *Field { return &Field{} }

// Zero returns 0.
func (*Field) Zero() Value { return Value{} }

// One returns 1.
func (*Field) One() Value { return whole(integer.Of(1)) }

// Add returns a + b.
func (*Field) Add(a, b Value) Value { return new(calculation).add(&a, &b) }

// Neg returns -a.
func (*Field) Neg(a Value) Value { return Value{a.re.Neg(), a.im.Neg(), a.den} }

// Mul returns a·b.
func (*Field) Mul(a, b Value) Value { return new(calculation).mul(&a, &b) }

// Inv returns 1/a. It panics on zero.
func (*Field) Inv(a Value) Value {
	if a.isZero() {
		panic("complexrat: inverse of zero")
	}
	return new(calculation).inv(&a)
}

// Conj returns the complex conjugate of a.
func (*Field) Conj(a Value) Value { return Value{a.re, a.im.Neg(), a.den} }

// Equal reports whether a = b.
func (*Field) Equal(a, b Value) bool {
	return a.re.Equal(b.re) && a.im.Equal(b.im) && a.den.Equal(b.den)
}

// Hash agrees on equal values.
func (*Field) Hash(a Value) uint64 { return a.den.Hash(a.im.Hash(a.re.Hash(0))) }

// Bytes estimates the heap memory that a refers to.
func (*Field) Bytes(a Value) int { return a.re.Bytes() + a.im.Bytes() + a.den.Bytes() }

// FromRat returns r. It reports false only if r passes the limit on integers.
func (*Field) FromRat(r *big.Rat) (Value, bool) {
	if r.Sign() == 0 || max(r.Num().BitLen(), r.Denom().BitLen()) > integer.MaxBits {
		return Value{}, r.Sign() == 0
	}
	return Value{re: integer.Copy(r.Num()), den: integer.Copy(r.Denom())}, true
}

// Parts returns the real and imaginary parts of a.
func (*Field) Parts(a Value) (re, im *big.Rat) {
	if a.isZero() {
		return new(big.Rat), new(big.Rat)
	}
	return new(big.Rat).SetFrac(a.re.Big(), a.den.Big()), new(big.Rat).SetFrac(a.im.Big(), a.den.Big())
}

// RootOfUnity returns e^(2πi·turns), or false unless turns is a multiple of 1/4.
func (*Field) RootOfUnity(turns *big.Rat) (Value, bool) {
	return new(calculation).rootOfUnity(integer.Own(turns.Num()), integer.Own(turns.Denom()))
}
