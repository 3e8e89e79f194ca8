package cyclotomic_test

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// requireNear checks that a is want·2^exponent.
func (f field) requireNear(a value, want complex128, exponent int64) {
	f.tb.Helper()
	z, e := f.Approx(a)
	size := max(math.Abs(real(z)), math.Abs(imag(z)))
	require.True(f.tb, 0.5 <= size && size < 1, "mantissa %v", z)
	got := z * complex(math.Exp2(float64(e-exponent)), 0)
	require.LessOrEqual(f.tb, cmplx.Abs(got-want), 4e-15*cmplx.Abs(want), "want %v, got %v", want, got)
}

func TestApproxOfMonomials(t *testing.T) {
	f := newField(t, 48)
	for k := range int64(48) {
		f.requireNear(f.zeta(big.NewInt(k)), cmplx.Rect(1, math.Pi*float64(k)/24), 0)
	}
	f.requireNear(f.parse("i/√2^2097153"), 1i/math.Sqrt2, -1048576)
	f.requireNear(f.parse("(3^5000+1)/3^5001"), 1.0/3, 0)
	z, exponent := f.Approx(f.Zero())
	assert.Zero(t, z)
	assert.Zero(t, exponent)
}

func TestApproxKeepsRealNumbersReal(t *testing.T) {
	f := newField(t, 80)
	for _, text := range []string{"1+√2", "ζ5+ζ5^4", "(ζ80+ζ80^-1-2)^9", "-3"} {
		z, _ := f.Approx(f.parse(text))
		assert.Zero(t, imag(z), text)
		z, _ = f.Approx(f.parse("i(" + text + ")"))
		assert.Zero(t, real(z), text)
	}
}

func TestApproxUnderCancellation(t *testing.T) {
	// For θ = 2π/N this small, 1 - ζ is -iθ to every digit of a float.
	for _, n := range []uint{61, 62, 200, 2050, 8192} {
		f := newBig(t, new(big.Int).Lsh(big.NewInt(3), n))
		gap := f.sub(f.One(), f.first())
		f.requireNear(gap, -2i*math.Pi/3, -int64(n))
		f.requireNear(f.sub(f.Conj(f.first()), f.One()), -2i*math.Pi/3, -int64(n))
		f.requireNear(f.AbsSquared(gap), 4*math.Pi*math.Pi/9, -2*int64(n))
		// Here the terms that cancel are far apart on the circle.
		f.requireNear(f.Add(f.parse("ζ3+ζ3^2"), f.first()), 2i*math.Pi/3, -int64(n))
	}
	for _, n := range []int64{1000, 1 << 20, 1<<31 - 1, 1 << 33} {
		f := newField(t, n)
		half := math.Pi / float64(n)
		f.requireNear(f.parse(fmt.Sprintf("(1-ζ%d)^4", n)), cmplx.Rect(math.Pow(2*math.Sin(half), 4), 4*half), 0)
	}
	// These are inverses, and only the first one cancels.
	f := newField(t, 8)
	large, exponent := f.Approx(f.parse("(√2+1)^30000"))
	f.requireNear(f.parse("(√2-1)^30000"), 1/large, -exponent)
}

func TestCompareAbs(t *testing.T) {
	f := newBig(t, new(big.Int).Lsh(big.NewInt(3), 2050))
	zeta := "ζ" + f.Order().String()
	for _, c := range []struct {
		a, b string
		want int
	}{
		{"0", "0", 0}, {"0", "2^-99999", -1}, {"-3i", "3ζ16", 0}, {"3+4i", "5", 0}, {"1+2i", "√2(1+3i)/2", 0},
		{"ζ3-ζ3^2", "1+i√2", 0}, {"√2^-2097153", "2^-1048576", -1}, {"2^1000000000000", "3", 1},
		{"1+" + zeta, "2", -1}, {"1+" + zeta + "^2", "1+" + zeta, -1}, {"1+(√2-1)^2000", "1", 1},
		{"(3^9000+1)/7^900", "3^9000/7^900", 1}, {"√2", "886731088897/627013566048", -1},
	} {
		assert.Equal(t, c.want, f.CompareAbs(f.parse(c.a), f.parse(c.b)), "%.30s against %.30s", c.a, c.b)
		assert.Equal(t, -c.want, f.CompareAbs(f.parse(c.b), f.parse(c.a)), "%.30s against %.30s", c.b, c.a)
	}
}

func TestApproxOfCoefficientsBeyondAFloat(t *testing.T) {
	f := newField(t, 8)
	mantissa, exponent := f.Approx(f.parse("2^3000+1+2^2999*i"))
	assert.Equal(t, complex(0.5, 0.25), mantissa)
	assert.Equal(t, int64(3001), exponent)
}

func TestApproxHasNoNegativeZero(t *testing.T) {
	f := newField(t, 8)
	for _, text := range []string{"-1", "i", "-i"} {
		z, _ := f.Approx(f.parse(text))
		assert.False(t, math.Signbit(real(z)) && real(z) == 0 || math.Signbit(imag(z)) && imag(z) == 0, text)
	}
}

func TestCompareAbsOfCloseValuesWhoseSquaresAreTooLarge(t *testing.T) {
	f := newField(t, 8)
	assert.Equal(t, 1, f.CompareAbs(f.parse("2^500000000000000000*(1+1e-30)"), f.parse("2^500000000000000000")))
}
