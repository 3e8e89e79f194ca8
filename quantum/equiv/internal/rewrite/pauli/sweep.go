package pauli

import (
	"fmt"
	"math"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// sweep is the part of a miter read so far: phase · frame · list.
type sweep struct {
	Rewrite
	limits    rewrite.Limits
	frame     *clifford.Frame
	list      list
	phase     phase
	deviation float64
	// undo is the inverse of the frame, which writing it out uses up.
	undo     []circuit.Gate
	inverted bool
	undoErr  error

	grid   grid
	shares map[share]angle
	axis   clifford.Pauli // scratch
	seam   int32          // the first id after those of B
	cutAt  int32          // the first id of those
	gateAt int32          // the index of the gate in hand
	// additions lists the gates that added to a rotation of the other circuit and did not cancel it.
	additions []addition
	side      int     // of the gate in hand
	merges    *merges // nil unless the sweep is to locate a fault
	nests     *nests  // nil unless the sweep looks for them

	// Once the meter has an error, the sweep is worthless.
	work.Meter
	budget int64
}

func newSweep(m miter.Miter, d grid, o Rewrite, limits rewrite.Limits) (*sweep, error) {
	if int64(m.Qubits) > limits.MaxMemory/clifford.BytesPerWire {
		return nil, errMemory(limits.MaxMemory)
	}
	// The list is longest near the seam. A good guess saves copying it as it grows.
	room := 16
	for i := range m.B {
		if g := &m.B[i]; len(g.Controls) > 1 || !g.Angle.IsZero() {
			room += 2<<len(g.Controls) - 1
		}
	}
	s := &sweep{Rewrite: o, limits: limits, grid: d, budget: math.MaxInt64}
	s.Poll, s.frame = s.check, clifford.New(m.Qubits, &s.Meter)
	s.list = newList(m.Qubits, min(room+room/4, int(limits.MaxMemory>>10)), &s.Meter)
	return s, nil
}

// another returns a new sweep, for a second attempt in the memory that s leaves
// and in a bounded multiple of its time.
func (s *sweep) another(m miter.Miter) (*sweep, error) {
	limits := s.limits
	limits.MaxMemory -= s.bytes()
	t, err := newSweep(m, s.grid, s.Rewrite, limits)
	if err == nil {
		t.shares = s.shares
		t.budget = retryFactor * (s.Spent() + work.Interval)
	}
	return t, err
}

// part is some gates of a circuit: all of them, or those that a mask has as wanted.
type part struct {
	gates  []circuit.Gate
	mask   []bool
	wanted bool
}

func (p part) has(i int) bool { return p.mask == nil || p.mask[i] == p.wanted }

func (p part) list() (gates []circuit.Gate) {
	for i := range p.gates {
		if p.has(i) {
			gates = append(gates, p.gates[i])
		}
	}
	return gates
}

// forward appends gates. What follows them lies beyond the seam.
func (s *sweep) forward(p part) {
	s.seam, s.side = math.MaxInt32, 1
	for i := range p.gates {
		if p.has(i) && s.Spend(32) == nil {
			s.gateAt = int32(i)
			s.gate(&p.gates[i], false)
		}
	}
	s.seam = s.list.next()
}

// backward appends the inverse of gates.
func (s *sweep) backward(p part) {
	s.side = 0
	for i := len(p.gates) - 1; i >= 0; i-- {
		if p.has(i) && s.Spend(32) == nil {
			s.gateAt = int32(i)
			s.gate(&p.gates[i], true)
		}
	}
}

// finish ends a sweep.
func (s *sweep) finish() {
	if s.nests != nil {
		s.dissolveRest()
	}
	if s.Late {
		s.dropSmall()
	}
}

func (s *sweep) check() error {
	switch {
	case s.Spent() > s.budget:
		return errGaveUp
	case s.bytes() > s.limits.MaxMemory:
		return errMemory(s.limits.MaxMemory)
	case s.limits.Poll != nil:
		return s.limits.Poll()
	}
	return nil
}

// bytes estimates the memory held.
func (s *sweep) bytes() int64 {
	const angleBytes = 512
	return s.frame.Bytes() + s.list.bytes() + angleBytes*int64(len(s.shares)+len(s.phase.rests))
}

func errMemory(limit int64) error {
	return fmt.Errorf("%w: it takes more than %d bytes", rewrite.ErrNotApplicable, limit)
}
