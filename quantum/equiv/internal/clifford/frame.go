// Package clifford keeps a Clifford operator exactly, global phase included,
// while gates are appended to it.
//
// A tableau holds C†·X·C and C†·Z·C for each wire, so appending a gate multiplies
// a few rows, and a Pauli operator that follows C can be pulled in front of it.
// The tableau fixes C only up to a phase. The state C|0…0⟩, kept beside it as a
// quadratic form expansion, supplies that phase. Both are sparse: a gate costs
// about the weight of what it touches, whatever the number of wires.
package clifford

import "github.com/wcflobdd/wcfl/internal/work"

// Frame is a Clifford operator C. Each gate method replaces C by gate·C.
type Frame struct {
	wires   []wire
	state   state
	product []Chunk // scratch
	usage
}

// wire holds the two rows of the tableau for one wire.
type wire struct {
	x, z Pauli
	// The wire's X, Y and Z, pulled back, commute with everything marked later than these.
	markX, markY, markZ int32
}

// usage is the work done, and the bytes by which storage has grown.
type usage struct {
	meter *work.Meter
	bytes int64
}

// BytesPerWire bounds what a new Frame takes for each wire.
const BytesPerWire = 512

// New returns the identity on that many wires. It adds its work to a meter.
func New(wires int, meter *work.Meter) *Frame {
	f := &Frame{wires: make([]wire, wires)}
	f.usage = usage{meter, int64(wires) * BytesPerWire}
	room := min(3, (wires+63)/64)
	slab := make([]Chunk, 2*wires*room)
	row := func(c Chunk) Pauli {
		chunks := append(slab[:0:room], c)
		slab = slab[room:]
		return Pauli{Chunks: chunks}
	}
	for q := range f.wires {
		bit, word := uint64(1)<<(q&63), int32(q>>6)
		f.wires[q].x = row(Chunk{X: bit, Word: word})
		f.wires[q].z = row(Chunk{Z: bit, Word: word})
	}
	f.state = newState(wires, &f.usage)
	return f
}

// Bytes returns about how much memory the frame holds.
func (f *Frame) Bytes() int64 { return f.bytes }

// TimesZ multiplies p by C†·Z·C, for the Z on wire q.
func (f *Frame) TimesZ(p *Pauli, q int32) { f.Multiply(p, &f.wires[q].z) }

// PullBack sets p to C†·P·C, where P is X, Z or, if both are asked for, Y on wire q.
func (f *Frame) PullBack(p *Pauli, q int32, x, z bool) {
	p.Reset()
	if x {
		f.Multiply(p, &f.wires[q].x)
	}
	if z {
		f.TimesZ(p, q)
	}
	if x && z {
		p.turns++
	}
}

// PushForward returns the factors of C·p·C†, without its sign. It reads every row.
func (f *Frame) PushForward(p *Pauli) (factors []Factor) {
	f.meter.Add(4 * len(f.wires) * len(p.Chunks))
	for q := range f.wires {
		w := &f.wires[q]
		if x, z := !Commute(p.Chunks, w.z.Chunks), !Commute(p.Chunks, w.x.Chunks); x || z {
			factors = append(factors, Factor{int32(q), x, z})
		}
	}
	return factors
}

// Mark records that the caller, at a time above 0 and above all earlier ones,
// has pulled back a product of Zs that includes wire q. It is called for every
// wire of the product.
func (f *Frame) Mark(q, time int32) { f.wires[q].markX, f.wires[q].markY = time, time }

// Horizon returns a time such that C†·Z·C, for the Z on wire q, commutes with
// every product marked after it. It takes one step however heavy they are.
func (f *Frame) Horizon(q int32) int32 { return f.wires[q].markZ }

// X appends a NOT gate.
func (f *Frame) X(q int32) {
	f.wires[q].z.turns += 2
	f.state.x(q)
}

// H appends a Hadamard gate.
func (f *Frame) H(q int32) {
	w := &f.wires[q]
	w.x, w.z = w.z, w.x
	w.markX, w.markZ = w.markZ, w.markX
	f.state.h(q)
}

// S appends diag(1, i^power).
func (f *Frame) S(q int32, power int) {
	w, turns := &f.wires[q], uint8(power&3)
	if turns&1 != 0 {
		f.Multiply(&w.x, &w.z)
		w.markX, w.markY = w.markY, w.markX
	}
	w.x.turns -= turns // S†·X·S = -i·X·Z
	f.state.s(q, turns)
}

// CX appends a controlled NOT gate.
func (f *Frame) CX(control, target int32) {
	c, t := &f.wires[control], &f.wires[target]
	f.Multiply(&c.x, &t.x)
	f.Multiply(&t.z, &c.z)
	c.markX, c.markY = max(c.markX, t.markX), max(c.markY, t.markX)
	t.markZ, t.markY = max(t.markZ, c.markZ), max(t.markY, c.markZ)
	f.state.cx(control, target)
}

// CZ appends a controlled Z gate.
func (f *Frame) CZ(p, q int32) {
	a, b := &f.wires[p], &f.wires[q]
	f.Multiply(&a.x, &b.z)
	f.Multiply(&b.x, &a.z)
	a.markX, a.markY = max(a.markX, b.markZ), max(a.markY, b.markZ)
	b.markX, b.markY = max(b.markX, a.markZ), max(b.markY, a.markZ)
	f.state.cz(p, q)
}

// ParityS appends the gate that multiplies by i^power where the parity of the
// wires is odd.
func (f *Frame) ParityS(wires []int32, power int) {
	if power&3 == 0 {
		return
	}
	// Modulo 4, a parity is the sum of its bits plus twice the products of their pairs.
	for i, q := range wires {
		f.S(q, power)
		if power&1 != 0 {
			for _, p := range wires[:i] {
				f.CZ(p, q)
			}
		}
	}
}
