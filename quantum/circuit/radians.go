package circuit

import (
	"math"
	"math/big"
)

// Float64 returns a in radians, reduced into [-2π, 2π]. It reduces modulo 4π,
// the period of a rotation, and before rounding, so that a huge angle is as
// accurate as a small one. It reports false if a has parameters.
func (a Angle) Float64() (float64, bool) {
	if terms := a.Terms(); len(terms) == 1 && (terms[0].Unit.Kind == PiUnit || terms[0].Unit.Kind == RadianUnit) {
		// Most angles need no reducing, and so no copies.
		r := quotient(terms[0].Coefficient)
		if terms[0].Unit.Kind == PiUnit {
			r *= math.Pi
		}
		if math.Abs(r) < 6.28 {
			return r, true
		}
	}
	var overPi, radians big.Rat
	for _, t := range a.Terms() {
		switch t.Unit.Kind {
		case PiUnit:
			overPi.Set(t.Coefficient)
		case RadianUnit:
			radians.Set(t.Coefficient)
		case OpaqueUnit:
			value := new(big.Rat).SetFloat64(t.Unit.Value)
			if value == nil {
				return 0, false
			}
			radians.Add(&radians, value.Mul(value, t.Coefficient))
		default:
			return 0, false
		}
	}
	if radians.Sign() != 0 {
		if r, _ := radians.Float64(); overPi.Sign() == 0 && math.Abs(r) <= 2*math.Pi {
			return r, true
		}
		whole := max(0, radians.Num().BitLen()-radians.Denom().BitLen())
		overPi.Add(&overPi, radians.Quo(&radians, approximatePi(uint(whole)+160)))
	}
	reduced, _ := moduloFour(&overPi).Float64()
	return reduced * math.Pi, true
}

// quotient rounds r to the nearest float.
func quotient(r *big.Rat) float64 {
	if r.Num().BitLen() <= 53 && !r.IsInt() && r.Denom().BitLen() <= 53 {
		return float64(r.Num().Int64()) / float64(r.Denom().Int64())
	}
	x, _ := r.Float64()
	return x
}

// moduloFour returns the number in (-2, 2] that differs from r by a multiple of 4.
func moduloFour(r *big.Rat) *big.Rat {
	half := new(big.Int).Lsh(r.Denom(), 1)
	if r.Num().CmpAbs(half) < 0 {
		return r
	}
	period := new(big.Int).Lsh(half, 1)
	rest := new(big.Int).Mod(r.Num(), period)
	if rest.Cmp(half) > 0 {
		rest.Sub(rest, period)
	}
	return new(big.Rat).SetFrac(rest, r.Denom())
}

// approximatePi returns π to within 2^-bits, as 16·arctan(1/5) − 4·arctan(1/239).
func approximatePi(bits uint) *big.Rat {
	one := new(big.Int).Lsh(big.NewInt(1), bits+32)
	arctanOfInverse := func(x int64) *big.Int {
		sum, term, divisor := new(big.Int), new(big.Int), new(big.Int)
		power := new(big.Int).Quo(one, big.NewInt(x))
		for k := int64(1); power.Sign() != 0; k += 2 {
			sum.Add(sum, term.Quo(power, divisor.SetInt64(k)))
			power.Quo(power, divisor.SetInt64(-x*x))
		}
		return sum
	}
	a, b := arctanOfInverse(5), arctanOfInverse(239)
	return new(big.Rat).SetFrac(a.Sub(a.Lsh(a, 4), b.Lsh(b, 2)), one)
}
