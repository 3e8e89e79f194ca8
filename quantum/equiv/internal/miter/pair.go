package miter

import (
	"context"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Pair is two circuits on common tracks. At the seam, a permutation takes the
// tracks of B to those of A that end as the same logical qubit.
type Pair struct {
	*Layout
	A, B Side
}

// NewPair relabels both circuits. Of the ways to read CX gates as swaps, it takes
// the one that leaves the least to permute at the seam.
func NewPair(ctx context.Context, a, b *circuit.Circuit, l *Layout) (Pair, error) {
	p, err := newPair(ctx, a, b, l, true)
	// Circuits that are routed alike cancel as they stand, even where a fault has broken one's swap.
	if few, many := min(len(p.A.runs), len(p.B.runs)), max(len(p.A.runs), len(p.B.runs)); many > 0 && many <= few+few/8+2 {
		return newPair(ctx, a, b, l, false)
	}
	return p, err
}

func newPair(ctx context.Context, a, b *circuit.Circuit, l *Layout, native bool) (Pair, error) {
	best := Pair{l, relabel(ctx, 0, a, l, twoCX, native), relabel(ctx, 1, b, l, twoCX, native)}
	least := moved(best.looseSeam())
	if least == 0 {
		return best, context.Cause(ctx)
	}
	choices := [2][]Side{{best.A}, {best.B}}
	for side, c := range [2]*circuit.Circuit{a, b} {
		for rule := threeCX; rule <= noCX && choices[side][rule-1].foundSwaps; rule++ {
			choices[side] = append(choices[side], relabel(ctx, side, c, l, rule, native && rule != noCX))
		}
	}
	for _, sideA := range choices[0] {
		for _, sideB := range choices[1] {
			// A few transpositions cost less than the swaps of a whole routed circuit.
			p, extra := Pair{l, sideA, sideB}, len(sideA.Gates)+len(sideB.Gates)-len(best.A.Gates)-len(best.B.Gates)
			if count := moved(p.looseSeam()); count < least && extra <= gatesPerMovedTrack*(least-count) {
				best, least = p, count
			}
		}
	}
	return best, context.Cause(ctx)
}

const gatesPerMovedTrack = 64

func moved(permutation []int) (count int) {
	for from, to := range permutation {
		if from != to {
			count++
		}
	}
	return count
}

func (p Pair) seam() []int {
	seam := make([]int, p.Width)
	for k, track := range p.B.Track {
		seam[track] = p.A.Track[k]
	}
	return seam
}

// looseSeam is the seam with as many fixed points as equivalence allows: the
// ancillas that a side never touches are all |0⟩, so their order is free.
func (p Pair) looseSeam() []int {
	seam := p.seam()
	if moved(seam) == 0 {
		return seam
	}
	back, cleanA, cleanB := Invert(seam), untouched(p.Ancilla, p.A.Gates), untouched(p.Ancilla, p.B.Gates)
	for track := range seam {
		if from, to := back[track], seam[track]; cleanA[track] && cleanA[to] || cleanB[track] && cleanB[from] {
			seam[from], back[to] = to, from
			seam[track], back[track] = track, track
		}
	}
	return seam
}

// Permuted reports whether the seam moves anything but clean ancillas.
func (p Pair) Permuted() bool { return moved(p.looseSeam()) > 0 }

// untouched returns those of the marked wires that no gate acts on.
func untouched(marked []bool, lists ...[]circuit.Gate) []bool {
	idle := slices.Clone(marked)
	for _, gates := range lists {
		for i := range gates {
			idle[gates[i].Target] = false
			for _, c := range gates[i].Controls {
				idle[c.Qubit] = false
			}
		}
	}
	return idle
}

// join appends to B the swaps that bring the wanted tracks of A into place, all if wanted is nil.
func (p Pair) join(seam []int, wanted []bool) Miter {
	m := Miter{Qubits: p.Width, A: p.A.Gates, B: slices.Clip(p.B.Gates), Phase: p.B.Phase.Add(p.A.Phase.Neg()), Ancilla: p.Ancilla}
	back := Invert(seam)
	for to := range back {
		if from := back[to]; from != to && (wanted == nil || wanted[to]) {
			steps := unitary.SwapSteps(&circuit.Gate{Kind: circuit.Swap, Target: int32(to), Other: int32(from)})
			m.B = append(m.B, steps[:]...)
			seam[from], back[seam[to]] = seam[to], from
			seam[to], back[to] = to, to
		}
	}
	return m
}

// Whole returns the miter with nothing cancelled, whose sides can be run apart.
func (p Pair) Whole() Miter { return p.join(p.seam(), nil) }

// Miter returns a miter for deciding equivalence, without the gates that end both sides.
func (p Pair) Miter() Miter { return cancelSeam(p.join(p.looseSeam(), nil)) }

// Outcomes returns a miter for comparing measurements of some logical qubits,
// and the wires on which those end.
func (p Pair) Outcomes(kept []bool) (m Miter, measured []bool) {
	measured = make([]bool, p.Width)
	for k, track := range p.A.Track {
		measured[track] = kept[k]
	}
	return p.join(p.seam(), measured), measured
}

// Marginal is [Pair.Outcomes] for one logical qubit, with only the gates that can change its outcome.
func (p Pair) Marginal(k int) (m Miter, measured []bool) {
	only := func(track int) []bool { return Wires{track}.Spread([]bool{true}, p.Width) }
	p.A.Gates, p.B.Gates = lightCone(p.A.Gates, only(p.A.Track[k])), lightCone(p.B.Gates, only(p.B.Track[k]))
	return p.Outcomes(only(k))
}
