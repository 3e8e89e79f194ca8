package roundoff

import (
	"math"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/bigfloat"
	"github.com/wcflobdd/wcfl/semifield/decimal"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// point is an amplitude of any system, with all its digits.
type point struct{ re, im *big.Float }

func (p point) isZero() bool { return p.re.Sign() == 0 && p.im.Sign() == 0 }

// minus returns p − q, each part rounded once to 53 bits.
func (p point) minus(q point) point {
	return point{new(big.Float).SetPrec(53).Sub(p.re, q.re), new(big.Float).SetPrec(53).Sub(p.im, q.im)}
}

func (p point) abs() float64 {
	re, _ := p.re.Float64()
	im, _ := p.im.Float64()
	return min(math.Hypot(re, im), math.MaxFloat64)
}

// farExponent is well outside the range of a float64, in which errors are reported.
// Stopping there keeps math/big from writing out all the bits between two terms.
const farExponent = 1 << 14

func floatPoint(v float.Value) point {
	mantissa, exponent := new(float.Field).Approx(v)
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
	re, im := v.Parts()
	return point{re, im}
}

// decimalPoint rounds decimals to the wide precision, by way of their digits.
func decimalPoint(f *decimal.Field, wide *bigfloat.Field) func(decimal.Value) point {
	return func(v decimal.Value) point {
		w, err := wide.Parse(f.Format(v))
		if err != nil { // only an absurd exponent does that
			panic(&semifield.LimitError{Reason: err.Error()})
		}
		return bigfloatPoint(w)
	}
}
