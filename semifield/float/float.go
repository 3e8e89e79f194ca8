// Package float is complex floating point that neither overflows nor underflows.
//
// A [Value] is a complex128 mantissa with a binary exponent of its own, so the
// amplitude (1/√2)^n keeps its digits at millions of qubits. The two parts share
// that exponent: a part below 2^-1022 of the other fades out as a subnormal does.
//
// At tolerance 0 the arithmetic is IEEE complex128 arithmetic, bit for bit, and
// equal functions may get different diagrams. With a tolerance t, a and b are
// equal when |a − b| ≤ t·max(|a|, |b|), and a + b is zero when a equals −b. The
// tolerance is relative, so no weight is dropped merely for being small.
package float

import (
	"cmp"
	"fmt"
	"math/big"
)

// A tolerance other than 0 lies between these limits.
const (
	MinTolerance = 1e-100
	MaxTolerance = 0.1
)

// Field is the complex floats at one tolerance.
type Field struct {
	tolerance float64
	// cellsPerUnit is the inverse of a bucket's width.
	cellsPerUnit float64
	// reach·|a| bounds the distance from a to any value that equals it.
	reach float64
}

// New returns the floats with a relative tolerance, which may be 0.
func New(tolerance float64) (*Field, error) {
	if tolerance == 0 {
		return &Field{}, nil
	}
	if inRange := tolerance >= MinTolerance && tolerance <= MaxTolerance; !inRange {
		return nil, fmt.Errorf("float: the tolerance must be 0 or from %g to %g, not %g", MinTolerance, MaxTolerance, tolerance)
	}
	return &Field{
		tolerance:    tolerance,
		cellsPerUnit: cellsPerUnit(tolerance),
		reach:        tolerance / (1 - tolerance) * (1 + 0x1p-40),
	}, nil
}

// Zero returns 0.
func (*Field) Zero() Value { return Value{} }

// One returns 1.
func (*Field) One() Value { return Value{re: 0.5, exponent: 1} }

// Add returns a + b, or zero if they cancel to within the tolerance.
func (f *Field) Add(a, b Value) Value {
	if a.isZero() {
		return b
	}
	if b.isZero() {
		return a
	}
	a, b = align(a, b)
	re, im := a.re+b.re, a.im+b.im
	if f.tolerance != 0 && f.negligible(re, im, a, b) {
		return Value{}
	}
	return normalise(re, im, a.exponent)
}

// Mul returns a·b.
func (*Field) Mul(a, b Value) Value {
	return normalise(float64(a.re*b.re)-float64(a.im*b.im), float64(a.re*b.im)+float64(a.im*b.re), a.exponent+b.exponent)
}

// Inv returns 1/a, for a other than zero.
func (*Field) Inv(a Value) Value {
	if a.isZero() {
		panic("float: inverse of zero")
	}
	z := 1 / complex(a.re, a.im)
	return normalise(real(z), imag(z), -a.exponent)
}

// Neg returns −a.
func (*Field) Neg(a Value) Value { return Value{0 - a.re, 0 - a.im, a.exponent} }

// Conj returns the complex conjugate of a.
func (*Field) Conj(a Value) Value { return Value{a.re, 0 - a.im, a.exponent} }

// Equal reports whether a and b are within the tolerance. Only zero equals zero.
func (f *Field) Equal(a, b Value) bool {
	if a == b {
		return true
	}
	if f.tolerance == 0 || a.isZero() || b.isZero() {
		return false
	}
	a, b = align(a, b)
	return f.negligible(a.re-b.re, a.im-b.im, a, b)
}

// negligible reports whether re + im·i is within the tolerance of aligned a and b.
func (f *Field) negligible(re, im float64, a, b Value) bool {
	distance, limit := norm(re, im), f.tolerance*f.tolerance
	return distance <= limit*norm(a.re, a.im) || distance <= limit*norm(b.re, b.im)
}

// AbsSquared returns |a|².
func (*Field) AbsSquared(a Value) Value { return normalise(norm(a.re, a.im), 0, 2*a.exponent) }

// CompareAbs orders |a| and |b|, without regard to the tolerance.
func (*Field) CompareAbs(a, b Value) int {
	if !a.isZero() && !b.isZero() {
		a, b = align(a, b)
	}
	return cmp.Compare(norm(a.re, a.im), norm(b.re, b.im))
}

// Approx returns a's mantissa and exponent.
func (*Field) Approx(a Value) (mantissa complex128, exponent int64) {
	return complex(a.re, a.im), a.exponent
}

// FromRat rounds r to 53 bits. It always reports true.
func (*Field) FromRat(r *big.Rat) (Value, bool) {
	return fromBig(new(big.Float).SetPrec(fractionBits+1).SetRat(r), new(big.Float)), true
}

// Epsilon bounds the relative error of one operation, the tolerance included.
func (f *Field) Epsilon() float64 { return f.tolerance + 0x1p-51 }
