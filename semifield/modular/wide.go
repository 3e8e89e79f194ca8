package modular

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"
)

// WideValue is an element of a [WideField]. The zero WideValue is zero.
type WideValue struct {
	words []big.Word // the residue, as big.Int keeps it
}

// WideField is the integers modulo a prime of any width up to [MaxBits].
type WideField struct {
	p     *big.Int
	group group
	one   WideValue
	// squares[i] is ζ^(2^i), so that a root of unity costs few products.
	squares []WideValue
	scratch sync.Pool
}

type wideScratch struct{ product, quotient, rest big.Int }

// NewWide returns a field with a random prime of the given width and the roots
// of unity of the given order. The width must exceed the order's by about ten
// bits; [BitsFor] finds one that meets an error bound.
func NewWide(order *big.Int, bits int, seed uint64) (*WideField, error) {
	return NewWideContext(context.Background(), order, bits, seed)
}

// NewWideContext is [NewWide], but stops with the context's error when that is
// done. The search takes seconds at several thousand bits.
func NewWideContext(ctx context.Context, order *big.Int, bits int, seed uint64) (*WideField, error) {
	g, err := newGroup(order, bits, MaxBits, minCandidates)
	if err != nil {
		return nil, err
	}
	p, zeta, err := g.search(ctx, newRandom(seed))
	if err != nil {
		return nil, err
	}
	return wideFieldOf(g, p, zeta), nil
}

func wideFieldOf(g group, p, zeta *big.Int) *WideField {
	f := &WideField{p: p, group: g, one: wideValue(big.NewInt(1)), squares: make([]WideValue, g.order.BitLen())}
	f.squares[0] = wideValue(zeta)
	for i := range f.squares[1:] {
		f.squares[i+1] = f.Mul(f.squares[i], f.squares[i])
	}
	return f
}

func wideValue(n *big.Int) WideValue { return WideValue{n.Bits()} }

// view returns a as an integer that must not be changed.
func (a WideValue) view() *big.Int { return new(big.Int).SetBits(a.words) }

func (a WideValue) isOne() bool { return len(a.words) == 1 && a.words[0] == 1 }

// Prime returns the modulus.
func (f *WideField) Prime() *big.Int { return new(big.Int).Set(f.p) }

// Zero returns 0.
func (f *WideField) Zero() WideValue { return WideValue{} }

// One returns 1.
func (f *WideField) One() WideValue { return f.one }

// Add returns a + b.
func (f *WideField) Add(a, b WideValue) WideValue {
	sum := new(big.Int).Add(a.view(), b.view())
	if sum.Cmp(f.p) >= 0 {
		sum.Sub(sum, f.p)
	}
	return wideValue(sum)
}

// Neg returns -a.
func (f *WideField) Neg(a WideValue) WideValue {
	if len(a.words) == 0 {
		return a
	}
	return wideValue(new(big.Int).Sub(f.p, a.view()))
}

// Mul returns a·b.
func (f *WideField) Mul(a, b WideValue) WideValue {
	switch {
	case a.isOne():
		return b
	case b.isOne():
		return a
	}
	s, ok := f.scratch.Get().(*wideScratch)
	if !ok {
		s = new(wideScratch)
	}
	defer f.scratch.Put(s)
	s.quotient.QuoRem(s.product.Mul(a.view(), b.view()), f.p, &s.rest)
	return WideValue{slices.Clone(s.rest.Bits())}
}

// Inv returns 1/a. It panics on zero.
func (f *WideField) Inv(a WideValue) WideValue {
	if len(a.words) == 0 {
		panic("modular: inverse of zero")
	}
	if a.isOne() {
		return a
	}
	inverse := new(big.Int).ModInverse(a.view(), f.p)
	if inverse == nil {
		panic(errComposite)
	}
	return wideValue(inverse)
}

// Pow returns a^e. Zero has no negative powers, and 0^0 is 1.
func (f *WideField) Pow(a WideValue, e *big.Int) WideValue {
	if e.Sign() < 0 {
		a = f.Inv(a)
	}
	if len(a.words) == 0 && e.Sign() != 0 {
		return a
	}
	size := new(big.Int).Abs(e)
	size.Mod(size, new(big.Int).Sub(f.p, big.NewInt(1)))
	return wideValue(new(big.Int).Exp(a.view(), size, f.p))
}

// Equal reports whether a = b.
func (f *WideField) Equal(a, b WideValue) bool { return slices.Equal(a.words, b.words) }

// Hash agrees on equal values.
func (f *WideField) Hash(a WideValue) uint64 {
	var h uint64
	for _, word := range a.words {
		h = mix(h + uint64(word))
	}
	return h
}

// Bytes estimates the heap memory that a refers to.
func (f *WideField) Bytes(a WideValue) int { return cap(a.words) * bits.UintSize / 8 }

// Format writes the residue of least magnitude, so that -1 reads as -1.
func (f *WideField) Format(a WideValue) string {
	if opposite := f.Neg(a).view(); opposite.Cmp(a.view()) < 0 {
		return "-" + opposite.String()
	}
	return a.view().String()
}

// FromRat returns the image of r, or false if the prime divides its denominator.
func (f *WideField) FromRat(r *big.Rat) (WideValue, bool) {
	denominator := new(big.Int).Mod(r.Denom(), f.p)
	if denominator.Sign() == 0 {
		return WideValue{}, false
	}
	return f.Mul(wideValue(new(big.Int).Mod(r.Num(), f.p)), f.Inv(wideValue(denominator))), true
}

// RootOfUnity returns the image of e^(2πi·turns), or false if the field's order
// (doubled, if odd) is no multiple of the denominator of turns.
func (f *WideField) RootOfUnity(turns *big.Rat) (WideValue, bool) {
	e, ok := f.group.exponentOf(turns)
	if !ok {
		return WideValue{}, false
	}
	// A small negative angle has a dense exponent, and its opposite a sparse one.
	if opposite := new(big.Int).Sub(f.group.order, e); onesCount(opposite)+8 < onesCount(e) {
		return f.Inv(f.powerOfZeta(opposite)), true
	}
	return f.powerOfZeta(e), true
}

func (f *WideField) powerOfZeta(e *big.Int) WideValue {
	power := f.one
	for i := range e.BitLen() {
		if e.Bit(i) != 0 {
			power = f.Mul(power, f.squares[i])
		}
	}
	return power
}

func onesCount(n *big.Int) (count int) {
	for _, word := range n.Bits() {
		count += bits.OnesCount(uint(word))
	}
	return count
}

// Turns undoes [WideField.RootOfUnity], with a result in [0, 1). It reports false
// if a is not such a root, or if a's order has a prime factor above 2^32.
func (f *WideField) Turns(a WideValue) (*big.Rat, bool) {
	return f.group.turns(f.p, f.squares[0].view(), a.view())
}

// Random draws uniformly from the non-zero values.
func (f *WideField) Random(r *rand.Rand) WideValue { return wideValue(nonZeroBelow(r, f.p)) }
