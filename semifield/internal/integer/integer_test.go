package integer_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

// edges lie on both sides of every point where a word overflows.
func edges() (numbers []*big.Int) {
	for _, power := range []uint{0, 2, 31, 32, 62, 63, 64, 126, 200} {
		for offset := int64(-1); offset <= 1; offset++ {
			n := new(big.Int).Lsh(big.NewInt(1), power)
			n.Add(n, big.NewInt(offset))
			numbers = append(numbers, n, new(big.Int).Neg(n))
		}
	}
	// These two are the neighbours of √(2^63).
	return append(numbers, big.NewInt(3037000499), big.NewInt(3037000500), new(big.Int).Lsh(big.NewInt(15), 70))
}

func TestAgreesWithMathBig(t *testing.T) {
	var m integer.Meter
	for _, x := range edges() {
		for _, y := range edges() {
			a, b := integer.Copy(x), integer.Copy(y)
			same := func(name string, want *big.Int, got integer.Int) {
				ok := want.Cmp(got.Big()) == 0 && got.Equal(integer.Copy(want)) && got.Hash(1) == integer.Copy(want).Hash(1) &&
					got.Sign() == want.Sign() && got.BitLen() == want.BitLen()
				require.True(t, ok, "%s of %v and %v is %v, not %v", name, x, y, want, got.Big())
			}
			same("Add", new(big.Int).Add(x, y), m.Add(a, b))
			same("Sub", new(big.Int).Sub(x, y), m.Sub(a, b))
			same("Mul", new(big.Int).Mul(x, y), m.Mul(a, b))
			same("GCD", new(big.Int).GCD(nil, nil, x, y), m.GCD(a, b))
			same("Abs", new(big.Int).Abs(x), a.Abs())
			same("Lsh", new(big.Int).Lsh(x, uint(y.BitLen())), m.Lsh(a, int64(y.BitLen())))
			same("Rsh", x, m.Rsh(m.Lsh(a, int64(y.BitLen())), y.BitLen()))
			if y.Sign() > 0 {
				quotient, remainder := m.DivMod(a, b)
				same("Div", new(big.Int).Div(x, y), quotient)
				same("Mod", new(big.Int).Mod(x, y), remainder)
				same("Quo", x, m.Quo(m.Mul(a, b), b))
				sum, wrapped := m.AddMod(remainder, m.Sub(b, integer.Of(1)), b)
				same("AddMod", new(big.Int).Mod(new(big.Int).Sub(x, big.NewInt(1)), y), sum)
				require.Equal(t, !remainder.Is(0), wrapped)
			}
			require.Equal(t, x.Cmp(y), a.Cmp(b))
			require.Equal(t, x.Cmp(y) == 0, a.Equal(b))
		}
		want, _ := x.Float64()
		require.InDelta(t, want, math.Ldexp(integer.Copy(x).Frexp()), math.Abs(want)*0x1p-52)
	}
}

func TestMeterRefuses(t *testing.T) {
	var m integer.Meter
	longest := m.Lsh(integer.Of(1), integer.MaxBits-1)
	require.ErrorContains(t, semifield.Guard(func() { m.Add(longest, longest) }), "bits")
	require.ErrorContains(t, semifield.Guard(func() { m.Mul(longest, integer.Of(3)) }), "bits")
	require.ErrorContains(t, semifield.Guard(func() { m.Require(integer.MaxWork) }), "too long")
}
