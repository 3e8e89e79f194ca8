// Package primes factors the orders of roots of unity.
//
// Orders come from angles that people wrote, so they are nearly always smooth.
// The search is bounded: an order that resists it is an error, not a wait.
package primes

import (
	"errors"
	"math/big"
	"slices"
)

const (
	trialLimit = 1 << 12
	// maxRoughBits bounds what may remain after trial division.
	maxRoughBits = 1024
	// rhoWork bounds the steps of Pollard's rho, each weighted by its words.
	rhoWork = 1 << 18
)

// ErrHard says that a number could not be factored within the bounded search.
var ErrHard = errors.New("its prime factors are too large to find quickly")

// Power is Prime^Exponent.
type Power struct {
	Prime    *big.Int
	Exponent int
}

// Value returns Prime^Exponent.
func (p Power) Value() *big.Int {
	return new(big.Int).Exp(p.Prime, big.NewInt(int64(p.Exponent)), nil)
}

// Factor returns the prime powers of n ≥ 1, smallest prime first. A factor
// beyond 2^64 is prime by the Baillie–PSW test.
func Factor(n *big.Int) ([]Power, error) {
	var powers []Power
	twos := n.TrailingZeroBits()
	if twos > 0 {
		powers = append(powers, Power{big.NewInt(2), int(twos)})
	}
	rest := new(big.Int).Rsh(n, twos)
	var divisor big.Int
	for d := int64(3); d < trialLimit && rest.BitLen() > 1; d += 2 {
		if rest.IsInt64() && d*d > rest.Int64() {
			return append(powers, Power{rest, 1}), nil
		}
		if rest.IsInt64() && rest.Int64()%d != 0 {
			continue
		}
		if count := Remove(rest, divisor.SetInt64(d)); count > 0 {
			powers = append(powers, Power{big.NewInt(d), count})
		}
	}
	if rest.BitLen() > maxRoughBits {
		return nil, ErrHard
	}
	for work := rhoWork; rest.BitLen() > 1; {
		prime := new(big.Int).Set(rest)
		for !prime.ProbablyPrime(0) {
			if prime = split(prime, &work); prime == nil {
				return nil, ErrHard
			}
		}
		powers = append(powers, Power{prime, Remove(rest, prime)})
	}
	slices.SortFunc(powers, func(a, b Power) int { return a.Prime.Cmp(b.Prime) })
	return powers, nil
}

// Remove divides n ≠ 0 by prime in place as often as it can, and counts the times.
func Remove(n, prime *big.Int) int {
	var quotient, remainder big.Int
	for count := 0; ; count++ {
		if quotient.QuoRem(n, prime, &remainder); remainder.Sign() != 0 {
			return count
		}
		n.Set(&quotient)
	}
}

// split finds a proper divisor of the composite n by Pollard's rho, or returns
// nil when the work is spent.
func split(n *big.Int, work *int) *big.Int {
	if root := new(big.Int).Sqrt(n); new(big.Int).Mul(root, root).Cmp(n) == 0 {
		return root
	}
	for shift := int64(1); *work > 0; shift++ {
		if divisor := rho(n, big.NewInt(shift), work); divisor != nil && divisor.Cmp(n) != 0 {
			return divisor
		}
	}
	return nil
}

// rho follows x → x² + shift with Brent's cycle search, taking a gcd per batch.
func rho(n, shift *big.Int, work *int) *big.Int {
	const batch = 16
	var anchor, wide, gap, quotient, divisor big.Int
	x, product := big.NewInt(2), big.NewInt(1)
	for step := 1; *work > 0; step++ {
		*work -= len(n.Bits())
		if step&(step-1) == 0 {
			anchor.Set(x)
		}
		quotient.QuoRem(wide.Add(wide.Mul(x, x), shift), n, x)
		quotient.QuoRem(wide.Mul(product, gap.Sub(x, &anchor)), n, product)
		if step%batch == 0 && divisor.GCD(nil, nil, product, n).BitLen() > 1 {
			return &divisor
		}
	}
	return nil
}

// OddBelow lists the odd primes below limit.
func OddBelow(limit int) []uint32 {
	var found []uint32
	composite := make([]bool, limit)
	for n := 3; n < limit; n += 2 {
		if composite[n] {
			continue
		}
		found = append(found, uint32(n))
		for multiple := 3 * n; multiple < limit; multiple += 2 * n {
			composite[multiple] = true
		}
	}
	return found
}
