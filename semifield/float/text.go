package float

import (
	"math/big"
	"strconv"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/internal/bigmath"
	"github.com/wcflobdd/wcfl/semifield/internal/numtext"
)

// Format writes the fewest digits that give a back: 0.5-2i, or beyond the range
// of a float64, 1.5*2^-4000.
func (*Field) Format(a Value) string {
	const plainExponents = 1000
	z := a.Complex()
	if max(a.exponent, -a.exponent) <= plainExponents && isNormal(real(z), a.re) && isNormal(imag(z), a.im) {
		return join(real(z), imag(z))
	}
	// The parts are scaled further when that keeps the smaller one normal.
	scale := int64(1)
	if !isNormal(a.re, a.re) || !isNormal(a.im, a.im) {
		scale = 64
	}
	return numtext.Scaled(join(shift(a.re, scale), shift(a.im, scale)), a.exponent-scale)
}

// isNormal reports whether x, a scaled copy of part, has all 53 bits.
func isNormal(x, part float64) bool { return part == 0 || max(x, -x) > 0x1p-1022 }

func join(re, im float64) string {
	return numtext.Join(strconv.FormatFloat(re, 'g', -1, 64), strconv.FormatFloat(im, 'g', -1, 64))
}

// Parse reads what Format writes, and numbers such as 1/3, 1e-400 and 2 - 3i/4.
func (*Field) Parse(text string) (Value, error) {
	z, err := numtext.ParseComplex(text)
	if err != nil {
		return Value{}, err
	}
	a := fromBig(z.Re.Float(fractionBits+1), z.Im.Float(fractionBits+1))
	err = semifield.Guard(func() { a = normalise(a.re, a.im, a.exponent+z.Exp2) })
	return a, err
}

func fromBig(re, im *big.Float) Value {
	z, exponent := bigmath.Approx(re, im)
	return normalise(real(z), imag(z), exponent)
}
