package integer

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/wcflobdd/wcfl/semifield"
)

const (
	// MaxBits bounds the length of an integer.
	MaxBits = 1 << 22
	// MaxWork bounds the cost of one operation, in steps of about a nanosecond.
	MaxWork = 1 << 28

	// allocation is the cost of making a big.Int, whatever its length.
	allocation = 120
)

// Meter does arithmetic and counts its cost. It panics with a
// [semifield.LimitError] before a step that would pass [MaxWork] or [MaxBits].
// The count depends on the operands alone, so a refusal is reproducible.
type Meter struct {
	spent int64
}

// Refuse panics with a [semifield.LimitError].
func Refuse(reason string) { panic(&semifield.LimitError{Reason: reason}) }

// Spend counts work that is about to be done.
func (m *Meter) Spend(work int64) {
	if m.spent += work; m.spent > MaxWork {
		Refuse("one exact operation would take too long")
	}
}

// Require refuses now if the given work, to be counted later, will not fit.
func (m *Meter) Require(work int64) {
	m.Spend(work)
	m.Allow(work)
}

// Allow raises the limit on work.
func (m *Meter) Allow(work int64) { m.spent -= work }

// CheckBits refuses an integer of the given length if it is too long.
func CheckBits(length int64) {
	if length > MaxBits {
		Refuse(fmt.Sprintf("an exact integer would have more than %d bits", MaxBits))
	}
}

// MulWork is the cost of multiplying integers of the given lengths in bits.
func MulWork(aBits, bBits int) int64 {
	const karatsubaWords = 40
	a, b := int64(aBits/64+1), int64(bBits/64+1)
	work := a * b
	for n := min(a, b); n > karatsubaWords; n /= 2 {
		work -= work / 4
	}
	return 20 + 4*(a+b) + 3*work/2
}

// Add returns a + b.
func (m *Meter) Add(a, b Int) Int {
	if a.large == nil && b.large == nil {
		if sum := a.small + b.small; (sum^a.small)&(sum^b.small) >= 0 && sum != math.MinInt64 {
			return Int{small: sum}
		}
	}
	switch {
	case a.Is(0):
		return b
	case b.Is(0):
		return a
	}
	m.Spend(allocation + 6*max(a.words(), b.words()))
	sum := new(big.Int).Add(a.Big(), b.Big())
	CheckBits(int64(sum.BitLen()))
	return Own(sum)
}

// Sub returns a - b.
func (m *Meter) Sub(a, b Int) Int {
	if b.large == nil {
		return m.Add(a, b.Neg())
	}
	m.Spend(allocation + 6*max(a.words(), b.words()))
	difference := new(big.Int).Sub(a.Big(), b.large)
	CheckBits(int64(difference.BitLen()))
	return Own(difference)
}

// AddMod returns a + b modulo n, for a and b in [0, n), and whether it wrapped.
func (m *Meter) AddMod(a, b, n Int) (sum Int, wrapped bool) {
	switch {
	case n.large == nil:
		if excess := a.small - (n.small - b.small); excess >= 0 {
			return Int{small: excess}, true
		}
		return Int{small: a.small + b.small}, false
	case a.Is(0) || b.Is(0):
		return m.Add(a, b), false
	}
	m.Spend(allocation + 8*n.words())
	total := new(big.Int).Add(a.Big(), b.Big())
	if wrapped = total.Cmp(n.large) >= 0; wrapped {
		total.Sub(total, n.large)
	}
	return Own(total), wrapped
}

// Mul returns a·b.
func (m *Meter) Mul(a, b Int) Int {
	if a.large == nil && b.large == nil {
		if high, low := bits.Mul64(magnitude(a.small), magnitude(b.small)); high == 0 && low <= math.MaxInt64 {
			return Int{small: a.small * b.small}
		}
	}
	if a.BitLen() > b.BitLen() {
		a, b = b, a
	}
	if a.Is(0) {
		return a
	}
	if twos := a.Twos(); twos+1 == a.BitLen() {
		if a.Sign() < 0 {
			b = b.Neg()
		}
		return m.Lsh(b, int64(twos))
	}
	CheckBits(int64(a.BitLen() + b.BitLen() - 1))
	m.Spend(allocation + MulWork(a.BitLen(), b.BitLen()))
	product := new(big.Int).Mul(a.Big(), b.Big())
	CheckBits(int64(product.BitLen()))
	return Own(product)
}

