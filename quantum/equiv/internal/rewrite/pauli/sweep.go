package pauli

import (
	"fmt"
	"math"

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

	dial   dial
	shares map[share]angle
	axis   clifford.Pauli // scratch
	seam   int32          // the first id after those of B
	begins []int32        // kept for Options.Conjugate
	nests  *nests         // nil unless the sweep looks for them

	poll                 miter.Poll
	work, polled, budget int
	err                  error // once set, the sweep is worthless
}

func newSweep(m miter.Miter, d dial, o Options, poll miter.Poll) (*sweep, error) {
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
	return &sweep{
		Options: o,
		frame:   clifford.New(m.Qubits),
		list:    newList(m.Qubits, min(room+room/4, int(o.MaxMemory>>10))),
		dial:    d,
		poll:    poll,
		budget:  math.MaxInt,
	}, nil
}

// another returns a new sweep, for a second attempt in the memory that s leaves
// and in a bounded multiple of its time.
func (s *sweep) another(m miter.Miter) (*sweep, error) {
	o := s.Options
	o.MaxMemory -= s.bytes()
	t, err := newSweep(m, s.dial, o, s.poll)
	if err == nil {
		t.budget = patience * (s.done() + miter.PollWork)
	}
	return t, err
}

// forward appends gates. What follows them lies beyond the seam.
func (s *sweep) forward(gates []circuit.Gate) {
	for i := 0; i < len(gates) && s.spend(32) == nil; i++ {
		s.gate(&gates[i], false)
	}
	s.seam = s.list.next()
}

// backward appends the inverse of gates.
func (s *sweep) backward(gates []circuit.Gate) {
	for i := len(gates) - 1; i >= 0 && s.spend(32) == nil; i-- {
		if s.Conjugate {
			s.begins = append(roomFor(s.begins, 1), s.list.next())
		}
		s.gate(&gates[i], true)
	}
}

// spend counts work, and now and then checks the limits and polls. It returns s.err.
func (s *sweep) spend(work int) error {
	if s.work += work; s.done()-s.polled >= miter.PollWork {
		s.check()
	}
	return s.err
}

func (s *sweep) check() {
	switch s.polled = s.done(); {
	case s.err != nil:
	case s.polled > s.budget:
		s.err = errGaveUp
	case s.bytes() > s.MaxMemory:
		s.err = errMemory(s.MaxMemory)
	case s.poll != nil:
		s.err = s.poll()
	}
}

func (s *sweep) done() int { return s.work + s.frame.Work() + s.list.work }

// bytes estimates the memory held.
func (s *sweep) bytes() int64 {
	const angleBytes = 512
	return s.frame.Bytes() + s.list.bytes() + angleBytes*int64(len(s.shares)+len(s.phase.rests))
}

func errMemory(limit int64) error {
	return fmt.Errorf("%w: it takes more than %d bytes", ErrNotApplicable, limit)
}
