package cflobdd

import (
	"slices"

	"github.com/wcflobdd/wcfl/internal/baseline"
)

// tuple names a sequence of words. Equal sequences have one name.
type tuple = uint32

// tuples holds each sequence once, after its length. A name is an offset, and never 0.
type tuples struct {
	words []uint32
	// slots has a hash in its high half and a name in its low half.
	slots []uint64
	count int
}

func newTuples(words, slots int) tuples {
	return tuples{words: make([]uint32, 1, words), slots: make([]uint64, slots)}
}

// at returns a sequence, which stays valid however the table grows.
func (t *tuples) at(name tuple) []uint32 { return t.words[name : name+t.words[name-1]] }

func (t *tuples) name(words []uint32) tuple {
	hash := uint64(len(words))
	for _, w := range words {
		hash = (hash ^ hash>>29 + uint64(w) + 1) * 0x9e3779b97f4a7c15
	}
	hash >>= 32
	i := int(hash) & (len(t.slots) - 1)
	for ; t.slots[i] != 0; i = (i + 1) & (len(t.slots) - 1) {
		if slot := t.slots[i]; slot>>32 == hash && slices.Equal(t.at(tuple(slot)), words) {
			return tuple(slot)
		}
	}
	name := tuple(len(t.words) + 1)
	t.words = append(append(t.words, uint32(len(words))), words...)
	t.slots[i] = hash<<32 | uint64(name)
	if t.count++; 2*t.count > len(t.slots) {
		t.grow()
	}
	return name
}

func (t *tuples) grow() {
	old := t.slots
	t.slots = make([]uint64, 2*len(old))
	for _, slot := range old {
		if slot != 0 {
			i := int(slot>>32) & (len(t.slots) - 1)
			for t.slots[i] != 0 {
				i = (i + 1) & (len(t.slots) - 1)
			}
			t.slots[i] = slot
		}
	}
}

// numbering numbers keys in the order of their first occurrence, as the paper's
// CollapseClassesLeftmost does. Most have few keys, which a scan finds soonest.
type numbering struct {
	keys []key
	// slots has 1 + the number of each key, once there are too many to scan.
	slots []uint32
}

type key [3]uint32

func (k key) equals(other key) bool { return (k[0]^other[0])|(k[1]^other[1])|(k[2]^other[2]) == 0 }

const mostScanned = 8

func (n *numbering) reset() { n.keys, n.slots = n.keys[:0], n.slots[:0] }

func (n *numbering) of(k key) uint32 {
	if len(n.slots) == 0 {
		for i := range n.keys {
			if n.keys[i].equals(k) {
				return uint32(i)
			}
		}
	} else if slot := n.slot(k); *slot != 0 {
		return *slot - 1
	} else {
		*slot = uint32(len(n.keys) + 1)
	}
	if n.keys = append(n.keys, k); len(n.keys) > max(mostScanned, len(n.slots)/2) {
		size := max(8*mostScanned, 4*len(n.slots))
		n.slots = slices.Grow(n.slots[:0], size)[:size]
		clear(n.slots)
		for i, known := range n.keys {
			*n.slot(known) = uint32(i + 1)
		}
	}
	return uint32(len(n.keys) - 1)
}

// slot returns the slot that has k, or is free for it.
func (n *numbering) slot(k key) *uint32 {
	for i := int(baseline.Key{A: k[0], B: k[1], C: k[2]}.Hash()); ; i++ {
		if slot := &n.slots[i&(len(n.slots)-1)]; *slot == 0 || n.keys[*slot-1].equals(k) {
			return slot
		}
	}
}
