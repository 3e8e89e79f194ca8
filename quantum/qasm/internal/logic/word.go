package logic

import (
	"math/big"
	"slices"
)

// Word is an integer in two's complement, least significant bit first.
// Its last bit is its sign, which repeats for ever. It is never empty, and never changed.
type Word []Node

// Unsigned returns the number with those bits.
func Unsigned(bits ...Node) Word { return append(slices.Clip(bits), False) }

// FromInt returns a constant.
func FromInt(n *big.Int) Word {
	w := make(Word, n.BitLen()+1)
	for i := range w {
		w[i] = Node(n.Bit(i))
	}
	return w
}

// Int returns the value of a word that is constant.
func (w Word) Int() (*big.Int, bool) {
	n, sign := new(big.Int), w.Sign()
	for i, bit := range slices.Backward(w) {
		if bit > True {
			return nil, false
		}
		if bit != sign {
			n.SetBit(n, i, 1)
		}
	}
	if sign == True {
		n.Not(n)
	}
	return n, true
}

// Sign holds where w is negative.
func (w Word) Sign() Node { return w[len(w)-1] }

// Bit returns the ith bit.
func (w Word) Bit(i int) Node { return w[min(i, len(w)-1)] }

// Map returns the unsigned word of n bits that a function gives.
func Map(n int, bit func(i int) Node) Word {
	w := make(Word, n+1)
	for i := range n {
		w[i] = bit(i)
	}
	return w
}

// Wrap returns w modulo 2^n, as a signed number or not.
func (w Word) Wrap(n int, signed bool) Word {
	wrapped := Map(n, w.Bit)
	if signed {
		return wrapped[:n]
	}
	return wrapped
}

// Fits reports whether Wrap would never change w.
func (w Word) Fits(n int, signed bool) bool {
	extension := False
	if signed {
		extension = w.Bit(n - 1)
	}
	return !slices.ContainsFunc(w[min(n, len(w)-1):], func(bit Node) bool { return bit != extension })
}

// Zip applies an operation to each pair of bits.
func Zip(x, y Word, op func(f, g Node) Node) Word {
	w := make(Word, max(len(x), len(y)))
	for i := range w {
		w[i] = op(x.Bit(i), y.Bit(i))
	}
	return w
}

// Any holds where w is not zero.
func (t *Table) Any(w Word) Node {
	some := False
	for _, bit := range w {
		some = t.Or(bit, some)
	}
	return some
}

// Equal holds where x = y.
func (t *Table) Equal(x, y Word) Node { return t.Not(t.Any(Zip(x, y, t.Xor))) }

// Less holds where x < y.
func (t *Table) Less(x, y Word) Node {
	less, sign := False, max(len(x), len(y))-1
	for i := range sign {
		less = t.If(t.Xor(x.Bit(i), y.Bit(i)), y.Bit(i), less)
	}
	return t.If(t.Xor(x.Sign(), y.Sign()), x.Sign(), less)
}

// Add returns x + y, or x - y.
func (t *Table) Add(x, y Word, subtract bool) Word {
	sum, carry := make(Word, max(len(x), len(y))+1), Constant(subtract)
	for i := range sum {
		a, b := x.Bit(i), t.Xor(Constant(subtract), y.Bit(i))
		differ := t.Xor(a, b)
		sum[i], carry = t.Xor(differ, carry), t.If(differ, carry, a)
	}
	for n := len(sum); n > 1 && sum[n-1] == sum[n-2]; n-- {
		sum = sum[:n-1]
	}
	return sum
}
