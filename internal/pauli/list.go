package pauli

import (
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/internal/clifford"
)

// rotation is e^(-i·angle·P/2), for a product P of X, Y and Z with no sign.
type rotation struct {
	angle      angle
	start, end int32 // P, among the list's chunks
	previous   int32 // the live rotation about P before this one, or 0
	dead       bool
}

// list holds rotations in time order. Their ids count from 1 and never change.
type list struct {
	rotations []rotation
	chunks    []clifford.Chunk
	places    []int32 // of each chunk in its lane
	lanes     []lane  // one for each word of wires
	live      int

	// table is open-addressed. It finds the last live rotation about an axis,
	// or a dead one if there is none.
	table  []entry
	filled int

	work int
}

type entry struct {
	hash uint32
	id   int32
}

func newList(wires int) list {
	const room = 32
	return list{
		rotations: make([]rotation, 1, room),
		chunks:    make([]clifford.Chunk, 0, room),
		places:    make([]int32, 0, room),
		lanes:     make([]lane, (wires+63)/64),
		table:     make([]entry, 2*room),
	}
}

// bytes estimates the memory held. A chunk also has a place and an entry in a lane.
func (l *list) bytes() int64 {
	return 32*int64(cap(l.rotations)) + 56*int64(cap(l.chunks)) + 8*int64(len(l.table))
}

// next returns the id that the next rotation will get.
func (l *list) next() int32 { return int32(len(l.rotations)) }

func (l *list) axis(id int32) []clifford.Chunk {
	r := &l.rotations[id]
	return l.chunks[r.start:r.end]
}

// find returns the table's slot for an axis, and the last live rotation about
// it, or 0. The slot holds until the next find.
func (l *list) find(axis []clifford.Chunk) (slot *entry, id int32) {
	if 2*l.filled >= len(l.table) {
		l.rehash()
	}
	l.work += 4 * len(axis)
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
	l.work += len(old)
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
func (l *list) push(slot *entry, axis []clifford.Chunk, a angle) int32 {
	id, start := l.next(), int32(len(l.chunks))
	r := rotation{angle: a, start: start, end: start + int32(len(axis))}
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
		l.places = append(l.places, l.lanes[c.Word].push(id, mask{c.X, c.Z}))
	}
	return id
}

// remove deletes the rotation in a slot.
func (l *list) remove(slot *entry) {
	r := &l.rotations[slot.id]
	r.dead = true
	l.live--
	for i := r.start; i < r.end; i++ {
		l.lanes[l.chunks[i].Word].remove(int(l.places[i]))
	}
	if r.previous != 0 {
		slot.id = r.previous
	}
}

// blocked reports whether a rotation fails to commute with a later one. It is
// known to commute with those after the horizon.
func (l *list) blocked(id, horizon int32) bool {
	if horizon <= id {
		return false
	}
	// Two axes that anticommute do so within some word.
	axis, start := l.axis(id), int(l.rotations[id].start)
	for i, c := range axis {
		lane, m := &l.lanes[c.Word], mask{c.X, c.Z}
		for place := int(l.places[start+i]); ; {
			place = lane.nextClash(place+1, m, horizon, &l.work)
			if place < 0 {
				break
			}
			l.work += len(axis)
			if len(axis) == 1 || !clifford.Commute(axis, l.axis(lane.ids[place])) {
				return true
			}
		}
	}
	return false
}

// roomFor doubles a full slice, where append would grow a long one by a quarter.
func roomFor[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return append(make([]T, 0, max(16, 2*len(s)+more)), s...)
}
