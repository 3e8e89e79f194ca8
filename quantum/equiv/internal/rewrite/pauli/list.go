package pauli

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
)

// rotation is e^(-i·angle·P/2), for a product P of X, Y and Z with no sign.
type rotation struct {
	angle      angle
	start, end int32 // P, among the list's chunks
	previous   int32 // the live rotation about P before this one, or 0
	gate       int32 // the index, in its circuit, of the gate that made it
	dead       bool
	small      bool // it may be dropped, at the price of its angle
	lifted     bool
	odd        bool // scratch
}

// list holds rotations in time order. Their ids count from 1 and never change.
type list struct {
	rotations []rotation
	chunks    []clifford.Chunk
	places    []int32     // of each chunk in its index
	indexes   []wordIndex // one for each word of wires
	live      int
	// lifted are rotations, latest first, that could move to the end in their order.
	lifted []int32
	// crossed are the small rotations that the last call of blocked passed over.
	crossed []int32

	// table is open-addressed. It finds the last live rotation about an axis,
	// or a dead one if there is none.
	table  []entry
	filled int

	cursors, clashes []int32 // scratch
	meter            *work.Meter
}

type entry struct {
	hash uint32
	id   int32
}

// newList returns an empty list with room for some rotations.
func newList(wires, room int, meter *work.Meter) list {
	chunks := room * min(2, (wires+63)/64)
	return list{
		rotations: make([]rotation, 1, room+1),
		chunks:    make([]clifford.Chunk, 0, chunks),
		places:    make([]int32, 0, chunks),
		indexes:   make([]wordIndex, (wires+63)/64),
		table:     make([]entry, 64),
		meter:     meter,
	}
}

// bytes estimates the memory held. A chunk also has a place and an entry in a index.
func (l *list) bytes() int64 {
	return 40*int64(cap(l.rotations)) + 56*int64(cap(l.chunks)) + 8*int64(len(l.table))
}

// next returns the id that the next rotation will get.
func (l *list) next() int32 { return int32(len(l.rotations)) }

func (l *list) axis(id int32) []clifford.Chunk {
	r := &l.rotations[id]
	return l.chunks[r.start:r.end]
}

// survivors visits the live rotations in time order.
func (l *list) survivors() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for id := int32(1); id < l.next(); id++ {
			if !l.rotations[id].dead && !yield(id) {
				return
			}
		}
	}
}

// find returns the table's slot for an axis, and the last live rotation about
// it, or 0. The slot holds until the next find.
func (l *list) find(axis []clifford.Chunk) (slot *entry, id int32) {
	if 2*l.filled >= len(l.table) {
		l.rehash()
	}
	l.meter.Add(4 * len(axis))
	h, mask := hash(axis), uint32(len(l.table)-1)
	for i := h; ; i++ {
		slot = &l.table[i&mask]
		if slot.id == 0 {
			slot.hash = h
			return slot, 0
		}
		if slot.hash == h && slices.Equal(l.axis(slot.id), axis) {
			if l.rotations[slot.id].dead {
				return slot, 0
			}
			return slot, slot.id
		}
	}
}

func hash(axis []clifford.Chunk) uint32 {
	var h uint64
	for _, c := range axis {
		h = mix(mix(h+uint64(c.Word)^c.X) ^ c.Z)
	}
	return uint32(h)
}

func mix(h uint64) uint64 {
	high, low := bits.Mul64(h^0x2545f4914f6cdd1d, 0x9e3779b97f4a7c15)
	return high ^ low
}

func (l *list) rehash() {
	old := l.table
	l.table = make([]entry, 4*len(old))
	l.meter.Add(len(old))
	mask := uint32(len(l.table) - 1)
	for _, e := range old {
		if e.id != 0 {
			i := e.hash
			for l.table[i&mask].id != 0 {
				i++
			}
			l.table[i&mask] = e
		}
	}
}

