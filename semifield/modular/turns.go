package modular

import (
	"math"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/primes"
)

// maxLogPrimeBits bounds the primes at which a logarithm is searched for.
const maxLogPrimeBits = 32

// turns returns log_zeta(a)/order modulo p by the Pohlig–Hellman method.
func (g group) turns(p, zeta, a *big.Int) (*big.Rat, bool) {
	one := big.NewInt(1)
	if new(big.Int).Exp(a, g.order, p).Cmp(one) != 0 {
		return nil, false
	}
	total := new(big.Int)
	for _, factor := range g.factors {
		size := factor.Value()
		cofactor := new(big.Int).Quo(g.order, size)
		part := new(big.Int).Exp(a, cofactor, p)
		if part.Cmp(one) == 0 {
			continue
		}
		if factor.Prime.BitLen() > maxLogPrimeBits {
			return nil, false
		}
		base := new(big.Int).Exp(zeta, cofactor, p)
		digit := newDigitTable(p, factor.Prime, new(big.Int).Exp(zeta, new(big.Int).Quo(g.order, factor.Prime), p))
		log := digit.log(base.ModInverse(base, p), part, factor.Exponent)
		// The Chinese remainder theorem puts the parts together.
		log.Mul(log, new(big.Int).ModInverse(cofactor, size))
		total.Add(total, log.Mul(log, cofactor))
	}
	return new(big.Rat).SetFrac(total.Mod(total, g.order), g.order), true
}

// digitTable takes logarithms to a base of prime order q, by baby and giant steps.
type digitTable struct {
	p, q  *big.Int
	baby  map[string]int64
	giant *big.Int
}

func newDigitTable(p, q, base *big.Int) digitTable {
	t := digitTable{p: p, q: q, baby: map[string]int64{}}
	power := big.NewInt(1)
	for i := range int64(math.Ceil(math.Sqrt(float64(q.Int64())))) {
		t.baby[string(power.Bytes())] = i
		power.Mod(power.Mul(power, base), p)
	}
	t.giant = power.ModInverse(power, p)
	return t
}

func (t digitTable) digit(a *big.Int) *big.Int {
	a = new(big.Int).Set(a)
	for stride := int64(0); stride < t.q.Int64(); stride += int64(len(t.baby)) {
		if i, ok := t.baby[string(a.Bytes())]; ok {
			return big.NewInt(stride + i)
		}
		a.Mod(a.Mul(a, t.giant), t.p)
	}
	panic(errComposite)
}

// log returns the logarithm of a to a base of order q^digits, given the base's
// inverse. Halving the digits takes digits·log(digits) products, not digits².
func (t digitTable) log(inverse, a *big.Int, digits int) *big.Int {
	if a.BitLen() == 1 {
		return new(big.Int)
	}
	if digits == 1 {
		return t.digit(a)
	}
	power := func(x, e *big.Int) *big.Int { return new(big.Int).Exp(x, e, t.p) }
	half := digits / 2
	lowSize := primes.Power{Prime: t.q, Exponent: half}.Value()
	highSize := primes.Power{Prime: t.q, Exponent: digits - half}.Value()
	low := t.log(power(inverse, highSize), power(a, highSize), half)
	rest := power(inverse, low)
	high := t.log(power(inverse, lowSize), rest.Mod(rest.Mul(rest, a), t.p), digits-half)
	return high.Add(high.Mul(high, lowSize), low)
}
