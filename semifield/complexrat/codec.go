package complexrat

import (
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
	"github.com/wcflobdd/wcfl/semifield/internal/wire"
)

// Name identifies the number system in a saved diagram.
func (*Field) Name() string { return "complexrat" }

// Encode writes a, b and d of (a + bi)/d in lowest terms, or nothing for 0.
func (*Field) Encode(a Value) []byte {
	if a.isZero() {
		return nil
	}
	return wire.Encode(a.re.Big(), a.im.Big(), a.den.Big())
}

// Decode undoes Encode.
func (f *Field) Decode(data []byte) (Value, error) {
	return wire.DecodeExactly(data, f.Encode, func(n []*big.Int) (Value, bool) {
		if len(n) != 3 || n[0].Sign() == 0 && n[1].Sign() == 0 || n[2].Sign() <= 0 {
			return Value{}, len(n) == 0
		}
		return new(calculation).lowest(integer.Own(n[0]), integer.Own(n[1]), integer.Own(n[2])), true
	})
}
