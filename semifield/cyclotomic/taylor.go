package cyclotomic

import (
	"math"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

// taylorCircle serves any exponent below half. It halves the angle until the
// series for e^(ix) is short, and squares the result back. The series is off by a
// few units a term, which the guard bits absorb, and each squaring doubles that.
func (c *calculation) taylorCircle(precision int) circle {
	smallness := int(math.Sqrt(float64(precision))) / 2
	point := precision + smallness + 2 + guardBits
	pi := c.pi(point)
	return circle{point, func(exponent integer.Int) fixed {
		quotient, _ := c.m.DivMod(c.m.Mul(pi, exponent), c.half)
		halvings := max(quotient.BitLen()-point+smallness, 0)
		z := c.series(new(big.Int).Rsh(quotient.Big(), uint(halvings)), point)
		for range halvings {
			z = c.mulFixed(z, z, point)
		}
		return z
	}}
}

// series returns e^(i·angle), for an angle in [0, 1/2).
func (c *calculation) series(angle *big.Int, point int) fixed {
	z := fixed{new(big.Int), new(big.Int)}
	var product, divisor big.Int
	for k, size := int64(0), powerOfTwo(point); size.Sign() != 0; k++ {
		c.m.Spend(100 + int64(point)/4 + integer.MulWork(size.BitLen(), angle.BitLen()))
		part := [...]*big.Int{z.re, z.im}[k%2]
		if k%4 < 2 {
			part.Add(part, size)
		} else {
			part.Sub(part, size)
		}
		size.Quo(product.Rsh(product.Mul(size, angle), uint(point)), divisor.SetInt64(k+1))
	}
	return z
}

// pi returns π to within 2 units, as 16·arctan(1/5) - 4·arctan(1/239).
func (c *calculation) pi(point int) integer.Int {
	c.m.Spend(int64(point) * int64(30+point/64))
	sum := new(big.Int)
	var part, divisor big.Int
	for _, arctan := range [...]struct{ weight, n int64 }{{16, 5}, {-4, 239}} {
		power := big.NewInt(arctan.weight)
		power.Quo(power.Lsh(power, uint(point+guardBits)), divisor.SetInt64(arctan.n))
		for k := int64(1); power.Sign() != 0; k += 2 {
			sum.Add(sum, part.Quo(power, divisor.SetInt64(k)))
			power.Quo(power, divisor.SetInt64(-arctan.n*arctan.n))
		}
	}
	return integer.Own(sum.Rsh(sum, guardBits))
}
