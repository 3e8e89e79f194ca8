package pauli

import (
	"math/bits"

	"github.com/wcflobdd/wcfl/internal/work"
)

// mask is the X and Z factors of an axis on 64 wires, or a union of such.
type mask struct{ x, z uint64 }

const (
	fanBits = 4
	fan     = 1 << fanBits
	depth   = 4
)

// wordIndex lists, in time order, the rotations that act on one word of wires. Each
// level above the first holds the unions of runs of masks below it, so a search
// skips the long stretches in which nothing can clash.
type wordIndex struct {
	ids    []int32
	levels [depth][]mask
}

// push appends a rotation and returns its place.
func (l *wordIndex) push(id int32, m mask) int32 {
	place := len(l.ids)
	l.ids = append(roomFor(l.ids, 1), id)
	for k := range l.levels {
		if i := place >> (k * fanBits); i < len(l.levels[k]) {
			l.levels[k][i].x |= m.x
			l.levels[k][i].z |= m.z
		} else {
			l.levels[k] = append(roomFor(l.levels[k], 1), m)
		}
	}
	return int32(place)
}

// remove empties a place. Empty places at the end are used again.
func (l *wordIndex) remove(place int) {
	l.levels[0][place] = mask{}
	for k := 1; k < depth; k++ {
		place >>= fanBits
		run := l.levels[k-1][place*fan:]
		var union mask
		for _, m := range run[:min(fan, len(run))] {
			union.x |= m.x
			union.z |= m.z
		}
		if l.levels[k][place] == union {
			break
		}
		l.levels[k][place] = union
	}
	n := len(l.ids)
	for n > 0 && l.levels[0][n-1] == (mask{}) {
		n--
	}
	l.ids, l.levels[0] = l.ids[:n], l.levels[0][:n]
}

// nextClash finds the first place from one on whose mask anticommutes with m, up
// to the id until. If there is none, it returns the place at which to resume.
func (l *wordIndex) nextClash(place int32, m mask, until int32, meter *work.Meter) (int32, bool) {
	for int(place) < len(l.ids) && l.ids[place] <= until {
		meter.Add(4)
		// Start with the longest run that begins here.
		for k := min(bits.TrailingZeros32(uint32(place))/fanBits, depth-1); ; k-- {
			other := l.levels[k][place>>(k*fanBits)]
			xz, zx := m.x&other.z, m.z&other.x
			if k == 0 && bits.OnesCount64(xz^zx)&1 != 0 {
				return place, true
			}
			if k == 0 || xz|zx == 0 {
				place += 1 << (k * fanBits)
				break
			}
		}
	}
	return place, false
}
