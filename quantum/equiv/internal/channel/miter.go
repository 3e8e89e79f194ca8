package channel

import (
	"context"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Unitary is the two dilations as a pair of unitary circuits. Its first logical
// qubits are those of the channels, and the rest are ancillas. Kept marks those that end compared.
//
// If the two are equivalent, so are the channels, unless they are postselected.
// If their outcomes differ, so do the channels.
type Unitary struct {
	miter.Pair
	// Coherent marks the kept qubits that are not just bits.
	Coherent []bool
	// Owner gives the logical qubit of the channels that each one serves, or -1.
	Owner []int
}

// Unitary lines the dilations up. Fresh wires are all |0⟩ and discarded ones are
// all unseen, so either may be paired in any way. It pairs them by their events.
func (p *Pair) Unitary(ctx context.Context) (Unitary, error) {
	width := max(len(p.Sides[0].wires), len(p.Sides[1].wires))
	l := &miter.Layout{Width: width, Ancilla: slices.Repeat([]bool{true}, width), Kept: make([]bool, width)}
	copy(l.Ancilla, p.Layout.Ancilla)
	l.In[0], l.In[1] = permutation(width, nil), permutation(width, p.sameEvents(func(w wire) event { return w.start }))
	l.Out[0], l.Out[1] = l.In[0], permutation(width, p.match(MatchEvents))
	u := Unitary{Coherent: make([]bool, width), Owner: slices.Repeat([]int{-1}, width)}
	for _, w := range p.Sides[0].kept {
		l.Kept[w], u.Coherent[w] = true, p.Sides[0].wires[w].fate == keptQubit
	}
	for k := range u.Owner {
		if k < len(p.Sides[0].wires) {
			u.Owner[k] = int(p.Sides[0].wires[k].owner)
		} else if w := l.In[1][k]; w < len(p.Sides[1].wires) {
			u.Owner[k] = int(p.Sides[1].wires[w].owner)
		}
	}
	var err error
	sides := [2]*circuit.Circuit{{Qubits: width, Gates: p.Sides[0].Gates}, {Qubits: width, Gates: p.inPhase()}}
	u.Pair, err = miter.NewPair(ctx, sides[0], sides[1], l)
	for side, gates := range [2][]circuit.Gate{u.A.Gates, u.B.Gates} {
		for i := range gates {
			_, at, _ := miter.OriginOf(&gates[i]).Gate()
			gates[i].Other = sides[side].Gates[at].Other
		}
	}
	return u, err
}

// permutation extends pairs of wires, with those left over in ascending order.
func permutation(width int, pairs [][2]int32) []int {
	wires, taken := slices.Repeat([]int{-1}, width), make([]bool, width)
	for _, pair := range pairs {
		wires[pair[0]], taken[pair[1]] = int(pair[1]), true
	}
	next := 0
	for k := range wires {
		for ; wires[k] < 0; next++ {
			if !taken[next] {
				wires[k] = next
			}
		}
	}
	return wires
}
