// Package circle finds points of the unit circle to any precision.
//
// An angle is first split into whole quarter turns, which rotate exactly, and a
// remainder of at most an eighth of a turn. The remainder has full relative
// accuracy, so a cosine or sine close to zero has too.
package circle

import (
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield"
)

const (
	guardBits = 32
	// maxPiBits bounds the work of reducing an angle in radians.
	maxPiBits = 1 << 20
)

// Angle is Quarters·π/2 + Rest radians.
type Angle struct {
	Quarters int // 0 to 3
	Rest     *big.Float
}

// Turns reduces an angle of 2π·turns, for a result of the given precision.
func Turns(turns *big.Rat, bits uint) Angle {
	bits += guardBits
	quarters, rest := nearestQuotient(new(big.Int).Lsh(turns.Num(), 2), turns.Denom())
	radians := quotient(rest, turns.Denom(), bits)
	if rest.Sign() != 0 {
		radians.Mul(radians, quotient(halfPi(bits), new(big.Int).Lsh(big.NewInt(1), bits), bits))
	}
	return Angle{quarters, radians}
}

// Radians reduces an angle in radians, for a result of the given precision.
func Radians(radians *big.Rat, bits uint) Angle {
	bits += guardBits
	num, den := radians.Num(), radians.Denom()
	whole := max(num.BitLen()-den.BitLen()+1, 0)
	if whole == 0 || num.Sign() == 0 {
		if rest := quotient(num, den, bits); rest.MantExp(nil) < 0 || num.Sign() == 0 {
			return Angle{0, rest}
		}
	}
	// The nearer the angle is to a quarter turn, the more of π cancels.
	for scale := bits + uint(whole) + guardBits; scale <= maxPiBits; scale *= 2 {
		quarters, rest := nearestQuotient(new(big.Int).Lsh(num, scale), new(big.Int).Mul(den, halfPi(scale)))
		if rest.BitLen()-den.BitLen() > int(bits)+whole {
			return Angle{quarters, quotient(rest, new(big.Int).Lsh(den, scale), bits)}
		}
	}
	panic(&semifield.LimitError{Reason: fmt.Sprintf("reducing an angle needs more than %d bits of π", maxPiBits)})
}

// CosSin sums the series. The results carry guard bits for the caller to round off.
func (a Angle) CosSin() (cos, sin *big.Float) {
	bits := a.Rest.Prec()
	square := new(big.Float).Mul(a.Rest, a.Rest)
	sin = new(big.Float).Set(a.Rest)
	term, divisor := new(big.Float).Set(a.Rest), new(big.Float)
	for n := int64(2); ; n += 2 {
		term.Quo(term.Mul(term, square), divisor.SetInt64(-n*(n+1)))
		if term.Sign() == 0 || sin.MantExp(nil)-term.MantExp(nil) > int(bits) {
			break
		}
		sin.Add(sin, term)
	}
	// Within an eighth of a turn sin² ≤ 1/2, so this subtraction loses nothing.
	cos = new(big.Float).SetPrec(bits).SetInt64(1)
	if square.Mul(sin, sin); square.MantExp(nil) > -int(bits) {
		cos.Sqrt(cos.Sub(cos, square))
	}
	for range a.Quarters {
		cos, sin = sin.Neg(sin), cos
	}
	return cos, sin
}

// nearestQuotient writes a as q·b + rest with |rest| ≤ b/2, and returns q modulo 4.
func nearestQuotient(a, b *big.Int) (int, *big.Int) {
	q, rest := new(big.Int).DivMod(a, b, new(big.Int))
	quarters := int(q.Bit(0) + 2*q.Bit(1))
	if q.Lsh(rest, 1).Cmp(b) > 0 {
		return (quarters + 1) % 4, rest.Sub(rest, b)
	}
	return quarters, rest
}

func quotient(a, b *big.Int, bits uint) *big.Float {
	return new(big.Float).SetPrec(bits).Quo(new(big.Float).SetInt(a), new(big.Float).SetInt(b))
}
