package pauli

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// conjugate rewrites m as W†·R·W, if R has fewer rotations than the sweep s left.
//
// One wrong gate stops the cancelling at some gate of A, and all that precedes it
// survives twice. With W those earlier gates of A, R = W·m·W† is the miter turned
// round to begin and end at the fault, and cancels from both sides.
func (s *sweep) conjugate(m miter.Miter) (Result, error) {
	id := s.seam
	for id < s.list.next() && s.list.rotations[id].dead {
		id++
	}
	if id == s.list.next() || len(m.A) == 0 {
		return Result{}, errGaveUp
	}
	// s.begins has the next id before each gate of A, from the last one back.
	read, _ := slices.BinarySearch(s.begins, id+1)
	w := m.A[:len(m.A)-read+1]

	core, err := s.another(m)
	if err != nil {
		return Result{}, err
	}
	core.backward(w)
	core.forward(m.B)
	core.backward(m.A[len(w):])
	if core.err != nil {
		return Result{}, core.err
	}
	if core.list.live >= s.list.live {
		return Result{}, errGaveUp
	}
	r, err := core.residue(m)
	if err != nil {
		return Result{}, err
	}
	w = cone(w, r.Miter)
	r.Miter.A, r.Miter.B, r.Shared = slices.Concat(w, r.Miter.A), slices.Concat(w, r.Miter.B), len(w)
	return r, nil
}

// cone returns the gates of w that can influence the wires of a core that follows
// them. The others commute with it.
func cone(w []circuit.Gate, core miter.Miter) (kept []circuit.Gate) {
	reached := make([]bool, core.Qubits)
	var wires []int32
	reach := func(g circuit.Gate) {
		wires = g.AppendQubits(wires[:0])
		for _, q := range wires {
			reached[q] = true
		}
	}
	for _, side := range [][]circuit.Gate{core.A, core.B} {
		for _, g := range side {
			reach(g)
		}
	}
	for _, g := range slices.Backward(w) {
		if reached[g.Target] || slices.ContainsFunc(g.Controls, func(c circuit.Control) bool { return reached[c.Qubit] }) {
			reach(g)
			kept = append(kept, g)
		}
	}
	slices.Reverse(kept)
	return kept
}
