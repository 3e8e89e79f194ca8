package complexrat

import "github.com/wcflobdd/wcfl/semifield/internal/integer"

// calculation is one operation in progress, with its count of work.
type calculation struct {
	integer.Meter
}

func whole(n integer.Int) Value {
	if n.Is(0) {
		return Value{}
	}
	return Value{re: n, den: integer.Of(1)}
}

// rootOfUnity returns ζ_order^k, for k coprime to order.
func (c *calculation) rootOfUnity(k, order integer.Int) (Value, bool) {
	n, ok := order.Int64()
	if !ok || 4%n != 0 {
		return Value{}, false
	}
	steps, _ := c.Mod(k, order).Int64()
	cosines := [...]int64{1, 0, -1, 0}
	quarters := steps * (4 / n)
	return Value{integer.Of(cosines[quarters]), integer.Of(cosines[(quarters+3)%4]), integer.Of(1)}, true
}

// lowest returns (re + im·i)/den in lowest terms, for den > 0.
func (c *calculation) lowest(re, im, den integer.Int) Value {
	if den.Is(1) {
		return Value{re, im, den}
	}
	divisor := c.GCD(c.GCD(den, re), im)
	return Value{c.Quo(re, divisor), c.Quo(im, divisor), c.Quo(den, divisor)}
}

func (c *calculation) add(a, b *Value) Value {
	switch {
	case a.isZero():
		return *b
	case b.isZero():
		return *a
	}
	shared := c.GCD(a.den, b.den)
	aRest, bRest := c.Quo(a.den, shared), c.Quo(b.den, shared)
	re := c.Add(c.Mul(a.re, bRest), c.Mul(b.re, aRest))
	im := c.Add(c.Mul(a.im, bRest), c.Mul(b.im, aRest))
	if re.Is(0) && im.Is(0) {
		return Value{}
	}
	// Only the shared part of the denominators can cancel.
	sum := c.lowest(re, im, shared)
	sum.den = c.Mul(sum.den, c.Mul(aRest, bRest))
	return sum
}

func (c *calculation) mul(a, b *Value) Value {
	switch {
	case a.isZero() || b.isZero():
		return Value{}
	case a.onAxis() || b.onAxis():
		// Cancelling crosswise is enough, and keeps each gcd to an operand's size.
		x, y := c.lowest(a.re, a.im, b.den), c.lowest(b.re, b.im, a.den)
		return c.product(&x, &y)
	}
	p := c.product(a, b)
	return c.lowest(p.re, p.im, p.den)
}

// product multiplies without cancelling.
func (c *calculation) product(a, b *Value) Value {
	return Value{
		re:  c.Sub(c.Mul(a.re, b.re), c.Mul(a.im, b.im)),
		im:  c.Add(c.Mul(a.re, b.im), c.Mul(a.im, b.re)),
		den: c.Mul(a.den, b.den),
	}
}

// norm returns re² + im².
func (c *calculation) norm(a *Value) integer.Int { return c.Add(c.Mul(a.re, a.re), c.Mul(a.im, a.im)) }

func (c *calculation) inv(a *Value) Value {
	if a.onAxis() {
		times := func(sign int) integer.Int { return c.Mul(a.den, integer.Of(int64(sign))) }
		return Value{times(a.re.Sign()), times(-a.im.Sign()), c.Add(a.re, a.im).Abs()}
	}
	return c.lowest(c.Mul(a.den, a.re), c.Mul(a.den, a.im).Neg(), c.norm(a))
}
