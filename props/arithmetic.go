package props

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

const (
	// roundings is the error that one operation on diagrams may make, in units of Epsilon.
	roundings = 256
	// approxError is how far an Approximator may be off.
	approxError = 1e-14
)

// number is a value of the oracle. In an inexact system, size is the binary
// logarithm of what its magnitude would be if no terms had cancelled. Rounding
// errors are measured against that.
type number[W any] struct {
	value W
	size  float64
}

// arithmetic computes with numbers, and compares them.
type arithmetic[W any] struct {
	ctx   context.Context
	field semifield.Field[W]
	// The optional interfaces are nil where the field lacks them.
	negator      semifield.Negator[W]
	conjugator   semifield.Conjugator[W]
	magnitude    semifield.Magnitude[W]
	approximator semifield.Approximator[W]
	roots        semifield.Roots[W]
	// allowed is the greatest relative error that passes, and 0 in an exact system.
	allowed float64
}

func newArithmetic[W any](ctx context.Context, field semifield.Field[W]) (arithmetic[W], error) {
	a := arithmetic[W]{ctx: ctx, field: field}
	a.negator, _ = field.(semifield.Negator[W])
	a.conjugator, _ = field.(semifield.Conjugator[W])
	a.magnitude, _ = field.(semifield.Magnitude[W])
	a.approximator, _ = field.(semifield.Approximator[W])
	a.roots, _ = field.(semifield.Roots[W])
	inexact, ok := field.(semifield.Inexact)
	if !ok {
		return a, nil
	}
	if a.approximator == nil {
		return a, fmt.Errorf("%w: measuring an inexact system's errors needs semifield.Approximator", core.ErrUnsupported)
	}
	epsilon := inexact.Epsilon()
	if a.allowed = roundings * epsilon; !(epsilon > 0 && a.allowed < 0.5) {
		return a, fmt.Errorf("%w: the kit can tell faults from rounding when the error of one operation is above 0 and below 1/%d, and here it is %.2g",
			core.ErrUnsupported, 2*roundings, epsilon)
	}
	if a.negator == nil {
		a.allowed += approxError
	}
	return a, nil
}

func (a arithmetic[W]) exact() bool { return a.allowed == 0 }

func (a arithmetic[W]) isZero(w W) bool { return a.field.Equal(w, a.field.Zero()) }

func (a arithmetic[W]) log2Abs(w W) float64 {
	mantissa, exponent := a.approximator.Approx(w)
	return math.Log2(cmplx.Abs(mantissa)) + float64(exponent)
}

// complex returns a value of modest size as a complex number.
func (a arithmetic[W]) complex(w W) complex128 {
	mantissa, exponent := a.approximator.Approx(w)
	return mantissa * complex(math.Exp2(float64(exponent)), 0)
}

func (a arithmetic[W]) lift(w W) number[W] {
	if a.exact() {
		return number[W]{value: w}
	}
	return number[W]{w, a.log2Abs(w)}
}

func (a arithmetic[W]) zero() number[W] { return a.lift(a.field.Zero()) }

func (a arithmetic[W]) one() number[W] { return a.lift(a.field.One()) }

func (a arithmetic[W]) truth(holds bool) number[W] {
	if holds {
		return a.one()
	}
	return a.zero()
}

func (a arithmetic[W]) add(x, y number[W]) number[W] {
	a.watch()
	sum := number[W]{value: a.field.Add(x.value, y.value)}
	if !a.exact() {
		sum.size = log2Sum(x.size, y.size)
	}
	return sum
}

func (a arithmetic[W]) mul(x, y number[W]) number[W] {
	a.watch()
	return number[W]{a.field.Mul(x.value, y.value), x.size + y.size}
}

func (a arithmetic[W]) power(x number[W], exponent int) number[W] {
	if exponent == 0 {
		return a.one()
	}
	half := a.power(x, exponent/2)
	if exponent%2 == 0 {
		return a.mul(half, half)
	}
	return a.mul(a.mul(half, half), x)
}

// conj takes a system without conjugation as real.
func (a arithmetic[W]) conj(x number[W]) number[W] {
	if a.conjugator != nil {
		x.value = a.conjugator.Conj(x.value)
	}
	return x
}

func (a arithmetic[W]) absSquared(x number[W]) number[W] {
	return number[W]{a.magnitude.AbsSquared(x.value), 2 * x.size}
}

func log2Sum(x, y float64) float64 {
	if x, y = max(x, y), min(x, y); math.IsInf(y, -1) {
		return x
	}
	return x + math.Log2(1+math.Exp2(y-x))
}

// deviation returns the relative error of got.
func (a arithmetic[W]) deviation(got W, want number[W]) float64 {
	switch f := a.field; {
	case f.Equal(got, want.value):
		return 0
	case a.exact():
		return math.Inf(1)
	case a.negator != nil:
		return math.Exp2(a.log2Abs(f.Add(got, a.negator.Neg(want.value))) - want.size)
	case a.isZero(want.value):
		return math.Inf(1)
	default:
		return cmplx.Abs(a.complex(f.Mul(got, f.Inv(want.value))) - 1)
	}
}

// near reports whether got is the oracle's value, up to the rounding that is allowed.
func (t *trial[W]) near(got W, want number[W]) bool {
	deviation := t.deviation(got, want)
	if deviation <= t.allowed {
		t.tally.GreatestError = max(t.tally.GreatestError, deviation)
	}
	return deviation <= t.allowed
}

func (t *trial[W]) requireNear(what string, got W, want number[W]) {
	t.require(t.near(got, want), "%s is %v, and should be %v", what, t.show(got), t.show(want.value))
}

// watched is a field whose arithmetic ends the trial once the context is cancelled.
type watched[W any] struct {
	semifield.Field[W]
	watch func()
}

func (w watched[W]) Inv(a W) W {
	w.watch()
	return w.Field.Inv(a)
}

func (w watched[W]) Mul(a, b W) W {
	w.watch()
	return w.Field.Mul(a, b)
}

func (w watched[W]) Neighbours(buckets []uint64, a W) []uint64 {
	if tolerant, ok := w.Field.(semifield.Tolerant[W]); ok {
		return tolerant.Neighbours(buckets, a)
	}
	return buckets
}

// watchedField is the field to hand to package canon, which takes no context.
func (a arithmetic[W]) watchedField() semifield.Field[W] { return watched[W]{a.field, a.watch} }
