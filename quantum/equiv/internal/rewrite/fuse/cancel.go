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
// A real difference makes a block grow along its light cone until it reaches a
// limit and stops its wires. The gates of that cone are left for simulation.
package fuse

import (
	"cmp"
	"math"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// MaxWidth is the most wires that a block may have. It then takes 16 MiB.
const MaxWidth = 10

// Options tune [Cancel]. A zero field takes its default.
type Options struct {
	// Threshold is how far from a tensor product a block may be and still
	// separate, relative to its greatest entry. The default is 1e-6.
	Threshold float64
	// Width is the most wires in a block. The default is 6, the most MaxWidth.
	Width int
	// Keep is the width up to which blocks stay whole although they could
	// separate. More is slower and gives a smaller deviation. The default is 2.
	Keep int
}

func (o Options) complete() Options {
	return Options{
		Threshold: cmp.Or(o.Threshold, 1e-6),
		Width:     min(cmp.Or(o.Width, 6), MaxWidth),
		Keep:      min(cmp.Or(o.Keep, 2), MaxWidth),
	}
}

// Result is what remains of a miter.
type Result struct {
	// Deviation bounds the operator norm of the difference between the miter and
	// the finished product or the residue.
	Deviation float64
	// Finished says that no gate is left.
	Finished bool
	// Bounds are for the miter itself: they allow for Deviation. They say nothing unless Finished.
	Bounds Bounds
	// Residue stands in for the miter unless Finished.
	Residue miter.Miter
}

// Bounds enclose the measure of a miter: the greatest distance of an entry from
// that of a phase times the identity, in the columns whose ancillas are 0.
type Bounds struct {
	// Upper holds for the phase e^(i·Phase), with Phase in [-π, π]. It is +Inf if unknown.
	Upper, Phase float64
	// Lower holds for every phase.
	Lower float64
	// Inputs witness a positive Lower. One input has an entry in the row Output that
	// is off the diagonal, or on it and too small. Two have diagonal entries that
	// differ, and then Output is nil.
	Inputs [][]bool
	Output []bool
	// Entries are those entries of the miter, one for each input, to within Error.
	Entries []complex128
	Error   float64
}

func unknown() Bounds { return Bounds{Upper: math.Inf(1)} }

// tighten keeps the better of each bound.
func (b *Bounds) tighten(other Bounds) {
	if other.Upper < b.Upper {
		b.Upper, b.Phase = other.Upper, other.Phase
	}
	if other.Lower > b.Lower {
		other.Upper, other.Phase = b.Upper, b.Phase
		*b = other
	}
}

// Cancel multiplies out as much of a miter as stays a product of small blocks.
// An angle with parameters is an error. Poll may be nil.
func Cancel(m miter.Miter, o Options, poll work.Poll) (Result, error) {
	o = o.complete()
	g, err := load(m, &work.Meter{Poll: poll})
	if err != nil {
		return Result{}, err
	}
	return g.follow(g.plan(o), o.Keep)
}

// follow replays a plan.
func (g *graph) follow(p plan, keep int) (Result, error) {
	r := g.replay(p.events, keep)
	result := Result{Finished: p.finished, Bounds: unknown()}
	switch {
	case g.Err() != nil:
	case p.finished:
		result.Bounds = r.bounds()
	default:
		result.Residue = r.residue()
	}
	if g.Err() != nil {
		return Result{}, g.Err()
	}
	result.Deviation = r.deviation
	return result, nil
}
