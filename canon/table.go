package canon

import (
	"encoding/binary"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

// table keeps one instance of each grouping.
type table[W any] struct {
	field     semifield.Field[W]
	groupings []core.Grouping[W]
	indices   map[string]int
	weights   []W
	buckets   map[uint64][]int
}

func newTable[W any](f semifield.Field[W]) *table[W] {
	return &table[W]{field: f, indices: map[string]int{}, buckets: map[uint64][]int{}}
}

// enter returns the index of the grouping that equals g, adding g if there is none.
func (t *table[W]) enter(g core.Grouping[W]) int {
	key := appendNumbers(make([]byte, 0, 64), g.Level, g.Exits)
	if g.Level == 0 {
		key = appendNumbers(key, t.weight(g.Left), t.weight(g.Right))
	}
	for _, c := range connections(g) {
		key = appendConnection(key, c)
	}
	index, isNew := number(t.indices, string(key))
	if isNew {
		t.groupings = append(t.groupings, g)
	}
	return index
}

// weight gives equal weights one number.
func (t *table[W]) weight(w W) int {
	hashes := []uint64{t.field.Hash(w)}
	if tolerant, ok := t.field.(semifield.Tolerant[W]); ok {
		hashes = tolerant.Neighbours(hashes, w)
	}
	for _, hash := range hashes {
		for _, i := range t.buckets[hash] {
			if t.field.Equal(t.weights[i], w) {
				return i
			}
		}
	}
	t.buckets[hashes[0]] = append(t.buckets[hashes[0]], len(t.weights))
	t.weights = append(t.weights, w)
	return len(t.weights) - 1
}

// number counts keys from 0, in order of first occurrence.
func number[K comparable](numbers map[K]int, key K) (n int, isNew bool) {
	n, known := numbers[key]
	if !known {
		n = len(numbers)
		numbers[key] = n
	}
	return n, !known
}

func appendConnection(key []byte, c core.Connection) []byte {
	return appendNumbers(appendNumbers(key, c.Grouping, len(c.Returns)), c.Returns...)
}

func appendNumbers(key []byte, numbers ...int) []byte {
	for _, n := range numbers {
		key = binary.AppendUvarint(key, uint64(n))
	}
	return key
}
