package maxplus_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/maxplus"
)

func Example() {
	f := maxplus.New()
	a, b := maxplus.Score(big.NewRat(-7, 2)), maxplus.Score(big.NewRat(1, 1))
	fmt.Println(f.Format(f.Add(a, b)), f.Format(f.Mul(a, b)), f.Format(f.Zero()), f.Format(f.One()))
	// Output: 1 -5/2 -∞ 0
}

func TestSharesNothingWithTheCaller(t *testing.T) {
	f, r := maxplus.New(), big.NewRat(2, 3)
	a := maxplus.Score(r)
	r.SetInt64(5)
	back, finite := a.Rat()
	assert.True(t, finite)
	back.SetInt64(7)
	assert.Equal(t, "2/3", f.Format(a))
	_, finite = f.Zero().Rat()
	assert.False(t, finite)
}

func TestApproxIsTheExponential(t *testing.T) {
	f := maxplus.New()
	mantissa, exponent := f.Approx(maxplus.Score(big.NewRat(1, 1)))
	assert.InEpsilon(t, math.E, math.Ldexp(real(mantissa), int(exponent)), 1e-15)

	// log₂ e = 1.442695040888963407 359924681001892…
	mantissa, exponent = f.Approx(maxplus.Score(big.NewRat(-1e18, 1)))
	assert.Equal(t, int64(-1442695040888963407), exponent)
	assert.InEpsilon(t, math.Exp2(-0.359924681001892), real(mantissa), 1e-14)

	assert.Error(t, semifield.Guard(func() { f.Approx(maxplus.Score(big.NewRat(1<<60, 1))) }))
}
