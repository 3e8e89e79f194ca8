// Package maxplus is the tropical semi-field: exact rational scores and −∞, which
// add by taking the greater and multiply by adding. Its zero is −∞ and its one is
// the score 0.
//
// Summing a diagram over its variables finds the best total score. Where an
// operation needs a size, the score v stands for e^v. A score whose numerator or
// denominator passes [MaxBits] is a [semifield.LimitError].
package maxplus

import (
	"math/big"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/internal/bigmath"
	"github.com/wcflobdd/wcfl/semifield/internal/numtext"
)

// MaxBits bounds the size of a numerator or denominator. It is 2^22.
const MaxBits = bigmath.MaxRatBits

// Value is a score. The zero value is −∞.
type Value struct {
	score *big.Rat
}

// Score returns the value whose score is r.
func Score(r *big.Rat) Value { return Value{new(big.Rat).Set(r)} }

// Rat returns a copy of the score, or false for −∞.
func (a Value) Rat() (*big.Rat, bool) {
	if a.score == nil {
		return nil, false
	}
	return new(big.Rat).Set(a.score), true
}

// Field is the max-plus semi-field.
type Field struct{}

// New returns the max-plus semi-field.
func New() *Field { return &Field{} }

// Zero returns −∞.
func (*Field) Zero() Value { return Value{} }

// One returns the score 0.
func (*Field) One() Value { return Value{big.NewRat(0, 1)} }

// Add returns the greater score.
func (f *Field) Add(a, b Value) Value {
	if f.CompareAbs(a, b) < 0 {
		return b
	}
	return a
}

// Mul returns the sum of the scores.
func (*Field) Mul(a, b Value) Value {
	if a.score == nil || b.score == nil {
		return Value{}
	}
	return Value{bigmath.LimitRat(new(big.Rat).Add(a.score, b.score))}
}

// Inv returns the opposite score, for a other than −∞.
func (*Field) Inv(a Value) Value { return Value{new(big.Rat).Neg(a.score)} }

// Equal reports whether a and b are the same score.
func (*Field) Equal(a, b Value) bool { return bigmath.EqualRats(a.score, b.score) }

// Hash agrees on equal values.
func (*Field) Hash(a Value) uint64 { return bigmath.HashRat(a.score) }

// AbsSquared returns twice the score.
func (f *Field) AbsSquared(a Value) Value { return f.Mul(a, a) }

// CompareAbs orders the scores themselves, with −∞ first.
func (*Field) CompareAbs(a, b Value) int { return bigmath.Compare(a.score, b.score, (*big.Rat).Cmp) }

// Approx returns e^score. A score beyond ±2^60 is a [semifield.LimitError].
func (*Field) Approx(a Value) (mantissa complex128, exponent int64) {
	if a.score == nil {
		return 0, 0
	}
	return bigmath.ApproxExp(new(big.Float).SetPrec(128).SetRat(a.score))
}

// Bytes estimates the heap memory that a refers to.
func (*Field) Bytes(a Value) int { return bigmath.RatBytes(a.score) }

// Format writes the score: an integer, a fraction or -∞.
func (*Field) Format(a Value) string {
	if a.score == nil {
		return "-∞"
	}
	return a.score.RatString()
}

// Parse reads a score such as -3, 2/7, 0.25, -inf or -∞, exactly.
func (*Field) Parse(text string) (a Value, err error) {
	if numtext.IsMinusInfinity(text) {
		return Value{}, nil
	}
	r, err := numtext.ParseRat(text)
	if err != nil {
		return Value{}, err
	}
	err = semifield.Guard(func() { a = Value{bigmath.LimitRat(r)} })
	return a, err
}
