package decimal_test

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/decimal"
)

func newField(t *testing.T, digits uint) *decimal.Field {
	f, err := decimal.New(digits)
	require.NoError(t, err)
	return f
}

func parse(t *testing.T, f *decimal.Field, text string) decimal.Value {
	a, err := f.Parse(text)
	require.NoError(t, err)
	return a
}

func TestPrecisionLimits(t *testing.T) {
	for _, digits := range []uint{0, decimal.MaxDigits + 1} {
		_, err := decimal.New(digits)
		assert.ErrorContains(t, err, "from 1 to 10000 digits")
	}
	f := newField(t, decimal.MaxDigits)
	assert.Positive(t, f.Epsilon())
	third := f.Inv(parse(t, f, "3+1e-90000i"))
	assert.True(t, strings.HasPrefix(f.Format(third), "0."+strings.Repeat("3", decimal.MaxDigits)+"-1.111"))
	assert.True(t, strings.HasPrefix(f.Format(f.Inv(third)), "3+1"))
}

func TestRounding(t *testing.T) {
	for _, c := range []struct {
		a, operation, b, want string
		rounded               bool
	}{
		{"0.1", "+", "0.2", "0.3", false},
		{"999", "+", "1", "1000", false},
		{"100", "+", "0.5", "100", true},
		{"101", "+", "0.5", "102", true},
		{"999", "+", "0.5", "1000", true},
		{"1", "+", "-1e-9999999", "1", true},
		{"1.25000", "*", "-8i", "-10i", false},
		{"1.11", "*", "1.11", "1.23", true},
		{"201+1e-500i", "*", "5-i", "1010-201i", true},
		{"201+1e-500i", "*", "5+i", "1000+201i", true},
		{"1", "/", "3+4i", "0.12-0.16i", false},
		{"1", "/", "-3", "-0.333", true},
		{"1", "/", "8e500000", "1.25e-500001", false},
		{"-2/3", "+", "0", "-0.667", true},
		{"1.00500000000001", "+", "0", "1.01", true},
		{"1*2^-3", "+", "0", "0.125", false},
	} {
		f := newField(t, 3)
		a, b := parse(t, f, c.a), parse(t, f, c.b)
		operation := f.Mul
		switch c.operation {
		case "+":
			operation = f.Add
		case "/":
			b = f.Inv(b)
		}
		got := operation(a, b)
		assert.Equal(t, c.want, f.Format(got), c)
		assert.Equal(t, c.rounded, f.Rounded(), c)
		assert.Equal(t, f.Hash(parse(t, f, c.want)), f.Hash(got), c)
	}
}

func TestOnlyRoundingIsReported(t *testing.T) {
	f := newField(t, 5)
	a := parse(t, f, "1.2345+6.7891i")
	f.CompareAbs(a, f.One())
	f.Approx(a)
	f.RootOfUnity(big.NewRat(3, 4))
	assert.False(t, f.Rounded())
	root, _ := f.RootOfUnity(big.NewRat(1, 3))
	assert.Equal(t, "-0.5+0.86603i", f.Format(root))
	assert.True(t, f.Rounded())
}

func TestRange(t *testing.T) {
	f := newField(t, 30)
	x := parse(t, f, "0.5")
	for range 20 {
		x = f.Mul(x, x)
	}
	mantissa, exponent := f.Approx(x)
	assert.InDelta(t, -(1 << 20), math.Log2(real(mantissa))+float64(exponent), 1e-9)

	tiny := parse(t, f, "1e-60000000")
	assert.Error(t, semifield.Guard(func() { f.Mul(tiny, tiny) }))
	assert.Error(t, semifield.Guard(func() { f.AbsSquared(f.Inv(tiny)) }))
	for _, text := range []string{"1e-100000001", "1*2^5000000"} {
		_, err := f.Parse(text)
		assert.Error(t, err, text)
	}
}
