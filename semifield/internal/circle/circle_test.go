package circle

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/semifield"
)

// arccot sums Gregory's series for arctan(1/n)·2^scale.
func arccot(n int64, scale uint) *big.Int {
	sum, power := new(big.Int), new(big.Int).Lsh(big.NewInt(n), scale)
	for k := int64(1); power.Sign() != 0; k += 2 {
		power.Quo(power, big.NewInt(n*n))
		sum.Add(sum, new(big.Int).Quo(power, big.NewInt(k*(2-k%4))))
	}
	return sum
}

func TestPiAgreesWithMachin(t *testing.T) {
	for _, scale := range []uint{10, 200, 255, 256, 282, 5000} {
		want := new(big.Int).Sub(arccot(5, scale+35), arccot(239, scale+33))
		difference := want.Sub(want.Rsh(want, 32), halfPi(scale))
		assert.LessOrEqual(t, difference.CmpAbs(big.NewInt(2)), 0, scale)
	}
}

func TestKnownDigits(t *testing.T) {
	cos, sin := Radians(big.NewRat(1, 1), 140).CosSin()
	assert.Equal(t, "0.5403023058681397174009366074429766037323", cos.Text('f', 40))
	assert.Equal(t, "0.8414709848078965066525023216302989996226", sin.Text('f', 40))
}

func TestHugeAngleIsRefused(t *testing.T) {
	huge := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), maxPiBits))
	assert.ErrorContains(t, semifield.Guard(func() { Radians(huge, 53) }), "bits of π")
}
