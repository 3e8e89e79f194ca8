package miter

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Location is where two circuits differ: some wires, and the gates that found no partner.
type Location struct {
	Wires Wires
	Gates []Origin
	// Local says that the difference is on those few wires, and any of the gates may be its cause.
	Local bool
}

// Leftover returns the location of all that is left in m.
func (m Miter) Leftover() *Location {
	l := &Location{Wires: m.Active()}
	for g := range m.All() {
		l.Add(g)
	}
	return l
}

// GatesOn returns the location of the gates whose targets are some wires.
func (m Miter) GatesOn(wires Wires) *Location {
	l, wanted := &Location{Wires: wires, Local: true}, wires.Marks(m.Qubits)
	for g := range m.All() {
		if wanted[g.Target] {
			l.Add(g)
		}
	}
	return l
}

// Add includes a gate, if it came from one of the circuits.
func (l *Location) Add(g *circuit.Gate) {
	if origin := OriginOf(g); origin != 0 {
		l.Gates = append(l.Gates, origin)
	}
}

// Widen adds, on each of the location's wires, up to so many gates of m before and
// after those that it has. That is for a location whose edges are uncertain.
func (l *Location) Widen(m Miter, gates int) {
	l.Sort()
	known := l.Gates[:len(l.Gates):len(l.Gates)]
	wanted := l.Wires.Marks(m.Qubits)
	var wires []int32
	for _, list := range [2][]circuit.Gate{m.A, m.B} {
		for _, step := range [2]int{1, -1} {
			reach := make([]int, m.Qubits)
			for i := max(-step, 0) * (len(list) - 1); 0 <= i && i < len(list); i += step {
				wires = list[i].AppendQubits(wires[:0])
				for _, wire := range wires {
					if !wanted[wire] {
						continue
					}
					if _, listed := slices.BinarySearch(known, OriginOf(&list[i])); listed {
						reach[wire] = gates
					} else if reach[wire] > 0 {
						reach[wire]--
						l.Add(&list[i])
					}
				}
			}
		}
	}
	l.Sort()
}

// Sort puts the wires and gates in order, without repeats.
func (l *Location) Sort() {
	slices.Sort(l.Wires)
	slices.Sort(l.Gates)
	l.Wires, l.Gates = slices.Compact(l.Wires), slices.Compact(l.Gates)
}
