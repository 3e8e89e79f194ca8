package fuse

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// A leg is one side of a wire: 2·wire is its row index, which the gates of A act
// on, and 2·wire+1 its column index, which those of B act on.
type leg = int32

const (
	sideA = 0
	sideB = 1
	none  = -1
)

type matrix = [2][2]complex128

// node is a gate with controls. Its pins are pins[from:to], the target last.
type node struct {
	from, to int32
	matrix   int32
	// gate is its index in A or B.
	gate int32
}

// pin is where a node, or the seam, meets a leg. Outward from it come a run of
// one-qubit gates, fused into matrices[run], and then the node next.
type pin struct {
	leg       leg
	negative  bool
	run, next int32
}

// graph holds both circuits in order of dependence, on the wires that have gates.
// Its matrices act on a leg as on a vector: B's are transposed, A's are adjoints.
type graph struct {
	*work.Meter
	miter miter.Miter
	gates *unitary.Gates[complex128]
	// wires gives the miter's number for each wire.
	wires    []int32
	seam     []pin // by leg
	nodes    []node
	pins     []pin
	matrices []matrix
	phase    float64
	// rounding bounds the error of all the matrices together.
	rounding float64
	// projected marks the wires whose middle starts as |0⟩⟨0|. It is usually nil.
	projected []bool
	// negligible is a norm that is not worth a tight bound.
	negligible float64
}

func load(m miter.Miter, meter *work.Meter) (*graph, error) {
	phase, ok := m.Phase.Float64()
	if !ok {
		return nil, fmt.Errorf("%w: the global phase has parameters", rewrite.ErrNotApplicable)
	}
	field := probe.Complex{}
	g := &graph{Meter: meter, miter: m, gates: unitary.New(field, field.Phase), phase: phase}
	g.rounding = float64(m.Gates()+1)*distance.GateRounding + opaqueError(m.Phase)
	g.reserve()
	index := make([]int32, m.Qubits) // one more than the wire's number here
	for side, list := range [2][]circuit.Gate{m.A, m.B} {
		legOf := func(qubit int32) leg {
			if index[qubit] == 0 {
				g.wires = append(g.wires, qubit)
				index[qubit] = int32(len(g.wires))
				at := leg(len(g.seam))
				g.seam = append(g.seam, pin{leg: at, run: none, next: none}, pin{leg: at + 1, run: none, next: none})
			}
			return 2*(index[qubit]-1) + leg(side)
		}
		for i, gate := range list {
			if err := g.add(gate, int32(i), legOf); err != nil {
				return nil, err
			}
		}
	}
	return g, nil
}

// reserve allocates the graph's lists once.
func (g *graph) reserve() {
	var nodes, pins int
	for gate := range g.miter.All() {
		if controls := len(gate.Controls); controls > 0 {
			nodes, pins = nodes+1, pins+controls+1
		}
	}
	g.nodes, g.pins = make([]node, 0, nodes), make([]pin, 0, pins)
	g.matrices = make([]matrix, 0, min(g.miter.Gates(), nodes+pins+2*g.miter.Qubits))
}

// add puts a gate between the seam and the gates so far.
func (g *graph) add(gate circuit.Gate, index int32, legOf func(int32) leg) error {
	m, err := g.gates.Matrix(gate)
	if err != nil {
		return fmt.Errorf("%w: an angle has parameters", rewrite.ErrNotApplicable)
	}
	g.rounding += opaqueError(gate.Angle)
	target := legOf(gate.Target)
	m[0][1], m[1][0] = m[1][0], m[0][1]
	if target&1 == sideA {
		m = matrix{{cmplx.Conj(m[0][0]), cmplx.Conj(m[0][1])}, {cmplx.Conj(m[1][0]), cmplx.Conj(m[1][1])}}
	}
	_ = g.Spend(32)
	if run := g.seam[target].run; len(gate.Controls) == 0 && run != none {
		g.matrices[run] = linalg.Times(g.matrices[run], m)
		return g.Err()
	}
	g.matrices = append(g.matrices, m)
	n := node{from: int32(len(g.pins)), matrix: int32(len(g.matrices) - 1), gate: index}
	if len(gate.Controls) == 0 {
		g.seam[target].run = n.matrix
		return g.Err()
	}
	attach := func(at leg, negative bool) {
		g.pins = append(g.pins, pin{at, negative, g.seam[at].run, g.seam[at].next})
		g.seam[at].run, g.seam[at].next = none, int32(len(g.nodes))
	}
	for _, c := range gate.Controls {
		attach(legOf(c.Qubit), c.Negative)
	}
	attach(target, false)
	n.to = int32(len(g.pins))
	g.nodes = append(g.nodes, n)
	return g.Err()
}

// opaqueError bounds the error that an angle takes from constants known only as floats.
func opaqueError(angle circuit.Angle) float64 {
	var sum float64
	for _, t := range angle.Terms() {
		if t.Unit.Kind == circuit.OpaqueUnit {
			coefficient, _ := t.Coefficient.Float64()
			sum += math.Abs(coefficient*t.Unit.Value) * 16 * distance.Ulp
		}
	}
	return sum
}

func (g *graph) pinsOf(n int32) []pin { return g.pins[g.nodes[n].from:g.nodes[n].to] }

func (g *graph) sideOf(n int32) int32 { return g.pins[g.nodes[n].from].leg & 1 }

// middle is the product so far, and how far it reaches.
type middle struct {
	*graph
	owner []*block // by leg
	head  []int32  // by leg, the next node outward
	held  batch
	// batches bounds the rounding of the batches so far, in passes over one entry.
	batches int
	scratch
}

// start returns the middle that holds the one-qubit gates at the seam.
func (g *graph) start() middle {
	m := middle{graph: g, owner: make([]*block, len(g.seam)), head: make([]int32, len(g.seam))}
	for at := leg(0); int(at) < len(g.seam); at += 2 {
		b := newBlock(1)
		b.legs, b.origin = append(b.legs, at, at+1), none
		b.data[0] = 1
		if g.projected == nil || !g.projected[at/2] {
			b.data[3] = 1
		}
		for _, p := range g.seam[at : at+2] {
			m.owner[p.leg], m.head[p.leg] = b, p.next
			g.applyRun(b, p)
		}
	}
	return m
}

// ready reports whether nothing lies between a node and the middle.
func (m *middle) ready(n int32) bool {
	if n == none {
		return false
	}
	for _, p := range m.pinsOf(n) {
		if m.head[p.leg] != n {
			return false
		}
	}
	return true
}

// apply multiplies a block by a node that lies within it, and the runs behind that.
func (g *graph) apply(b *block, n int32) {
	pins := g.pinsOf(n)
	var fixed, want int
	for _, p := range pins[:len(pins)-1] {
		fixed |= b.bit(p.leg)
		if !p.negative {
			want |= b.bit(p.leg)
		}
	}
	linalg.Mix(b.data, b.bit(pins[len(pins)-1].leg), fixed, want, &g.matrices[g.nodes[n].matrix])
	for _, p := range pins {
		g.applyRun(b, p)
	}
	_ = g.Spend(64 + 4*len(b.data))
}

func (g *graph) applyRun(b *block, p pin) {
	if p.run != none {
		linalg.Mix(b.data, b.bit(p.leg), 0, 0, &g.matrices[p.run])
	}
}
