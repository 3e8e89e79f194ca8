package miter

import "github.com/wcflobdd/wcfl/quantum/circuit"

// Origin names a gate of one of the two circuits. The zero value is for a gate
// that lining up or a rewrite made.
type Origin int32

// NewOrigin names a gate of the first (0) or the second (1) circuit.
func NewOrigin(side, gate int) Origin { return Origin((gate + 1) * (1 - 2*side)) }

// OriginOf returns where a gate of a miter came from.
func OriginOf(g *circuit.Gate) Origin { return Origin(g.Other) }

// Gate undoes [NewOrigin]. It reports false for the zero value.
func (o Origin) Gate() (side, gate int, ok bool) {
	if o < 0 {
		return 1, int(-o) - 1, true
	}
	return 0, int(o) - 1, o != 0
}
