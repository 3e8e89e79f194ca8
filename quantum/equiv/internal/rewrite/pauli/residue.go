package pauli

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// gateBytes is the size of a gate and its control, with room to grow.
const gateBytes = 96

// room is the most gates that a residue of m may have.
func (s *sweep) room(m miter.Miter) int64 {
	return min(int64(growth*m.Gates()+slack), (s.limits.MaxMemory-s.bytes())/gateBytes)
}

// invertFrame returns gates that undo the frame, up to a phase that it gathers.
// It leaves the frame worthless.
func (s *sweep) invertFrame(m miter.Miter) ([]circuit.Gate, error) {
	if !s.inverted {
		room, eighths := s.room(m), 0
		s.undo, eighths, s.undoErr = s.frame.Invert(func(gates int) error {
			if int64(gates) > room {
				return errTooLong
			}
			return s.Spend(1)
		})
		s.inverted, s.phase.eighths = true, s.phase.eighths+eighths
	}
	return s.undo, s.undoErr
}

var errTooLong = fmt.Errorf("%w: the residue is too long", rewrite.ErrNotApplicable)

// write turns what is left of m into gates. The rotations before the seam go to
// B. The others, and the frame, go to A.
func (s *sweep) write(m miter.Miter) (miter.Miter, error) {
	var length int64
	for id := range s.list.survivors() {
		length += int64(rotationGates(s.list.axis(id)))
	}
	if length > s.room(m) {
		return m, errTooLong
	}
	undo, err := s.invertFrame(m)
	if err != nil {
		return m, err
	}
	given := s.grid.read(m.Phase, 0)
	s.phase.addHalf(s.grid, given)
	s.phase.addHalf(s.grid, given)
	out := miter.Miter{Qubits: m.Qubits, A: slices.Clip(undo), Ancilla: m.Ancilla}
	out.Phase, err = s.totalPhase()
	w := writer{sweep: s}
	for id := int32(1); id < s.seam && err == nil; id++ {
		out.B, err = w.rotation(out.B, id, false)
	}
	for id := s.list.next() - 1; id >= s.seam && err == nil; id-- {
		out.A, err = w.rotation(out.A, id, true)
	}
	return out, err
}

// rotationGates bounds the gates that a writer makes of a rotation.
func rotationGates(axis []clifford.Chunk) int {
	gates := -1
	for _, c := range axis {
		gates += 2*bits.OnesCount64(c.X|c.Z) + 2*bits.OnesCount64(c.X)
	}
	return gates
}

// writer spells rotations as gates, which share their angles and controls.
type writer struct {
	*sweep
	angles   map[angle]circuit.Angle
	controls []circuit.Control // one for each wire
	factors  []clifford.Factor
}

// rotation appends the gates of a rotation, or of its inverse, unless it is dead.
func (w *writer) rotation(gates []circuit.Gate, id int32, inverse bool) ([]circuit.Gate, error) {
	r := &w.list.rotations[id]
	if r.dead {
		return gates, nil
	}
	w.factors = clifford.Factors(w.factors[:0], w.list.axis(id))
	gates = roomFor(gates, 4*len(w.factors))
	start, last := len(gates), w.factors[len(w.factors)-1]
	centre := circuit.Gate{Kind: circuit.RZ, Target: last.Wire, Angle: w.exact(w.grid.signed(r.angle, inverse))}
	// The last wire keeps its basis. A gate that its factor anticommutes with
	// gathers the parity of each other wire there.
	gather := circuit.X
	if last.X {
		centre.Kind, gather = circuit.RX, circuit.Z
		if last.Z {
			centre.Kind = circuit.RY
		}
	}
	for _, f := range w.factors[:len(w.factors)-1] {
		if f.X && f.Z {
			gates = append(gates, circuit.Gate{Kind: circuit.SX, Target: f.Wire})
		} else if f.X {
			gates = append(gates, circuit.Gate{Kind: circuit.H, Target: f.Wire})
		}
		gates = append(gates, circuit.Gate{Kind: gather, Target: last.Wire, Controls: w.control(f.Wire)})
	}
	end := len(gates)
	gates = append(gates, centre)
	for i := end - 1; i >= start; i-- {
		gates = append(gates, gates[i].Inverse())
	}
	return gates, w.Spend(64 * len(w.factors))
}

func (w *writer) exact(a angle) circuit.Angle {
	exact, ok := w.angles[a]
	if !ok {
		if w.angles == nil {
			w.angles = map[angle]circuit.Angle{}
		}
		exact = w.grid.exact(a)
		w.angles[a] = exact
		w.Add(512)
	}
	return exact
}

func (w *writer) control(q int32) []circuit.Control {
	for len(w.controls) <= int(q) {
		w.controls = append(w.controls, circuit.Control{Qubit: int32(len(w.controls))})
	}
	return w.controls[q : q+1 : q+1]
}
