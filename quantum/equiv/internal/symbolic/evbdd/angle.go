package evbdd

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// angleBits is how often a turn can be halved.
const angleBits = 128

// Angle is a whole multiple of 2π/2^128, modulo 2π.
type Angle struct{ high, low uint64 }

// Pi returns π/2^halvings, for fewer than 64 of them.
func Pi(halvings uint) Angle { return Angle{high: 1 << 63 >> halvings} }

// FromPi returns π·multiple, and whether that is an Angle.
func FromPi(multiple *big.Rat) (Angle, bool) {
	ticks, rest := new(big.Int).Lsh(multiple.Num(), angleBits-1), new(big.Int)
	ticks.DivMod(ticks, multiple.Denom(), rest)
	bytes := ticks.Mod(ticks, new(big.Int).Lsh(big.NewInt(1), angleBits)).FillBytes(make([]byte, angleBits/8))
	return Angle{binary.BigEndian.Uint64(bytes), binary.BigEndian.Uint64(bytes[8:])}, rest.Sign() == 0
}

// OverPi returns a/π, in [0, 2).
func (a Angle) OverPi() *big.Rat {
	bytes := binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, a.high), a.low)
	return new(big.Rat).SetFrac(new(big.Int).SetBytes(bytes), new(big.Int).Lsh(big.NewInt(1), angleBits-1))
}

// Neg returns -a.
func (a Angle) Neg() Angle { return Angle{}.minus(a) }

func (a Angle) plus(b Angle) Angle {
	low, carry := bits.Add64(a.low, b.low, 0)
	return Angle{a.high + b.high + carry, low}
}

func (a Angle) minus(b Angle) Angle {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return Angle{a.high - b.high - borrow, low}
}

func (a Angle) isBit() bool { return a.plus(a) == Angle{} }
