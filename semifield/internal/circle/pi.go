package circle

import "math/big"

// halfPi returns π/2·2^scale to within two units.
func halfPi(scale uint) *big.Int {
	const storedScale = 255
	if scale <= storedScale {
		stored := [...]byte{
			0xc9, 0x0f, 0xda, 0xa2, 0x21, 0x68, 0xc2, 0x34, 0xc4, 0xc6, 0x62, 0x8b, 0x80, 0xdc, 0x1c, 0xd1,
			0x29, 0x02, 0x4e, 0x08, 0x8a, 0x67, 0xcc, 0x74, 0x02, 0x0b, 0xbe, 0xa6, 0x3b, 0x13, 0x9b, 0x22,
		}
		x := new(big.Int).SetBytes(stored[:])
		return x.Rsh(x, storedScale-scale)
	}
	_, q, t := chudnovsky(0, int64(scale/47+2)) // a term gives 47 bits
	x := big.NewInt(10005)
	x.Sqrt(x.Lsh(x, 2*scale))
	x.Mul(x, q.Mul(q, big.NewInt(426880/2)))
	return x.Quo(x, t)
}

// chudnovsky sums the terms from ≤ k < to of the series for 1/π by binary splitting.
func chudnovsky(from, to int64) (p, q, t *big.Int) {
	if to-from > 1 {
		middle := (from + to) / 2
		p, q, t = chudnovsky(from, middle)
		p2, q2, t2 := chudnovsky(middle, to)
		t.Add(t.Mul(t, q2), t2.Mul(t2, p))
		return p.Mul(p, p2), q.Mul(q, q2), t
	}
	k := from
	p, q = big.NewInt(1), big.NewInt(1)
	if k > 0 {
		p.SetInt64(-(6*k - 5) * (2*k - 1) * (6*k - 1))
		q.Mul(big.NewInt(k*k*k), big.NewInt(640320*640320*640320/24))
	}
	return p, q, new(big.Int).Mul(p, big.NewInt(13591409+545140134*k))
}
