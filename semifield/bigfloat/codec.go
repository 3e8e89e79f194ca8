package bigfloat

import (
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/wire"
)

// Name identifies the number system and its precision in a saved diagram.
func (f *Field) Name() string { return fmt.Sprint("bigfloat precision=", f.bits) }

// Encode writes m and e of m·2^e for each part, with m odd or both 0.
func (*Field) Encode(a Value) []byte {
	return wire.EncodeComplex(wire.Binary(a.re.float(), 0), wire.Binary(a.im.float(), 0))
}

// Decode undoes Encode.
func (f *Field) Decode(data []byte) (Value, error) {
	decode := func(s wire.Scaled) part {
		checkExponent(s.Exponent + int64(s.Mantissa.BitLen()))
		x := new(big.Float).SetPrec(f.bits).SetInt(s.Mantissa)
		return newPart(x.SetMantExp(x, int(s.Exponent)))
	}
	return wire.DecodeComplex(data, int(f.bits), f.Encode, func(re, im wire.Scaled) (Value, bool) { return Value{decode(re), decode(im)}, true })
}