// Lsh returns a·2^n, for n ≥ 0.
func (m *Meter) Lsh(a Int, n int64) Int {
	if n == 0 || a.Is(0) {
		return a
	}
	length := int64(a.BitLen()) + n
	if length < 64 {
		return Int{small: a.small << n}
	}
	CheckBits(length)
	m.Spend(allocation + length/10)
	return Int{large: new(big.Int).Lsh(a.Big(), uint(n))}
}

// Rsh returns a/2^n, which must be whole.
func (m *Meter) Rsh(a Int, n int) Int {
	switch {
	case a.large == nil:
		return Int{small: a.small >> n}
	case n == 0:
		return a
	}
	m.Spend(allocation + 6*a.words())
	return Own(new(big.Int).Rsh(a.large, uint(n)))
}

// DivMod returns the quotient and the remainder, in [0, b), of a by b > 0.
func (m *Meter) DivMod(a, b Int) (quotient, remainder Int) {
	if a.large == nil && b.large == nil {
		q, r := a.small/b.small, a.small%b.small
		if r < 0 {
			q, r = q-1, r+b.small
		}
		return Int{small: q}, Int{small: r}
	}
	m.Spend(2*allocation + 12*a.words() + 3*MulWork(max(a.BitLen()-b.BitLen(), 0), b.BitLen()))
	q, r := new(big.Int).DivMod(a.Big(), b.Big(), new(big.Int))
	// The remainder is copied because its buffer is as long as a.
	return Own(q), Copy(r)
}

// Mod returns a modulo b > 0, in [0, b).
func (m *Meter) Mod(a, b Int) Int {
	_, remainder := m.DivMod(a, b)
	return remainder
}

// Quo returns a/b, which must be whole, for b > 0.
func (m *Meter) Quo(a, b Int) Int {
	if b.Is(1) {
		return a
	}
	if b.large != nil {
		twos := b.Twos()
		a, b = m.Rsh(a, twos), m.Rsh(b, twos)
	}
	quotient, _ := m.DivMod(a, b)
	return quotient
}

// GCD returns the greatest common divisor, which is not negative.
func (m *Meter) GCD(a, b Int) Int {
	switch {
	case a.Is(1) || b.Is(1):
		return Int{small: 1}
	case a.large == nil && b.large == nil:
		return Int{small: int64(gcd64(magnitude(a.small), magnitude(b.small)))}
	case a.Is(0):
		return b.Abs()
	case b.Is(0):
		return a.Abs()
	}
	// Powers of two are common, and free to take out.
	aTwos, bTwos := a.Twos(), b.Twos()
	return m.Lsh(m.oddGCD(m.Rsh(a.Abs(), aTwos), m.Rsh(b.Abs(), bTwos)), int64(min(aTwos, bTwos)))
}

func (m *Meter) oddGCD(a, b Int) Int {
	switch a.Cmp(b) {
	case 0:
		return a
	case -1:
		a, b = b, a
	}
	if b.Is(1) {
		return b
	}
	if a = m.Mod(a, b); a.Is(0) {
		return b
	}
	if b.large == nil {
		return m.GCD(a, b)
	}
	// Lehmer's method is quadratic, but stops on reaching the divisor.
	work := func(words int64) int64 { return words * (400 + 4*words) }
	m.Spend(4*allocation + 12*b.words() + 3*MulWork(b.BitLen()-a.BitLen(), a.BitLen()) + work(a.words()))
	divisor := Copy(new(big.Int).GCD(nil, nil, a.Big(), b.large))
	m.Allow(work(divisor.words() - 1))
	return divisor
}

func gcd64(a, b uint64) uint64 {
	if a < b {
		a, b = b, a
	}
	if b == 0 {
		return a
	}
	if a %= b; a == 0 {
		return b
	}
	twos := bits.TrailingZeros64(a | b)
	a >>= bits.TrailingZeros64(a)
	for b != 0 {
		b >>= bits.TrailingZeros64(b) & 63
		a, b = min(a, b), max(a, b)-min(a, b)
	}
	return a << twos
}
