package fuse

import (
	"math"
	"math/cmplx"
)

// projectedBounds is for circuits that agree only because their ancillas are 0.
//
// Let P project onto 0 in the ancillas that one circuit leaves idle. A middle that
// starts as P ends as A†·P·B, which is M·P or P·M for the miter M. As M is
// unitary, both are equally far from a phase times P in the operator norm, and
// that norm bounds every entry.
func (g *graph) projectedBounds(o Options) Bounds {
	var idle [2][]bool
	var count [2]int
	for side := range idle {
		idle[side] = make([]bool, len(g.wires))
		for wire, qubit := range g.wires {
			if p := g.seam[2*wire+side]; g.miter.Ancilla[qubit] && p.run == none && p.next == none {
				idle[side][wire] = true
				count[side]++
			}
		}
	}
	if count == [2]int{} {
		return unknown()
	}
	h := *g
	if h.projected = idle[sideA]; count[sideB] > count[sideA] {
		h.projected = idle[sideB]
	}
	p := h.plan(o)
	if !p.finished {
		return unknown()
	}
	r := h.replay(p.events, o.Keep)
	phase, apart := g.phase, 0.0
	r.factors(func(b *block, diagonal []int) {
		var trace complex128
		for _, i := range diagonal {
			trace += b.data[i]
		}
		unit := cmplx.Rect(1, cmplx.Phase(trace))
		distance, turn := r.distance(b, true, func(from []complex128, turn complex128) {
			for _, i := range diagonal {
				from[i] -= unit * turn
			}
		})
		apart += (distance + 2*gateRounding) * (1 + apart)
		phase = math.Remainder(phase+cmplx.Phase(unit*turn), 2*math.Pi)
	})
	return Bounds{Upper: apart + r.deviation, Phase: phase}
}
