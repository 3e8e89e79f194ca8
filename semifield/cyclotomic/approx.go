package cyclotomic

import (
	"cmp"
	"math"
	"math/big"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

// Approx returns a as mantissa·2^exponent, to about 15 digits of |a| however
// much its terms cancel. A real or imaginary value has an exact zero part.
func (f *Field) Approx(a Value) (mantissa complex128, exponent int64) {
	c := f.begin()
	z, exponent := c.approx(&a)
	if a.isMonomial() || real(z) == 0 || imag(z) == 0 || min(math.Abs(real(z)), math.Abs(imag(z))) > roughError {
		return z, exponent
	}
	switch mirror := c.conj(&a); {
	case f.Equal(mirror, a):
		z = complex(real(z), 0)
	case f.Equal(mirror, f.Neg(a)):
		z = complex(0, imag(z))
	}
	return z, exponent
}

// roughError is far above the relative error of approx.
const roughError = 1e-10

// CompareAbs orders |a| and |b| exactly, as -1, 0 or +1.
func (f *Field) CompareAbs(a, b Value) int {
	if a.isZero() || b.isZero() {
		return cmp.Compare(a.den.Sign(), b.den.Sign())
	}
	a.root, b.root = integer.Int{}, integer.Int{}
	if a.num, b.num = a.num.Abs(), b.num.Abs(); f.Equal(a, b) {
		return 0
	}
	c := f.begin()
	x, xExponent := c.approx(&a)
	y, yExponent := c.approx(&b)
	gap := int(min(max(xExponent-yExponent, -4), 4))
	if ratio := math.Ldexp(cmplx.Abs(x)/cmplx.Abs(y), gap); math.Abs(ratio-1) > roughError {
		return cmp.Compare(ratio, 1)
	}
	// Too close to call: |a|² - |b|² is exact, and so is its approximation's sign.
	// Clearing the denominators first spares the gcds.
	a.scale, b.scale = scale{c.m.Mul(a.num, b.den), integer.Of(1), (a.halves - b.halves) + b.halves&1},
		scale{c.m.Mul(b.num, a.den), integer.Of(1), b.halves & 1}
	a, b = c.absSquared(&a), f.Neg(c.absSquared(&b))
	difference := c.add(&a, &b)
	z, _ := c.approx(&difference)
	return cmp.Compare(real(z), 0)
}

func (c *calculation) approx(a *Value) (complex128, int64) {
	if a.isZero() {
		return 0, 0
	}
	num, up := a.num.Frexp()
	den, down := a.den.Frexp()
	size := num / den
	if a.halves&1 != 0 {
		size *= math.Sqrt2
	}
	z, exponent := c.cis(a.root), 0
	if !a.isMonomial() {
		z, exponent = c.approxSum(a.terms)
	}
	_, excess := math.Frexp(size * max(math.Abs(real(z)), math.Abs(imag(z))))
	// Adding zero turns -0 into 0.
	mantissa := complex(math.Ldexp(size*real(z), -excess)+0, math.Ldexp(size*imag(z), -excess)+0)
	return mantissa, a.halves>>1 + int64(up-down+exponent+excess)
}

// cis returns ζ^exponent for an exponent below half. It works from the nearest
// axis, so that a small part keeps all its digits.
func (c *calculation) cis(exponent integer.Int) complex128 {
	if exponent.Is(0) {
		return 1
	}
	eighths, rest := c.m.DivMod(c.m.Lsh(exponent, 2), c.half)
	octant := word(eighths)
	if octant&1 != 0 {
		rest = c.m.Sub(c.half, rest)
	}
	sin, cos := math.Sqrt2/2, math.Sqrt2/2
	if !rest.Equal(c.half) {
		x, up := rest.Frexp()
		y, down := c.half.Frexp()
		sin, cos = math.Sincos(math.Ldexp(x/y*(math.Pi/4), up-down))
	}
	return [...]complex128{complex(cos, sin), complex(sin, cos), complex(-sin, cos), complex(-cos, sin)}[octant]
}

// approxSum returns Σterms as z·2^exponent.
func (c *calculation) approxSum(terms []term) (z complex128, exponent int) {
	// Floats serve for a short sum that keeps a fair share of its terms' size.
	const shortSum, fairShare = 32, 1.0 / 8
	if len(terms) <= shortSum {
		exponent = longestCoefficient(terms)
		var total float64
		for _, t := range terms {
			x, length := t.coefficient.Frexp()
			x = math.Ldexp(x, length-exponent)
			z += complex(x, 0) * c.cis(t.exponent)
			total += math.Abs(x)
		}
		if cmplx.Abs(z) >= fairShare*total {
			return z, exponent
		}
	}
	shifted := c.shiftToZero(terms)
	// A reduced sum is not zero, so some precision shows its leading digits.
	for precision := 128; ; precision *= 2 {
		sum, exponent, errorBits := c.evaluate(shifted, precision)
		if length := max(sum.re.BitLen(), sum.im.BitLen()); length > errorBits+56 {
			leading := func(n *big.Int) float64 {
				x, own := integer.Own(n).Frexp()
				return math.Ldexp(x, own-length)
			}
			return complex(leading(sum.re), leading(sum.im)) * c.cis(terms[0].exponent), exponent + length
		}
	}
}
