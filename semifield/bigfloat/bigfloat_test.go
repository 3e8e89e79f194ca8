package bigfloat_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/bigfloat"
)

func setUp(t *testing.T, bits uint) (*bigfloat.Field, func(string) bigfloat.Value) {
	f, err := bigfloat.New(bits)
	require.NoError(t, err)
	return f, func(text string) bigfloat.Value {
		a, err := f.Parse(text)
		require.NoError(t, err)
		return a
	}
}

func TestPrecisionLimits(t *testing.T) {
	for _, bits := range []uint{0, 1, bigfloat.MaxBits + 1} {
		_, err := bigfloat.New(bits)
		assert.ErrorContains(t, err, "from 2 to 65536 bits")
	}
	f, _ := setUp(t, bigfloat.MaxBits)
	assert.Positive(t, f.Epsilon())
}

func TestProductsRoundOnce(t *testing.T) {
	f, parse := setUp(t, 4)
	realPart := func(a, b string) float64 {
		re, _ := f.Mul(parse(a), parse(b)).Parts()
		x, _ := re.Float64()
		return x
	}
	assert.Equal(t, 1.0, realPart("13+12i", "13+14i"), "169 − 168")
	// 21 is half way from 20 to 22, so the far smaller term decides.
	assert.Equal(t, 20.0, realPart("3+1e-9000000i", "7+i"))
	assert.Equal(t, 22.0, realPart("3+1e-9000000i", "7-i"))
}

func TestRootOfTwo(t *testing.T) {
	f, _ := setUp(t, 3000)
	root, _ := f.RootOfUnity(big.NewRat(1, 8))
	re, im := root.Parts()
	want := new(big.Float).SetPrec(3100).Sqrt(big.NewFloat(0.5)).SetPrec(3000)
	assert.Zero(t, want.Cmp(re))
	assert.Zero(t, want.Cmp(im))
}

func TestExtremes(t *testing.T) {
	f, parse := setUp(t, 100)
	for _, text := range []string{"1+1e-100000000i", "(1/3-i)*2^-1048576", "7*2^536870000"} {
		a := parse(text)
		assert.True(t, f.Equal(a, parse(f.Format(a))), text)
	}
	tiny := parse("1*2^-500000000")
	assert.True(t, f.Equal(f.One(), f.Add(tiny, f.One())))
	assert.True(t, f.Equal(f.One(), f.Mul(tiny, f.Inv(tiny))))
	assert.Error(t, semifield.Guard(func() { f.Mul(tiny, tiny) }))
	assert.Error(t, semifield.Guard(func() { f.AbsSquared(f.Inv(tiny)) }))
	for _, text := range []string{"1e-200000000", "1*2^-9000000000"} {
		_, err := f.Parse(text)
		assert.ErrorContains(t, err, "number size limit")
	}
}
