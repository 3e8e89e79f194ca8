package modular

import (
	"math/big"
	"math/rand/v2"
	"strconv"
)

// Value is an element of a [Field], in Montgomery form. Equal values are equal
// words, and the zero word is zero. Build the others through the field.
type Value uint64

// Field is the integers modulo a prime of at most 64 bits.
type Field struct {
	m     montgomery
	group group
	zeta  Value
	// unshift[k] is R³/2^k, which turns an almost-inverse into an inverse.
	unshift [2*wordBits + 1]Value
}

// New returns a field with a random 64-bit prime and the roots of unity of the
// given order. An order above about 2^55 leaves too few primes to choose from,
// and is an error: use [NewWide].
func New(order *big.Int, seed uint64) (*Field, error) {
	return newField(order, wordBits, minCandidates, seed)
}

// NewBits is [New] with a prime of 2 to 64 bits, however few there are to choose
// from. Tiny primes make collisions frequent enough to study.
func NewBits(order *big.Int, bits int, seed uint64) (*Field, error) {
	return newField(order, bits, 1, seed)
}

func newField(order *big.Int, bits int, fewest int64, seed uint64) (*Field, error) {
	g, err := newGroup(order, bits, wordBits, fewest)
	if err != nil {
		return nil, err
	}
	r := newRandom(seed)
	for range g.tries() {
		p := g.at(g.drawMultiplier(r)).Uint64()
		if !isPrime(p) {
			continue
		}
		f := fieldOf(g, p)
		f.zeta = f.drawRoot(r)
		return f, nil
	}
	return nil, g.errNoPrime()
}

// fieldOf returns a field that has no root of unity yet.
func fieldOf(g group, p uint64) *Field {
	f := &Field{m: newMontgomery(p), group: g}
	for k, power := len(f.unshift)-1, f.m.one; k >= 0; k, power = k-1, f.Add(power, power) {
		f.unshift[k] = power
	}
	return f
}

// drawRoot draws uniformly from the elements whose order is exactly the field's.
func (f *Field) drawRoot(r *rand.Rand) Value {
	order := f.group.order.Uint64()
	for {
		root, exact := f.m.pow(f.Random(r), (f.m.p-1)/order), true
		for _, factor := range f.group.factors {
			exact = exact && f.m.pow(root, order/factor.Prime.Uint64()) != f.m.one
		}
		if exact {
			return root
		}
	}
}

// Prime returns the modulus.
func (f *Field) Prime() *big.Int { return new(big.Int).SetUint64(f.m.p) }

// Zero returns 0.
func (f *Field) Zero() Value { return 0 }

// One returns 1.
func (f *Field) One() Value { return f.m.one }

// Add returns a + b.
func (f *Field) Add(a, b Value) Value { return f.m.sub(uint64(a), f.m.p-uint64(b)) }

// Neg returns -a.
func (f *Field) Neg(a Value) Value { return f.m.sub(0, uint64(a)) }

// Mul returns a·b.
func (f *Field) Mul(a, b Value) Value { return f.m.mul(a, b) }

// Inv returns 1/a. It panics on zero.
func (f *Field) Inv(a Value) Value {
	if a == 0 {
		panic("modular: inverse of zero")
	}
	if a == f.m.one {
		return a
	}
	s, k := f.m.almostInverse(uint64(a))
	return f.m.mul(Value(s), f.unshift[k])
}

// Pow returns a^e. Zero has no negative powers, and 0^0 is 1.
func (f *Field) Pow(a Value, e *big.Int) Value {
	if e.Sign() < 0 {
		a = f.Inv(a)
	}
	if a == 0 && e.Sign() != 0 {
		return 0
	}
	size := new(big.Int).Abs(e)
	if !size.IsUint64() {
		size.Mod(size, new(big.Int).SetUint64(f.m.p-1))
	}
	return f.m.pow(a, size.Uint64())
}

// Equal reports whether a = b.
func (f *Field) Equal(a, b Value) bool { return a == b }

// Hash agrees on equal values.
func (f *Field) Hash(a Value) uint64 { return mix(uint64(a)) }

// Format writes the residue of least magnitude, so that -1 reads as -1.
func (f *Field) Format(a Value) string {
	n := f.m.residue(a)
	if n > f.m.p/2 {
		return "-" + strconv.FormatUint(f.m.p-n, 10)
	}
	return strconv.FormatUint(n, 10)
}

// FromRat returns the image of r, or false if the prime divides its denominator.
func (f *Field) FromRat(r *big.Rat) (Value, bool) {
	denominator := f.fromInt(r.Denom())
	if denominator == 0 {
		return 0, false
	}
	return f.Mul(f.fromInt(r.Num()), f.Inv(denominator)), true
}

func (f *Field) fromInt(n *big.Int) Value {
	if !n.IsUint64() {
		n = new(big.Int).Mod(n, f.Prime())
	}
	return f.m.fromResidue(n.Uint64())
}

// RootOfUnity returns the image of e^(2πi·turns), or false if the field's order
// (doubled, if odd) is no multiple of the denominator of turns.
func (f *Field) RootOfUnity(turns *big.Rat) (Value, bool) {
	e, ok := f.group.exponentOf(turns)
	if !ok {
		return 0, false
	}
	return f.m.pow(f.zeta, e.Uint64()), true
}

// Turns undoes [Field.RootOfUnity], with a result in [0, 1). It reports false
// if a is not such a root, or if a's order has a prime factor above 2^32.
func (f *Field) Turns(a Value) (*big.Rat, bool) {
	lift := func(v Value) *big.Int { return new(big.Int).SetUint64(f.m.residue(v)) }
	return f.group.turns(f.Prime(), lift(f.zeta), lift(a))
}

// Random draws uniformly from the non-zero values.
func (f *Field) Random(r *rand.Rand) Value { return Value(1 + r.Uint64N(f.m.p-1)) }

func mix(h uint64) uint64 {
	h = (h ^ h>>32) * 0x9e3779b97f4a7c15
	return h ^ h>>29
}
