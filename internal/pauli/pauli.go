// Package pauli shortens a miter by cancelling rotations through Clifford gates.
//
// Any circuit is a list of rotations e^(-iθP/2) about Pauli operators P, followed
// by one Clifford operator. A sweep over the miter, first B and then A backwards,
// keeps that form. A Clifford gate joins the Clifford operator. Any other gate is
// split into rotations, which are pulled in front of it. A new rotation merges
// with an earlier one about the same operator if it commutes with all between,
// and when their angle is a multiple of π/2 they join the Clifford operator too.
//
// One sweep finds every such merge: a rotation leaves the list only when it
// commutes with all later ones, so it never stood between two others.
//
// Compilers mostly move, merge and respell rotations, so of a circuit and its
// compiled form usually nothing is left. What is left is turned back into gates.
package pauli

import (
	"errors"
	"fmt"

	"github.com/wcflobdd/wcfl/internal/clifford"
	"github.com/wcflobdd/wcfl/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// ErrNotApplicable says that the rewrite does not suit a miter. It says nothing
// about the circuits.
var ErrNotApplicable = errors.New("rotations cannot be cancelled")

const (
	// maxWires bounds a gate, since one on k wires is 2^k - 1 rotations.
	maxWires = 6
	// A residue may have growth times the gates of the input, and slack more.
	growth, slack = 4, 2048
	// maxMemory keeps every index within 32 bits.
	maxMemory = 16 << 30
)

// Options tune [Cancel]. The zero value is exact.
type Options struct {
	// MaxMemory bounds the working memory in bytes. 0 means the most, 16 GiB.
	MaxMemory int64
	// Snap, if positive, rounds each angle without parameters, single or merged,
	// that is within so many radians of a multiple of π/2.
	Snap float64
}

// Result is a rewritten miter.
type Result struct {
	// Miter is the same matrix on the same wires, global phase included.
	Miter miter.Miter
	// Rotations counts the rotations in it that are not Clifford gates.
	Rotations int
	// Deviation bounds the operator norm of the change in the matrix. It is 0
	// unless Options.Snap rounded an angle.
	Deviation float64
}

// Cancel rewrites m. Its error is that of poll, which may be nil, or wraps
// [ErrNotApplicable]: a gate is on more than six wires, the memory does not
// suffice, or the residue is far longer than m.
func Cancel(m miter.Miter, o Options, poll miter.Poll) (Result, error) {
	s, err := newSweep(m, o, poll)
	if err != nil {
		return Result{}, err
	}
	for i := range m.B {
		if err := s.step(&m.B[i], false); err != nil {
			return Result{}, err
		}
	}
	seam := s.list.next()
	for i := len(m.A) - 1; i >= 0; i-- {
		if err := s.step(&m.A[i], true); err != nil {
			return Result{}, err
		}
	}
	return s.residue(m, seam)
}

// sweep is the part of a miter read so far: phase · frame · list.
type sweep struct {
	Options
	frame     *clifford.Frame
	list      list
	phase     phase
	dial      dial
	shares    map[share]angle
	deviation float64

	axis clifford.Pauli // scratch

	poll         miter.Poll
	work, polled int
}

func newSweep(m miter.Miter, o Options, poll miter.Poll) (*sweep, error) {
	if o.MaxMemory <= 0 || o.MaxMemory > maxMemory {
		o.MaxMemory = maxMemory
	}
	if int64(m.Qubits) > o.MaxMemory/clifford.BytesPerWire {
		return nil, errMemory(o.MaxMemory)
	}
	odd := int64(1)
	for _, side := range [][]circuit.Gate{m.A, m.B} {
		for i := range side {
			g := &side[i]
			if g.Kind > circuit.RZ || g.If != 0 {
				return nil, fmt.Errorf("%w: a gate has no place in a miter", ErrNotApplicable)
			}
			if len(g.Controls) >= maxWires {
				return nil, fmt.Errorf("%w: a gate has more than %d controls", ErrNotApplicable, maxWires-1)
			}
			odd = withDenominator(odd, g.Angle)
		}
	}
	return &sweep{
		Options: o,
		frame:   clifford.New(m.Qubits),
		list:    newList(m.Qubits),
		dial:    newDial(odd),
		poll:    poll,
	}, nil
}

func (s *sweep) step(g *circuit.Gate, inverse bool) error {
	s.gate(g, inverse)
	return s.spend(32)
}

// spend counts work, and now and then checks the memory and polls.
func (s *sweep) spend(work int) error {
	s.work += work
	done := s.work + s.frame.Work() + s.list.work
	if done-s.polled < miter.PollWork {
		return nil
	}
	s.polled = done
	if s.bytes() > s.MaxMemory {
		return errMemory(s.MaxMemory)
	}
	if s.poll == nil {
		return nil
	}
	return s.poll()
}

// bytes estimates the memory held.
func (s *sweep) bytes() int64 {
	const angleBytes = 512
	return s.frame.Bytes() + s.list.bytes() + angleBytes*int64(len(s.shares)+len(s.phase.rests))
}

func errMemory(limit int64) error {
	return fmt.Errorf("%w: it takes more than %d bytes", ErrNotApplicable, limit)
}
