package cyclotomic_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield/modular"
)

// sampler draws sums of roots. They come from cosets of a small subgroup, so that
// relations between roots apply however large the order is.
type sampler struct {
	field
	r *rand.Rand
	// subgroup divides the order.
	subgroup int64
}

type summand struct {
	coefficient *big.Rat
	exponent    *big.Int
}

func (s sampler) coefficient() *big.Rat {
	if s.r.IntN(8) == 0 {
		edges := []int64{math.MaxInt64, math.MinInt64, -math.MaxInt64, 1 << 62, 1<<31 - 1, 3037000500, 3}
		return big.NewRat(edges[s.r.IntN(len(edges))], edges[3+s.r.IntN(4)])
	}
	return big.NewRat([]int64{1, 1, 1, -1, -1, 2, -3}[s.r.IntN(7)], []int64{1, 1, 1, 1, 2, 3}[s.r.IntN(6)])
}

func (s sampler) summands(offsets ...*big.Int) (sum []summand) {
	step := new(big.Int).Quo(s.Order(), big.NewInt(s.subgroup))
	for range s.r.IntN(7) {
		k := new(big.Int).Mul(step, big.NewInt(s.r.Int64N(s.subgroup)))
		sum = append(sum, summand{s.coefficient(), k.Add(k, offsets[s.r.IntN(len(offsets))])})
	}
	return sum
}

func (s sampler) total(sum []summand) (v value) {
	for _, t := range sum {
		c, _ := s.FromRat(t.coefficient)
		v = s.Add(v, s.Mul(c, s.zeta(t.exponent)))
	}
	return v
}

func TestFieldLaws(t *testing.T) {
	times := func(n *big.Int, k int64) *big.Int { return new(big.Int).Mul(n, big.NewInt(k)) }
	type group struct {
		order    *big.Int
		subgroup int64
	}
	groups := []group{
		{twoTo(62), 8}, {twoTo(63), 16}, {twoTo(64), 8}, {twoTo(2050), 16}, {times(twoTo(100), 45), 60},
		{big.NewInt(2048 * 9765625), 40}, {big.NewInt(24 * 1000003), 24}, {times(big.NewInt(1<<61-1), 9), 9},
		{times(big.NewInt(614889782588491410), 53*59*4), 21}, // every prime to 59
	}
	for _, n := range []int64{1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 15, 16, 17, 24, 27, 35, 40, 64, 105, 144} {
		groups = append(groups, group{big.NewInt(n), n})
	}
	for _, g := range groups {
		t.Run(fmt.Sprintf("%.24s", g.order.String()), func(t *testing.T) {
			f := newBig(t, g.order)
			parameters := gopter.DefaultTestParametersWithSeed(1)
			parameters.MinSuccessfulTests = 20
			properties := gopter.NewProperties(parameters)
			properties.Property("laws", prop.ForAll(func(seed uint64) string {
				return brokenLaw(sampler{f, rand.New(rand.NewPCG(seed, 0)), g.subgroup})
			}, gen.UInt64()))
			properties.TestingRun(t)
		})
	}
}

func brokenLaw(f sampler) string {
	offset := randomBelow(f.r, f.Order())
	a, b, c := f.total(f.summands(offset)), f.total(f.summands(offset, new(big.Int))), f.total(f.summands(new(big.Int)))
	for law, holds := range map[string]bool{
		"a+b = b+a":         f.same(f.Add(a, b), f.Add(b, a)),
		"ab = ba":           f.same(f.Mul(a, b), f.Mul(b, a)),
		"(a+b)+c = a+(b+c)": f.same(f.Add(f.Add(a, b), c), f.Add(a, f.Add(b, c))),
		"(ab)c = a(bc)":     f.same(f.Mul(f.Mul(a, b), c), f.Mul(a, f.Mul(b, c))),
		"a(b+c) = ab+ac":    f.same(f.Mul(a, f.Add(b, c)), f.Add(f.Mul(a, b), f.Mul(a, c))),
		"a+b-a = b":         f.same(f.sub(f.Add(a, b), a), b),
		"ab/a = b":          f.Equal(a, f.Zero()) || f.same(f.Mul(f.Mul(a, b), f.Inv(a)), b),
		"conj(ab)":          f.same(f.Conj(f.Mul(a, b)), f.Mul(f.Conj(a), f.Conj(b))),
		"conj(a+b)":         f.same(f.Conj(f.Add(a, b)), f.Add(f.Conj(a), f.Conj(b))),
		"|b|² = b·conj(b)":  f.same(f.AbsSquared(b), f.Mul(b, f.Conj(b))),
		"|b| = |conj(b)|":   f.CompareAbs(b, f.Conj(b)) == 0,
		"parse(format(b))":  f.same(f.parse(f.Format(b)), b),
	} {
		if !holds {
			return fmt.Sprintf("%s fails for a = %s, b = %s, c = %s", law, f.Format(a), f.Format(b), f.Format(c))
		}
	}
	return ""
}

