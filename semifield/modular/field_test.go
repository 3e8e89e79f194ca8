package modular_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/modular"
)

type primeField[W any] interface {
	semifield.Field[W]
	semifield.Negator[W]
	semifield.Rationals[W]
	semifield.Roots[W]
	Prime() *big.Int
	Pow(a W, e *big.Int) W
	Random(r *rand.Rand) W
	Turns(a W) (*big.Rat, bool)
}

func twoTo(n uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), n) }

// checkArithmetic compares a field with math/big, through Format and FromRat.
func checkArithmetic[W any](t *testing.T, f primeField[W]) {
	t.Helper()
	p, r := f.Prime(), rand.New(rand.NewPCG(1, 2))
	require.True(t, p.ProbablyPrime(4))
	lift := func(a W) *big.Int {
		n, ok := new(big.Int).SetString(f.Format(a), 10)
		require.True(t, ok)
		return n
	}
	same := func(want *big.Int, got W) {
		image, ok := f.FromRat(new(big.Rat).SetInt(want))
		require.True(t, ok && f.Equal(image, got) && f.Hash(image) == f.Hash(got), "%v is not %s modulo %v", want, f.Format(got), p)
		require.Zero(t, new(big.Int).Mod(new(big.Int).Sub(want, lift(got)), p).Sign())
	}
	values := []W{f.Zero(), f.One(), f.Neg(f.One()), f.Add(f.One(), f.One())}
	for range 12 {
		values = append(values, f.Random(r))
	}
	for _, a := range values {
		x := lift(a)
		same(new(big.Int).Neg(x), f.Neg(a))
		exponents := []*big.Int{big.NewInt(0), big.NewInt(5), twoTo(70), new(big.Int).Sub(p, big.NewInt(1))}
		if x.Sign() != 0 {
			same(new(big.Int).ModInverse(x, p), f.Inv(a))
			exponents = append(exponents, big.NewInt(-3), new(big.Int).Neg(twoTo(70)))
		}
		for _, e := range exponents {
			same(new(big.Int).Exp(new(big.Int).Mod(x, p), e, p), f.Pow(a, e))
		}
		for _, b := range values {
			same(new(big.Int).Add(x, lift(b)), f.Add(a, b))
			same(new(big.Int).Mul(x, lift(b)), f.Mul(a, b))
		}
	}
	_, ok := f.FromRat(new(big.Rat).SetFrac(big.NewInt(1), p))
	require.False(t, ok)
	require.Panics(t, func() { f.Inv(f.Zero()) })
}

func checkRoots[W any](t *testing.T, f primeField[W], order *big.Int) {
	t.Helper()
	zeta, ok := f.RootOfUnity(new(big.Rat).SetFrac(big.NewInt(1), order))
	require.True(t, ok)
	require.True(t, f.Equal(f.One(), f.Pow(zeta, order)))
	// Turns gives back the exponent only if ζ has exactly this order.
	for _, k := range []*big.Int{big.NewInt(0), big.NewInt(1), big.NewInt(-1), big.NewInt(360), new(big.Int).Quo(order, big.NewInt(3))} {
		root, ok := f.RootOfUnity(new(big.Rat).SetFrac(k, order))
		require.True(t, ok && f.Equal(root, f.Pow(zeta, k)))
		turns, ok := f.Turns(root)
		require.True(t, ok)
		require.Equal(t, new(big.Rat).SetFrac(new(big.Int).Mod(k, order), order).String(), turns.String())
	}
	half, ok := f.RootOfUnity(big.NewRat(1, 2))
	require.True(t, ok && f.Equal(half, f.Neg(f.One())))
	_, ok = f.RootOfUnity(big.NewRat(1, 101))
	require.False(t, ok)
	_, ok = f.Turns(f.Zero())
	require.False(t, ok)
}

func TestOneWord(t *testing.T) {
	for seed, n := range []int64{1, 2, 3, 8, 15, 360, 1 << 20, 1 << 54, 2048 * 9765625, 8 * 1000003, 4099 * 4111} {
		f, err := modular.New(big.NewInt(n), uint64(seed))
		require.NoError(t, err)
		require.Equal(t, 64, f.Prime().BitLen())
		checkArithmetic(t, f)
		checkRoots(t, f, big.NewInt(n))
	}
}

func TestEveryNarrowWidth(t *testing.T) {
	for bits := 2; bits < 64; bits++ {
		f, err := modular.NewBits(big.NewInt(1), bits, uint64(bits))
		require.NoError(t, err)
		require.Equal(t, bits, f.Prime().BitLen())
		checkArithmetic(t, f)
	}
}

func TestWide(t *testing.T) {
	for _, c := range []struct {
		order *big.Int
		bits  int
	}{
		{big.NewInt(8), 20}, {big.NewInt(8), 64}, {big.NewInt(8), 65}, {big.NewInt(105), 128}, {twoTo(202), 330},
		{new(big.Int).Exp(big.NewInt(30), big.NewInt(30), nil), 200},
	} {
		f, err := modular.NewWide(c.order, c.bits, 7)
		require.NoError(t, err)
		require.Equal(t, c.bits, f.Prime().BitLen())
		checkArithmetic(t, f)
		checkRoots(t, f, c.order)
	}
}

func TestSeedFixesThePrime(t *testing.T) {
	prime := func(seed uint64) string {
		f, err := modular.New(big.NewInt(8), seed)
		require.NoError(t, err)
		return f.Prime().String()
	}
	first := prime(1)
	require.Equal(t, first, prime(1))
	require.NotEqual(t, first, prime(2))
}

func TestTurnsGivesUpAtALargePrime(t *testing.T) {
	const large = 1<<61 - 1
	f, err := modular.NewWide(new(big.Int).Lsh(big.NewInt(large), 3), 128, 1)
	require.NoError(t, err)
	root, _ := f.RootOfUnity(big.NewRat(1, large))
	_, ok := f.Turns(root)
	require.False(t, ok)
	root, _ = f.RootOfUnity(big.NewRat(3, 8))
	turns, ok := f.Turns(root)
	require.True(t, ok)
	require.Equal(t, "3/8", turns.String())
}

func TestRefusals(t *testing.T) {
	_, err := modular.New(big.NewInt(0), 1)
	require.ErrorContains(t, err, "positive")
	_, err = modular.New(twoTo(56), 1)
	require.ErrorContains(t, err, "too few candidates")
	_, err = modular.NewBits(big.NewInt(8), 65, 1)
	require.ErrorContains(t, err, "2 to 64 bits")
	_, err = modular.NewBits(big.NewInt(8), 4, 1) // 9 is the only candidate.
	require.ErrorContains(t, err, "found no 4-bit prime")
	_, err = modular.NewWide(big.NewInt(8), modular.MaxBits+1, 1)
	require.ErrorContains(t, err, "bits")
	one := big.NewInt(1)
	hard := new(big.Int).Mul(new(big.Int).Sub(twoTo(89), one), new(big.Int).Sub(twoTo(107), one))
	_, err = modular.NewWide(hard, 300, 1)
	require.ErrorContains(t, err, "prime factors")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = modular.NewWideContext(ctx, twoTo(4096), 4200, 1)
	require.ErrorIs(t, err, context.Canceled)
}
