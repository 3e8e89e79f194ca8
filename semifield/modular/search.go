package modular

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/wcflobdd/wcfl/semifield/internal/primes"
)

const (
	errComposite = "modular: the modulus is not prime"
	// maxMisses ends the search for a root modulo a composite that has none.
	// Modulo a prime, at most half of the draws miss.
	maxMisses = 128
)

// search draws a wide prime, and a uniformly random element of exactly the
// group's order.
func (g group) search(ctx context.Context, r *rand.Rand) (p, zeta *big.Int, err error) {
	small := newSieve(g.candidates)
	for range g.tries() {
		k := g.drawMultiplier(r)
		if small.divides(k) {
			continue
		}
		p = g.at(k)
		if !g.passes(ctx, r, p) {
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			continue
		}
		if zeta, err = g.drawRoot(ctx, r, p, k); zeta != nil || err != nil {
			return p, zeta, err
		}
	}
	return nil, nil, g.errNoPrime()
}

// passes screens a candidate. A provable one gets its proof from drawRoot.
func (g group) passes(ctx context.Context, r *rand.Rand, p *big.Int) bool {
	if p.IsUint64() {
		return isPrime(p.Uint64())
	}
	rounds := 1
	if !g.provable() {
		rounds = g.rounds()
	}
	for range rounds {
		if ctx.Err() != nil || !millerRabin(p, nonZeroBelow(r, p)) {
			return false
		}
	}
	return true
}

func millerRabin(p, base *big.Int) bool {
	minusOne := new(big.Int).Sub(p, big.NewInt(1))
	twos := minusOne.TrailingZeroBits()
	x := new(big.Int).Exp(base, new(big.Int).Rsh(minusOne, twos), p)
	if x.BitLen() == 1 {
		return true
	}
	var square, quotient big.Int
	for i := uint(1); i < twos && x.Cmp(minusOne) != 0; i++ {
		quotient.QuoRem(square.Mul(x, x), p, x)
	}
	return x.Cmp(minusOne) == 0
}

// drawRoot draws a root of exact order N modulo p = k·N + 1, or returns nil if
// p shows itself composite. It checks that the root has order N modulo every
// prime factor of p. Those are then all above N, which proves p prime if N² > p.
func (g group) drawRoot(ctx context.Context, r *rand.Rand, p, k *big.Int) (*big.Int, error) {
	// Each prime's part of the root is drawn apart, so that a miss at one
	// prime does not waste the others.
	one, root := big.NewInt(1), big.NewInt(1)
	for _, factor := range g.factors {
		size := factor.Value()
		cofactor := new(big.Int).Quo(g.order, size)
		cofactor.Mul(cofactor, k)
		part, last := new(big.Int), big.NewInt(1)
		for misses := 0; last.Cmp(one) == 0; misses++ {
			if err := ctx.Err(); err != nil || misses == maxMisses {
				return nil, err
			}
			part.Exp(nonZeroBelow(r, p), cofactor, p)
			last.Exp(part, new(big.Int).Quo(size, factor.Prime), p)
		}
		if new(big.Int).Exp(last, factor.Prime, p).Cmp(one) != 0 || last.GCD(nil, nil, last.Sub(last, one), p).Cmp(one) != 0 {
			return nil, nil
		}
		root.Mod(root.Mul(root, part), p)
	}
	return root, nil
}

// sieve finds small factors of k·order + 1 from k alone, which is far shorter.
type sieve struct {
	primes []uint32
	orders []uint64 // the order modulo each prime
}

func newSieve(c candidates) sieve {
	if c.bits <= wordBits {
		return sieve{}
	}
	// A Miller–Rabin round grows dearer with the width, so sieve deeper.
	s := sieve{primes: primes.OddBelow(min(c.bits*c.bits/16, 1<<20))}
	for _, q := range s.primes {
		s.orders = append(s.orders, remainder(c.order, q))
	}
	return s
}

func (s sieve) divides(k *big.Int) bool {
	for i, q := range s.primes {
		if (remainder(k, q)*s.orders[i]+1)%uint64(q) == 0 {
			return true
		}
	}
	return false
}

func remainder(n *big.Int, q uint32) uint64 {
	var rest uint
	words := n.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		_, rest = bits.Div(rest, uint(words[i]), uint(q))
	}
	return uint64(rest)
}
