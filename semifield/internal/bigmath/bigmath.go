// Package bigmath holds what the number systems built on math/big have in common:
// hashes, sizes, limits and conversion to a mantissa and an exponent.
package bigmath

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/wcflobdd/wcfl/semifield"
)

// MaxRatBits bounds the numerator and the denominator of a rational.
const MaxRatBits = 1 << 22

// Mix adds a word to a hash.
func Mix(hash, word uint64) uint64 {
	high, low := bits.Mul64(hash^word^0x2545f4914f6cdd1d, 0x9e3779b97f4a7c15)
	return high ^ low
}

// MixWords adds a signed integer, given as its magnitude's words, to a hash.
func MixWords(hash uint64, sign int, words []big.Word) uint64 {
	hash = Mix(hash, uint64(sign))
	for _, word := range words {
		hash = Mix(hash, uint64(word))
	}
	return hash
}

// HashRat hashes a rational, or nil.
func HashRat(r *big.Rat) uint64 {
	if r == nil {
		return 0
	}
	hash := MixWords(0, r.Sign(), r.Num().Bits())
	if r.IsInt() {
		return hash
	}
	return MixWords(hash, 2, r.Denom().Bits())
}

// IntBytes estimates the memory of an integer, or of nil.
func IntBytes(x *big.Int) int {
	const header = 32
	if x == nil {
		return 0
	}
	return header + cap(x.Bits())*bits.UintSize/8
}

// RatBytes estimates the memory of a rational, or of nil.
func RatBytes(r *big.Rat) int {
	if r == nil {
		return 0
	}
	return IntBytes(r.Num()) + IntBytes(r.Denom())
}

// RatFits reports whether r is within MaxRatBits.
func RatFits(r *big.Rat) bool {
	return r.Num().BitLen() <= MaxRatBits && (r.IsInt() || r.Denom().BitLen() <= MaxRatBits)
}

// LimitRat returns r, or panics with a [semifield.LimitError] if it does not fit.
func LimitRat(r *big.Rat) *big.Rat {
	if !RatFits(r) {
		panic(&semifield.LimitError{Reason: fmt.Sprintf("a rational has more than %d bits", MaxRatBits)})
	}
	return r
}

// EqualRats compares rationals, or nil, without multiplying.
func EqualRats(a, b *big.Rat) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Num().Cmp(b.Num()) == 0 && a.Denom().Cmp(b.Denom()) == 0
}

// Compare extends an order with nil as its least element.
func Compare[T big.Int | big.Rat](a, b *T, order func(a, b *T) int) int {
	switch {
	case a == b:
		return 0
	case a == nil:
		return -1
	case b == nil:
		return 1
	}
	return order(a, b)
}
