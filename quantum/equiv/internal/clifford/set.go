package clifford

import (
	"iter"
	"math/bits"
	"slices"
)

// set is a sparse set of small numbers: its non-empty words, in ascending order.
type set []block

type block struct {
	bits uint64
	word int32
}

const blockBytes = 16

func (s set) all() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for _, b := range s {
			for rest := b.bits; rest != 0; rest &= rest - 1 {
				if !yield(b.word<<6 | int32(bits.TrailingZeros64(rest))) {
					return
				}
			}
		}
	}
}

func (s set) size() int {
	n := 0
	for _, b := range s {
		n += bits.OnesCount64(b.bits)
	}
	return n
}

// find returns the place at which a word is, or belongs.
func (s set) find(word int32) int {
	low, high := 0, len(s)
	for low < high {
		if middle := (low + high) / 2; s[middle].word < word {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// sets changes sets in place, and meters that.
type sets struct {
	merged set // scratch
	*usage
}

// toggle adds v to s, or removes it if it is there.
func (m *sets) toggle(s *set, v int32) { m.toggleBlock(s, block{1 << (v & 63), v >> 6}) }

func (m *sets) toggleBlock(s *set, b block) {
	m.meter.Add(4)
	t := *s
	switch i := t.find(b.word); {
	case i == len(t) || t[i].word != b.word:
		*s = append(t, b)
		m.bytes += blockBytes * int64(cap(*s)-cap(t))
		if i < len(t) {
			copy((*s)[i+1:], t[i:])
			(*s)[i] = b
		}
	case t[i].bits != b.bits:
		t[i].bits ^= b.bits
	case i == len(t)-1:
		*s = t[:i]
	default:
		*s = slices.Delete(t, i, i+1)
	}
}

// toggleAll replaces s by its symmetric difference with another set.
func (m *sets) toggleAll(s *set, other set) {
	if len(other) <= 2 {
		for _, b := range other {
			m.toggleBlock(s, b)
		}
		return
	}
	m.meter.Add(2 * (len(*s) + len(other)))
	if t, last := *s, len(other)-1; len(t) == len(other) && t[0].word == other[0].word &&
		t[last].word == other[last].word && int(t[last].word-t[0].word) == last {
		// Dense sets have the same words.
		kept := t[:0]
		for i, b := range t {
			if b.bits ^= other[i].bits; b.bits != 0 {
				kept = append(kept, b)
			}
		}
		*s = kept
		return
	}
	a, b, merged := *s, other, m.merged[:0]
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].word < b[0].word:
			merged, a = append(merged, a[0]), a[1:]
		case a[0].word > b[0].word:
			merged, b = append(merged, b[0]), b[1:]
		default:
			if rest := a[0].bits ^ b[0].bits; rest != 0 {
				merged = append(merged, block{rest, a[0].word})
			}
			a, b = a[1:], b[1:]
		}
	}
	m.merged = append(append(merged, a...), b...)
	m.bytes -= blockBytes * int64(cap(*s))
	*s = append((*s)[:0], m.merged...)
	m.bytes += blockBytes * int64(cap(*s))
}
