// Package fuse compares circuits whose angles were rounded, in floating point
// and with rigorous bounds.
//
// It multiplies out A†·B from the seam outward. The middle, the part multiplied
// so far, is a tensor product of small dense blocks. A block has as many legs
// towards A as towards B, not always on the same wires, so the middle can hold the
// permutation of a routed circuit. While the circuits agree, each block soon
// falls apart into one-qubit unitaries again, up to rounding.
//
// A planner looks for an order of the gates that keeps the blocks small, and
// notes where they separate. It is all heuristics, and no result rests on it. A
// replay then follows the plan, separates a block only when it needs the room, so
// that errors may cancel first, and adds up the operator norm of each change.
//
// Where whole blocks were resynthesised, no gate has a partner. If the wires lie
// on a line, a second planner then finds the order by light cones (sweep.go).
//
// A real difference makes a block grow along its light cone until it reaches a
// limit and stops its wires. That cone is then multiplied out from the inputs,
// which leaves the difference itself (ring.go).
package fuse

import (
	"cmp"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// MaxWidth is the most wires that a block may have. It then takes 16 MiB.
const MaxWidth = 10

// Rewrite implements [rewrite.Rewrite]. Its residue always has bounds, and is the
// miter itself if they decide. It does not apply to angles with parameters.
type Rewrite struct {
	// Tolerance is the distance at which the bounds should decide.
	Tolerance float64
	// Threshold is how far from a tensor product a block may be and still
	// separate, relative to its greatest entry.
	Threshold float64
	// Width is the most wires in a block, up to MaxWidth. A miter with no more
	// than that is multiplied out whole if Whole is set, and any other is refused.
	Width int
	Whole bool
	// Sweep plans by light cones along a line of wires (sweep.go), and refuses a
	// miter with long gates. It lowers Width, as far as 8, to fit the memory.
	Sweep bool
	// Core asks for the smallest residue even where the bounds show a difference.
	Core bool
	// Coherent, unless nil, marks the measured wires of [Rewrite.Outcomes] on which events in any basis count.
	Coherent []bool
}

// A replay keeps blocks of so many wires whole although they could separate.
// More is slower, and gives a smaller error.
const leastKept, mostKept = 2, 6

// Apply implements [rewrite.Rewrite].
func (o Rewrite) Apply(m miter.Miter, limits rewrite.Limits) (rewrite.Residue, error) {
	o, fits := o.within(m, limits.MaxMemory)
	if !fits || o.Whole && len(m.Active()) > o.Width {
		return rewrite.Residue{}, rewrite.ErrNotApplicable
	}
	g, err := load(m, &work.Meter{Poll: limits.Poll})
	if err != nil {
		return rewrite.Residue{}, err
	}
	bounds := distance.Unknown()
	left := rewrite.Residue{Miter: m}
	if o.Whole || len(g.nodes) == 0 {
		product := g.replay(g.inOrder(), MaxWidth).product()
		if bounds = product.bounds(o.Tolerance); len(g.nodes) == 0 && bounds.Lower > o.Tolerance {
			// With no gate to join the wires, each differs by its own gates.
			left.Location = m.GatesOn(product.faulty(o.Threshold))
		}
	} else {
		p, ok := o.plan(g)
		if !ok {
			return rewrite.Residue{}, cmp.Or(g.Err(), rewrite.ErrNotApplicable)
		}
		if bounds = o.finish(g, p); bounds.Upper > o.Tolerance && bounds.Lower <= o.Tolerance && !o.Sweep {
			bounds.Tighten(o.project(g))
		}
		if bounds.Upper > o.Tolerance && g.Err() == nil {
			left = o.ring(g, p, &bounds)
		}
	}
	if g.Err() != nil {
		return rewrite.Residue{}, g.Err()
	}
	left.Bounds = &bounds
	return left, nil
}

// within returns the rewrite to use with that much memory, and whether it fits.
func (o Rewrite) within(m miter.Miter, memory int64) (Rewrite, bool) {
	// A block is held in a few copies, and the plan takes some words for each gate.
	fits := func() bool { return memory <= 0 || 128<<(2*o.Width)+256*int64(m.Gates()) <= memory }
	for o.Sweep && o.Width > 8 && !fits() {
		o.Width--
	}
	return o, fits()
}

// plan reports false, with a plan that takes no gate, if it was to sweep and could not.
func (o Rewrite) plan(g *graph) (plan, bool) {
	if !o.Sweep {
		return g.plan(o.Threshold, o.Width), true
	}
	s, ok := g.newSweeper(o.Threshold, o.Width)
	if !ok {
		return plan{settled: func() []event { return nil }}, false
	}
	p := s.plan()
	// Each move ends in a few cuts, and loose bounds on all of them leave most of the tolerance.
	g.negligible = o.Tolerance / 16 / float64(s.moves+1)
	return p, true
}

// finish bounds the distance by a plan that takes every gate, if p is one.
func (o Rewrite) finish(g *graph, p plan) distance.Bounds {
	bounds := distance.Unknown()
	for keep := leastKept; p.narrow && keep <= mostKept; keep += 2 {
		r := g.replay(p.events, keep)
		if g.Err() != nil {
			break
		}
		before := bounds.Upper
		bounds.Tighten(r.product().bounds(o.Tolerance))
		// Errors that meet in one block partly cancel, which gains only a small factor, and often nothing.
		hopeless := keep >= len(g.wires) || r.deviation > 2*o.Tolerance || bounds.Upper > 0.99*before
		if bounds.Upper <= o.Tolerance || bounds.Lower > o.Tolerance || hopeless {
			break
		}
	}
	return bounds
}

// project is for circuits that agree only because their ancillas are 0.
//
// Let P project onto 0 in the ancillas that one circuit leaves idle. A middle that
// starts as P ends as A†·P·B, which is M·P or P·M for the miter M. As M is
// unitary, both are equally far from a phase times P in the operator norm.
func (o Rewrite) project(g *graph) distance.Bounds {
	clean, h := g.miter.Clean(), *g
	for _, qubit := range g.wires {
		h.projected = append(h.projected, clean[qubit])
	}
	if !slices.Contains(h.projected, true) {
		return distance.Unknown()
	}
	p := h.plan(o.Threshold, o.Width)
	if !p.narrow {
		return distance.Unknown()
	}
	return h.replay(p.events, leastKept).product().upper()
}
