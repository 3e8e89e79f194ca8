package complexrat_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
)

var _ interface {
	semifield.Field[complexrat.Value]
	semifield.Negator[complexrat.Value]
	semifield.Conjugator[complexrat.Value]
	semifield.Magnitude[complexrat.Value]
	semifield.Approximator[complexrat.Value]
	semifield.Rationals[complexrat.Value]
	semifield.Roots[complexrat.Value]
	semifield.Sizer[complexrat.Value]
} = complexrat.New()

func Example() {
	f := complexrat.New()
	z, _ := f.Parse("0.6+0.8i")
	fmt.Println(f.Format(z), f.Format(f.Inv(z)), f.Format(f.AbsSquared(z)))
	// Output: (3+4i)/5 (3-4i)/5 1
}

// pair is the reference: a complex number as two big.Rats.
type pair struct{ re, im *big.Rat }

func add(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, y) }
func mul(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
func neg(x *big.Rat) *big.Rat    { return new(big.Rat).Neg(x) }

func (p pair) norm() *big.Rat { return add(mul(p.re, p.re), mul(p.im, p.im)) }

func (p pair) value(f *complexrat.Field) complexrat.Value {
	re, _ := f.FromRat(p.re)
	im, _ := f.FromRat(p.im)
	i, _ := f.RootOfUnity(big.NewRat(1, 4))
	return f.Add(re, f.Mul(im, i))
}

// is checks the number, and that it has the same form by other routes.
func (p pair) is(f *complexrat.Field, v complexrat.Value) bool {
	re, im := f.Parts(v)
	parsed, err := f.Parse(f.Format(v))
	return re.Cmp(p.re) == 0 && im.Cmp(p.im) == 0 && err == nil && f.Equal(parsed, v) &&
		f.Equal(p.value(f), v) && f.Hash(p.value(f)) == f.Hash(v)
}

func pairs() gopter.Gen {
	edges := gen.OneConstOf(int64(math.MaxInt64), int64(math.MinInt64), int64(1<<62), int64(3037000500), int64(-1<<32))
	whole := gen.OneGenOf(gen.Int64Range(-1, 1), gen.Int64Range(-12, 12), edges, gen.Int64())
	return gen.SliceOfN(4, whole).Map(func(n []int64) pair {
		fraction := func(num, den int64) *big.Rat {
			if den == 0 {
				return new(big.Rat)
			}
			return new(big.Rat).SetFrac(big.NewInt(num), big.NewInt(den))
		}
		return pair{fraction(n[0], n[1]), fraction(n[2], n[3])}
	})
}

func TestAgreesWithPairsOfRationals(t *testing.T) {
	f := complexrat.New()
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests = 1000
	properties := gopter.NewProperties(parameters)
	properties.Property("two operands", prop.ForAll(func(p, q pair) bool {
		a, b := p.value(f), q.value(f)
		return pair{add(p.re, q.re), add(p.im, q.im)}.is(f, f.Add(a, b)) &&
			pair{add(mul(p.re, q.re), neg(mul(p.im, q.im))), add(mul(p.re, q.im), mul(p.im, q.re))}.is(f, f.Mul(a, b)) &&
			p.is(f, f.Add(f.Add(a, b), f.Neg(b))) &&
			f.CompareAbs(a, b) == p.norm().Cmp(q.norm()) &&
			f.Equal(a, b) == (p.re.Cmp(q.re) == 0 && p.im.Cmp(q.im) == 0)
	}, pairs(), pairs()))
	properties.Property("one operand", prop.ForAll(func(p pair) bool {
		a := p.value(f)
		if p.norm().Sign() == 0 {
			return f.Equal(a, f.Zero()) && f.Equal(f.AbsSquared(a), a)
		}
		z, exponent := f.Approx(a)
		near := func(x float64, want *big.Rat) bool {
			y, _ := want.Float64()
			return math.Abs(math.Ldexp(x, int(exponent))-y) <= 1e-15*math.Abs(y)
		}
		size, scale := max(math.Abs(real(z)), math.Abs(imag(z))), new(big.Rat).Inv(p.norm())
		return pair{p.re, neg(p.im)}.is(f, f.Conj(a)) && pair{p.norm(), new(big.Rat)}.is(f, f.AbsSquared(a)) &&
			pair{mul(p.re, scale), neg(mul(p.im, scale))}.is(f, f.Inv(a)) && f.CompareAbs(a, f.Conj(a)) == 0 &&
			near(real(z), p.re) && near(imag(z), p.im) && 0.5 <= size && size < 1
	}, pairs()))
	properties.TestingRun(t)
}

func TestTexts(t *testing.T) {
	f := complexrat.New()
	for text, want := range map[string]string{
		"0.0": "0", "2/4": "1/2", "1/i": "-i", "0.75i": "3i/4", "1/2 + i/3": "(3+2i)/6", "(1+i)^4": "-4", "2-2i": "2-2i",
		"1e-3": "1/1000", "2^-524288": "1/2^524288", "3*2^100*i": "3·2^100·i", "zeta4^3": "-i", "ζ8^2": "i",
	} {
		value, err := f.Parse(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, f.Format(value), text)
	}
	_, err := f.Parse("1/√2")
	require.EqualError(t, err, "column 3: the field does not hold √2")
}

func TestQuarterTurns(t *testing.T) {
	f := complexrat.New()
	for quarters, want := range map[int64]string{0: "1", 1: "i", 2: "-1", 3: "-i", -1: "-i", 9: "i"} {
		root, ok := f.RootOfUnity(big.NewRat(quarters, 4))
		require.True(t, ok)
		assert.Equal(t, want, f.Format(root))
	}
	for _, order := range []int64{3, 8} {
		_, ok := f.RootOfUnity(big.NewRat(1, order))
		assert.False(t, ok)
	}
}

func TestHugeNumbers(t *testing.T) {
	f := complexrat.New()
	tiny, err := f.Parse("i/2^3000000")
	require.NoError(t, err)
	z, exponent := f.Approx(tiny)
	assert.Equal(t, 0.5i, z)
	assert.EqualValues(t, -2999999, exponent)
	assert.Greater(t, f.Bytes(tiny), 3000000/8)
	assert.Equal(t, -1, f.CompareAbs(tiny, f.One()))

	var limit *semifield.LimitError
	require.ErrorAs(t, semifield.Guard(func() { f.Mul(tiny, tiny) }), &limit)
	_, err = f.Parse("2^99999999999")
	require.ErrorAs(t, err, &limit)
}

func BenchmarkArithmetic(b *testing.B) {
	f := complexrat.New()
	x, _ := f.Parse("(3+4i)/5")
	y, _ := f.Parse("(7-2i)/15")
	for name, operation := range map[string]func(x, y complexrat.Value) complexrat.Value{
		"Add": f.Add, "Mul": f.Mul, "Inv": func(x, _ complexrat.Value) complexrat.Value { return f.Inv(x) },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				operation(x, y)
			}
		})
	}
}
