package miter

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// stacks knows the last gate on each wire of a list, as gates come and go at its end.
type stacks struct {
	gates   []circuit.Gate
	removed []bool
	top     []int32 // by wire: an index into entries, where 0 means no gate
	entries []stackEntry
}

type stackEntry struct{ gate, below int32 }

// newStacks starts with no gate pushed. It never writes to gates.
func newStacks(width int, gates []circuit.Gate) *stacks {
	return &stacks{
		gates: gates, removed: make([]bool, cap(gates)), top: make([]int32, width),
		entries: append(make([]stackEntry, 0, 2*cap(gates)+1), stackEntry{gate: -1}),
	}
}

func (s *stacks) push(i int) {
	enter := func(wire int32) {
		s.entries = append(s.entries, stackEntry{int32(i), s.top[wire]})
		s.top[wire] = int32(len(s.entries) - 1)
	}
	enter(s.gates[i].Target)
	for _, c := range s.gates[i].Controls {
		enter(c.Qubit)
	}
}

// last returns the last gate on a wire if it is also the last on its other wires, or -1.
func (s *stacks) last(wire int32) int32 {
	i := s.entries[s.top[wire]].gate
	if i < 0 || s.entries[s.top[s.gates[i].Target]].gate != i {
		return -1
	}
	for _, c := range s.gates[i].Controls {
		if s.entries[s.top[c.Qubit]].gate != i {
			return -1
		}
	}
	return i
}

func (s *stacks) pop(i int32) {
	s.removed[i] = true
	g := &s.gates[i]
	s.top[g.Target] = s.entries[s.top[g.Target]].below
	for _, c := range g.Controls {
		s.top[c.Qubit] = s.entries[s.top[c.Qubit]].below
	}
}

// appendRest appends the gates that were not removed.
func (s *stacks) appendRest(list []circuit.Gate) []circuit.Gate {
	for i := range s.gates {
		if !s.removed[i] {
			list = append(list, s.gates[i])
		}
	}
	return list
}

func sameGate(g, h *circuit.Gate) bool { return SameShape(g, h) && g.Angle.Equal(h.Angle) }

// SameShape reports whether two gates differ at most in their angles. It may
// miss that, which only costs a cancellation.
func SameShape(g, h *circuit.Gate) bool {
	if g.Kind != h.Kind || g.Target != h.Target || len(g.Controls) != len(h.Controls) {
		return false
	}
	const unorderedLimit = 16
	if len(g.Controls) > unorderedLimit {
		return slices.Equal(g.Controls, h.Controls)
	}
	for _, c := range g.Controls {
		if !slices.Contains(h.Controls, c) {
			return false
		}
	}
	return true
}

// cancelSeam removes the gates that end both sides.
func cancelSeam(m Miter) Miter {
	var sides [2]*stacks
	for side, gates := range [2][]circuit.Gate{m.A, m.B} {
		sides[side] = newStacks(m.Qubits, slices.Clip(gates))
		for i := range gates {
			sides[side].push(i)
		}
	}
	pending := make([]int32, m.Qubits)
	for wire := range pending {
		pending[wire] = int32(wire)
	}
	cancelled := 0
	for len(pending) > 0 {
		wire := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if a, b := sides[0].last(wire), sides[1].last(wire); a >= 0 && b >= 0 && sameGate(&m.A[a], &m.B[b]) {
			sides[0].pop(a)
			sides[1].pop(b)
			pending = m.A[a].AppendQubits(pending)
			cancelled++
		}
	}
	if cancelled > 0 {
		m.A = sides[0].appendRest(make([]circuit.Gate, 0, len(m.A)-cancelled))
		m.B = sides[1].appendRest(make([]circuit.Gate, 0, len(m.B)-cancelled))
	}
	return m
}
