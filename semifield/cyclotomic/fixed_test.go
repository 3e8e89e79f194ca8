package cyclotomic

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

// CompareAbs is exact only if roots are as precise as they claim. Newton's method
// and the series share no step but the product, so each checks the other.
func TestCirclesKeepTheirPrecision(t *testing.T) {
	for _, order := range []int{4, 6, 8, 14, 360, 1 << 20, 1<<31 - 2} {
		f, err := New(order)
		require.NoError(t, err)
		for _, precision := range []int{128, 256, 2048} {
			c := f.begin()
			newton, taylor := c.newtonCircle(integer.Of(1), precision), c.taylorCircle(precision)
			for _, k := range []int{0, 1, order / 3, order/2 - 1} {
				x, y := newton.at(integer.Of(int64(k))), taylor.at(integer.Of(int64(k)))
				for _, parts := range [][2]*big.Int{{x.re, y.re}, {x.im, y.im}} {
					gap := new(big.Int).Lsh(parts[0], uint(taylor.point))
					gap.Sub(gap, new(big.Int).Lsh(parts[1], uint(newton.point)))
					require.Less(t, gap.BitLen(), newton.point+taylor.point-precision-2, "ζ%d^%d to %d bits", order, k, precision)
				}
			}
		}
	}
}

// The same sum at a far higher precision stands for the true one.
func TestEvaluateKeepsToItsErrorBound(t *testing.T) {
	f, err := New(360)
	require.NoError(t, err)
	for _, length := range []uint{10, 1000} {
		var terms []term
		for k := range int64(40) {
			coefficient := new(big.Int).Lsh(big.NewInt(1), length)
			terms = append(terms, term{integer.Of(k), integer.Own(coefficient.Sub(coefficient, big.NewInt(k+1)))})
		}
		const precision = 128
		sum, exponent, errorBits := f.begin().evaluate(terms, precision)
		fine, fineExponent, _ := f.begin().evaluate(terms, 4096)
		gap := fine.re.Sub(fine.re.Rsh(fine.re, uint(exponent-fineExponent)), sum.re)
		require.LessOrEqual(t, gap.BitLen(), errorBits)
		// The bound is the precision of the greatest term, a bit for what is dropped, and six for the 40 terms.
		require.Equal(t, int(length)-precision+1+6, errorBits+exponent)
	}
}
