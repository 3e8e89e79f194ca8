package cyclotomic

import "github.com/wcflobdd/wcfl/semifield/internal/integer"

// scale is num/den·√2^halves, with num and den odd and coprime, and den > 0.
type scale struct {
	num, den integer.Int
	halves   int64
}

func unitScale() scale { return scale{num: integer.Of(1), den: integer.Of(1)} }

func (s scale) inverse() scale {
	if s.num.Sign() < 0 {
		return scale{s.den.Neg(), s.num.Neg(), -s.halves}
	}
	return scale{s.den, s.num, -s.halves}
}

// cancel divides num and den by their greatest common divisor.
func (c *calculation) cancel(num, den integer.Int) (_, _ integer.Int) {
	if den.Is(1) {
		return num, den
	}
	divisor := c.m.GCD(num, den)
	return c.m.Quo(num, divisor), c.m.Quo(den, divisor)
}

// mulScales cancels crosswise, which keeps each gcd to the size of an operand.
func (c *calculation) mulScales(s, t *scale) scale {
	if s.den.Is(1) && t.den.Is(1) {
		return scale{c.m.Mul(s.num, t.num), s.den, s.halves + t.halves}
	}
	sNum, tDen := c.cancel(s.num, t.den)
	tNum, sDen := c.cancel(t.num, s.den)
	return scale{c.m.Mul(sNum, tNum), c.m.Mul(sDen, tDen), s.halves + t.halves}
}

// commonScale is two scales over one denominator: they are left and right times
// √2^halves/(shared·rest). Only shared can cancel against a sum of the two.
type commonScale struct {
	left, right  integer.Int
	shared, rest integer.Int
	halves       int64
}

// align needs scales whose powers of √2 differ by an even number.
func (c *calculation) align(s, t *scale) commonScale {
	shared := c.m.GCD(s.den, t.den)
	sRest, tRest := c.m.Quo(s.den, shared), c.m.Quo(t.den, shared)
	halves := min(s.halves, t.halves)
	return commonScale{
		left:   c.m.Lsh(c.m.Mul(s.num, tRest), (s.halves-halves)/2),
		right:  c.m.Lsh(c.m.Mul(t.num, sRest), (t.halves-halves)/2),
		shared: shared, rest: c.m.Mul(sRest, tRest), halves: halves,
	}
}

// scaleOfSum returns odd·2^twos over the common denominator.
func (c *calculation) scaleOfSum(common *commonScale, odd integer.Int, twos int) scale {
	num, shared := c.cancel(odd, common.shared)
	return scale{num, c.m.Mul(shared, common.rest), common.halves + 2*int64(twos)}
}
