package decimal

import (
	"fmt"
	"math"
	"math/big"

	"github.com/cockroachdb/apd/v3"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/internal/circle"
	"github.com/wcflobdd/wcfl/semifield/internal/numtext"
)

// maxBinaryExponent bounds the n of a typed x*2^n, whose power is written out.
const maxBinaryExponent = 1 << 22

// FromRat rounds r. It always reports true.
func (f *Field) FromRat(r *big.Rat) (Value, bool) {
	return Value{re: f.fraction(r.Num(), r.Denom(), 0)}, true
}

// fraction rounds num/den·10^exponent.
func (f *Field) fraction(num, den *big.Int, exponent int64) part {
	if num.Sign() == 0 {
		return part{}
	}
	// Divide to a few digits more than needed, then append one for the remainder.
	places := f.digits() + 3 - int64(float64(num.BitLen()-den.BitLen())*math.Ln2/math.Ln10)
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(max(places, -places)), nil)
	if places >= 0 {
		num = power.Mul(power, num)
	} else {
		den = power.Mul(power, den)
	}
	digits, rest := new(big.Int).QuoRem(num, den, new(big.Int))
	digits.Mul(digits, big.NewInt(10)).Add(digits, big.NewInt(int64(rest.Sign())))
	return f.round(newPart(apd.NewWithBigInt(new(apd.BigInt).SetMathBigInt(digits), 0), exponent-places-1))
}

// RootOfUnity returns e^(2πi·turns), and always true. Quarter turns are exact,
// and each part is accurate relative to its own size.
func (f *Field) RootOfUnity(turns *big.Rat) (Value, bool) {
	return f.point(circle.Turns(turns, f.bits())), true
}

// Cis returns e^(i·radians), each part accurate relative to its own size.
func (f *Field) Cis(radians *big.Rat) Value { return f.point(circle.Radians(radians, f.bits())) }

func (f *Field) bits() uint { return uint(f.digits()*10/3 + 1) }

func (f *Field) point(angle circle.Angle) Value {
	if angle.Rest.Sign() != 0 {
		f.rounded.Store(true) // at least one part is irrational
	}
	convert := func(x *big.Float) part {
		r, _ := x.Rat(nil)
		return f.fraction(r.Num(), r.Denom(), 0)
	}
	cos, sin := angle.CosSin()
	return Value{convert(cos), convert(sin)}
}

// Format writes every digit of a, and no trailing zeros.
func (*Field) Format(a Value) string { return numtext.Join(a.re.String(), a.im.String()) }

// Parse reads what Format writes, and numbers such as 1/3, 1e-400 and 2 - 3i/4.
func (f *Field) Parse(text string) (a Value, err error) {
	z, err := numtext.ParseComplex(text)
	if err != nil {
		return Value{}, err
	}
	if max(z.Exp2, -z.Exp2) > maxBinaryExponent {
		return Value{}, fmt.Errorf("number %.40q: a decimal's power of two is within ±%d", text, maxBinaryExponent)
	}
	scaled := func(x numtext.Real) part {
		num, den := new(big.Int).Lsh(x.Num, uint(max(z.Exp2, 0))), new(big.Int).Lsh(x.Den, uint(max(-z.Exp2, 0)))
		return f.fraction(num, den, x.Exp10)
	}
	err = semifield.Guard(func() { a = Value{scaled(z.Re), scaled(z.Im)} })
	return a, err
}
