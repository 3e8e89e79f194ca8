package pauli

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Commuting rotations can multiply to a Clifford operator though no two share an
// axis: the 15 rotations by π/4 about the products of four Zs are the smallest
// such "spider nest". Identities among Toffoli gates leave nests behind, and a
// nest blocks the rotations that should cancel through it.
//
// Let the rotations θ_i about χ_i commute, and all anticommute with some P. With
// ψ_i = χ_i·χ_0 and G = Σ θ_i·ψ_i, their product is e^(-iG/2) times e^(iG)
// controlled by χ_0. If e^(iG) is a Pauli operator up to a power of i, the second
// factor is a Clifford operator, and the first, which commutes with P, is all
// that stays in the list.

const (
	// smallestNest rotations make a nest, and half of them, rounded up, anticommute with a P.
	smallestNest = 15
	// The angles of a nest are multiples of a unit, π/32, as those of the widest gates are.
	unitsPerQuarter = 16
	// maxLayers of nests may lie on one another.
	maxLayers = 3
	// maxStuck is how many rotations may pile up unmatched before the search ends.
	maxStuck = 256
)

// nests is the state of a sweep that looks for nests.
type nests struct {
	ids   []int32 // every live rotation, and some dead ones, ascending
	known int32   // the last id that ids has seen
	// stuck counts the rotations that were left blocked since the list was shortest.
	stuck, shortest int
}

// withoutNests sweeps m again, and dissolves the nests that stand in the way. The
// first sweep does not, since it would part rotations that cancel as they are.
func (s *sweep) withoutNests(m miter.Miter) (*sweep, error) {
	t, err := s.another(m)
	if err != nil {
		return nil, err
	}
	t.forward(part{gates: m.B})
	t.nests = &nests{shortest: t.list.live}
	t.backward(part{gates: m.A})
	t.finish()
	t.budget = s.budget
	return t, t.Err()
}

// clashers returns the rotations that anticommute with p, from the horizon back
// to the first one that is blocked, and that one or 0.
func (s *sweep) clashers(p []clifford.Chunk, horizon int32) (found []int32, blocker int32) {
	n := s.nests
	for ; n.known+1 < s.list.next(); n.known++ {
		n.ids = append(n.ids, n.known+1)
	}
	i, _ := slices.BinarySearch(n.ids, horizon+1)
	dead := 0
	for ; i > 0; i-- {
		id := n.ids[i-1]
		s.Add(4)
		if s.list.rotations[id].dead {
			dead++
		} else if !clifford.Commute(p, s.list.axis(id)) {
			if s.list.blocked(id, s.list.next()) || s.Spend(len(p)) != nil {
				blocker = id
				break
			}
			found = append(found, id)
		}
	}
	if 4*dead > len(n.ids)-i {
		kept := slices.DeleteFunc(n.ids[i:], func(id int32) bool { return s.list.rotations[id].dead })
		n.ids = n.ids[:i+len(kept)]
	}
	return found, blocker
}

// makeWay tries to dissolve the nest, if it is one, that would stop a rotation about p.
func (s *sweep) makeWay(p []clifford.Chunk, horizon int32) bool {
	n := s.nests
	ids, blocker := s.clashers(p, horizon)
	if s.dissolveOrUncover(ids, blocker) {
		return true
	}
	if n.shortest = min(n.shortest, s.list.live); len(ids) > 0 {
		n.stuck = min(n.stuck+1, s.list.live-n.shortest)
	}
	if n.stuck > maxStuck {
		s.Fail(errGaveUp)
	}
	return false
}

// dissolveRest dissolves nests at the end of the list for as long as it can.
func (s *sweep) dissolveRest() {
	for id := s.list.next() - 1; id > 0 && s.Err() == nil; id-- {
		if !s.list.rotations[id].dead {
			if !s.dissolveOrUncover(s.clashers(clifford.Probe(s.list.axis(id)), id)) {
				return
			}
			id = s.list.next()
		}
		s.Add(1)
	}
}

// dissolveOrUncover dissolves some clashers. If they are no nest, the blocker may be
// a part of theirs that lies under another nest, so it tries that one.
func (s *sweep) dissolveOrUncover(ids []int32, blocker int32) bool {
	for layer := 0; !s.dissolve(ids); layer++ {
		if blocker == 0 || layer == maxLayers {
			return false
		}
		covered := blocker
		ids, blocker = s.clashers(s.list.axis(covered), s.list.next())
		if blocker < covered {
			blocker = 0
		}
	}
	return true
}

// dissolve replaces unblocked rotations that all anticommute with some P by fewer
// that commute with it, if the identity above applies.
func (s *sweep) dissolve(ids []int32) bool {
	if 2*len(ids) < smallestNest {
		return false
	}
	unit := s.grid.pi / (2 * unitsPerQuarter)
	g := polynomial{sweep: s}
	control := clifford.Hermitian(s.list.axis(ids[0]))
	axes := make([]clifford.Pauli, len(ids))
	for i, id := range ids {
		a := s.list.rotations[id].angle
		if !a.rest.IsZero() || a.ticks%unit != 0 || s.Spend(256) != nil {
			return false
		}
		axes[i] = clifford.Hermitian(s.list.axis(id))
		s.frame.Multiply(&axes[i], &control)
		g.add(&axes[i], int(a.ticks/unit), len(ids))
	}
	quarters, target, ok := g.exponential()
	if !ok {
		return false
	}
	angles := make([]angle, len(ids))
	for i, id := range ids {
		angles[i] = s.list.rotations[id].angle
		slot, _ := s.list.find(s.list.axis(id))
		s.list.remove(slot)
	}
	n := s.nests
	s.nests = nil
	for i := range axes {
		if s.Spend(0) == nil {
			s.insert(&axes[i], angles[i])
		}
	}
	// A controlled i^quarters, and a controlled target.
	s.phase.eighths += quarters + 1
	s.insert(&control, s.grid.quarterTurns(quarters+1))
	s.insert(&target, s.grid.quarterTurns(1))
	s.frame.Multiply(&target, &control)
	s.insert(&target, s.grid.quarterTurns(-1))
	s.nests = n
	return true
}

// insert puts a rotation between the list and the frame. The frame may gain a
// rotation about p, and nothing else, so commuting rotations may follow in turn.
func (s *sweep) insert(p *clifford.Pauli, a angle) {
	if len(p.Chunks) == 0 {
		s.phase.addHalf(s.grid, s.grid.signed(a, !p.Negative()))
		return
	}
	factors := s.frame.PushForward(p)
	q := factors[0].Wire
	basis := func(f clifford.Factor) {
		if f.X && f.Z {
			s.changeBasis(circuit.Y, f.Wire, 1)
		} else if f.X {
			s.frame.H(f.Wire)
		}
	}
	basis(factors[0])
	for _, f := range factors[1:] {
		basis(f)
		if s.frame.CX(f.Wire, q); s.Spend(1) != nil {
			return
		}
	}
	s.frame.PullBack(&s.axis, q, false, true)
	s.rotate([]int32{q}, s.grid.signed(a, s.axis.Negative() != p.Negative()))
	for _, f := range factors[1:] {
		if s.frame.CX(f.Wire, q); s.Spend(1) != nil {
			return
		}
		basis(f)
	}
	basis(factors[0])
}
