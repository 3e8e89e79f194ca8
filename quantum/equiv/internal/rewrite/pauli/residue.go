package pauli

import (
	"fmt"
	"math/bits"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// gateBytes is the size of a gate and its control, with room to grow.
const gateBytes = 96

// residue turns what is left of m into gates. The rotations before the seam came
// from B and go back there. The others, and the frame, go to A.
func (s *sweep) residue(m miter.Miter) (Result, error) {
	limit := min(int64(growth*m.Gates()+slack), (s.MaxMemory-s.bytes())/gateBytes)
	var length int64
	for id := int32(1); id < s.list.next(); id++ {
		if !s.list.rotations[id].dead {
			length += int64(rotationGates(s.list.axis(id)))
		}
	}
	check := func(gates int) error {
		if length+int64(gates) > limit {
			return fmt.Errorf("%w: the residue is too long", ErrNotApplicable)
		}
		return s.Spend(1)
	}
	undo, eighths, err := s.frame.Invert(check)
	if err != nil {
		return Result{}, err
	}
	s.phase.eighths += eighths
	given := s.grid.read(m.Phase, 0)
	s.phase.addHalf(s.grid, given)
	s.phase.addHalf(s.grid, given)
	phase, err := s.totalPhase()
	if err != nil {
		return Result{}, err
	}
	out := miter.Miter{Qubits: m.Qubits, A: undo, Phase: phase, Ancilla: m.Ancilla}
	w := writer{sweep: s}
	for id := int32(1); id < s.seam && err == nil; id++ {
		out.B, err = w.write(out.B, id, false)
	}
	for id := s.list.next() - 1; id >= s.seam && err == nil; id-- {
		out.A, err = w.write(out.A, id, true)
	}
	if err != nil {
		return Result{}, err
	}
	return Result{Miter: out, Rotations: s.list.live, Deviation: s.deviation}, nil
}

// rotationGates bounds the gates that write makes of a rotation.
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

// write appends the gates of a rotation, or of its inverse, unless it is dead.
func (w *writer) write(gates []circuit.Gate, id int32, inverse bool) ([]circuit.Gate, error) {
	r := &w.list.rotations[id]
	if r.dead {
		return gates, nil
	}
	w.factors = w.factors[:0]
	for _, c := range w.list.axis(id) {
		for rest := c.X | c.Z; rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros64(rest)
			w.factors = append(w.factors, clifford.Factor{Wire: c.Word<<6 | int32(i), X: c.X>>i&1 != 0, Z: c.Z>>i&1 != 0})
		}
	}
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
