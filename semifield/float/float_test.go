package float_test

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield/float"
)

func newField(t testing.TB, tolerance float64) *float.Field {
	f, err := float.New(tolerance)
	require.NoError(t, err)
	return f
}

func check(t *testing.T, holds func(r *rand.Rand) bool) {
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests = 5000
	result := prop.ForAll(func(seed uint64) bool { return holds(rand.New(rand.NewPCG(seed, 0))) }, gen.UInt64()).Check(parameters)
	assert.True(t, result.Passed(), "%v %v", result.Args, result.Error)
}

func TestToleranceLimits(t *testing.T) {
	for _, tolerance := range []float64{-1e-9, 0.2, 1e-200, math.NaN(), math.Inf(1)} {
		_, err := float.New(tolerance)
		assert.ErrorContains(t, err, "tolerance must be")
	}
}

func TestToleranceZeroIsIEEE(t *testing.T) {
	f := newField(t, 0)
	check(t, func(r *rand.Rand) bool {
		spread := []int{1, 60, 400}[r.IntN(3)]
		part := func() float64 { return math.Ldexp(r.NormFloat64(), r.IntN(spread)-spread/2) }
		x, y := complex(part(), part()), complex(part(), part())
		a, b := float.FromComplex(x), float.FromComplex(y)
		product := complex(float64(real(x)*real(y))-float64(imag(x)*imag(y)), float64(real(x)*imag(y))+float64(imag(x)*real(y)))
		return f.Add(a, b).Complex() == x+y && f.Mul(a, b).Complex() == product && f.Inv(a).Complex() == 1/x
	})
}

func TestNegativeZeroIsZero(t *testing.T) {
	f := newField(t, 0)
	minusOne := float.FromComplex(-1)
	for _, one := range []float.Value{
		float.FromComplex(complex(1, math.Copysign(0, -1))), f.Conj(f.One()), f.Neg(minusOne), f.Mul(minusOne, minusOne), f.Neg(f.Inv(minusOne)),
	} {
		assert.Equal(t, f.Hash(f.One()), f.Hash(one))
		assert.Equal(t, "1", f.Format(one))
	}
	assert.Equal(t, f.Hash(f.Zero()), f.Hash(f.Neg(f.Zero())))
}

func TestNonFiniteInput(t *testing.T) {
	assert.Equal(t, 2i, float.FromComplex(complex(math.NaN(), 2)).Complex())
	assert.Equal(t, complex(-math.MaxFloat64, 0), float.FromComplex(complex(math.Inf(-1), 0)).Complex())
}

func TestRangeBeyondFloat64(t *testing.T) {
	f := newField(t, 1e-12)
	x := float.FromComplex(1 / math.Sqrt2)
	for range 21 {
		x = f.Mul(x, x)
	}
	mantissa, exponent := f.Approx(x)
	assert.InDelta(t, -(1 << 20), math.Log2(real(mantissa))+float64(exponent), 1e-8)
	assert.False(t, f.Equal(x, f.Zero()))
	assert.Equal(t, f.One(), f.Add(x, f.One()))
	assert.Equal(t, 1, f.CompareAbs(x, f.Zero()))
	assert.Equal(t, -1, f.CompareAbs(x, f.One()))
	assert.Zero(t, x.Complex())
	assert.True(t, cmplx.IsInf(f.Inv(x).Complex()))

	huge, _ := f.FromRat(new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(3), 5000)))
	assert.Equal(t, "1.5*2^5001", f.Format(huge))
	_, err := f.Parse("4*2^1152921504606846976")
	assert.ErrorContains(t, err, "number size limit")
}

func TestTextOfAnyBits(t *testing.T) {
	f := newField(t, 0)
	check(t, func(r *rand.Rand) bool {
		part := func() float64 { return math.Float64frombits(r.Uint64() >> []int{0, 0, 12, 60, 64}[r.IntN(5)]) }
		a := float.FromComplex(complex(part(), part()))
		back, err := f.Parse(f.Format(a))
		return err == nil && back == a
	})
}

func TestCancellation(t *testing.T) {
	exact, tolerant := newField(t, 0), newField(t, 1e-12)
	a, b := float.FromComplex(1e-200), float.FromComplex(-1.0000000000001e-200)
	assert.NotZero(t, exact.Add(a, b))
	assert.Zero(t, tolerant.Add(a, b))
	assert.NotZero(t, tolerant.Add(a, float.FromComplex(-1.00000000001e-200)))
}

// edge bisects from x to y for a point at which the bucket changes.
func edge(f *float.Field, x, y complex128) complex128 {
	for range 60 {
		if middle := (x + y) / 2; f.Hash(float.FromComplex(middle)) == f.Hash(float.FromComplex(x)) {
			x = middle
		} else {
			y = middle
		}
	}
	return x
}

func TestEqualValuesAreInListedBuckets(t *testing.T) {
	for _, tolerance := range []float64{1e-15, 1e-12, 1e-6, 1e-3, float.MaxTolerance} {
		f, crossings := newField(t, tolerance), 0
		check(t, func(r *rand.Rand) bool {
			// The larger part is often at the end of an exponent's or an octave's range.
			larger := []float64{1, 0.5, 0.8371, 0.5 + r.Float64()/2}[r.IntN(4)]
			x := complex(larger, larger*(2*r.Float64()-1))
			for _, direction := range []complex128{1, 1i} {
				if r.IntN(2) == 0 {
					x = edge(f, x, x+direction*complex(min(1000*tolerance, 0.3), 0))
				}
			}
			x *= []complex128{1, -1, 1i, -1i, 0x1p-300, 1}[r.IntN(6)]
			step := func() complex128 { return 1 + cmplx.Rect(1.15*tolerance*r.Float64(), 7*r.Float64()) }
			x *= step()
			a, b := float.FromComplex(x), float.FromComplex(x*step())
			if !f.Equal(a, b) || f.Hash(a) == f.Hash(b) {
				return f.Equal(a, b) == f.Equal(b, a)
			}
			crossings++
			return slices.Contains(f.Neighbours(nil, a), f.Hash(b)) && slices.Contains(f.Neighbours(nil, b), f.Hash(a)) &&
				!slices.Contains(f.Neighbours(nil, a), f.Hash(a))
		})
		assert.Greater(t, crossings, 300, tolerance)
	}
}

func TestCommonValuesHaveNoNeighbours(t *testing.T) {
	for _, tolerance := range []float64{0, 1e-14, 1e-13, 1e-12, 1e-10, 1e-9, 1e-6} {
		f := newField(t, tolerance)
		for _, z := range []complex128{0, 1, -1, 1i, 0.5, 0.75, 0.5 - 0.5i, 1 / math.Sqrt2, (1 + 1i) / math.Sqrt2} {
			assert.Empty(t, f.Neighbours(nil, float.FromComplex(z)), "%v at %v", z, tolerance)
		}
	}
}

func BenchmarkArithmetic(b *testing.B) {
	f := newField(b, 1e-12)
	x, y := float.FromComplex(0.3+0.7i), float.FromComplex(-1.9+0.2i)
	turns, buckets := big.NewRat(5, 1024), make([]uint64, 0, 8)
	for name, operation := range map[string]func(){
		"Add":         func() { f.Add(x, y) },
		"Mul":         func() { f.Mul(x, y) },
		"Inv":         func() { f.Inv(x) },
		"Buckets":     func() { buckets = f.Neighbours(append(buckets[:0], f.Hash(x)), x) },
		"RootOfUnity": func() { f.RootOfUnity(turns) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				operation()
			}
		})
	}
}
