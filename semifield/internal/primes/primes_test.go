package primes_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield/internal/primes"
)

func TestFactor(t *testing.T) {
	product := func(factors ...int64) *big.Int {
		n := big.NewInt(1)
		for _, factor := range factors {
			n.Mul(n, big.NewInt(factor))
		}
		return n
	}
	numbers := []*big.Int{
		product(4093, 4093), product(4099, 4099), product(4099, 4099, 4099), product(4099, 4111, 4127), product(1<<61-1, 1<<61-1),
		product(8, 1000003, 1000033), product(1000003, 1000003, 1000003, 9), product(1<<31-1, 1<<61-1, 360),
		new(big.Int).Exp(big.NewInt(30), big.NewInt(900), nil),
	}
	for n := range int64(1000) {
		numbers = append(numbers, big.NewInt(n+1), big.NewInt(1<<26+n))
	}
	for _, n := range numbers {
		powers, err := primes.Factor(n)
		require.NoError(t, err, n)
		whole, last := big.NewInt(1), big.NewInt(1)
		for _, power := range powers {
			require.True(t, power.Prime.ProbablyPrime(0) && power.Prime.Cmp(last) > 0 && power.Exponent > 0, "%v: %v", n, powers)
			whole, last = whole.Mul(whole, power.Value()), power.Prime
		}
		require.Zero(t, n.Cmp(whole), n)
	}
	_, err := primes.Factor(product(1<<61-1, 1<<62-57))
	require.ErrorIs(t, err, primes.ErrHard)
}

func TestOddBelow(t *testing.T) {
	require.Equal(t, []uint32{3, 5, 7, 11, 13, 17, 19, 23}, primes.OddBelow(29))
}
