package logprob_test

import (
	"math/big"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/logprob"
)

func setUp(t *testing.T, bits uint) (*logprob.Field, func(string) logprob.Value) {
	f, err := logprob.New(bits)
	require.NoError(t, err)
	return f, func(text string) logprob.Value {
		a, err := f.Parse(text)
		require.NoError(t, err)
		return a
	}
}

func TestLimits(t *testing.T) {
	for _, bits := range []uint{0, logprob.MaxBits + 1} {
		_, err := logprob.New(bits)
		assert.ErrorContains(t, err, "from 2 to 16384 bits")
	}
	f, parse := setUp(t, 64)
	_, ok := f.FromRat(big.NewRat(-1, 2))
	assert.False(t, ok)
	for _, text := range []string{"-1", "e^", "exp(1", "e^1e30"} {
		_, err := f.Parse(text)
		assert.Error(t, err, text)
	}
	assert.Error(t, semifield.Guard(func() { f.AbsSquared(parse("e^-1e18")) }))
}

func TestKnownLogarithms(t *testing.T) {
	f, parse := setUp(t, 150)
	assert.Equal(t, "0.6931471805599453094172321214581765680755", f.Log(f.Add(f.One(), f.One())).Text('f', 40))
	assert.Equal(t, "-230258509.29940456840179914546843642076011", f.Log(parse("1e-100000000")).Text('f', 32))
	assert.Equal(t, "e^-0.1", f.Format(parse("exp(-1/10)")))
	assert.Equal(t, "0", f.Format(parse("e^-inf")))
	assert.True(t, f.Log(f.Zero()).IsInf())
}

func TestTinyNumbersKeepTheirPrecision(t *testing.T) {
	f, parse := setUp(t, 64)
	tiny := parse("e^-1e15")
	assert.True(t, f.Equal(parse("2"), f.Mul(f.Add(tiny, tiny), f.Inv(tiny))))
	assert.True(t, f.Equal(f.One(), f.Add(tiny, f.One())))
}

// These ratios are normal, subnormal and zero as float64s, and the sums run side
// by side at precisions that extend the library's π.
func TestWideSums(t *testing.T) {
	var group sync.WaitGroup
	for _, twos := range []uint{3, 1073, 1500} {
		f, _ := setUp(t, 2*twos+100)
		group.Go(func() {
			r := new(big.Rat).SetFrac(big.NewInt(4), new(big.Int).Lsh(big.NewInt(3), twos))
			small, _ := f.FromRat(r)
			want, _ := f.FromRat(r.Add(r, big.NewRat(1, 1)))
			miss := f.Log(f.Mul(f.Add(f.One(), small), f.Inv(want)))
			units, _ := miss.SetMantExp(miss, int(2*twos+100)).Float64()
			assert.InDelta(t, 0, units, 1, twos)
		})
	}
	group.Wait()
}
