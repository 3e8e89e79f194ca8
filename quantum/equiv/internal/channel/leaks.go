package channel

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pathsum"
)

// Leaks locates a difference where just one side discards wires of its own, as in
// teleportation. What those hold must have nothing to do with the input, and in a
// sound gadget it cancels. It returns the gates on those that the overlap still
// ties to the input, with their logical qubits, or nil if that is none or most of them.
func (p *Pair) Leaks(v *pathsum.Solver) *miter.Location {
	pairs := p.match(MatchEvents)
	var own [2][]bool
	for side := range own {
		own[side] = p.Sides[side].touched()
		for w := range own[side] {
			own[side][w] = own[side][w] && p.Sides[side].wires[w].fate == discarded
		}
		for _, pair := range pairs {
			own[side][pair[side]] = false
		}
	}
	side := 0
	if first := slices.Contains(own[0], true); first == slices.Contains(own[1], true) {
		return nil
	} else if !first {
		side = 1
	}
	s, inputs, outputs := p.overlap(v, pairs)
	for _, pair := range pairs {
		s.SumOver(outputs[0][pair[0]])
	}
	s.Reduce()
	tied, all, leaking := s.Tied(inputs), 0, 0
	if tied == nil {
		return nil
	}
	d, l := &p.Sides[side], &miter.Location{}
	for w, x := range outputs[side] {
		if own[side][w] {
			if all++; tied[x] {
				leaking++
			}
			own[side][w] = tied[x]
		}
	}
	if leaking == 0 || leaking > 4 && 2*leaking > all {
		return nil
	}
	for i := range d.Gates {
		if wires := d.Gates[i].AppendQubits(nil); slices.ContainsFunc(wires, func(w int32) bool { return own[side][w] }) {
			l.Add(&d.Gates[i])
			for _, w := range wires {
				l.Wires = append(l.Wires, int(d.wires[w].owner))
			}
		}
	}
	for w, leaks := range own[side] {
		if origin := d.wires[w].ended; leaks && origin != 0 {
			l.Gates = append(l.Gates, origin)
		}
	}
	return l
}
