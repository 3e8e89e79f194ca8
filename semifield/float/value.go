package float

import (
	"math"

	"github.com/wcflobdd/wcfl/semifield"
)

// MaxExponent bounds the binary exponent of a value, in both directions.
const MaxExponent = 1 << 60

const (
	fractionBits = 52
	bias         = 1023
	// A shift by more than this turns every mantissa into zero or infinity.
	totalShift = 2200
)

// Value is a complex number. The zero value is 0.
type Value struct {
	// The value is (re + im·i)·2^exponent. The larger part is in [0.5, 1) unless
	// all three are zero, and neither part is −0.
	re, im   float64
	exponent int64
}

// FromComplex converts z exactly. Every Value is finite, so a part that is NaN
// becomes 0, and an infinite part becomes the greatest float64 of its sign.
func FromComplex(z complex128) Value {
	return normalise(finite(real(z)), finite(imag(z)), 0)
}

// Complex converts a to a complex128, which may overflow or underflow.
func (a Value) Complex() complex128 {
	return complex(shift(a.re, a.exponent), shift(a.im, a.exponent))
}

func (a Value) isZero() bool { return a.re == 0 && a.im == 0 }

func finite(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return min(max(x, -math.MaxFloat64), math.MaxFloat64)
}

// normalise makes a Value of any finite (re + im·i)·2^exponent.
func normalise(re, im float64, exponent int64) Value {
	larger := max(math.Float64bits(re)<<1, math.Float64bits(im)<<1)
	if larger == 0 {
		return Value{}
	}
	excess := int64(larger>>(fractionBits+1)) - (bias - 1)
	if excess == -(bias - 1) { // subnormal
		return normalise(re*0x1p64, im*0x1p64, exponent-64)
	}
	if exponent += excess; exponent > MaxExponent || exponent < -MaxExponent {
		panic(&semifield.LimitError{Reason: "a float's binary exponent is beyond ±2^60"})
	}
	// Adding zero turns −0 into 0.
	return Value{float64(shift(re, -excess)) + 0, float64(shift(im, -excess)) + 0, exponent}
}

// shift returns x·2^by.
func shift(x float64, by int64) float64 {
	if uint64(by+bias-1) < 2*bias {
		return x * math.Float64frombits(uint64(by+bias)<<fractionBits)
	}
	return math.Ldexp(x, int(min(max(by, -totalShift), totalShift)))
}

// align writes non-zero a and b with their greater exponent.
func align(a, b Value) (Value, Value) {
	switch gap := a.exponent - b.exponent; {
	case gap > 0:
		b = Value{shift(b.re, -gap), shift(b.im, -gap), a.exponent}
	case gap < 0:
		a = Value{shift(a.re, gap), shift(a.im, gap), b.exponent}
	}
	return a, b
}

// norm returns re² + im². The conversions forbid a fused multiply-add, here and
// in Mul, so that every processor rounds alike.
func norm(re, im float64) float64 { return float64(re*re) + float64(im*im) }
