package boolean

import (
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/wire"
)

// Name identifies the number system in a saved diagram.
func (*Field) Name() string { return "boolean" }

// Encode writes the integer 0 or 1.
func (*Field) Encode(a Value) []byte { return wire.Encode(big.NewInt(map[Value]int64{true: 1}[a])) }

// Decode undoes Encode.
func (f *Field) Decode(data []byte) (Value, error) {
	return wire.DecodeExactly(data, f.Encode, func(n []*big.Int) (Value, bool) { return len(n) == 1 && n[0].Sign() != 0, true })
}
