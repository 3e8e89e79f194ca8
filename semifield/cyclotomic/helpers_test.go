package cyclotomic_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
)

type value = cyclotomic.Value

var _ interface {
	semifield.Field[value]
	semifield.Negator[value]
	semifield.Conjugator[value]
	semifield.Magnitude[value]
	semifield.Approximator[value]
	semifield.Rationals[value]
	semifield.Roots[value]
	semifield.Sizer[value]
} = (*cyclotomic.Field)(nil)

// field adds shorthands that fail the test on bad input.
type field struct {
	*cyclotomic.Field
	tb testing.TB
}

func twoTo(n uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), n) }

func newBig(tb testing.TB, order *big.Int) field {
	tb.Helper()
	f, err := cyclotomic.NewBig(order)
	require.NoError(tb, err)
	return field{f, tb}
}

func newField(tb testing.TB, order int64) field { return newBig(tb, big.NewInt(order)) }

func (f field) parse(text string) value {
	f.tb.Helper()
	v, err := f.Parse(text)
	require.NoError(f.tb, err, text)
	return v
}

// zeta returns ζ_N^k.
func (f field) zeta(k *big.Int) value {
	v, ok := f.RootOfUnity(new(big.Rat).SetFrac(k, f.Order()))
	require.True(f.tb, ok)
	return v
}

func (f field) first() value { return f.zeta(big.NewInt(1)) }

func (f field) sub(a, b value) value { return f.Add(a, f.Neg(b)) }

func (f field) same(a, b value) bool { return f.Equal(a, b) && f.Hash(a) == f.Hash(b) }

func (f field) requireSame(want, got value) {
	f.tb.Helper()
	if !f.same(want, got) {
		require.Failf(f.tb, "values differ", "want %.200s, got %.200s", f.Format(want), f.Format(got))
	}
}

func randomBelow(r *rand.Rand, limit *big.Int) *big.Int {
	n := new(big.Int)
	for n.BitLen() <= limit.BitLen()+8 {
		n.Add(n.Lsh(n, 32), big.NewInt(int64(r.Uint32())))
	}
	return n.Mod(n, limit)
}
