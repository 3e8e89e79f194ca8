package pauli

import (
	"slices"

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
	if core.Err() != nil {
		return Result{}, core.Err()
	}
	if core.list.live >= s.list.live {
		return Result{}, errGaveUp
	}
	r, err := core.residue(m)
	if err != nil {
		return Result{}, err
	}
	w = miter.Cone(w, m.Qubits, r.Miter.Active())
	r.Miter.A, r.Miter.B, r.Shared = slices.Concat(w, r.Miter.A), slices.Concat(w, r.Miter.B), len(w)
	return r, nil
}
