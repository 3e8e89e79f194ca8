package modular

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/wcflobdd/wcfl/semifield/internal/primes"
)

const (
	// MaxBits is the width of the widest prime.
	MaxBits = 1 << 13

	wordBits = 64
	// triesPerBit sets the most candidates drawn. About one in 0.35·bits is
	// prime, so a search that has primes to find fails with a chance near e^-46.
	triesPerBit = 16
	// minCandidates keeps the choice of prime a real one.
	minCandidates = 256
)

// candidates are the numbers k·order + 1 of a given width, for count values of
// k from first on.
type candidates struct {
	order        *big.Int // even: -1 is a root of unity in every field
	bits         int
	first, count *big.Int
}

func newCandidates(order *big.Int, bits int) candidates {
	c := candidates{order: new(big.Int).Lsh(order, order.Bit(0)), bits: bits}
	// lastBelow is the greatest k with k·order + 1 < 2^width.
	lastBelow := func(width int) *big.Int {
		k := new(big.Int).Lsh(big.NewInt(1), uint(width))
		return k.Div(k.Sub(k, big.NewInt(2)), c.order)
	}
	c.first, c.count = lastBelow(bits-1), lastBelow(bits)
	c.count.Sub(c.count, c.first)
	c.first.Add(c.first, big.NewInt(1))
	return c
}

func (c candidates) tries() int { return triesPerBit * c.bits }

// drawMultiplier draws k uniformly.
func (c candidates) drawMultiplier(r *rand.Rand) *big.Int {
	k := below(r, c.count)
	return k.Add(k, c.first)
}

func (c candidates) at(k *big.Int) *big.Int {
	p := new(big.Int).Mul(k, c.order)
	return p.Add(p, big.NewInt(1))
}

func (c candidates) errNoPrime() error {
	return fmt.Errorf("modular: found no %d-bit prime for an order of %d bits in %d tries", c.bits, c.order.BitLen(), c.tries())
}

// group is the roots of unity that a field holds, and the primes it chose from.
type group struct {
	candidates
	factors []primes.Power // of the order
}

func newGroup(order *big.Int, bits, maxBits int, fewest int64) (group, error) {
	if order == nil || order.Sign() <= 0 {
		return group{}, errors.New("modular: the order must be positive")
	}
	if bits < 2 || bits > maxBits {
		return group{}, fmt.Errorf("modular: the prime must have 2 to %d bits, not %d", maxBits, bits)
	}
	c := newCandidates(order, bits)
	if c.count.Cmp(big.NewInt(fewest)) < 0 {
		return group{}, fmt.Errorf("modular: an order of %d bits leaves too few candidates for a %d-bit prime", order.BitLen(), bits)
	}
	factors, err := primes.Factor(c.order)
	if err != nil {
		return group{}, fmt.Errorf("modular: cannot use an order of %d bits: %w", order.BitLen(), err)
	}
	return group{c, factors}, nil
}

// exponentOf returns the e in [0, order) with e/order ≡ turns (mod 1).
func (g group) exponentOf(turns *big.Rat) (*big.Int, bool) {
	e, rest := new(big.Int).QuoRem(g.order, turns.Denom(), new(big.Int))
	if rest.Sign() != 0 {
		return nil, false
	}
	return e.Mod(e.Mul(e, turns.Num()), g.order), true
}

func newRandom(seed uint64) *rand.Rand {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	// The label keeps these draws apart from a caller's own use of the seed.
	copy(key[8:], "wcfl modular prime")
	return rand.New(rand.NewChaCha8(key))
}

// below draws uniformly from [0, limit).
func below(r *rand.Rand, limit *big.Int) *big.Int {
	if limit.IsUint64() {
		return new(big.Int).SetUint64(r.Uint64N(limit.Uint64()))
	}
	buffer := make([]byte, (limit.BitLen()+63)/64*8)
	for n := new(big.Int); ; {
		for i := 0; i < len(buffer); i += 8 {
			binary.BigEndian.PutUint64(buffer[i:], r.Uint64())
		}
		if n.Rsh(n.SetBytes(buffer), uint(8*len(buffer)-limit.BitLen())).Cmp(limit) < 0 {
			return n
		}
	}
}

// nonZeroBelow draws uniformly from [1, limit).
func nonZeroBelow(r *rand.Rand, limit *big.Int) *big.Int {
	for {
		if n := below(r, limit); n.Sign() != 0 {
			return n
		}
	}
}
