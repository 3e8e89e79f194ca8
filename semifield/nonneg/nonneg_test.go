package nonneg_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

func Example() {
	f := nonneg.New()
	tenth, _ := f.Parse("0.1")
	fmt.Println(f.Format(f.Add(tenth, nonneg.Fraction(1, 3))))
	// Output: 13/30
}

func TestRefusesNegatives(t *testing.T) {
	_, ok := nonneg.New().FromRat(big.NewRat(-1, 2))
	assert.False(t, ok)
	_, err := nonneg.New().Parse("-0.5")
	assert.ErrorContains(t, err, "must not be negative")
}

func TestSharesNothingWithTheCaller(t *testing.T) {
	f, r := nonneg.New(), big.NewRat(2, 3)
	a, _ := f.FromRat(r)
	r.SetInt64(5)
	a.Rat().SetInt64(7)
	assert.Equal(t, "2/3", f.Format(a))
}

func TestSizeLimit(t *testing.T) {
	f := nonneg.New()
	huge, ok := f.FromRat(new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), nonneg.MaxBits-1)))
	assert.True(t, ok)
	mantissa, exponent := f.Approx(f.Inv(huge))
	assert.Equal(t, 0.5+0i, mantissa)
	assert.EqualValues(t, 2-nonneg.MaxBits, exponent)
	assert.Error(t, semifield.Guard(func() { f.Add(huge, huge) }))
}
