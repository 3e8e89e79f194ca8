package bigmath

import (
	"math"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield"
)

// MaxLogBits is such that e^x has an int64 exponent whenever |x| < 2^MaxLogBits.
const MaxLogBits = 60

// Approx returns re + im·i in the form of [semifield.Approximator].
func Approx(re, im *big.Float) (mantissa complex128, exponent int64) {
	top := re.MantExp(nil)
	if re.Sign() == 0 || im.Sign() != 0 && im.MantExp(nil) > top {
		top = im.MantExp(nil)
	}
	x, _ := new(big.Float).SetMantExp(re, -top).Float64()
	y, _ := new(big.Float).SetMantExp(im, -top).Float64()
	if max(math.Abs(x), math.Abs(y)) == 1 { // rounded up
		x, y, top = x/2, y/2, top+1
	}
	return complex(x, y), int64(top)
}

// ApproxExp returns e^x in the form of [semifield.Approximator].
func ApproxExp(x *big.Float) (mantissa complex128, exponent int64) {
	if x.MantExp(nil) > MaxLogBits {
		panic(&semifield.LimitError{Reason: "e^x has no approximation once |x| reaches 2^60"})
	}
	// An exponent has up to 61 bits, and ln 2 must be good to 53 more.
	const head, middle = 0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56
	ln2 := new(big.Float).SetPrec(160).SetFloat64(head)
	ln2.Add(ln2, big.NewFloat(middle)).Add(ln2, big.NewFloat(math.Ln2-head-middle))

	log2 := new(big.Float).SetPrec(ln2.Prec()).Quo(x, ln2)
	whole, _ := log2.Int64()
	fraction, _ := log2.Sub(log2, new(big.Float).SetInt64(whole)).Float64()
	m, more := math.Frexp(math.Exp2(fraction))
	return complex(m, 0), whole + int64(more)
}

// Epsilon keeps an error bound from underflowing to zero, which would claim exactness.
func Epsilon(bound float64) float64 { return max(bound, math.SmallestNonzeroFloat64) }
