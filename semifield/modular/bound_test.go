package modular_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield/modular"
)

// collisions returns how often a number maps to zero over many seeds, and the
// bound on that.
func collisions(t *testing.T, order int64, bits int, height, log2Degree float64,
	number func(f *modular.Field, r *rand.Rand) modular.Value,
) (rate, bound float64) {
	t.Helper()
	const seeds = 6000
	r := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(seeds) {
		f, err := modular.NewBits(big.NewInt(order), bits, seed)
		require.NoError(t, err)
		if number(f, r) == f.Zero() {
			rate += 1.0 / seeds
		}
		bound = math.Exp2(f.Log2CollisionBound(height, log2Degree))
	}
	return rate, bound
}

func whole(f *modular.Field, n int64) modular.Value {
	v, _ := f.FromRat(big.NewRat(n, 1))
	return v
}

func TestCollisionsOfAnIntegerStayUnderTheBound(t *testing.T) {
	// The worst integer of its height is a product of primes that can be drawn.
	var factors []int64
	var height float64
	for p := int64(1<<15 + 1); len(factors) < 6; p += 8 {
		if big.NewInt(p).ProbablyPrime(0) {
			factors, height = append(factors, p), height+math.Log2(float64(p))
		}
	}
	rate, bound := collisions(t, 8, 16, height, math.Inf(-1), func(f *modular.Field, _ *rand.Rand) modular.Value {
		product := f.One()
		for _, p := range factors {
			product = f.Mul(product, whole(f, p))
		}
		return product
	})
	assert.Positive(t, rate)
	assert.Less(t, rate, bound)
	assert.Less(t, bound, 0.5)
}

func TestCollisionsOfASumOfRootsStayUnderTheBound(t *testing.T) {
	// a - ζ16 has norm a^8 + 1, which is rich in primes ≡ 1 (mod 16).
	rich := func(a int64) bool {
		norm := new(big.Int).Exp(big.NewInt(a), big.NewInt(8), nil).Int64() + 1
		for p := int64(1<<15 + 1); p < 1<<16; p += 16 {
			if norm%p == 0 && big.NewInt(p).ProbablyPrime(0) {
				return true
			}
		}
		return false
	}
	var offsets []int64
	var height float64
	for a := int64(2); len(offsets) < 8; a++ {
		if rich(a) {
			offsets, height = append(offsets, a), height+math.Log2(float64(a+1))
		}
	}
	rate, bound := collisions(t, 16, 16, height, math.Inf(-1), func(f *modular.Field, _ *rand.Rand) modular.Value {
		zeta, _ := f.RootOfUnity(big.NewRat(1, 16))
		product := f.One()
		for _, a := range offsets {
			product = f.Mul(product, f.Add(whole(f, a), f.Neg(zeta)))
		}
		return product
	})
	assert.Positive(t, rate)
	assert.Less(t, rate, bound)
	assert.Less(t, bound, 0.5)
}

func TestCollisionsOfAPolynomialStayUnderTheBound(t *testing.T) {
	// x^16 - 1 has all its 16 roots in every field, so the bound is nearly met.
	rate, bound := collisions(t, 16, 9, 0, 4, func(f *modular.Field, r *rand.Rand) modular.Value {
		return f.Add(f.Pow(f.Random(r), big.NewInt(16)), f.Neg(f.One()))
	})
	assert.Greater(t, rate, bound/2)
	assert.Less(t, rate, bound)
}

func TestEqualNumbersNeverDiffer(t *testing.T) {
	rate, _ := collisions(t, 24, 7, 0, 0, func(f *modular.Field, _ *rand.Rand) modular.Value {
		root := func(k int64) modular.Value { v, _ := f.RootOfUnity(big.NewRat(k, 24)); return v }
		rootTwo, rootThree := f.Add(root(3), root(-3)), f.Add(root(2), root(-2))
		// 4·cos(π/12) = √2·(√3 + 1)
		return f.Add(f.Mul(whole(f, -2), f.Add(root(1), root(-1))), f.Mul(rootTwo, f.Add(rootThree, f.One())))
	})
	assert.InDelta(t, 1, rate, 1e-9)
}

func TestBoundFollowsItsFormula(t *testing.T) {
	none := math.Inf(-1)
	f, err := modular.New(big.NewInt(8), 1)
	require.NoError(t, err)
	// T = 2^10 and K = 2^60.
	assert.InDelta(t, 10+7-60, f.Log2CollisionBound(63*128, none), 1e-6)
	assert.InDelta(t, 20-63, f.Log2CollisionBound(0, 20), 1e-6)
	assert.InDelta(t, -42, f.Log2CollisionBound(63*128, 20), 1e-6)
	assert.Equal(t, none, f.Log2CollisionBound(0, none))
	for _, height := range []float64{1e30, math.Inf(1), math.NaN()} {
		assert.Zero(t, f.Log2CollisionBound(height, none))
	}

	// Only the chance of a composite is left: T = 2^12, and 64 rounds.
	wide, err := modular.NewWide(big.NewInt(8), 256, 1)
	require.NoError(t, err)
	assert.InDelta(t, 12-128, wide.Log2CollisionBound(1, none), 1e-6)
}

func TestBitsForMeetsItsTarget(t *testing.T) {
	none := math.Inf(-1)
	assert.Equal(t, 64, modular.BitsFor(big.NewInt(8), 100, none, -40))
	for _, c := range []struct {
		order                      *big.Int
		height, log2Degree, target float64
	}{
		{big.NewInt(8), 1e6, none, -40}, {big.NewInt(15), 1e3, 100, -40}, {twoTo(51), 1e3, none, -40},
		{twoTo(202), 1e4, 10, -40}, {big.NewInt(8), 10, none, -100},
	} {
		bits := modular.BitsFor(c.order, c.height, c.log2Degree, c.target)
		for width, meets := range map[int]bool{bits: true, bits - 1: false} {
			f, err := modular.NewWide(c.order, width, 1)
			require.NoError(t, err)
			assert.Equal(t, meets, f.Log2CollisionBound(c.height, c.log2Degree) <= c.target, "%v at %d bits", c, width)
		}
	}
	assert.Greater(t, modular.BitsFor(big.NewInt(8), 10, none, -1000), modular.MaxBits)
	assert.Greater(t, modular.BitsFor(twoTo(9000), 10, none, -40), modular.MaxBits)
	assert.Less(t, modular.BitsFor(twoTo(4096), 1e6, none, -40), 4200)
}
