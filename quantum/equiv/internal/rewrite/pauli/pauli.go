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
// compiled form usually nothing is left. Otherwise a second sweep cancels from
// both ends (ring.go), and another looks for identities among commuting rotations
// (nest.go). What is still left is located (locate.go), tested if it has
// structure (commuting.go), and turned back into gates (residue.go).
package pauli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

var errGaveUp = fmt.Errorf("%w: a second attempt gave up", rewrite.ErrNotApplicable)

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

// Rewrite implements [rewrite.Rewrite]. The zero value is exact. It does not
// apply if a gate is on more than six wires, or the memory does not suffice.
type Rewrite struct {
	// Snap, if positive, rounds each angle without parameters, single or merged,
	// that is within so many radians of a multiple of π/2.
	// It also lets a run of rotations on one wire be replaced by a Clifford gate
	// and at most one rotation that are within Snap/2 of it in norm.
	Snap float64
	// Late keeps what Snap would round away as a small rotation, which may still
	// merge, until it stands in the way of another. That costs the least error
	// where the circuits hold true rotations that are smaller than Snap.
	Late bool
	// Seed fixes the inputs that are tried on a residue.
	Seed uint64
}

// Apply implements [rewrite.Rewrite].
func (o Rewrite) Apply(m miter.Miter, limits rewrite.Limits) (rewrite.Residue, error) {
	s, err := o.sweep(m, limits)
	if err != nil {
		return rewrite.Residue{}, err
	}
	if s.list.live == 0 && s.frame.IsPhase() {
		nothing, err := s.write(m)
		return rewrite.Residue{Miter: nothing, Error: s.deviation}, err
	}
	best := s.unturned(m)
	// A further sweep that gives up costs nothing but its time.
	consider := func(r ring, failure error) {
		if failure == nil && (r.list.live < best.list.live || r.list.live == best.list.live && best.sweep == s) {
			best = r
		} else if failure != nil && !errors.Is(failure, rewrite.ErrNotApplicable) {
			err = failure
		}
	}
	consider(s.turn(m, plainly))
	// One wrong gate leaves a Clifford operator or one rotation, if the cut is right.
	isClean := best.list.live == 0 || best.list.live == 1 && best.frame.IsPhase()
	if err == nil && !isClean && best.list.live <= 4*mostLocal && len(s.additions) > 0 {
		consider(s.turn(m, pastAdditions))
	}
	if err == nil && best.list.live >= smallestNest && !o.Late {
		t, failure := s.withoutNests(m)
		if consider(t.unturned(m), failure); failure == nil && t.list.live > 0 && t.list.live < s.list.live {
			consider(t.turn(m, withNests))
		}
	}
	if err != nil {
		return rewrite.Residue{}, err
	}
	return s.conclude(m, best)
}

// conclude returns the residue of the best sweep. The first one, which is not
// turned, has the plainest counterexamples and knows the ancillas.
func (s *sweep) conclude(m miter.Miter, best ring) (rewrite.Residue, error) {
	var proof *distance.Witness
	isPhase := best.list.live == 0 && best.frame.IsPhase()
	left, err := best.residue(m)
	if err == nil && !isPhase && s.deviation == 0 && len(left.Miter.Active()) > narrowWires {
		proof, err = s.refute(m), s.Err()
		if w := best.w(m); proof == nil && err == nil && best.sweep != s && best.deviation == 0 &&
			(len(w) == 0 || !slices.Contains(m.Ancilla, true)) {
			if proof, err = best.refute(m), best.Err(); proof != nil {
				*proof = proof.Then(miter.Inverse(w))
			}
		}
	}
	left.Proof = proof
	return left, err
}

// sweep reads the whole miter.
func (o Rewrite) sweep(m miter.Miter, limits rewrite.Limits) (*sweep, error) {
	d, err := survey(m)
	if err != nil {
		return nil, err
	}
	if limits.MaxMemory <= 0 || limits.MaxMemory > maxMemory {
		limits.MaxMemory = maxMemory
	}
	s, err := newSweep(m, d, o, limits)
	if err != nil {
		return nil, err
	}
	s.forward(part{gates: m.B})
	s.backward(part{gates: m.A})
	s.finish()
	return s, s.Err()
}

// survey refuses gates that do not suit, and chooses a grid for the angles.
func survey(m miter.Miter) (grid, error) {
	odd := int64(1)
	for _, side := range [][]circuit.Gate{m.A, m.B} {
		for i := range side {
			g := &side[i]
			if !g.Kind.HasMatrix() || g.If != 0 {
				return grid{}, fmt.Errorf("%w: a gate has no place in a miter", rewrite.ErrNotApplicable)
			}
			if len(g.Controls) >= maxWires {
				return grid{}, fmt.Errorf("%w: a gate has more than %d controls", rewrite.ErrNotApplicable, maxWires-1)
			}
			odd = withDenominator(odd, g.Angle)
		}
	}
	return newGrid(odd), nil
}
