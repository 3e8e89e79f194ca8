package fuse

import (
	"math"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Outcomes bounds from above the change in the probability of any event on the
// measured wires, on any input. The bound is +Inf if the blocks do not stay small.
//
// It multiplies out F = B·P·A† from the inputs, where P is the identity or
// projects the ancillas onto 0. Let Π be the projector of an event. On valid inputs
// B†·Π·B − A†·Π·A is B†·(Π·F − F·Π)·A, and if F is within δ of a matrix that never
// changes a measured wire, that commutator has a norm of at most δ.
func (o Rewrite) Outcomes(m miter.Miter, measured []bool, poll work.Poll) (float64, error) {
	m = m.Forward()
	m.Phase = circuit.Angle{}
	g, err := load(m, &work.Meter{Poll: poll})
	if err != nil {
		return 0, err
	}
	bound := o.commutator(g, measured)
	for _, qubit := range g.wires {
		g.projected = append(g.projected, m.Ancilla[qubit])
	}
	if bound > o.Tolerance && slices.Contains(g.projected, true) {
		bound = min(bound, o.commutator(g, measured))
	}
	return bound, g.Err()
}

func (o Rewrite) commutator(g *graph, measured []bool) float64 {
	p := g.plan(o.Threshold, o.Width)
	if p.events == nil {
		return math.Inf(1)
	}
	r, apart := g.replay(p.events, leastKept), 0.0
	for at, b := range r.owner {
		if b.legs[0] != leg(at) || r.Spend(4*len(b.data)) != nil {
			continue
		}
		var pairs, coherent []int
		for _, at := range b.legs {
			switch {
			case !measured[r.wires[at/2]]:
			case r.owner[at^1] != b:
				return math.Inf(1)
			case at&1 == sideA:
				if pairs = append(pairs, b.bit(at)|b.bit(at+1)); o.Coherent != nil && o.Coherent[r.wires[at/2]] {
					coherent = append(coherent, pairs[len(pairs)-1])
				}
			}
		}
		// What stays is the mean of the block's conjugates by Z on the measured wires, and by X too on the coherent ones.
		moving := slices.Clone(b.data)
		for _, pair := range coherent {
			for i, x := range moving {
				if i&pair == 0 {
					moving[i] = (x + moving[i|pair]) / 2
					moving[i|pair] = moving[i]
				}
			}
			apart += distance.GateRounding
		}
		for i, stays := range moving {
			if moving[i] = b.data[i]; !slices.ContainsFunc(pairs, func(pair int) bool { return i&pair != 0 && i&pair != pair }) {
				moving[i] -= stays
			}
		}
		// That mean raises no norm, so the changes add, each magnified by the other blocks.
		apart += r.norm(moving, b.width()) / b.stretch()
	}
	return (apart*(1+r.deviation) + r.deviation + distance.GateRounding) * (1 + 1e-9)
}
