package nonneg

import (
	"errors"

	"github.com/wcflobdd/wcfl/semifield/internal/wire"
)

// Name identifies the number system in a saved diagram.
func (*Field) Name() string { return "nonneg" }

// Encode writes the numerator and the denominator, or nothing for 0.
func (*Field) Encode(a Value) []byte { return wire.EncodeRat(a.rat) }

// Decode undoes Encode.
func (*Field) Decode(data []byte) (Value, error) {
	r, err := wire.DecodeRat(data)
	if err == nil && r != nil && r.Sign() <= 0 {
		return Value{}, errors.New("a fraction must be positive")
	}
	return Value{r}, err
}
