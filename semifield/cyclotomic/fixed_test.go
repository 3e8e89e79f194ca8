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
