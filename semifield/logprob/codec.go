package logprob

import (
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/wire"
)

// Name identifies the number system and its precision in a saved diagram.
func (f *Field) Name() string { return fmt.Sprint("logprob precision=", f.bits) }

// Encode writes the logarithm in units of its last bit, or nothing for 0.
func (*Field) Encode(a Value) []byte {
	if a.log == nil {
		return nil
	}
	return wire.Encode(a.log)
}

// Decode undoes Encode.
func (f *Field) Decode(data []byte) (Value, error) {
	return wire.DecodeExactly(data, f.Encode, func(n []*big.Int) (Value, bool) {
		if len(n) == 0 {
			return Value{}, true
		}
		return f.own(n[0]), true
	})
}
