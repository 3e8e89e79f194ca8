package equiv

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

const (
	// screenful is the most gates of a location that needs no narrowing.
	screenful = 64
	// mostListed is the most lines of a file that a location lists.
	mostListed = 2000
)

func (f *findings) isLocated() bool {
	return f.location != nil && (f.location.Local || len(f.location.Gates) <= screenful)
}

// consider keeps the narrower location.
func (f *findings) consider(l *miter.Location) {
	if l != nil && len(l.Gates) > 0 && (f.location == nil || len(l.Gates) < len(f.location.Gates)) {
		f.location = l
	}
}

// place turns a location into qubits and lines. It returns nil if that would narrow nothing down.
func (c *checker) place(q question, l *miter.Location, name func(wire int) int) *Location {
	if l == nil {
		return nil
	}
	if l.Sort(); len(l.Gates) > screenful && 10*len(l.Gates) >= 9*q.Gates() {
		return nil
	}
	placed := &Location{Qubits: []int{}}
	for _, wire := range l.Wires {
		if k := name(wire); k >= 0 {
			placed.Qubits = append(placed.Qubits, k)
		}
	}
	slices.Sort(placed.Qubits)
	placed.Qubits = slices.Compact(placed.Qubits)
	lines := [2][]int{{}, {}}
	for _, origin := range l.Gates {
		side, at, _ := origin.Gate()
		lines[side] = append(lines[side], at)
	}
	for side, from := range c.circuits {
		list := lines[side]
		if len(from.Lines) == len(from.Gates) {
			for i, at := range list {
				list[i] = int(from.Lines[at])
			}
		}
		slices.Sort(list)
		if list = slices.Compact(list); len(list) > mostListed {
			placed.Omitted += len(list) - mostListed
			list = slices.Delete(list, mostListed/2, len(list)-mostListed/2)
		}
		lines[side] = list
	}
	placed.First, placed.Second = lines[0], lines[1]
	return placed
}

// addCancelled adds to a location the gates of one circuit next to it that lining up
// removed. A dropped gate leaves its neighbours to cancel, and a wrong CX may pass for a swap.
func addCancelled(l *miter.Location, side int, c *circuit.Circuit, kept []circuit.Gate) {
	const unlisted, listed, mostInARow = 1, 2, 6
	if len(kept) == len(c.Gates) {
		return
	}
	state := make([]uint8, len(c.Gates)) // 0 for a gate that was removed
	for i := range kept {
		_, at, _ := miter.OriginOf(&kept[i]).Gate()
		state[at] = unlisted
	}
	for _, origin := range l.Gates {
		if from, at, _ := origin.Gate(); from == side {
			state[at] = listed
		}
	}
	var wires []int32
	for _, step := range [2]int{1, -1} {
		// reach is, by wire, how many more removed gates count as next to a listed one.
		reach := make([]uint8, c.Qubits)
		for i := max(-step, 0) * (len(c.Gates) - 1); 0 <= i && i < len(c.Gates); i += step {
			wires = c.Gates[i].AppendQubits(wires[:0])
			for _, wire := range wires {
				switch {
				case state[i] == listed:
					reach[wire] = mostInARow
				case state[i] == unlisted:
					reach[wire] = 0
				case reach[wire] > 0 && c.Gates[i].Kind.IsUnitary():
					l.Gates, reach[wire] = append(l.Gates, miter.NewOrigin(side, i)), reach[wire]-1
				}
			}
		}
	}
}

// namesAt returns the logical qubit that each track is at a location. A track
// follows the first circuit's own swaps, but a person goes by the names in its lines.
func (c *checker) namesAt(pair miter.Pair, l *miter.Location) []int {
	names, moved := make([]int, pair.Width), false
	for track := range names {
		names[track] = track
	}
	named := make([]bool, pair.Width)
	var tracks, wires []int32
	for side, gates := range [2][]circuit.Gate{pair.A.Gates, pair.B.Gates} {
		logical := miter.Invert(pair.In[side])
		for i := range gates {
			_, at, ok := miter.OriginOf(&gates[i]).Gate()
			if !ok || c.circuits[side].Gates[at].Kind == circuit.Swap {
				continue
			}
			_, here := slices.BinarySearch(l.Gates, miter.OriginOf(&gates[i]))
			tracks, wires = gates[i].AppendQubits(tracks[:0]), c.circuits[side].Gates[at].AppendQubits(wires[:0])
			if len(tracks) != len(wires) {
				continue // it is what a swap left behind
			}
			for k, track := range tracks {
				if moved = moved || logical[wires[k]] != int(track); here && !named[track] {
					names[track], named[track] = logical[wires[k]], true
				}
			}
		}
		// The second circuit's swaps are routing. But a location in it alone means that it is spelt like the first.
		if !moved || slices.Contains(named, true) {
			break
		}
	}
	return names
}
