// Package wire writes a weight of a saved diagram as a list of integers.
//
// An integer is a varint, twice its length in bytes plus one if it is negative, and
// then its magnitude, the most significant byte first. Files last for ever, so
// this must never change. docs/diagrams.md lists each number system's integers.
package wire

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield"
)

// No number system holds more.
const (
	maxIntegerBytes = 1 << 19
	maxIntegers     = 1 << 18
	maxExponentBits = 62
)

var errNoValue = errors.New("the bytes are no value of this number system")

// Encode writes integers.
func Encode(integers ...*big.Int) (data []byte) {
	for _, n := range integers {
		magnitude := n.Bytes()
		prefix := 2 * uint64(len(magnitude))
		if n.Sign() < 0 {
			prefix++
		}
		data = append(binary.AppendUvarint(data, prefix), magnitude...)
	}
	return data
}

// Decode reads integers and builds a value of them. build may panic with a [semifield.LimitError].
func Decode[W any](data []byte, build func(integers []*big.Int) (W, bool)) (value W, err error) {
	integers, ok := split(data)
	if ok {
		err = semifield.Guard(func() { value, ok = build(integers) })
	}
	if err == nil && !ok {
		err = errNoValue
	}
	return value, err
}

// DecodeExactly is [Decode] for a system whose values have one encoding each. It
// refuses any other, so build is free to round or reduce what is out of range.
func DecodeExactly[W any](data []byte, encode func(W) []byte, build func(integers []*big.Int) (W, bool)) (W, error) {
	value, err := Decode(data, build)
	if err == nil && !bytes.Equal(encode(value), data) {
		err = errNoValue
	}
	return value, err
}

func split(data []byte) (integers []*big.Int, ok bool) {
	for len(data) > 0 {
		prefix, size := binary.Uvarint(data)
		if size <= 0 || prefix/2 > uint64(min(len(data)-size, maxIntegerBytes)) || len(integers) == maxIntegers {
			return nil, false
		}
		end := size + int(prefix/2)
		n := new(big.Int).SetBytes(data[size:end])
		if prefix%2 == 1 {
			n.Neg(n)
		}
		integers, data = append(integers, n), data[end:]
	}
	return integers, true
}

// Scaled is mantissa·base^exponent, for a base that the number system knows.
type Scaled struct {
	Mantissa *big.Int
	Exponent int64
}

// Binary returns x·2^shift with an odd mantissa, or as 0·2^0.
func Binary(x *big.Float, shift int64) Scaled {
	if x.Sign() == 0 {
		return Scaled{Mantissa: new(big.Int)}
	}
	exponent := x.MantExp(nil) - int(x.MinPrec())
	mantissa, _ := new(big.Float).SetMantExp(x, -exponent).Int(nil)
	return Scaled{mantissa, int64(exponent) + shift}
}

// EncodeComplex writes the mantissa and the exponent of each part.
func EncodeComplex(re, im Scaled) []byte {
	return Encode(re.Mantissa, big.NewInt(re.Exponent), im.Mantissa, big.NewInt(im.Exponent))
}

// DecodeComplex is [DecodeExactly] for what [EncodeComplex] writes, with mantissas of at most that many bits.
func DecodeComplex[W any](data []byte, bits int, encode func(W) []byte, build func(re, im Scaled) (W, bool)) (W, error) {
	return DecodeExactly(data, encode, func(n []*big.Int) (value W, ok bool) {
		if len(n) != 4 || max(n[0].BitLen(), n[2].BitLen()) > bits || max(n[1].BitLen(), n[3].BitLen()) >= maxExponentBits {
			return value, false
		}
		return build(Scaled{n[0], n[1].Int64()}, Scaled{n[2], n[3].Int64()})
	})
}

// EncodeRat writes a numerator and a denominator, or nothing for nil.
func EncodeRat(r *big.Rat) []byte {
	if r == nil {
		return nil
	}
	return Encode(r.Num(), r.Denom())
}

// DecodeRat undoes [EncodeRat].
func DecodeRat(data []byte) (*big.Rat, error) {
	return DecodeExactly(data, EncodeRat, func(n []*big.Int) (*big.Rat, bool) {
		if len(n) != 2 || n[1].Sign() <= 0 {
			return nil, len(n) == 0
		}
		return new(big.Rat).SetFrac(n[0], n[1]), true
	})
}
