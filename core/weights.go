package core

import (
	"unsafe"

	"github.com/wcflobdd/wcfl/semifield"
)

// weight is the id of an interned value, so the algorithms compare and hash
// words, whatever the number system.
type weight uint32

const (
	zero weight = iota
	one
)

// arithmetic is all that the algorithms know of the number system.
type arithmetic interface {
	compute(op arithmeticOp, a, b weight) weight
	count() int
	bytes() int64
	// retain keeps only these weights, renumbered in this order.
	retain(live []weight)
}

type arithmeticOp uint32

const (
	opAdd arithmeticOp = iota + 1
	opMul
	opDiv
	opInv
)

type arithmeticEntry struct {
	op           arithmeticOp
	a, b, result weight
}

const maxArithmeticEntries = 1 << 18

func (e *engine) add(a, b weight) weight {
	if a == zero || b == zero {
		return a | b
	}
	return e.calculate(opAdd, min(a, b), max(a, b))
}

func (e *engine) mul(a, b weight) weight {
	if a <= one || b <= one {
		return a * b
	}
	return e.calculate(opMul, a, b)
}

func (e *engine) div(a, b weight) weight {
	if b == one {
		return a
	}
	return e.calculate(opDiv, a, b)
}

func (e *engine) calculate(op arithmeticOp, a, b weight) weight {
	if op == opDiv && (a == b || a == zero) {
		return min(a, one)
	}
	hash := uint32(mix(uint64(a)<<32|uint64(b))) + uint32(op)
	if known := &e.results[hash&uint32(len(e.results)-1)]; known.a == a && known.b == b && known.op == op {
		return known.result
	}
	var result weight
	if op == opDiv {
		result = e.mul(a, e.calculate(opInv, b, zero))
	} else {
		result = e.numbers.compute(op, a, b)
	}
	if e.calculated++; e.calculated > len(e.results) && len(e.results) < min(e.cacheLimit, maxArithmeticEntries) {
		e.results, e.calculated = make([]arithmeticEntry, 2*len(e.results)), 0
	}
	e.results[hash&uint32(len(e.results)-1)] = arithmeticEntry{op, a, b, result}
	return result
}

// weightTable interns the values of one number system.
type weightTable[W any] struct {
	engine   *engine
	field    semifield.Field[W]
	tolerant semifield.Tolerant[W]
	sizer    semifield.Sizer[W]
	values   []W
	hashes   []uint32
	slots    []uint64 // hash<<32 | weight+1
	owned    int64    // bytes that the values refer to
	buckets  []uint64
}

func (t *weightTable[W]) init(e *engine, field semifield.Field[W]) {
	t.engine, t.field, t.slots = e, field, make([]uint64, firstSlots)
	t.tolerant, _ = field.(semifield.Tolerant[W])
	t.sizer, _ = field.(semifield.Sizer[W])
	for _, v := range [2]W{field.Zero(), field.One()} {
		t.insert(v, uint32(mix(field.Hash(v))))
	}
}

func (t *weightTable[W]) compute(op arithmeticOp, a, b weight) weight {
	x, y := t.values[a], t.values[b]
	t.engine.tick(2 + (t.size(x)+t.size(y))/32)
	switch op {
	case opAdd:
		return t.intern(t.field.Add(x, y))
	case opMul:
		return t.intern(t.field.Mul(x, y))
	default:
		return t.intern(t.field.Inv(x))
	}
}

func (t *weightTable[W]) intern(v W) weight {
	hash := uint32(mix(t.field.Hash(v)))
	if w, ok := t.find(v, hash); ok {
		return w
	}
	if t.tolerant != nil {
		t.buckets = t.tolerant.Neighbours(t.buckets[:0], v)
		for _, bucket := range t.buckets {
			if w, ok := t.find(v, uint32(mix(bucket))); ok {
				return w
			}
		}
	}
	t.engine.tick(t.size(v) / 32)
	if 2*len(t.values) >= len(t.slots) {
		t.slots = t.engine.rehash(t.slots)
	}
	return t.insert(v, hash)
}

func (t *weightTable[W]) find(v W, hash uint32) (weight, bool) {
	mask := uint32(len(t.slots) - 1)
	for i := hash & mask; t.slots[i] != 0; i = (i + 1) & mask {
		if w := weight(t.slots[i]) - 1; uint32(t.slots[i]>>32) == hash && t.field.Equal(t.values[w], v) {
			return w, true
		}
	}
	return zero, false
}

func (t *weightTable[W]) insert(v W, hash uint32) weight {
	t.values, t.hashes = append(t.values, v), append(t.hashes, hash)
	t.owned += int64(t.size(v))
	place(t.slots, uint64(hash)<<32|uint64(len(t.values)))
	return weight(len(t.values) - 1)
}

func (t *weightTable[W]) size(v W) int {
	if t.sizer == nil {
		return 0
	}
	return t.sizer.Bytes(v)
}

func (t *weightTable[W]) count() int { return len(t.values) }

func (t *weightTable[W]) bytes() int64 {
	return int64(len(t.values))*int64(unsafe.Sizeof(t.values[0])+4) + 8*int64(len(t.slots)) + t.owned
}

func (t *weightTable[W]) retain(live []weight) {
	values, hashes := t.values, t.hashes
	size := firstSlots
	for size < 4*len(live) {
		size *= 2
	}
	t.values, t.hashes = make([]W, 0, size/2), make([]uint32, 0, size/2)
	t.slots, t.owned = make([]uint64, size), 0
	for _, w := range live {
		t.insert(values[w], hashes[w])
	}
}
