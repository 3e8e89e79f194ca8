package literal

import "math/big"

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
	if size <= maxExactExponent {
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
