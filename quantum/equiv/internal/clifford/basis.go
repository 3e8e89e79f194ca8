package clifford

import (
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Basis builds a Clifford circuit V that moves some Pauli operators onto as few
// wires as they have independent ones. If they commute, it makes them products of Zs.
//
// Each new operator is gathered onto one fresh wire, by gates on fresh wires
// alone, so the earlier ones stay as they are.
type Basis struct {
	inverter
	used []bool
}

// NewBasis starts from a frame that is the identity, which becomes V.
func NewBasis(f *Frame) *Basis {
	return &Basis{inverter: inverter{Frame: f}, used: make([]bool, len(f.wires))}
}

// Gates returns V.
func (b *Basis) Gates() []circuit.Gate { return b.gates }

// Include extends V for an operator P, and returns the factors of V·P·V†.
func (b *Basis) Include(p []Chunk) []Factor {
	factors, pivot := b.PushForward(&Pauli{Chunks: p}), int32(none)
	kept := factors[:0]
	for _, f := range factors {
		if b.used[f.Wire] {
			kept = append(kept, f)
			continue
		}
		if f.X && f.Z {
			b.s(f.Wire)
		}
		if f.X {
			b.h(f.Wire)
		}
		if pivot == none {
			pivot, b.used[f.Wire] = f.Wire, true
			kept = append(kept, Factor{Wire: pivot, Z: true})
		} else {
			b.cx(f.Wire, pivot)
		}
	}
	return kept
}

// Append appends gates that [Frame.Invert] or a [Basis] wrote.
func (f *Frame) Append(gates []circuit.Gate) {
	f.meter.Add(8 * len(gates))
	for i := range gates {
		switch g := &gates[i]; {
		case len(g.Controls) > 0:
			f.CX(g.Controls[0].Qubit, g.Target)
		case g.Kind == circuit.H:
			f.H(g.Target)
		case g.Kind == circuit.X:
			f.X(g.Target)
		case g.Kind == circuit.Z:
			f.S(g.Target, 2)
		default:
			f.S(g.Target, 1)
		}
	}
}

// Tableau returns a copy of the frame that serves only to push operators forward.
func (f *Frame) Tableau() *Frame {
	copied := &Frame{wires: slices.Clone(f.wires), usage: f.usage}
	slab := make([]Chunk, 0, 2*len(f.wires))
	for q := range copied.wires {
		for _, row := range [2]*Pauli{&copied.wires[q].x, &copied.wires[q].z} {
			if len(slab)+len(row.Chunks) > cap(slab) {
				slab = make([]Chunk, 0, max(cap(slab), len(row.Chunks)))
			}
			slab = append(slab, row.Chunks...)
			row.Chunks = slices.Clip(slab[len(slab)-len(row.Chunks):])
			f.meter.Add(4 * len(row.Chunks))
		}
	}
	return copied
}

// Factors appends the factors of an operator.
func Factors(factors []Factor, p []Chunk) []Factor {
	for _, c := range p {
		for rest := c.X | c.Z; rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros64(rest)
			factors = append(factors, Factor{c.Word<<6 | int32(i), c.X>>i&1 != 0, c.Z>>i&1 != 0})
		}
	}
	return factors
}
