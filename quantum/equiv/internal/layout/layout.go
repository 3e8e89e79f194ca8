// Package layout guesses on which wires of a compiled circuit the logical qubits
// start and end. Nothing rests on a guess: the check that follows is the proof.
//
// Both circuits are multiplied out into blocks on two qubits, with every swap
// taken as a relabelling. What is left are two networks that are the same up to
// the names of their tracks, if the compiler only routed and translated. They are
// matched by colours that no change of gate set alters. Where the compiler
// rebuilt the circuit, the colours come from simulation instead.
package layout

import (
	"errors"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Guess is a layout of the second circuit, with how well it fits.
type Guess struct {
	miter.Placement
	// Unmatched counts the blocks that find no partner from either end, and the
	// tracks that change partners on the way. One fault in a routed circuit leaves a few.
	Unmatched int
	// Settled says that the circuits begin and end alike on every qubit, so that no other layout will do better.
	Settled bool
	// Determined is less: each qubit has something of its own that points to its place.
	Determined bool
	// SameOutcomes says that the circuits differ, but seemingly in nothing that is measured.
	SameOutcomes bool
}

// Finder guesses the layouts of one pair of circuits.
type Finder struct {
	circuits [2]*circuit.Circuit
	layout   *miter.Layout
	sides    [2]*coloured
	// stated pairs the tracks at each end as flags, measurements and comments do, and usual as the layout does.
	stated, usual [2]*pairing
	// bits pairs the classical bits that both circuits write. They tie qubits together
	// that are measured on the way, and so at neither end.
	bits [][2]int
	// memory is what the networks leave over.
	memory int64
	meter  *work.Meter
}

// ErrTooLarge says that the memory does not suffice for a guess.
var ErrTooLarge = errors.New("the circuits are too large to guess their layout")

// New prepares to fill in what a layout leaves open, within some bytes of memory.
// All its methods count on that meter, and give up when it fails.
func New(a, b *circuit.Circuit, l *miter.Layout, memory int64, meter *work.Meter) (*Finder, error) {
	const bytesPerBlock, bytesPerWire = 1024, 256
	f := &Finder{circuits: [2]*circuit.Circuit{a, b}, layout: l, memory: memory - bytesPerWire*int64(l.Width), meter: meter}
	for _, c := range f.circuits {
		for i := range c.Gates {
			// Two decompositions of a Toffoli gate are held at once.
			if controls := len(c.Gates[i].Controls); controls == 2 || controls == 1 && c.Gates[i].Kind == circuit.Swap {
				f.memory -= 16 * bytesPerBlock
			} else {
				f.memory -= int64(controls) * bytesPerBlock
			}
		}
	}
	if f.memory < 0 {
		return nil, ErrTooLarge
	}
	for side, c := range f.circuits {
		f.sides[side] = newColoured(newNetwork(c, l.Width, decompositions[0], meter))
	}
	f.tryDecompositions()
	if a.NotUnitary != nil || b.NotUnitary != nil {
		for second, first := range miter.MatchBits(a, b) {
			_, inA := f.sides[0].read[first]
			if _, inB := f.sides[1].read[second]; inA && inB {
				f.bits = append(f.bits, [2]int{first, second})
			}
		}
	}
	f.stated, f.usual = f.pairings(l.Stated), f.pairings(miter.Placement{In: l.In[1], Out: l.Out[1]})
	return f, meter.Err()
}

// Unbound returns a finder that ignores what flags, measurements and comments say.
func (f *Finder) Unbound() *Finder {
	free := *f
	free.stated, free.bits = f.pairings(miter.Placement{}), nil
	return &free
}

// Rate says how well a complete placement fits.
func (f *Finder) Rate(p miter.Placement) Guess { return f.guess(f.pairings(p)) }

// Routed reports whether the second circuit moves qubits otherwise than the first, or acts on wires that the first lacks.
func (f *Finder) Routed() bool {
	for k, wire := range f.layout.In[1] {
		if f.layout.In[0][k] >= f.circuits[0].Qubits && !f.sides[1].idle(wire) {
			return true
		}
	}
	return !slices.Equal(f.usual[inputs].partner[0], f.usual[outputs].partner[0])
}

// Alike reports whether the circuits have the same blocks, on whichever tracks.
func (f *Finder) Alike() bool { return f.sides[0].likeness(f.sides[1]) == 1 }

// Borrowed returns the logical qubits that the second circuit seems to use as clean
// ancillas: it begins with them otherwise than the first, and has at least two more blocks there.
//
// A compiler borrows in order to save gates. Without a sign of that, a qubit that both circuits
// use is more likely at a fault, or all was resynthesised, and only those with no block in the first are returned.
func (f *Finder) Borrowed(p miter.Placement) []int {
	first, second := f.sides[0], f.sides[1]
	var idle, all []int
	someFewer := false
	for k, b := range p.In {
		a := f.layout.In[0][k]
		someFewer = someFewer || len(second.along[b]) < len(first.along[a])
		switch {
		case len(second.along[b]) < len(first.along[a])+2 || first.crowded[a]:
		case len(first.along[a]) == 0:
			idle, all = append(idle, k), append(all, k)
		case first.events[first.at(a, inputs, 0)].cone[inputs] != second.events[second.at(b, inputs, 0)].cone[inputs]:
			all = append(all, k)
		}
	}
	resynthesised := 2*len(all) > f.circuits[0].Qubits
	if first.approximate && !second.approximate || len(second.blocks) < len(first.blocks) || someFewer && !resynthesised {
		return all
	}
	return idle
}

// tryDecompositions writes one circuit's Toffoli gates in the way that the other most likely did.
func (f *Finder) tryDecompositions() {
	for side, c := range f.circuits {
		if !f.sides[side].hasToffoli || f.sides[1-side].hasToffoli {
			continue
		}
		best := f.sides[side].likeness(f.sides[1-side])
		for _, toffoli := range decompositions[1:] {
			if best == 1 {
				return
			}
			other := newColoured(newNetwork(c, f.layout.Width, toffoli, f.meter))
			if likeness := other.likeness(f.sides[1-side]); likeness > best {
				f.sides[side], best = other, likeness
			}
		}
	}
}

// Matched returns the layouts under which the circuits look most alike, the best first.
func (f *Finder) Matched() []Guess {
	whole := f.stated[inputs].clone().adopt(f.stated[outputs].partner[0])
	for _, bits := range f.bits {
		whole.join(f.sides[0].read[bits[0]], f.sides[1].read[bits[1]])
	}
	match(f.sides, throughout, whole, f.usual[inputs].partner[0])
	f.complete(whole)
	ends := [2]*pairing{f.stated[inputs].clone().adopt(whole.partner[0]), f.stated[outputs].clone().adopt(whole.partner[0])}
	guesses := []Guess{f.guess(ends)}
	if guesses[0].Settled {
		return guesses
	}
	liked := whole
	for end := range ends {
		ends[end] = f.stated[end].clone()
		match(f.sides, end, ends[end], liked.partner[0])
		liked = ends[end].adopt(liked.partner[0])
	}
	if apart := f.guess(ends); !apart.Same(guesses[0].Placement) {
		guesses = append(guesses, apart)
	}
	slices.SortStableFunc(guesses, func(g, h Guess) int { return g.Unmatched - h.Unmatched })
	return guesses
}

// complete pairs the tracks that nothing spoke for.
func (f *Finder) complete(p *pairing) {
	p.fill(func(side, track int) bool { return !f.sides[side].idle(track) })
	f.pairAtWill(p, func(int, int) bool { return true })
}

// pairAtWill pairs tracks that are interchangeable. An input must not land on an
// ancilla while there is another wire, since that would weaken the question.
func (f *Finder) pairAtWill(p *pairing, admits func(side, track int) bool) {
	input := func(side, track int) bool {
		c := f.circuits[side]
		_, ancilla := slices.BinarySearch(c.Ancillas, track)
		return admits(side, track) && !ancilla && (track < c.Qubits || c.Physical && side == 1)
	}
	for a, b := range f.usual[inputs].partner[0] {
		if input(0, a) && input(1, b) {
			p.join(a, b)
		}
	}
	p.fill(input)
	p.fill(admits)
}

// pairings turns wires into tracks.
func (f *Finder) pairings(p miter.Placement) [2]*pairing {
	ends := [2]*pairing{newPairing(f.layout.Width), newPairing(f.layout.Width)}
	for k, wire := range p.In {
		ends[inputs].join(f.layout.In[0][k], wire)
	}
	for k, wire := range p.Out {
		if wire != miter.Open {
			ends[outputs].join(int(f.sides[0].track[f.layout.Out[0][k]]), int(f.sides[1].track[wire]))
		}
	}
	return ends
}

// guess completes the pairings, and turns tracks into wires.
func (f *Finder) guess(ends [2]*pairing) (g Guess) {
	f.complete(ends[inputs])
	f.complete(ends[outputs].adopt(ends[inputs].partner[0]))
	endsOn := make([]int, f.layout.Width)
	for wire, track := range f.sides[1].track {
		endsOn[track] = wire
	}
	for k := range f.layout.Width {
		g.In = append(g.In, ends[inputs].partner[0][f.layout.In[0][k]])
		g.Out = append(g.Out, endsOn[ends[outputs].partner[0][f.sides[0].track[f.layout.Out[0][k]]]])
	}
	g.Unmatched, g.Settled = f.fit(ends)
	return g
}

// fit walks inward from both ends while the circuits agree. A block lies after a
// fault or before it, but not both, so one of the walks reaches every other block.
func (f *Finder) fit(ends [2]*pairing) (unmatched int, settled bool) {
	first, second := f.sides[0], f.sides[1]
	reached := [2][]bool{make([]bool, len(first.blocks)), make([]bool, len(second.blocks))}
	settled = true
	for end, p := range ends {
		for a, b := range p.partner[0] {
			agreed, lengths := 0, [2]int{len(first.along[a]), len(second.along[b])}
			for ; agreed < min(lengths[0], lengths[1]); agreed++ {
				x, y := first.at(a, end, agreed), second.at(b, end, agreed)
				if first.events[x].cone[end] != second.events[y].cone[end] || p.partner[0][first.events[x].partner] != int(second.events[y].partner) {
					break
				}
				reached[0][x/2], reached[1][y/2] = true, true
			}
			alone := lengths == [2]int{} && first.signature[a] == second.signature[b]
			settled = settled && (agreed > 0 || alone)
		}
	}
	for a, b := range ends[inputs].partner[0] {
		if b != ends[outputs].partner[0][a] && !first.idle(a) {
			unmatched++
		}
	}
	for _, found := range slices.Concat(reached[0], reached[1]) {
		if !found {
			unmatched++
		}
	}
	return unmatched, settled
}
