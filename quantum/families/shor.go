package families

import (
	"fmt"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/sim"
)

func shor(n int, options Options) (*Instance, error) {
	modulus, base := int64(n), int64(options.base())
	if base < 2 || base >= modulus {
		return nil, fmt.Errorf("the base must be from 2 to %d", modulus-1)
	}
	if shared := gcd(base, modulus); shared != 1 {
		return nil, fmt.Errorf("the base %d and %d share the factor %d, so the base has no order", base, modulus, shared)
	}
	return &Instance{
		Circuit: orderFinding(modulus, base),
		Description: fmt.Sprintf("Shor: an outcome over 2^%d is near a multiple of 1/r, where r is the order of %d modulo %d",
			2*bits.Len(uint(n)), base, modulus),
		verify: func(t *trial) (string, error) { return verifyShor(t, modulus, base) },
	}, nil
}

// verifyShor takes one shot at a time, as a quantum computer would, until an
// outcome gives the order.
func verifyShor(t *trial, modulus, base int64) (string, error) {
	const mostShots = 32
	powers, seeds := powerStates(modulus, base), t.options.random(probeStream)
	for range mostShots {
		r := t.run(1, powers...)
		if err := wholeState(r.Amplitudes); err != nil {
			return "", err
		}
		for outcome := range r.Counts {
			if order, ok := orderFrom(strings.ReplaceAll(outcome, " ", ""), modulus, base); ok {
				return factorsFrom(order, modulus, base)
			}
		}
		t.simulator.Seed = seeds.Uint64()
	}
	return "", fmt.Errorf("%d shots did not give the order", mostShots)
}

// orderFrom returns a multiple of the base's order, if 0.outcome is within a unit
// of its last digit of a fraction k/r. Its lowest terms may lack a small factor of r.
func orderFrom(outcome string, modulus, base int64) (order int64, ok bool) {
	y, _ := strconv.ParseInt(outcome, 2, 64)
	scale := int64(1) << len(outcome)
	// Euclid's remainder b is |y·q − k·scale|, for the convergent k/q.
	before, q, a, b := int64(0), int64(1), scale, y
	for b != 0 && a/b <= (modulus-1-before)/q {
		before, q, a, b = q, a/b*q+before, b, a%b
	}
	for factor := int64(1); q > 1 && b <= q && factor <= int64(len(outcome)/2) && factor*q < modulus; factor++ {
		if power(base, factor*q, modulus) == 1 {
			return factor * q, true
		}
	}
	return 0, false
}

// factorsFrom splits the modulus, given a multiple of the base's order.
func factorsFrom(order, modulus, base int64) (string, error) {
	for order%2 == 0 && power(base, order/2, modulus) == 1 {
		order /= 2
	}
	if order%2 == 0 {
		root := power(base, order/2, modulus)
		if p := gcd(root-1, modulus); p > 1 && p < modulus && p*(modulus/p) == modulus {
			return fmt.Sprintf("%d^%d = 1 gives %d = %d × %d", base, order, modulus, min(p, modulus/p), max(p, modulus/p)), nil
		}
	}
	return "", fmt.Errorf("%d^%d = 1 modulo %d, which gives no factor; unless %[3]d is a prime power, another base will", base, order, modulus)
}

// powerStates returns the basis states in which x is a power of the base, and every
// other qubit is 0. It stops at an order far beyond any that can be simulated.
func powerStates(modulus, base int64) (states []string) {
	n := bits.Len64(uint64(modulus))
	for x := int64(1); len(states) < sim.MaxList && (x != 1 || states == nil); x = x * base % modulus {
		// x is qubits 1 to n, from its most significant bit.
		states = append(states, fmt.Sprintf("%0*b", 2*n+3, bits.Reverse64(uint64(x))>>(64-n)<<1))
	}
	return states
}

// wholeState checks the arithmetic, given the amplitudes of the powers of the base.
func wholeState(amplitudes []sim.Amplitude) error {
	total := 0.0
	for _, a := range amplitudes {
		total += a.Probability
	}
	if !(total > 1-closeEnough) {
		return fmt.Errorf("the powers of the base have probability %v, not 1", total)
	}
	return nil
}

func gcd(a, b int64) int64 { return new(big.Int).GCD(nil, nil, big.NewInt(a), big.NewInt(b)).Int64() }

func power(base, exponent, modulus int64) int64 {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), big.NewInt(modulus)).Int64()
}

func modularInverse(a, modulus int64) int64 {
	return new(big.Int).ModInverse(big.NewInt(a), big.NewInt(modulus)).Int64()
}
