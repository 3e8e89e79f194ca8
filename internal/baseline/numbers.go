package baseline

import (
	"math"
	"math/cmplx"
	"unsafe"

	"github.com/wcflobdd/wcfl/semifield"
)

// Number names a value. Equal values have one name.
type Number = uint32

// Every table starts with these.
const (
	Zero Number = iota
	One
)

// The operations of arithmetic.
const (
	add = iota + 1
	multiply
	invert
)

// Numbers does arithmetic on names, and remembers recent results.
type Numbers struct {
	values interface {
		compute(op uint32, a, b Number) Number
		log2Abs(a Number) float64
		forget(a Number)
	}
	cache Cache
	// entries is by name. Those of one hash are chained from heads, and 0 ends a chain.
	entries []entry
	heads   map[uint64]Number
	free    []Number
	bytes   int64
	limits  Limits
}

type entry struct {
	hash  uint64
	next  Number
	bytes uint32
}

// Table is [Numbers] with the values behind the names. Only this part is generic.
type Table[W any] struct {
	Numbers
	field    semifield.Field[W]
	sizer    semifield.Sizer[W]
	tolerant semifield.Tolerant[W]
	held     []W
	buckets  []uint64
}

// NewTable returns a table of a number system's values.
func NewTable[W any](field semifield.Field[W], limits Limits) *Table[W] {
	t := &Table[W]{field: field, held: []W{field.Zero()}}
	t.Numbers = Numbers{values: t, entries: make([]entry, 1), heads: map[uint64]Number{}, limits: limits}
	t.sizer, _ = field.(semifield.Sizer[W])
	t.tolerant, _ = field.(semifield.Tolerant[W])
	t.Name(field.One())
	return t
}

// Value returns what a name stands for.
func (t *Table[W]) Value(a Number) W { return t.held[a] }

// Name returns the name of w, or of an equal value that came before it.
func (t *Table[W]) Name(w W) Number {
	if t.field.Equal(w, t.held[Zero]) {
		return Zero
	}
	if t.buckets = append(t.buckets[:0], t.field.Hash(w)); t.tolerant != nil {
		t.buckets = t.tolerant.Neighbours(t.buckets, w)
	}
	for _, hash := range t.buckets {
		for a := t.heads[hash]; a != 0; a = t.entries[a].next {
			if t.field.Equal(w, t.held[a]) {
				return a
			}
		}
	}
	bytes := int(unsafe.Sizeof(w))
	if t.sizer != nil {
		bytes += t.sizer.Bytes(w)
	}
	a := t.enter(t.buckets[0], bytes)
	if int(a) == len(t.held) {
		t.held = append(t.held, w)
	}
	t.held[a] = w
	return a
}

func (t *Table[W]) compute(op uint32, a, b Number) Number {
	switch op {
	case add:
		return t.Name(t.field.Add(t.held[a], t.held[b]))
	case multiply:
		return t.Name(t.field.Mul(t.held[a], t.held[b]))
	default:
		return t.Name(t.field.Inv(t.held[a]))
	}
}

func (t *Table[W]) log2Abs(a Number) float64 {
	mantissa, exponent := t.field.(semifield.Approximator[W]).Approx(t.held[a])
	return math.Log2(cmplx.Abs(mantissa)) + float64(exponent)
}

func (t *Table[W]) forget(a Number) { t.held[a] = t.held[Zero] }

func (n *Numbers) enter(hash uint64, bytes int) Number {
	const overhead = 48
	a := Number(len(n.entries))
	if last := len(n.free) - 1; last >= 0 {
		a, n.free = n.free[last], n.free[:last]
	} else {
		n.entries = append(n.entries, entry{})
		n.cache.Reserve(min(2*len(n.entries), 1<<18))
	}
	n.entries[a], n.heads[hash] = entry{hash, n.heads[hash], uint32(bytes + overhead)}, a
	n.bytes += int64(bytes + overhead)
	n.limits.Check(n.bytes)
	return a
}

func (n *Numbers) cached(op uint32, a, b Number) Number {
	key := Key{Op: op, A: min(a, b), B: max(a, b)}
	if known, ok := n.cache.Get(key); ok {
		return known.Label
	}
	return n.cache.Put(key, Diagram{Label: n.values.compute(op, a, b)}).Label
}

// Add returns a + b.
func (n *Numbers) Add(a, b Number) Number {
	if a == Zero || b == Zero {
		return a | b
	}
	return n.cached(add, a, b)
}

// Mul returns a·b.
func (n *Numbers) Mul(a, b Number) Number {
	if a <= One || b <= One {
		return a * b
	}
	return n.cached(multiply, a, b)
}

// Div returns a/b, for b other than zero.
func (n *Numbers) Div(a, b Number) Number {
	switch {
	case a == Zero || b == One:
		return a
	case a == b:
		return One
	}
	return n.Mul(a, n.cached(invert, b, b))
}

// Log2Abs returns log2 |a|. The number system must be a [semifield.Approximator].
func (n *Numbers) Log2Abs(a Number) float64 { return n.values.log2Abs(a) }

// Bytes estimates the memory of the values.
func (n *Numbers) Bytes() int64 { return n.bytes }

// Keep may free every name but those that mark passes to keep.
func (n *Numbers) Keep(mark func(keep func(Number))) {
	// A small table stays whole, and so does its cache.
	const few = 1 << 16
	if n.bytes < few {
		return
	}
	live := make([]bool, len(n.entries))
	live[One] = true
	mark(func(a Number) { live[a] = true })
	clear(n.heads)
	n.cache.Clear()
	n.free, n.bytes = n.free[:0], 0
	for a := Number(len(live) - 1); a >= One; a-- {
		if e := &n.entries[a]; live[a] {
			e.next, n.heads[e.hash] = n.heads[e.hash], a
			n.bytes += int64(e.bytes)
		} else {
			n.free = append(n.free, a)
			n.values.forget(a)
		}
	}
}
