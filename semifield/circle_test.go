package semifield_test

import (
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/bigfloat"
	"github.com/wcflobdd/wcfl/semifield/decimal"
	"github.com/wcflobdd/wcfl/semifield/float"
)

type roundSystem[W any] interface {
	system[W]
	semifield.Negator[W]
	semifield.Roots[W]
	semifield.Circle[W]
	semifield.Rationals[W]
	semifield.Inexact
}

func TestUnitCircle(t *testing.T) {
	t.Run("float", unitCircle(must(float.New(0))))
	t.Run("bigfloat", unitCircle(must(bigfloat.New(700))))
	t.Run("decimal", unitCircle(must(decimal.New(40))))
}

func unitCircle[W any](f roundSystem[W]) func(*testing.T) {
	return func(t *testing.T) {
		root := func(turns *big.Rat) W {
			a, ok := f.RootOfUnity(turns)
			assert.True(t, ok)
			return a
		}
		number := func(a W) complex128 {
			mantissa, exponent := f.Approx(a)
			return mantissa * complex(math.Ldexp(1, int(exponent)), 0)
		}
		for quarters := range int64(12) {
			assert.Equal(t, []string{"1", "i", "-1", "-i"}[quarters%4], f.Format(root(big.NewRat(quarters-4, 4))))
		}
		assert.Equal(t, "1", f.Format(f.Cis(new(big.Rat))))
		assert.Equal(t, 0.5, imag(number(root(big.NewRat(1, 12)))))
		assert.Equal(t, complex(-1/math.Sqrt2, 1/math.Sqrt2), number(root(big.NewRat(3, 8))))

		for k := int64(-40); k <= 40; k++ {
			assert.InDelta(t, 0, cmplx.Abs(number(root(big.NewRat(k, 37)))-cmplx.Rect(1, 2*math.Pi*float64(k)/37)), 2e-15)
			assert.InDelta(t, 0, cmplx.Abs(number(f.Cis(big.NewRat(k, 4)))-cmplx.Rect(1, float64(k)/4)), 1e-15)
		}

		// The seventh roots sum to zero at the system's own precision.
		sum := f.Zero()
		for k := range int64(7) {
			sum = f.Add(sum, root(big.NewRat(k, 7)))
		}
		assert.LessOrEqual(t, cmplx.Abs(number(sum)), 8*f.Epsilon())

		tiny := new(big.Rat).SetFloat64(0x1p-200)
		assert.InEpsilon(t, 2*math.Pi*0x1p-200, imag(number(root(tiny))), 1e-15)
		assert.InEpsilon(t, -2*math.Pi*0x1p-200, real(number(root(new(big.Rat).Add(tiny, big.NewRat(1, 4))))), 1e-15)
		assert.InEpsilon(t, 2*math.Pi*0x1p-200, imag(number(root(new(big.Rat).Sub(big.NewRat(1, 2), tiny)))), 1e-15)
		assert.InEpsilon(t, 0x1p-200, imag(number(f.Cis(tiny))), 1e-15)

		pi50, _ := new(big.Rat).SetString("3.14159265358979323846264338327950288419716939937510")
		assert.InEpsilon(t, 5.8209749445923078164e-51, imag(number(f.Cis(pi50))), 1e-15)
		assert.InEpsilon(t, -0.8522008497671888, imag(number(f.Cis(new(big.Rat).SetFloat64(1e22)))), 1e-15)
	}
}
