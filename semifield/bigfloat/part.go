package bigfloat

import (
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/bigmath"
)

// part is an immutable real. Zero is nil, so it takes no memory and has no sign.
type part struct {
	x *big.Float
}

func newPart(x *big.Float) part {
	if x.Sign() == 0 {
		return part{}
	}
	return part{x}
}

func rounded(x *big.Float, bits uint) part { return newPart(new(big.Float).SetPrec(bits).Set(x)) }

func (p part) float() *big.Float {
	if p.x == nil {
		return new(big.Float)
	}
	return p.x
}

func (p part) neg() part {
	if p.x == nil {
		return p
	}
	return part{new(big.Float).Neg(p.x)}
}

// product is exact.
func product(p, q part) part {
	if p.x == nil || q.x == nil {
		return part{}
	}
	return part{new(big.Float).SetPrec(p.x.Prec()+q.x.Prec()).Mul(p.x, q.x)}
}

func quotient(p, q part, bits uint) part {
	if p.x == nil {
		return p
	}
	return part{new(big.Float).SetPrec(bits).Quo(p.x, q.x)}
}

func sum(p, q part, bits uint) part {
	if p.x == nil || q.x != nil && p.x.MantExp(nil) < q.x.MantExp(nil) {
		p, q = q, p
	}
	if q.x == nil {
		if p.x == nil || p.x.Prec() == bits {
			return p
		}
		return rounded(p.x, bits)
	}
	// math/big would write out every bit between the terms. A term that far down
	// only breaks ties, as does a nearer one of the same sign.
	small := q.x
	if floor := p.x.MantExp(nil) - int(max(p.x.Prec(), bits)) - 4; small.MantExp(nil) < floor {
		small = new(big.Float).SetMantExp(big.NewFloat(float64(small.Sign())), floor)
	}
	return newPart(new(big.Float).SetPrec(bits).Add(p.x, small))
}

func (p part) mix(hash uint64) uint64 {
	if p.x == nil {
		return bigmath.Mix(hash, 0)
	}
	exponent := p.x.MantExp(nil)
	odd, _ := new(big.Float).SetMantExp(p.x, int(p.x.MinPrec())-exponent).Int(nil)
	return bigmath.MixWords(bigmath.Mix(hash, uint64(exponent)), odd.Sign(), odd.Bits())
}

// bytes allows for a mantissa that keeps the room of the product it was rounded from.
func (p part) bytes() int {
	const overhead = 80
	if p.x == nil {
		return 0
	}
	return overhead + int(p.x.Prec())/4
}
