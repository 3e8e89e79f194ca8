// Package integer is the whole numbers behind the exact number systems.
//
// An [Int] is immutable, and lives in a machine word until it outgrows one.
// Arithmetic goes through a [Meter], which adds up its cost and refuses to go on
// past a limit, so that no single operation of a number system can run for long.
package integer

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// Int is an integer. The zero Int is 0.
type Int struct {
	small int64    // never math.MinInt64, so that negation cannot overflow
	large *big.Int // nil exactly when the value fits small
}

// Of returns n, which must not be math.MinInt64.
func Of(n int64) Int { return Int{small: n} }

// Own returns n and takes it over: the caller must not change it afterwards.
func Own(n *big.Int) Int {
	if n.BitLen() < 64 {
		return Int{small: n.Int64()}
	}
	return Int{large: n}
}

// Copy returns the present value of n.
func Copy(n *big.Int) Int {
	if n.BitLen() < 64 {
		return Int{small: n.Int64()}
	}
	return Int{large: new(big.Int).Set(n)}
}

// Big returns a as a big.Int that must not be changed.
func (a Int) Big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

// Int64 returns a, if it fits a word.
func (a Int) Int64() (int64, bool) { return a.small, a.large == nil }

// Is reports whether a = n.
func (a Int) Is(n int64) bool { return a.small == n && a.large == nil }

// Sign returns -1, 0 or +1.
func (a Int) Sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return int(a.small>>63) | int(uint64(-a.small)>>63)
}

// Cmp orders a and b as -1, 0 or +1.
func (a Int) Cmp(b Int) int {
	switch {
	case a.large == nil && b.large == nil:
		return cmp.Compare(a.small, b.small)
	case a.large == nil:
		return -b.large.Sign()
	case b.large == nil:
		return a.large.Sign()
	}
	return a.large.Cmp(b.large)
}

// Equal reports whether a = b.
func (a Int) Equal(b Int) bool { return a == b || a.equalLarge(b) }

func (a Int) equalLarge(b Int) bool {
	return a.large != nil && b.large != nil && a.large.Cmp(b.large) == 0
}

// Neg returns -a.
func (a Int) Neg() Int {
	if a.large == nil {
		return Int{small: -a.small}
	}
	return a.negLarge()
}

func (a Int) negLarge() Int {
	n := new(big.Int).SetBits(a.large.Bits()) // The digits are shared.
	if a.large.Sign() > 0 {
		n.Neg(n)
	}
	return Int{large: n}
}

// Abs returns |a|.
func (a Int) Abs() Int {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// BitLen returns the length of |a| in bits.
func (a Int) BitLen() int {
	if a.large != nil {
		return a.large.BitLen()
	}
	return bits.Len64(magnitude(a.small))
}

// Twos returns how often 2 divides a ≠ 0.
func (a Int) Twos() int {
	if a.large != nil {
		return int(a.large.TrailingZeroBits())
	}
	return bits.TrailingZeros64(uint64(a.small))
}

// Frexp returns a as fraction·2^exponent, with 0.5 ≤ |fraction| ≤ 1 unless a is 0.
func (a Int) Frexp() (fraction float64, exponent int) {
	if a.large == nil {
		return math.Frexp(float64(a.small))
	}
	exponent = a.large.BitLen()
	return float64(new(big.Int).Rsh(a.large, uint(exponent-63)).Int64()) / (1 << 63), exponent
}

// Hash folds a into the running hash h.
func (a Int) Hash(h uint64) uint64 {
	if a.large == nil {
		return mix(h, uint64(a.small))
	}
	return a.hashLarge(h)
}

func (a Int) hashLarge(h uint64) uint64 {
	for _, word := range a.large.Bits() {
		h = mix(h, uint64(word))
	}
	return mix(h, uint64(a.large.Sign()))
}

// Bytes estimates the heap memory that a refers to.
func (a Int) Bytes() int {
	if a.large == nil {
		return 0
	}
	const header = 32
	return header + cap(a.large.Bits())*bits.UintSize/8
}

func (a Int) words() int64 { return int64(a.BitLen()/64 + 1) }

func magnitude(n int64) uint64 { return uint64(max(n, -n)) }

func mix(h, word uint64) uint64 {
	high, low := bits.Mul64(h^word^0x243f6a8885a308d3, 0x9e3779b97f4a7c15)
	return high ^ low
}
