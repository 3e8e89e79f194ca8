package decimal

import (
	"fmt"
	"math/big"

	"github.com/cockroachdb/apd/v3"

	"github.com/wcflobdd/wcfl/semifield/internal/wire"
)

// Name identifies the number system and its precision in a saved diagram.
func (f *Field) Name() string { return fmt.Sprint("decimal precision=", f.digits()) }

// Encode writes m and e of m·10^e for each part, with m no multiple of 10 or both 0.
func (*Field) Encode(a Value) []byte { return wire.EncodeComplex(a.re.scaled(), a.im.scaled()) }

func (p part) scaled() wire.Scaled {
	if p.mantissa == nil {
		return wire.Scaled{Mantissa: new(big.Int)}
	}
	coefficient := p.mantissa.Coeff.MathBigInt()
	if p.mantissa.Negative {
		coefficient.Neg(coefficient)
	}
	return wire.Scaled{Mantissa: coefficient, Exponent: p.exponent + int64(p.mantissa.Exponent)}
}

// Decode undoes Encode. It never rounds.
func (f *Field) Decode(data []byte) (Value, error) {
	return wire.DecodeComplex(data, int(f.bits()), f.Encode, func(re, im wire.Scaled) (a Value, ok bool) {
		ok = true
		decode := func(s wire.Scaled) part {
			d := apd.NewWithBigInt(new(apd.BigInt).SetMathBigInt(s.Mantissa), 0)
			ok = ok && d.NumDigits() <= f.digits()
			return f.finish(d, s.Exponent, false)
		}
		a = Value{decode(re), decode(im)}
		return a, ok
	})
}
