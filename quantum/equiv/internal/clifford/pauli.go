package clifford

import (
	"math/bits"
	"slices"
)

// Chunk is the part of a Pauli operator on the 64 wires from 64·Word on.
type Chunk struct {
	X, Z uint64
	Word int32
}

const chunkBytes = 24

// Pauli is the operator i^turns·∏X·∏Z. It keeps only the chunks on which it is
// not the identity, in ascending order, so its cost follows its weight and not
// the number of wires. The zero value is the identity.
type Pauli struct {
	Chunks []Chunk
	turns  uint8
}

// Factor is a Pauli operator on one wire: X, Z, or Y if both are set.
type Factor struct {
	Wire int32
	X, Z bool
}

// Hermitian returns the product of X, Y and Z that has a copy of these chunks, and no sign.
func Hermitian(chunks []Chunk) Pauli {
	p := Pauli{Chunks: slices.Clone(chunks)}
	for _, c := range chunks {
		p.turns += uint8(bits.OnesCount64(c.X & c.Z))
	}
	return p
}

// Probe returns an operator on one wire that anticommutes with p, which is not the identity.
func Probe(p []Chunk) []Chunk {
	c := p[0]
	if c.X != 0 {
		return []Chunk{{Z: c.X & -c.X, Word: c.Word}}
	}
	return []Chunk{{X: c.Z & -c.Z, Word: c.Word}}
}

// Reset makes p the identity and keeps its storage.
func (p *Pauli) Reset() { p.Chunks, p.turns = p.Chunks[:0], 0 }

// Negative reports whether a Hermitian p is minus a product of X, Y and Z.
func (p *Pauli) Negative() bool {
	turns := int(p.turns)
	for _, c := range p.Chunks {
		turns -= bits.OnesCount64(c.X & c.Z) // Y = i·X·Z
	}
	return turns&2 != 0
}

// Commute reports whether two Pauli operators commute.
func Commute(p, q []Chunk) bool {
	var clashes uint64
	for len(p) > 0 && len(q) > 0 {
		switch a, b := &p[0], &q[0]; {
		case a.Word < b.Word:
			p = p[1:]
		case a.Word > b.Word:
			q = q[1:]
		default:
			clashes ^= a.X&b.Z ^ a.Z&b.X
			p, q = p[1:], q[1:]
		}
	}
	return bits.OnesCount64(clashes)&1 == 0
}

// at reports whether p has a factor X and a factor Z on a wire.
func (p *Pauli) at(wire int32) (x, z bool) {
	for _, c := range p.Chunks {
		if c.Word == wire>>6 {
			return c.X>>(wire&63)&1 != 0, c.Z>>(wire&63)&1 != 0
		}
	}
	return false, false
}

// within reports whether p acts on no wire but one.
func (p *Pauli) within(wire int32) bool {
	c := p.Chunks[0]
	return len(p.Chunks) == 1 && c.Word == wire>>6 && c.X|c.Z == 1<<(wire&63)
}

// Multiply sets p to p·q, and counts that as work of the frame.
func (f *Frame) Multiply(p, q *Pauli) {
	f.meter.Add(4 * (len(p.Chunks) + len(q.Chunks)))
	var swaps uint64 // each Z of p that an X of q must pass costs a sign
	a, b, product := p.Chunks, q.Chunks, f.product[:0]
	if len(a) == 1 && len(b) == 1 && a[0].Word == b[0].Word && a[0] != b[0] {
		p.turns += q.turns + 2*uint8(bits.OnesCount64(a[0].Z&b[0].X))
		a[0].X ^= b[0].X
		a[0].Z ^= b[0].Z
		return
	}
	if len(a) == 0 && len(b) == 1 {
		p.Chunks, p.turns = append(a, b[0]), p.turns+q.turns
		return
	}
	for len(a) > 0 && len(b) > 0 {
		switch s, t := &a[0], &b[0]; {
		case s.Word < t.Word:
			product, a = append(product, *s), a[1:]
		case s.Word > t.Word:
			product, b = append(product, *t), b[1:]
		default:
			swaps ^= s.Z & t.X
			if x, z := s.X^t.X, s.Z^t.Z; x|z != 0 {
				product = append(product, Chunk{x, z, s.Word})
			}
			a, b = a[1:], b[1:]
		}
	}
	product = append(append(product, a...), b...)
	f.bytes -= chunkBytes * int64(cap(p.Chunks))
	p.Chunks, f.product = append(p.Chunks[:0], product...), product
	f.bytes += chunkBytes * int64(cap(p.Chunks))
	p.turns += q.turns + 2*uint8(bits.OnesCount64(swaps))
}
