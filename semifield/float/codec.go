package float

import (
	"math"
	"math/big"
	"strconv"

	"github.com/wcflobdd/wcfl/semifield/internal/wire"
)

// Name identifies the number system and its tolerance in a saved diagram.
func (f *Field) Name() string {
	return "float tolerance=" + strconv.FormatFloat(f.tolerance, 'g', -1, 64)
}

// Encode writes m and e of m·2^e for each part, with m odd or both 0.
func (*Field) Encode(a Value) []byte {
	return wire.EncodeComplex(wire.Binary(big.NewFloat(a.re), a.exponent), wire.Binary(big.NewFloat(a.im), a.exponent))
}

// Decode undoes Encode.
func (f *Field) Decode(data []byte) (Value, error) {
	return wire.DecodeComplex(data, fractionBits+1, f.Encode, func(re, im wire.Scaled) (Value, bool) {
		exponent := int64(math.MinInt64 / 2)
		for _, part := range []wire.Scaled{re, im} {
			if part.Mantissa.Sign() != 0 {
				exponent = max(exponent, part.Exponent+int64(part.Mantissa.BitLen()))
			}
		}
		below := func(part wire.Scaled) float64 { return shift(float64(part.Mantissa.Int64()), part.Exponent-exponent) }
		return normalise(below(re), below(im), exponent), true
	})
}
