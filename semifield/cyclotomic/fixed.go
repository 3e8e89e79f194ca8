package cyclotomic

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/wcflobdd/wcfl/semifield/internal/integer"
)

// This file evaluates sums of roots of unity to any precision.

// fixed is a complex number in fixed point: re + im·i units.
type fixed struct {
	re, im *big.Int
}

const (
	// guardBits absorb rounding. A product is off by under 2 units and squaring
	// doubles an error, so an n-th power is off by under 4n units.
	guardBits = 32
	// Newton's method takes a product for each bit of the order, so it serves
	// only short orders, but is much the faster there at high precision.
	maxNewtonBits = 32
)

// circle gives the powers of ζ to within 2^-precision each, in fixed point.
type circle struct {
	point int
	at    func(exponent integer.Int) fixed
}

// evaluate returns Σterms as sum·2^exponent, with sum off by under 2^errorBits.
// That error is about 2^-precision of the greatest term.
func (c *calculation) evaluate(terms []term, precision int) (sum fixed, exponent, errorBits int) {
	var roots circle
	if spacing := c.spacing(terms); c.turn.BitLen()-spacing.BitLen() < maxNewtonBits {
		roots = c.newtonCircle(spacing, precision)
	} else {
		roots = c.taylorCircle(precision)
	}
	longest := longestCoefficient(terms)
	dropped := max(longest-precision-guardBits, 0)
	sum = fixed{new(big.Int), new(big.Int)}
	var coefficient, product big.Int
	for _, t := range terms {
		root := roots.at(t.exponent)
		coefficient.Rsh(t.coefficient.Big(), uint(dropped))
		c.m.Spend(2 * integer.MulWork(coefficient.BitLen(), roots.point))
		sum.re.Add(sum.re, product.Mul(&coefficient, root.re))
		sum.im.Add(sum.im, product.Mul(&coefficient, root.im))
	}
	// The one spare bit covers the dropped ones.
	errorBits = longest - dropped + roots.point - precision + 1 + bits.Len(uint(len(terms)))
	return sum, dropped - roots.point, errorBits
}

// newtonCircle serves exponents below half that are multiples of spacing.
func (c *calculation) newtonCircle(spacing integer.Int, precision int) circle {
	order := c.m.Quo(c.turn, spacing)
	point := precision + order.BitLen() + guardBits
	squares := c.squares(c.firstRoot(order, precision), order.BitLen()-1, point)
	return circle{point, func(exponent integer.Int) fixed {
		return c.power(squares, c.m.Quo(exponent, spacing).Big(), point)
	}}
}

// firstRoot returns e^(2πi/order) to within 2^-precision/order, with the point
// at precision + order.BitLen() + guardBits. Each Newton step on z^order = 1
// squares the error.
func (c *calculation) firstRoot(order integer.Int, precision int) fixed {
	const seedPrecision = 40
	point := precision + order.BitLen() + guardBits
	if precision <= seedPrecision {
		return seedRoot(order, point)
	}
	rough := precision/2 + 4
	z := c.firstRoot(order, rough)
	z.re.Lsh(z.re, uint(precision-rough))
	z.im.Lsh(z.im, uint(precision-rough))
	n := order.Big()
	full := c.power(c.squares(z, n.BitLen(), point), n, point)
	step := c.mulFixed(z, fixed{new(big.Int).Sub(full.re, powerOfTwo(point)), full.im}, point)
	return fixed{z.re.Sub(z.re, step.re.Quo(step.re, n)), z.im.Sub(z.im, step.im.Quo(step.im, n))}
}

// seedRoot finds the root's offset from 1 in floats, so it keeps about 50 bits
// of that offset however small it is.
func seedRoot(order integer.Int, point int) fixed {
	toFixed := func(x float64) *big.Int {
		n, _ := big.NewFloat(math.Ldexp(x, point)).Int(nil)
		return n
	}
	angle := 2 * math.Pi / float64(word(order))
	one, halfChord := powerOfTwo(point), math.Sin(angle/2)
	return fixed{one.Sub(one, toFixed(2*halfChord*halfChord)), toFixed(math.Sin(angle))}
}

func powerOfTwo(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

// squares returns z, z², z⁴ and so on.
func (c *calculation) squares(z fixed, count, point int) []fixed {
	squares := append(make([]fixed, 0, count), z)
	for len(squares) < count {
		z = c.mulFixed(z, z, point)
		squares = append(squares, z)
	}
	return squares
}

// power returns z^n from the squares of z. The result must not be changed.
func (c *calculation) power(squares []fixed, n *big.Int, point int) fixed {
	if n.Sign() == 0 {
		return fixed{powerOfTwo(point), new(big.Int)}
	}
	top := n.BitLen() - 1
	result := squares[top]
	for i := range top {
		if n.Bit(i) != 0 {
			result = c.mulFixed(result, squares[i], point)
		}
	}
	return result
}

func (c *calculation) mulFixed(a, b fixed, point int) fixed {
	c.m.Spend(500 + 2*integer.MulWork(point, point))
	var other big.Int
	re, im := new(big.Int).Mul(a.re, b.re), new(big.Int).Mul(a.re, b.im)
	re.Sub(re, other.Mul(a.im, b.im))
	im.Add(im, other.Mul(a.im, b.re))
	return fixed{re.Rsh(re, uint(point)), im.Rsh(im, uint(point))}
}
