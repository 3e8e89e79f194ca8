package pauli

import (
	"math/bits"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// gate appends a gate, or its inverse.
func (s *sweep) gate(g *circuit.Gate, inverse bool) {
	s.flipNegative(g.Controls)
	f, t := s.frame, g.Target
	switch controls := len(g.Controls); {
	case g.Kind == circuit.X && controls == 0:
		f.X(t)
	case g.Kind == circuit.X && controls == 1:
		f.CX(g.Controls[0].Qubit, t)
	case g.Kind == circuit.Z && controls == 1:
		f.CZ(g.Controls[0].Qubit, t)
	case g.Kind == circuit.H && controls == 0:
		f.H(t)
	default:
		s.changeBasis(g.Kind, t, -1)
		s.diagonal(g, inverse)
		s.changeBasis(g.Kind, t, 1)
	}
	s.flipNegative(g.Controls)
}

func (s *sweep) flipNegative(controls []circuit.Control) {
	for _, c := range controls {
		if c.Negative {
			s.frame.X(c.Qubit)
		}
	}
}

// changeBasis appends V, or V† if sign is -1, where V·Z·V† is the axis of a kind of gate.
func (s *sweep) changeBasis(kind circuit.Kind, q int32, sign int) {
	switch kind {
	case circuit.X, circuit.SX, circuit.SXdg, circuit.RX:
		s.frame.H(q)
	case circuit.Y, circuit.RY:
		// S·H·S† exchanges Y and Z.
		s.frame.S(q, -1)
		s.frame.H(q)
		s.frame.S(q, 1)
	case circuit.H:
		s.changeBasis(circuit.RY, q, sign)
		s.single(q, s.grid.signed(angle{ticks: s.grid.pi / 4}, sign < 0))
		s.changeBasis(circuit.RY, q, sign)
	default:
	}
}

// diagonal appends a gate in the basis in which it is a controlled Phase or RZ.
//
// The projector on k wires all being 1 is 2^-k·Σ(-1)^|S|·Z_S over their subsets S.
// So a Phase is a global phase and a rotation by ±θ/2^(k-1) about every other
// Z_S, and an RZ is those of the rotations that involve its target.
func (s *sweep) diagonal(g *circuit.Gate, inverse bool) {
	controls := len(g.Controls)
	var part angle
	whole := !g.Kind.IsRotation()
	switch g.Kind {
	case circuit.Phase, circuit.RX, circuit.RY, circuit.RZ:
		part = s.read(g.Angle, controls)
	case circuit.SX, circuit.SXdg:
		part.ticks = s.grid.pi / 2 >> controls
		inverse = inverse != (g.Kind == circuit.SXdg)
	default:
		part.ticks = s.grid.pi >> controls
	}
	part = s.grid.signed(part, inverse)
	if controls == 0 {
		if whole {
			s.phase.addHalf(s.grid, part)
		}
		s.single(g.Target, part)
		return
	}
	var store, chosen [maxWires]int32
	wires := g.AppendQubits(store[:0])
	if controls > 2 && (g.Kind.IsPauli() || g.Kind == circuit.H) && s.wouldDouble(wires, part) {
		part = s.grid.signed(part, true)
	}
	if whole {
		s.phase.addHalf(s.grid, part)
	}
	s.axis.Reset()
	for i := uint(1); i < 1<<len(wires); i++ {
		// In Gray's order each subset differs from the last by one wire.
		s.frame.TimesZ(&s.axis, wires[bits.TrailingZeros(i)])
		subset := i ^ i>>1
		if !whole && subset>>controls == 0 {
			continue
		}
		support := chosen[:0]
		for ; subset != 0; subset &= subset - 1 {
			support = append(support, wires[bits.TrailingZeros(subset)])
		}
		s.rotate(support, s.grid.signed(part, len(support)%2 == 0))
	}
}

// wouldDouble reports whether the widest rotation of a gate would cancel the last
// one about its axis if it had the other sign. A phase of π is also one of -π, but
// from four wires on the two sets of rotations differ by more than Clifford gates.
func (s *sweep) wouldDouble(wires []int32, part angle) bool {
	s.pullBack(wires)
	_, id := s.list.find(s.axis.Chunks)
	if id == 0 {
		return false
	}
	part = s.grid.signed(part, (len(wires)%2 == 0) == s.axis.Negative())
	_, clifford := s.grid.quarters(s.grid.add(s.list.rotations[id].angle, part))
	return clifford
}

// pullBack sets s.axis to the product of Z on some wires, pulled in front of the frame.
func (s *sweep) pullBack(support []int32) {
	s.axis.Reset()
	for _, q := range support {
		s.frame.TimesZ(&s.axis, q)
	}
}

// single appends a rotation about the Z of one wire.
func (s *sweep) single(q int32, a angle) {
	support := []int32{q}
	if quarters, ok := s.grid.quarters(a); ok {
		s.absorb(support, quarters)
		return
	}
	s.pullBack(support)
	live := s.list.live
	s.rotate(support, a)
	if s.Snap > 0 && !s.Late && s.list.live >= max(live, minRun) {
		s.collapseRun(q)
	}
}

// rotate appends a rotation about the product of Z on some wires. That product,
// pulled in front of the frame, is in s.axis.
func (s *sweep) rotate(support []int32, a angle) {
	s.Add(64 + a.cost())
	quarters, a, size := s.split(a)
	if size != large {
		// The Clifford part commutes with the rest, and leaves its axis as it is.
		s.absorb(support, quarters)
	}
	if size == nothing {
		return
	}
	var horizon int32
	for _, q := range support {
		horizon = max(horizon, s.frame.Horizon(q))
	}
	negative := s.axis.Negative()
	a = s.grid.signed(a, negative)
	slot, id := s.list.find(s.axis.Chunks)
	blocked := id != 0 && s.list.blocked(id, horizon)
	switch {
	case id != 0 && size == small && (blocked || len(s.list.crossed) > 0):
		s.drop(a) // it would hide the earlier one from those to come
	case id != 0 && !blocked:
		s.merge(slot, a, support, negative)
	case s.nests != nil && s.makeWay(s.axis.Chunks, horizon):
		s.pullBack(support)
		s.rotate(support, s.grid.signed(a, negative))
	default:
		id = s.list.push(slot, s.axis.Chunks, a, s.gateAt)
		s.list.rotations[id].small = size == small
		for _, q := range support {
			s.frame.Mark(q, id)
		}
	}
}

// merge adds an angle to the rotation in a slot, which only small ones block.
func (s *sweep) merge(slot *entry, a angle, support []int32, negative bool) {
	id, earlier := slot.id, &s.list.rotations[slot.id]
	if len(s.list.crossed) > 0 {
		s.dropAll(s.list.crossed)
		slot, _ = s.list.find(s.axis.Chunks)
	}
	quarters, rest, size := s.split(s.grid.add(earlier.angle, a))
	earlier.angle, earlier.small = rest, size == small
	if s.Add(rest.cost()); size == nothing {
		s.list.remove(slot)
	} else if s.side != s.sideOf(id) {
		s.additions = append(s.additions, addition{id, s.gateAt})
	}
	if s.merges != nil {
		s.merges.note(s, earlier.gate, id, support, size != large && quarters%2 != 0)
	}
	if size != large {
		// It commutes with all later rotations, so it may act here, on these few wires.
		if negative {
			quarters = -quarters
		}
		s.absorb(support, quarters)
	}
}

// absorb appends a rotation by a multiple of π/2 about a product of Zs.
func (s *sweep) absorb(support []int32, quarters int) {
	s.phase.eighths -= quarters
	s.frame.ParityS(support, quarters)
}
