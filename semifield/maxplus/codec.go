package maxplus

import "github.com/wcflobdd/wcfl/semifield/internal/wire"

// Name identifies the number system in a saved diagram.
func (*Field) Name() string { return "maxplus" }

// Encode writes the score's numerator and denominator, or nothing for −∞.
func (*Field) Encode(a Value) []byte { return wire.EncodeRat(a.score) }

// Decode undoes Encode.
func (*Field) Decode(data []byte) (Value, error) {
	score, err := wire.DecodeRat(data)
	return Value{score}, err
}
