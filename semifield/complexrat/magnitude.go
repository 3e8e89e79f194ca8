package complexrat

import (
	"cmp"
	"math"
)

// AbsSquared returns |a|².
func (*Field) AbsSquared(a Value) Value {
	var c calculation
	square := Value{re: c.norm(&a), den: c.Mul(a.den, a.den)}
	if a.onAxis() {
		return square
	}
	return c.lowest(square.re, square.im, square.den)
}

// CompareAbs orders |a| and |b| exactly, as -1, 0 or +1.
func (*Field) CompareAbs(a, b Value) int {
	if a.isZero() || b.isZero() {
		return cmp.Compare(a.den.Sign(), b.den.Sign())
	}
	// length is within 1.5 of log2 of the magnitude.
	length := func(v *Value) int { return max(v.re.BitLen(), v.im.BitLen()) - v.den.BitLen() }
	if gap := length(&a) - length(&b); max(gap, -gap) > 3 {
		return cmp.Compare(gap, 0)
	}
	var c calculation
	if !a.den.Equal(b.den) {
		a, b = c.product(&a, &Value{re: b.den}), c.product(&b, &Value{re: a.den})
	}
	return c.norm(&a).Cmp(c.norm(&b))
}

// Approx returns a as mantissa·2^exponent, to about 15 digits.
func (*Field) Approx(a Value) (mantissa complex128, exponent int64) {
	if a.isZero() {
		return 0, 0
	}
	re, reLength := a.re.Frexp()
	im, imLength := a.im.Frexp()
	den, denLength := a.den.Frexp()
	length := max(reLength, imLength)
	re, im = math.Ldexp(re/den, reLength-length), math.Ldexp(im/den, imLength-length)
	_, excess := math.Frexp(max(math.Abs(re), math.Abs(im)))
	return complex(math.Ldexp(re, -excess), math.Ldexp(im, -excess)), int64(length - denLength + excess)
}
