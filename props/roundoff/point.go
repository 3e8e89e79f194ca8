package roundoff

import (
	"math"
	"math/big"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/bigfloat"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// point is an amplitude of any system, with all its digits. Most amplitudes of
// a wide circuit are zero, so that has no parts and costs nothing.
type point struct{ re, im *big.Float }

func (p point) isZero() bool { return p.re == nil }

// distance returns |p − q|, rounding only after the subtraction.
func (p point) distance(q point) float64 {
	if p.isZero() || q.isZero() {
		return max(p.abs(), q.abs())
	}
	return point{new(big.Float).SetPrec(53).Sub(p.re, q.re), new(big.Float).SetPrec(53).Sub(p.im, q.im)}.abs()
}

func (p point) abs() float64 {
	if p.isZero() {
		return 0
	}
	re, _ := p.re.Float64()
	im, _ := p.im.Float64()
	return min(math.Hypot(re, im), math.MaxFloat64)
}

// farExponent is well outside the range of a float64, in which errors are reported.
// Stopping there keeps math/big from writing out all the bits between two terms.
const farExponent = 1 << 14

func floatPoint(v float.Value) point {
	mantissa, exponent := new(float.Field).Approx(v)
	if mantissa == 0 {
		return point{}
	}
	part := func(x float64) *big.Float {
		f := big.NewFloat(x)
		return f.SetMantExp(f, int(min(max(exponent, -farExponent), farExponent)))
	}
	return point{part(real(mantissa)), part(imag(mantissa))}
}

// scaled returns mantissa·2^exponent, which a complex128 might not hold.
func scaled(mantissa complex128, exponent int64) float.Value {
	v := float.FromComplex(mantissa)
	for exponent != 0 {
		shift := min(max(exponent, -1000), 1000)
		v, exponent = new(float.Field).Mul(v, float.FromComplex(complex(math.Ldexp(1, int(shift)), 0))), exponent-shift
	}
	return v
}

func bigfloatPoint(v bigfloat.Value) point {
	if new(bigfloat.Field).Equal(v, bigfloat.Value{}) {
		return point{}
	}
	re, im := v.Parts()
	return point{re, im}
}

// decimalPoint rounds decimals to the wide precision, by way of their digits.
func decimalPoint(f semifield.Field[fields.Value], wide *bigfloat.Field) func(fields.Value) point {
	return func(v fields.Value) point {
		if f.Equal(v, f.Zero()) {
			return point{}
		}
		w, err := wide.Parse(f.Format(v))
		if err != nil { // only an absurd exponent does that
			panic(&semifield.LimitError{Reason: err.Error()})
		}
		return bigfloatPoint(w)
	}
}