// Two sums of roots are one value exactly when a prime field, which knows nothing
// of reduced forms, gives them one image.
func TestEqualityAgreesWithAPrimeField(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, order := range []*big.Int{big.NewInt(210), big.NewInt(630 * 1000003), new(big.Int).Lsh(big.NewInt(525), 70)} {
		f := sampler{newBig(t, order), r, 210}
		prime, err := modular.NewWide(order, 128, 1)
		require.NoError(t, err)
		image := func(sum []summand) (v modular.WideValue) {
			for _, s := range sum {
				c, _ := prime.FromRat(s.coefficient)
				root, _ := prime.RootOfUnity(new(big.Rat).SetFrac(s.exponent, order))
				v = prime.Add(v, prime.Mul(c, root))
			}
			return v
		}
		equal := map[bool]int{}
		for range 100 {
			offset := randomBelow(r, order)
			left := f.summands(offset)
			right := append([]summand(nil), left...)
			// Add regular polygons, which sum to zero unless a corner is lost.
			for range 3 {
				sides, c := []int64{2, 3, 5, 7}[r.IntN(4)], f.coefficient()
				for corner, start := int64(0), r.Int64N(210); corner < sides; corner++ {
					k := new(big.Int).Mul(order, big.NewInt(start+corner*210/sides))
					if k.Add(k.Quo(k, big.NewInt(210)), offset); r.IntN(25) > 0 {
						right = append(right, summand{c, k})
					}
				}
			}
			r.Shuffle(len(right), func(i, j int) { right[i], right[j] = right[j], right[i] })
			want := prime.Equal(image(left), image(right))
			require.Equal(t, want, f.same(f.total(left), f.total(right)))
			equal[want]++
		}
		require.Greater(t, min(equal[true], equal[false]), 20)
	}
}

func TestEveryRootIsAMonomial(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, n := range []int64{3, 105, 1000003, 2048 * 9765625, 614889782588491410} {
		f := newField(t, n)
		for _, k := range []int64{-1, n / 2, n - n/3, n - n/5, r.Int64N(n), r.Int64N(n)} {
			root := f.zeta(big.NewInt(k))
			require.Zero(t, f.Bytes(root))
			f.requireSame(f.zeta(big.NewInt(-k)), f.Inv(root))
			f.requireSame(f.zeta(big.NewInt(k+1)), f.Mul(root, f.first()))
		}
	}
}

func TestHardInverses(t *testing.T) {
	for order, texts := range map[int64][]string{
		9:    {"1+ζ9", "1-ζ9", "1-ζ3", "2+ζ3", "ζ9+ζ9^-1"},
		97:   {"1+ζ97+3ζ97^40", "(1-ζ97)^3"},
		343:  {"1+ζ343+ζ343^2"},
		1009: {"1+ζ1009", "1-ζ1009^5", "3-2ζ1009"},
		4096: {"1+ζ4096", "√2+ζ4096^8"},
	} {
		f := newField(t, order)
		for _, text := range texts {
			a := f.parse(text)
			f.requireSame(f.One(), f.Mul(a, f.Inv(a)))
		}
	}
}

func TestMonomialsDoNotAllocate(t *testing.T) {
	f := newField(t, 16)
	a, b := f.parse("3ζ16^5/√2^2097153"), f.parse("-ζ16^7/15")
	require.Zero(t, testing.AllocsPerRun(10, func() {
		c := f.Mul(f.Inv(a), f.Conj(b))
		f.Hash(f.AbsSquared(f.Add(c, c)))
	}))
}
