// Package logprob is the semi-field of non-negative reals, each kept as its
// natural logarithm. It cannot subtract, and tiny probabilities do not underflow.
//
// A logarithm is a fixed-point number with a chosen count of bits after the
// point, which is the relative precision of the number that it stands for,
// however small. So Mul and Inv are exact and Mul distributes over Add exactly;
// only Add and conversions round. A logarithm that reaches ±2^60 is a
// [semifield.LimitError].
package logprob

import (
	"fmt"
	"math"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/internal/bigmath"
)

// The precision lies between these limits.
const (
	MinBits = 2
	MaxBits = 1 << 14
)

// Value is a non-negative real, and belongs to the precision that made it. The
// zero value is 0, whose logarithm is −∞.
type Value struct {
	log *big.Int // in units of 2^-bits
}

// Field is the log-probabilities of one precision.
type Field struct {
	bits uint
}

// New returns the log-probabilities with that many bits after the point.
func New(bits uint) (*Field, error) {
	if bits < MinBits || bits > MaxBits {
		return nil, fmt.Errorf("logprob: the precision must be from %d to %d bits, not %d", MinBits, MaxBits, bits)
	}
	return &Field{bits}, nil
}

// FromLog returns e^log.
func (f *Field) FromLog(log *big.Rat) Value {
	// Halves round away from zero, so that opposite logarithms stay opposite.
	units := new(big.Int).Lsh(log.Num(), f.bits+1)
	units.Quo(units, log.Denom()).Add(units, big.NewInt(int64(log.Sign())))
	return f.own(units.Quo(units, big.NewInt(2)))
}

// Log returns the natural logarithm of a, exactly as it is kept.
func (f *Field) Log(a Value) *big.Float {
	if a.log == nil {
		return big.NewFloat(math.Inf(-1))
	}
	log := new(big.Float).SetInt(a.log)
	return log.SetMantExp(log, -int(f.bits))
}

// FromRat returns r, kept as log r, or false if r is negative.
func (f *Field) FromRat(r *big.Rat) (Value, bool) {
	if r.Sign() < 0 {
		return Value{}, false
	}
	return f.fromFloat(new(big.Float).SetPrec(f.bits + guardBits).SetRat(r)), true
}

func (f *Field) own(log *big.Int) Value {
	if log.BitLen() > int(f.bits)+bigmath.MaxLogBits {
		panic(&semifield.LimitError{Reason: "a log-probability is beyond ±2^60"})
	}
	return Value{log}
}

// Zero returns 0.
func (*Field) Zero() Value { return Value{} }

// One returns 1.
func (*Field) One() Value { return Value{new(big.Int)} }

// Add returns a + b, as a·(1 + b/a) with a the greater.
func (f *Field) Add(a, b Value) Value {
	if f.CompareAbs(a, b) < 0 {
		a, b = b, a
	}
	if b.log == nil {
		return a
	}
	logRatio := f.Log(Value{new(big.Int).Sub(b.log, a.log)})
	if x, _ := logRatio.Float64(); x < -float64(f.bits+2)*math.Ln2 {
		return a
	}
	sum := exp(logRatio, f.bits+guardBits)
	return f.Mul(a, f.fromFloat(sum.Add(sum, big.NewFloat(1))))
}

// Mul returns a·b.
func (f *Field) Mul(a, b Value) Value {
	if a.log == nil || b.log == nil {
		return Value{}
	}
	return f.own(new(big.Int).Add(a.log, b.log))
}

// Inv returns 1/a, for a other than zero.
func (*Field) Inv(a Value) Value { return Value{new(big.Int).Neg(a.log)} }

// Equal reports whether a and b have the same logarithm, to the last bit.
func (f *Field) Equal(a, b Value) bool { return f.CompareAbs(a, b) == 0 }

// Hash agrees on equal values.
func (*Field) Hash(a Value) uint64 {
	if a.log == nil {
		return 0
	}
	return bigmath.MixWords(0, a.log.Sign(), a.log.Bits())
}

// AbsSquared returns a².
func (f *Field) AbsSquared(a Value) Value { return f.Mul(a, a) }

// CompareAbs orders a and b.
func (*Field) CompareAbs(a, b Value) int { return bigmath.Compare(a.log, b.log, (*big.Int).Cmp) }

// Approx returns the number itself, not its logarithm, as mantissa·2^exponent.
func (f *Field) Approx(a Value) (mantissa complex128, exponent int64) {
	if a.log == nil {
		return 0, 0
	}
	return bigmath.ApproxExp(f.Log(a))
}

// Epsilon bounds the relative error of one operation.
func (f *Field) Epsilon() float64 { return bigmath.Epsilon(math.Ldexp(1, -int(f.bits))) }

// Bytes estimates the heap memory that a refers to.
func (*Field) Bytes(a Value) int { return bigmath.IntBytes(a.log) }
