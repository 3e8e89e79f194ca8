package symbolic

import (
	"math/big"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/symbolic/evbdd"
)

// rotation is an angle θ, and -θ/2, which it does not determine modulo 2π.
type rotation struct{ angle, halfBack evbdd.Angle }

// rotations converts the angles of the miter's matrix.
func rotations(m miter.Miter) (all map[circuit.Angle]rotation, ok bool) {
	all = map[circuit.Angle]rotation{}
	for i := range m.Gates() {
		g := m.At(i)
		if _, known := all[g.Angle]; known {
			continue
		}
		overPi, ok := g.Angle.OverPi()
		if !ok {
			return nil, false
		}
		var r rotation
		if r.halfBack, ok = evbdd.FromPi(new(big.Rat).Mul(overPi, big.NewRat(-1, 2))); !ok {
			return nil, false
		}
		r.angle, _ = evbdd.FromPi(overPi)
		all[g.Angle] = r
	}
	return all, true
}

// apply takes a gate. Each is X or a diagonal gate in some basis of its target,
// and the change of basis needs no controls.
func (s *state) apply(g circuit.Gate, r rotation) {
	half, quarter, eighth := evbdd.Pi(0), evbdd.Pi(1), evbdd.Pi(2)
	if g.Kind == circuit.H && len(g.Controls) == 0 {
		s.hadamard(g.Target)
		return
	}
	// turn adds a phase where the controls hold, and turnOne where the target is 1 too.
	turn := func(a evbdd.Angle) { s.turn(s.holds(g.Controls), a) }
	turnOne := func(a evbdd.Angle) { s.turn(s.where(s.holds(g.Controls), s.wires[g.Target]), a) }
	turnTarget := func(a evbdd.Angle) { s.turn(s.wires[g.Target], a) }
	flip := func() { s.wires[g.Target] = s.add(s.wires[g.Target], s.holds(g.Controls)...) }
	rotate := func() { turnOne(r.angle); turn(r.halfBack) }
	aboutX := func(diagonal func()) { s.hadamard(g.Target); diagonal(); s.hadamard(g.Target) }
	aboutY := func(diagonal func()) { turnTarget(quarter.Neg()); aboutX(diagonal); turnTarget(quarter) }
	switch g.Kind {
	case circuit.X:
		flip()
	case circuit.Y:
		turnOne(half)
		flip()
		turn(quarter)
	case circuit.Z:
		turnOne(half)
	case circuit.H:
		aboutY(func() { turnTarget(eighth.Neg()) })
		turnOne(half)
		aboutY(func() { turnTarget(eighth) })
	case circuit.SX:
		aboutX(func() { turnOne(quarter) })
	case circuit.SXdg:
		aboutX(func() { turnOne(quarter.Neg()) })
	case circuit.Phase:
		turnOne(r.angle)
	case circuit.RX:
		aboutX(rotate)
	case circuit.RY:
		aboutY(rotate)
	case circuit.RZ:
		rotate()
	default:
		s.Fail(ErrStuck)
	}
}

// holds returns the conjunction of some controls.
func (s *state) holds(controls []circuit.Control) polynomial {
	all := constant(evbdd.Pi(0))
	for _, c := range controls {
		if both := s.where(s.wires[c.Qubit], all); c.Negative {
			all = s.add(all, both...)
		} else {
			all = both
		}
	}
	return all
}

func (s *state) turn(b polynomial, a evbdd.Angle) {
	s.phase = s.add(s.phase, s.where(b, constant(a))...)
}
