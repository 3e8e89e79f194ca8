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
// compiled form usually nothing is left. Otherwise a second sweep also looks for
// identities among commuting rotations (nest.go). What is still left is turned
// back into gates.
package pauli

import (
	"errors"
	"fmt"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// ErrNotApplicable says that the rewrite does not suit a miter. It says nothing
// about the circuits.
var ErrNotApplicable = errors.New("rotations cannot be cancelled")

var errGaveUp = fmt.Errorf("%w: a second attempt gave up", ErrNotApplicable)

const (
	// A second sweep may take retryFactor times the work of the first.
	retryFactor = 64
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
	// It also lets a run of rotations on one wire be replaced by a Clifford gate
	// and at most one rotation that are within Snap/2 of it in norm.
	Snap float64
	// Conjugate prefers the form W†·R·W where R has fewer rotations than would
	// survive otherwise. It suits circuits that differ in one place.
	Conjugate bool
}

// Result is a rewritten miter.
type Result struct {
	// Miter is the same matrix on the same wires, global phase included.
	Miter miter.Miter
	// Shared counts the first gates of A and of B that are the same circuit W. The
	// rest of the miter is R, which is a phase exactly when the whole is. Shared
	// is 0 without Options.Conjugate.
	Shared int
	// Rotations counts the rotations in R that are not Clifford gates.
	Rotations int
	// Deviation bounds the operator norm of the change in the matrix. It is 0
	// unless Options.Snap rounded an angle.
	Deviation float64
}

// Cancel rewrites m. Its error is that of poll, which may be nil, or wraps
// [ErrNotApplicable]: a gate is on more than six wires, the memory does not
// suffice, or the residue is far longer than m.
func Cancel(m miter.Miter, o Options, poll work.Poll) (Result, error) {
	d, err := survey(m)
	if err != nil {
		return Result{}, err
	}
	if o.MaxMemory <= 0 || o.MaxMemory > maxMemory {
		o.MaxMemory = maxMemory
	}
	s, err := newSweep(m, d, o, poll)
	if err != nil {
		return Result{}, err
	}
	s.forward(m.B)
	if s.backward(m.A); s.Err() != nil {
		return Result{}, s.Err()
	}
	if s.list.live >= smallestNest {
		switch t, err := s.withoutNests(m); {
		case err == nil && t.list.live < s.list.live:
			s = t
		case err != nil && !errors.Is(err, ErrNotApplicable):
			return Result{}, err
		}
	}
	if o.Conjugate {
		if r, err := s.conjugate(m); !errors.Is(err, ErrNotApplicable) {
			return r, err
		}
	}
	return s.residue(m)
}

// survey refuses gates that do not suit, and chooses a grid for the angles.
func survey(m miter.Miter) (grid, error) {
	odd := int64(1)
	for _, side := range [][]circuit.Gate{m.A, m.B} {
		for i := range side {
			g := &side[i]
			if !g.Kind.HasMatrix() || g.If != 0 {
				return grid{}, fmt.Errorf("%w: a gate has no place in a miter", ErrNotApplicable)
			}
			if len(g.Controls) >= maxWires {
				return grid{}, fmt.Errorf("%w: a gate has more than %d controls", ErrNotApplicable, maxWires-1)
			}
			odd = withDenominator(odd, g.Angle)
		}
	}
	return newGrid(odd), nil
}
