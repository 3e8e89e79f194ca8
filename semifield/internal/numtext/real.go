package numtext

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// maxExactExponent is the greatest power of ten that is written out in full.
const maxExactExponent = 100_000

// Real is Num/Den·10^Exp10, with Den positive.
type Real struct {
	Num, Den *big.Int
	Exp10    int64
}

// Float rounds x to the given precision.
func (x Real) Float(bits uint) *big.Float {
	z := new(big.Float).SetPrec(bits)
	size := max(x.Exp10, -x.Exp10)
	// With a larger power of ten x cannot be a tie, so guard bits will do.
	if size <= 400+int64(bits)+int64(x.Num.BitLen()+x.Den.BitLen()) {
		num, den := x.fraction()
		return z.Quo(new(big.Float).SetInt(num), new(big.Float).SetInt(den))
	}
	num, den := new(big.Float).SetInt(x.Num), new(big.Float).SetInt(x.Den)
	power, base := new(big.Float).SetPrec(bits+96).SetInt64(1), new(big.Float).SetPrec(bits+96).SetInt64(10)
	for ; size > 0; size /= 2 {
		if size%2 == 1 {
			power.Mul(power, base)
		}
		base.Mul(base, base)
	}
	if x.Exp10 < 0 {
		return z.Quo(num, power.Mul(power, den))
	}
	return z.Quo(power.Mul(power, num), den)
}

func (x Real) fraction() (num, den *big.Int) {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(max(x.Exp10, -x.Exp10)), nil)
	if x.Exp10 < 0 {
		return x.Num, power.Mul(power, x.Den)
	}
	return power.Mul(power, x.Num), x.Den
}

// FormatFloat writes x in decimal, so that it reads back at the given precision.
func FormatFloat(x *big.Float, bits uint) string {
	const plainExponents = 4096 // beyond these, exact conversion is slow
	digits := int(float64(bits)*math.Ln2/math.Ln10) + 3
	exponent := x.MantExp(nil)
	if max(exponent, -exponent) <= plainExponents {
		// math/big's shortest form of a power of two can belong to the number below.
		shortest := x.Text('g', -1)
		if back, err := ParseReal(shortest); err == nil && back.Float(bits).Cmp(x) == 0 {
			return shortest
		}
		return x.Text('g', digits)
	}
	exp10 := int64(float64(exponent) * math.Ln2 / math.Ln10)
	scaled := Real{big.NewInt(1), big.NewInt(1), -exp10}.Float(bits + 64)
	mantissa, rest, _ := strings.Cut(scaled.Mul(scaled, x).Text('e', digits), "e")
	more, _ := strconv.ParseInt(rest, 10, 64) // Text wrote it
	return strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".") + "e" + strconv.FormatInt(exp10+more, 10)
}
