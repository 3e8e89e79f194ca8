package modular

import "math/bits"

// montgomery is arithmetic modulo an odd word p, on numbers scaled by R = 2^64.
type montgomery struct {
	p        uint64
	pInverse uint64 // modulo R
	one      Value  // R mod p
	rSquared Value
}

func newMontgomery(p uint64) montgomery {
	m := montgomery{p: p, pInverse: p, one: Value(-p % p)}
	for range 5 { // Newton's step doubles the three bits that are right at first.
		m.pInverse *= 2 - p*m.pInverse
	}
	m.rSquared = Value(bits.Rem64(uint64(m.one), 0, p))
	return m
}

func (m *montgomery) sub(a, b uint64) Value {
	difference, borrow := bits.Sub64(a, b, 0)
	return Value(difference + m.p&-borrow)
}

func (m *montgomery) mul(a, b Value) Value {
	high, low := bits.Mul64(uint64(a), uint64(b))
	excess, _ := bits.Mul64(low*m.pInverse, m.p)
	return m.sub(high, excess)
}

func (m *montgomery) fromResidue(n uint64) Value { return m.mul(Value(n), m.rSquared) }

func (m *montgomery) residue(a Value) uint64 { return uint64(m.mul(a, 1)) }

func (m *montgomery) pow(a Value, e uint64) Value {
	result := m.one
	for ; e != 0; e >>= 1 {
		if e&1 != 0 {
			result = m.mul(result, a)
		}
		a = m.mul(a, a)
	}
	return result
}

// almostInverse returns s and k ≤ 128 with a·s ≡ 2^k (mod p), by Kaliski's
// binary method. It is written so that the loop has no unpredictable branch.
func (m *montgomery) almostInverse(a uint64) (s uint64, k int) {
	k = bits.TrailingZeros64(a)
	u, v, r := m.p, a>>k, uint64(0)
	s = 1
	var flipped uint64
	for u != v {
		gap, borrow := bits.Sub64(v, u, 0)
		swap := -borrow
		shift := bits.TrailingZeros64(gap)
		u += gap & swap
		v = ((gap ^ swap) - swap) >> (shift & 63)
		r, s = (r^(r^s)&swap)<<(shift&63), r+s
		flipped ^= swap
		k += shift
	}
	if flipped != 0 {
		s = m.p - s
	}
	return s, k
}

// isPrime is exact for every odd word p ≥ 3: no composite below 2^64 passes the
// Miller–Rabin test on Sinclair's seven bases.
func isPrime(p uint64) bool {
	for _, q := range [...]uint64{3, 5, 7, 11, 13, 17, 19, 23} {
		if p%q == 0 {
			return p == q
		}
	}
	m := newMontgomery(p)
	twos := bits.TrailingZeros64(p - 1)
	minusOne := m.sub(0, uint64(m.one))
	for _, base := range [...]uint64{2, 325, 9375, 28178, 450775, 9780504, 1795265022} {
		x := m.pow(m.fromResidue(base), (p-1)>>twos)
		if x == 0 || x == m.one {
			continue
		}
		for i := 1; i < twos && x != minusOne; i++ {
			x = m.mul(x, x)
		}
		if x != minusOne {
			return false
		}
	}
	return true
}
