package semifield_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/bigfloat"
	"github.com/wcflobdd/wcfl/semifield/boolean"
	"github.com/wcflobdd/wcfl/semifield/decimal"
	"github.com/wcflobdd/wcfl/semifield/float"
	"github.com/wcflobdd/wcfl/semifield/logprob"
	"github.com/wcflobdd/wcfl/semifield/maxplus"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

type system[W any] interface {
	semifield.Field[W]
	semifield.Magnitude[W]
	semifield.Approximator[W]
	Parse(text string) (W, error)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func fraction(r *rand.Rand) string { return fmt.Sprintf("%d/%d", r.Intn(12), 1+r.Intn(9)) }

func signed(r *rand.Rand) string { return []string{"+", "-"}[r.Intn(2)] + fraction(r) }

func gaussian(r *rand.Rand) string {
	if r.Intn(4) == 0 {
		return signed(r)
	}
	return signed(r) + signed(r) + "*i"
}

func score(r *rand.Rand) string {
	if r.Intn(8) == 0 {
		return "-inf"
	}
	return signed(r)
}

func TestLaws(t *testing.T) {
	t.Run("float", laws(must(float.New(0)), gaussian, true))
	t.Run("tolerant float", laws(must(float.New(1e-12)), gaussian, true))
	t.Run("bigfloat 24", laws(must(bigfloat.New(24)), gaussian, true))
	t.Run("bigfloat 300", laws(must(bigfloat.New(300)), gaussian, true))
	t.Run("decimal 7", laws(must(decimal.New(7)), gaussian, true))
	t.Run("decimal 60", laws(must(decimal.New(60)), gaussian, true))
	t.Run("boolean", laws(boolean.New(), func(r *rand.Rand) string { return fmt.Sprint(r.Intn(2)) }, false))
	t.Run("nonneg", laws(nonneg.New(), fraction, false))
	t.Run("maxplus", laws(maxplus.New(), score, false))
	t.Run("logprob", laws(must(logprob.New(80)), fraction, false))
}

// laws checks a system on values from text, which stay below 20 in size if they can cancel.
func laws[W any](f system[W], text func(*rand.Rand) string, negates bool) func(*testing.T) {
	return func(t *testing.T) {
		negator, isNegator := f.(semifield.Negator[W])
		require.Equal(t, negates, isNegator)
		epsilon := 0.0
		if inexact, ok := f.(semifield.Inexact); ok {
			epsilon = inexact.Epsilon()
		}
		number := func(a W) complex128 {
			mantissa, exponent := f.Approx(a)
			return mantissa * complex(math.Ldexp(1, int(exponent)), 0)
		}
		same := func(a, b W) bool { return f.Equal(a, b) && f.Hash(a) == f.Hash(b) }
		near := func(a, b W) bool {
			switch {
			case epsilon == 0 || f.Equal(a, b):
				return f.Equal(a, b)
			case negates:
				return cmplx.Abs(number(f.Add(a, negator.Neg(b)))) <= 4000*epsilon
			}
			// Raising the ratio to the power 2^60 brings its error into a float64's view.
			ratio := f.Mul(a, f.Inv(b))
			for range 60 {
				ratio = f.Mul(ratio, ratio)
			}
			return cmplx.Abs(number(ratio)-1) <= 4*epsilon*0x1p60
		}

		parameters := gopter.DefaultTestParametersWithSeed(1)
		properties := gopter.NewProperties(parameters)
		law := func(name string, holds func(a, b, c W) bool) {
			properties.Property(name, prop.ForAll(func(seed int64) bool {
				r := rand.New(rand.NewSource(seed))
				return holds(must(f.Parse(text(r))), must(f.Parse(text(r))), must(f.Parse(text(r))))
			}, gen.Int64()))
		}
		law("identities", func(a, _, _ W) bool {
			return same(f.Add(a, f.Zero()), a) && same(f.Mul(a, f.One()), a) && same(f.Mul(a, f.Zero()), f.Zero())
		})
		law("commutative", func(a, b, _ W) bool {
			return same(f.Add(a, b), f.Add(b, a)) && same(f.Mul(a, b), f.Mul(b, a))
		})
		law("associative", func(a, b, c W) bool {
			return near(f.Add(f.Add(a, b), c), f.Add(a, f.Add(b, c))) && near(f.Mul(f.Mul(a, b), c), f.Mul(a, f.Mul(b, c)))
		})
		law("distributive", func(a, b, c W) bool { return near(f.Mul(a, f.Add(b, c)), f.Add(f.Mul(a, b), f.Mul(a, c))) })
		law("inverse", func(a, _, _ W) bool { return f.Equal(a, f.Zero()) || near(f.Mul(a, f.Inv(a)), f.One()) })
		law("text gives the value back", func(a, b, c W) bool {
			x := f.Add(f.Mul(a, b), c)
			return same(must(f.Parse(f.Format(x))), x)
		})
		law("operands do not change", func(a, b, _ W) bool {
			before := f.Format(a) + f.Format(b)
			f.Add(f.Mul(f.Add(a, b), a), f.AbsSquared(b))
			return before == f.Format(a)+f.Format(b)
		})
		law("Approx is normal and multiplicative", func(a, b, _ W) bool {
			m, _ := f.Approx(a)
			larger, want := max(math.Abs(real(m)), math.Abs(imag(m))), number(a)*number(b)
			return (f.Equal(a, f.Zero()) && m == 0 || 0.5 <= larger && larger < 1) &&
				cmplx.Abs(number(f.Mul(a, b))-want) <= (epsilon+1e-14)*cmplx.Abs(want)
		})
		law("magnitudes", func(a, b, _ W) bool {
			x, y, slack := cmplx.Abs(number(a)), cmplx.Abs(number(b)), epsilon+1e-14
			ordered := math.Abs(x-y) <= slack*x || (f.CompareAbs(a, b) < 0) == (x < y)
			return ordered && f.CompareAbs(a, a) == 0 && f.CompareAbs(a, b) == -f.CompareAbs(b, a) &&
				cmplx.Abs(number(f.AbsSquared(a))-complex(x*x, 0)) <= slack*x*x
		})
		if negates {
			conjugator := f.(semifield.Conjugator[W])
			law("negation and conjugation", func(a, _, _ W) bool {
				return same(f.Add(a, negator.Neg(a)), f.Zero()) && same(f.Mul(a, conjugator.Conj(a)), f.AbsSquared(a)) &&
					same(negator.Neg(a), f.Mul(a, negator.Neg(f.One())))
			})
		}
		properties.TestingRun(t, gopter.NewFormatedReporter(false, 100, t.Output()))

		if sizer, ok := f.(semifield.Sizer[W]); ok {
			assert.Less(t, sizer.Bytes(f.Zero()), sizer.Bytes(f.One()))
		}
		for _, bad := range []string{"", "x", "1/0", "NaN", "1e99999999999"} {
			_, err := f.Parse(bad)
			assert.Error(t, err, bad)
		}
	}
}
