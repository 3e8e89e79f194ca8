package fuse

import (
	"math"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
)

// passFrom is the fewest wires of a gate for which a pass is tried before a merge.
const passFrom = 4

// A pass cancels a gate of A with one of B without forming their block, so they
// may have any number of controls. Each wire must be a block of its own, diagonal
// on the controls, and on the target a matrix t with U†·t·V = t.

// tryPass cancels a node with its partner if it can.
func (p *planner) tryPass(n int32) bool {
	pins := p.pinsOf(n)
	if len(pins) < passFrom && len(pins) <= p.width {
		return false
	}
	_ = p.Spend(16 * len(pins))
	facing := func(at leg) leg { return p.owner[at].legs[1-at&1] }
	target := pins[len(pins)-1].leg
	partner := p.head[facing(target)]
	if !p.ready(partner) || len(p.pinsOf(partner)) != len(pins) {
		return false
	}
	negative := make(map[leg]bool, len(pins))
	for _, pin := range p.pinsOf(partner) {
		negative[pin.leg] = pin.negative
	}
	for i, pin := range pins {
		b := p.owner[pin.leg]
		polarity, shared := negative[facing(pin.leg)]
		if b.width() > 1 || !shared || polarity != pin.negative || i < len(pins)-1 && offDiagonal(b) > p.loosest() {
			return false
		}
	}
	if p.pinsOf(partner)[len(pins)-1].leg != facing(target) || p.mismatch(n, partner) > p.loosest() {
		return false
	}
	for _, pin := range pins {
		p.consume(p.owner[pin.leg])
		b := p.owner[pin.leg].clone()
		b.origin = p.moves
		p.own(b)
	}
	p.pass(n, partner)
	p.events = append(p.events, event{kind: pass, move: p.moves, node: n, partner: partner})
	p.moves++
	return true
}

// offDiagonal is the norm of what lies off the diagonal of a block of one wire.
func offDiagonal(b *block) float64 {
	return math.Sqrt(max(linalg.AbsSquared(b.data[1]), linalg.AbsSquared(b.data[2])))
}

// mismatch bounds the norm of U†·t·V - t.
func (m *middle) mismatch(n, partner int32) float64 {
	t := m.owner[m.pins[m.nodes[n].to-1].leg]
	moved := t.clone()
	for _, each := range [2]int32{n, partner} {
		linalg.Mix(moved.data, 1<<m.sideOf(each), 0, 0, &m.matrices[m.nodes[each].matrix])
	}
	for i, z := range t.data {
		moved.data[i] -= z
	}
	return m.norm(moved.data, 1)
}

// pass makes the controls diagonal and steps past both nodes.
func (m *middle) pass(n, partner int32) {
	pins := m.pinsOf(n)
	for _, pin := range pins[:len(pins)-1] {
		data := m.owner[pin.leg].data
		data[1], data[2] = 0, 0
	}
	for _, each := range [2]int32{n, partner} {
		for _, pin := range m.pinsOf(each) {
			m.applyRun(m.owner[pin.leg], pin)
		}
		m.step(each)
	}
}
