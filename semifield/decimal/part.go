package decimal

import (
	"cmp"
	"math/big"
	"strconv"

	"github.com/cockroachdb/apd/v3"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/internal/bigmath"
	"github.com/wcflobdd/wcfl/semifield/internal/numtext"
)

// part is the immutable real mantissa·10^exponent. The exponent is kept apart
// because apd's own stops at 100,000, short of a million qubits' amplitudes.
type part struct {
	// mantissa has one digit before the point and no trailing zero, or is nil for 0.
	mantissa *apd.Decimal
	exponent int64
}

// newPart takes over d, and returns d·10^exponent.
func newPart(d *apd.Decimal, exponent int64) part {
	if d.IsZero() {
		return part{}
	}
	d.Reduce(d)
	places := d.NumDigits() - 1
	exponent += int64(d.Exponent) + places
	d.Exponent = int32(-places)
	return part{d, exponent}
}

// newContext rounds half to even. With 0 digits it does not round.
func newContext(digits uint) *apd.Context {
	context := apd.BaseContext.WithPrecision(uint32(digits))
	context.Rounding = apd.RoundHalfEven
	return context
}

// inexact takes the results of an apd operation, and reports whether it rounded.
func inexact(condition apd.Condition, err error) bool {
	if err != nil {
		panic(&semifield.LimitError{Reason: "decimal arithmetic: " + err.Error()})
	}
	return condition.Inexact()
}

func (p part) neg() part {
	if p.mantissa == nil {
		return p
	}
	return part{new(apd.Decimal).Neg(p.mantissa), p.exponent}
}

// product is exact.
func product(p, q part) part {
	if p.mantissa == nil || q.mantissa == nil {
		return part{}
	}
	d := new(apd.Decimal)
	inexact(newContext(0).Mul(d, p.mantissa, q.mantissa))
	return newPart(d, p.exponent+q.exponent)
}

// sum is exact, except that a term more than gap digits below the other is moved
// up to there. If gap exceeds the digits of the terms and of the rounded result,
// such a term can only break a tie.
func sum(p, q part, gap int64) part {
	if p.mantissa == nil || q.mantissa != nil && p.exponent < q.exponent {
		p, q = q, p
	}
	if q.mantissa == nil {
		return p
	}
	d := new(apd.Decimal).Set(q.mantissa)
	d.Exponent -= int32(min(p.exponent-q.exponent, gap))
	inexact(newContext(0).Add(d, p.mantissa, d))
	return newPart(d, p.exponent)
}

func (p part) sign() int {
	if p.mantissa == nil {
		return 0
	}
	return p.mantissa.Sign()
}

func (p part) equal(q part) bool { return p.sign() == q.sign() && p.compareSameSign(q) == 0 }

// compareSameSign orders parts that are not negative, and tells negative ones apart.
func (p part) compareSameSign(q part) int {
	if p.mantissa == nil || q.mantissa == nil {
		return cmp.Compare(p.sign(), q.sign())
	}
	if p.exponent != q.exponent {
		return cmp.Compare(p.exponent, q.exponent)
	}
	return p.mantissa.Cmp(q.mantissa)
}

func (p part) mix(hash uint64) uint64 {
	if p.mantissa == nil {
		return bigmath.Mix(hash, 0)
	}
	return bigmath.MixWords(bigmath.Mix(hash, uint64(p.exponent)), p.sign(), p.mantissa.Coeff.Bits())
}

func (p part) bytes() int {
	if p.mantissa == nil {
		return 0
	}
	return int(p.mantissa.Size())
}

func (p part) float(bits uint) *big.Float {
	if p.mantissa == nil {
		return new(big.Float)
	}
	s := p.scaled()
	return numtext.Real{Num: s.Mantissa, Den: big.NewInt(1), Exp10: s.Exponent}.Float(bits)
}

func (p part) String() string {
	switch {
	case p.mantissa == nil:
		return "0"
	case p.exponent < -6 || p.exponent > 20:
		return p.mantissa.Text('f') + "e" + strconv.FormatInt(p.exponent, 10)
	}
	d := new(apd.Decimal).Set(p.mantissa)
	d.Exponent += int32(p.exponent)
	return d.Text('f')
}
