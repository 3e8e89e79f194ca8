package cyclotomic_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
)

func TestOrders(t *testing.T) {
	one := big.NewInt(1)
	hard := new(big.Int).Mul(new(big.Int).Sub(twoTo(89), one), new(big.Int).Sub(twoTo(107), one))
	for order, want := range map[*big.Int]string{
		nil: "positive", big.NewInt(0): "positive", big.NewInt(-8): "positive", twoTo(1 << 16): "limit", hard: "prime factors",
	} {
		_, err := cyclotomic.NewBig(order)
		require.ErrorContains(t, err, want)
	}
	f := newField(t, 15)
	assert.Equal(t, "15", f.Order().String())
	for order, want := range map[int64]bool{1: true, 2: true, 30: true, 4: false, 9: false, 60: false} {
		_, ok := f.RootOfUnity(big.NewRat(1, order))
		assert.Equal(t, want, ok, order)
	}
}

func TestValuesDoNotShareTheirArguments(t *testing.T) {
	order := twoTo(100)
	f := newBig(t, order)
	r := new(big.Rat).SetFrac(new(big.Int).Add(twoTo(90), big.NewInt(1)), order)
	rational, _ := f.FromRat(r)
	root, _ := f.RootOfUnity(r)
	before := f.Format(rational) + f.Format(root)
	for _, n := range []*big.Int{order, f.Order(), r.Num(), r.Denom()} {
		clear(n.Bits())
	}
	assert.Equal(t, before, f.Format(rational)+f.Format(root))
}

func TestSubfieldsInvertAtAnyOrder(t *testing.T) {
	f := newBig(t, new(big.Int).Lsh(big.NewInt(15), 2048))
	for _, text := range []string{"√2", "1+2i", "1+√2", "3+ζ16+ζ16^6", "2+ζ5+iζ3"} {
		a := f.Mul(f.parse(text), f.zeta(big.NewInt(-12345)))
		f.requireSame(f.One(), f.Mul(a, f.Inv(a)))
	}
}

func TestLimits(t *testing.T) {
	refused := func(want string, arithmetic func()) {
		t.Helper()
		require.ErrorContains(t, semifield.Guard(arithmetic), want)
	}
	deep := newBig(t, twoTo(50))
	binomial := deep.Add(deep.One(), deep.first())
	refused("65536 terms", func() { deep.Inv(binomial) })
	refused("too long", func() { deep.Inv(deep.Add(binomial, deep.parse("ζ1125899906842624^77777"))) })
	refused("65536 terms", func() {
		product := deep.One()
		for k := range uint(17) {
			product = deep.Mul(product, deep.Add(deep.One(), deep.zeta(twoTo(k))))
		}
	})
	wide := newField(t, 1000003)
	refused("prime factor", func() { wide.Inv(wide.parse("1+ζ1000003+ζ1000003^5")) })

	f := newField(t, 8)
	huge := f.parse("2^500000000000000000")
	refused("2^60", func() { f.Mul(huge, huge) })
	refused("4194304 bits", func() { f.Add(huge, f.One()) })
	x, y := f.parse("3^500000+2"), f.parse("1/(5^400000+2)")
	refused("too long", func() { f.Mul(x, y) })
	f.requireSame(f.One(), f.Mul(x, f.Inv(x)))
	_, ok := f.FromRat(new(big.Rat).SetInt(twoTo(1 << 22)))
	assert.False(t, ok)
	assert.PanicsWithValue(t, "cyclotomic: inverse of zero", func() { f.Inv(f.Zero()) })
}

func TestEachLimitIsWhereItIsStated(t *testing.T) {
	f, two := newField(t, 8), big.NewInt(2)
	fits := func(arithmetic func()) bool { return semifield.Guard(arithmetic) == nil }
	top, rootTwo := f.parse("2^576460752303423488"), f.parse("√2") // √2^(2^60)
	bottom, sum := f.Inv(top), f.parse("1+2i")
	topSum := f.Mul(top, sum)
	for name, beyond := range map[string]func(){
		"monomials":            func() { f.Mul(top, rootTwo) },
		"small monomials":      func() { f.Mul(bottom, f.Inv(rootTwo)) },
		"proportional values":  func() { f.Add(top, top) },
		"a rational and a sum": func() { f.Mul(f.parse("2"), topSum) },
		"a root and a sum":     func() { f.Mul(f.parse("2i"), topSum) },
		"a sum that is √2·ζ":   func() { f.Add(top, f.Mul(top, f.parse("i"))) },
		"a square":             func() { f.AbsSquared(top) },
	} {
		assert.False(t, fits(beyond), name)
	}

	_, err := cyclotomic.NewBig(twoTo(1<<16 - 1))
	assert.NoError(t, err)
	longest := new(big.Int).Add(twoTo(1<<22-1), big.NewInt(1))
	for _, r := range []*big.Rat{new(big.Rat).SetInt(longest), new(big.Rat).SetFrac(big.NewInt(1), longest)} {
		_, ok := f.FromRat(r)
		assert.True(t, ok)
	}

	// Each factor 1 + ζ^(2^k) doubles the terms.
	doubled := func(f field, times uint, spacing *big.Int) {
		product := f.One()
		for k := range times {
			product = f.Add(product, f.Mul(product, f.zeta(new(big.Int).Lsh(spacing, k))))
		}
	}
	assert.True(t, fits(func() { doubled(newBig(t, twoTo(50)), 16, two) }))
	wide := newBig(t, twoTo(1<<14))
	assert.True(t, fits(func() { doubled(wide, 10, twoTo(1<<14-20)) }))
	assert.ErrorContains(t, semifield.Guard(func() { doubled(wide, 12, twoTo(1<<14-20)) }), "33554432 bits")
}

// Short coefficients are multiplied in machine words, so the lengths around 63 bits decide the method.
func TestProductsOfCoefficientsThatNearlyFillAWord(t *testing.T) {
	f := newField(t, 16)
	for aBits := range uint(5) {
		for bBits := range uint(5) {
			sum := func(bits uint) (terms []value) {
				for k := range int64(3) {
					c, _ := f.FromRat(new(big.Rat).SetInt(new(big.Int).Sub(twoTo(29+bits), big.NewInt(1+2*k))))
					terms = append(terms, f.Mul(c, f.zeta(big.NewInt(k))))
				}
				return terms
			}
			var a, b, want value
			for i, x := range sum(aBits) {
				a, b = f.Add(a, x), f.Add(b, sum(bBits)[i])
				for _, y := range sum(bBits) {
					want = f.Add(want, f.Mul(x, y))
				}
			}
			f.requireSame(want, f.Mul(a, b))
		}
	}
}

func TestSumsThatDifferOnlyInTheirTermsHaveOtherHashes(t *testing.T) {
	f := newField(t, 16)
	assert.NotEqual(t, f.Hash(f.parse("1+2ζ16")), f.Hash(f.parse("1+2ζ16^3")))
	assert.NotEqual(t, f.Hash(f.parse("1+2ζ16")), f.Hash(f.parse("1+3ζ16")))
}
