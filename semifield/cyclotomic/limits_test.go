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
