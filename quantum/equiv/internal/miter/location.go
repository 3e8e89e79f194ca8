package miter

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Location is where two circuits differ: some wires, and the gates that found no partner.
type Location struct {
	Wires Wires
	Gates []Origin
}

// Leftover returns the location of all that is left in m.
func (m Miter) Leftover() *Location {
	l := &Location{Wires: m.Active()}
	for g := range m.All() {
		l.Add(g)
	}
	return l
}

// Add includes a gate, if it came from one of the circuits.
func (l *Location) Add(g *circuit.Gate) {
	if origin := OriginOf(g); origin != 0 {
		l.Gates = append(l.Gates, origin)
	}
}

// Sort puts the wires and gates in order, without repeats.
func (l *Location) Sort() {
	slices.Sort(l.Wires)
	slices.Sort(l.Gates)
	l.Wires, l.Gates = slices.Compact(l.Wires), slices.Compact(l.Gates)
}
