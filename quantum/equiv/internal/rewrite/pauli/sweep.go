package pauli

import (
	"fmt"
	"math"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// sweep is the part of a miter read so far: phase · frame · list.
type sweep struct {
	Options
	frame     *clifford.Frame
	list      list
	phase     phase
	deviation float64

	grid   grid
	shares map[share]angle
	axis   clifford.Pauli // scratch
	seam   int32          // the first id after those of B
	begins []int32        // kept for Options.Conjugate
	nests  *nests         // nil unless the sweep looks for them

	// Once the meter has an error, the sweep is worthless.
	work.Meter
	poll   work.Poll
	budget int64
}

func newSweep(m miter.Miter, d grid, o Options, poll work.Poll) (*sweep, error) {
	if int64(m.Qubits) > o.MaxMemory/clifford.BytesPerWire {
		return nil, errMemory(o.MaxMemory)
	}
	// The list is longest near the seam. A good guess saves copying it as it grows.
	room := 16
	for i := range m.B {
		if g := &m.B[i]; len(g.Controls) > 1 || !g.Angle.IsZero() {
			room += 2<<len(g.Controls) - 1
		}
	}
	s := &sweep{Options: o, grid: d, poll: poll, budget: math.MaxInt64}
	s.Poll, s.frame = s.check, clifford.New(m.Qubits, &s.Meter)
	s.list = newList(m.Qubits, min(room+room/4, int(o.MaxMemory>>10)), &s.Meter)
	return s, nil
}

// another returns a new sweep, for a second attempt in the memory that s leaves
// and in a bounded multiple of its time.
func (s *sweep) another(m miter.Miter) (*sweep, error) {
	o := s.Options
	o.MaxMemory -= s.bytes()
	t, err := newSweep(m, s.grid, o, s.poll)
	if err == nil {
		t.budget = retryFactor * (s.Spent() + work.Interval)
	}
	return t, err
}

// forward appends gates. What follows them lies beyond the seam.
func (s *sweep) forward(gates []circuit.Gate) {
	for i := 0; i < len(gates) && s.Spend(32) == nil; i++ {
		s.gate(&gates[i], false)
	}
	s.seam = s.list.next()
}

// backward appends the inverse of gates.
func (s *sweep) backward(gates []circuit.Gate) {
	for i := len(gates) - 1; i >= 0 && s.Spend(32) == nil; i-- {
		if s.Conjugate {
			s.begins = append(roomFor(s.begins, 1), s.list.next())
		}
		s.gate(&gates[i], true)
	}
}

func (s *sweep) check() error {
	switch {
	case s.Spent() > s.budget:
		return errGaveUp
	case s.bytes() > s.MaxMemory:
		return errMemory(s.MaxMemory)
	case s.poll != nil:
		return s.poll()
	}
	return nil
}

// bytes estimates the memory held.
func (s *sweep) bytes() int64 {
	const angleBytes = 512
	return s.frame.Bytes() + s.list.bytes() + angleBytes*int64(len(s.shares)+len(s.phase.rests))
}

func errMemory(limit int64) error {
	return fmt.Errorf("%w: it takes more than %d bytes", ErrNotApplicable, limit)
}