// push appends a rotation about the axis for which find returned slot.
func (l *list) push(slot *entry, axis []clifford.Chunk, a angle, gate int32) int32 {
	id, start := l.next(), int32(len(l.chunks))
	r := rotation{angle: a, gate: gate, start: start, end: start + int32(len(axis))}
	if slot.id == 0 {
		l.filled++
	} else if !l.rotations[slot.id].dead {
		r.previous = slot.id
	}
	slot.id = id
	l.live++
	l.rotations = append(roomFor(l.rotations, 1), r)
	l.chunks = append(roomFor(l.chunks, len(axis)), axis...)
	l.places = roomFor(l.places, len(axis))
	for _, c := range axis {
		l.places = append(l.places, l.indexes[c.Word].push(id, mask{c.X, c.Z}))
	}
	return id
}

// remove deletes the rotation in a slot.
func (l *list) remove(slot *entry) {
	r := &l.rotations[slot.id]
	r.dead = true
	l.live--
	for i := r.start; i < r.end; i++ {
		l.indexes[l.chunks[i].Word].remove(int(l.places[i]))
	}
	if r.previous != 0 {
		slot.id = r.previous
	}
}

// unlink deletes a rotation that need not be the last about its axis.
func (l *list) unlink(id int32) {
	slot, later := l.find(l.axis(id))
	if later == id {
		l.remove(slot)
		return
	}
	for l.rotations[later].previous != id {
		later = l.rotations[later].previous
		l.meter.Add(1)
	}
	l.rotations[later].previous = l.rotations[id].previous
	l.remove(&entry{id: id})
}

// lift adds a rotation to the lifted ones unless it is blocked. It must be the
// last about its axis that is not lifted.
func (l *list) lift(id int32) bool {
	if l.blocked(id, l.next()) {
		return false
	}
	l.rotations[id].lifted, l.lifted = true, append(l.lifted, id)
	return true
}

// lower leaves the lifted rotations where they are.
func (l *list) lower() {
	for _, id := range l.lifted {
		l.rotations[id].lifted = false
	}
	l.lifted = l.lifted[:0]
}

func (l *list) removeLifted() {
	for _, id := range l.lifted {
		slot, _ := l.find(l.axis(id))
		l.remove(slot)
	}
	l.lower()
}

// blocked reports whether a rotation fails to commute with a later one that is
// neither lifted nor small. It is known to commute with those after the horizon.
func (l *list) blocked(id, horizon int32) bool {
	if l.crossed = l.crossed[:0]; horizon <= id {
		return false
	}
	axis, r := l.axis(id), &l.rotations[id]
	if len(axis) == 1 {
		index, m := &l.indexes[axis[0].Word], mask{axis[0].X, axis[0].Z}
		for place, found := l.places[r.start], false; ; {
			place, found = index.nextClash(place+1, m, horizon, l.meter)
			if !found || l.blocks(index.ids[place]) {
				return found
			}
		}
	}
	// Two axes anticommute if they do so in an odd number of words. A blocker is
	// usually near, so all indexes are searched together, in growing windows of time.
	l.cursors = append(l.cursors[:0], l.places[r.start:r.end]...)
	for window := int64(8); ; window *= 4 {
		until := int32(min(int64(id)+window, int64(horizon)))
		l.clashes = l.clashes[:0]
		for i, c := range axis {
			index := &l.indexes[c.Word]
			for {
				place, found := index.nextClash(l.cursors[i]+1, mask{c.X, c.Z}, until, l.meter)
				if !found {
					l.cursors[i] = place - 1
					break
				}
				l.cursors[i] = place
				l.clashes = append(l.clashes, index.ids[place])
			}
		}
		if odd := l.anyOdd(l.clashes); odd || until == horizon {
			return odd
		}
	}
}

// blocks reports whether a rotation that anticommutes with an earlier one keeps that from moving.
func (l *list) blocks(id int32) bool {
	r := &l.rotations[id]
	if r.small {
		l.crossed = append(l.crossed, id)
	}
	return !r.lifted && !r.small
}

// anyOdd reports whether some rotation that blocks occurs an odd number of times.
func (l *list) anyOdd(ids []int32) (odd bool) {
	for _, id := range ids {
		l.rotations[id].odd = !l.rotations[id].odd
	}
	for _, id := range ids {
		r := &l.rotations[id]
		odd, r.odd = odd || r.odd && l.blocks(id), false
	}
	return odd
}

// roomFor doubles a full slice, where append would grow a long one by a quarter.
func roomFor[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return append(make([]T, 0, max(16, 2*len(s)+more)), s...)
}
