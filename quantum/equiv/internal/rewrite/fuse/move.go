package fuse

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
)

// change is what a leg was before a move. Moves alter only the blocks that they make.
type change struct {
	leg   leg
	head  int32
	owner *block
}

// input says that a move used up a block that an earlier one made.
type input struct {
	maker, user int32
	wide        bool
}

// mark is a point to which the planner can return.
type mark struct {
	trail, events, inputs, excess int
	moves                         int32
}

func (p *planner) mark() mark {
	return mark{len(p.trail), len(p.events), len(p.inputs), p.excess, p.moves}
}

func (p *planner) undo(to mark) {
	for _, c := range slices.Backward(p.trail[to.trail:]) {
		p.head[c.leg], p.owner[c.leg] = c.head, c.owner
	}
	p.trail, p.events, p.inputs = p.trail[:to.trail], p.events[:to.events], p.inputs[:to.inputs]
	p.excess, p.moves = to.excess, to.moves
}

// blocksOf lists the blocks that a node touches, or enough of them to pass the
// greatest width. The result lasts until the next call.
func (p *planner) blocksOf(n int32) []*block {
	p.blocks = p.touched(p.blocks[:0], n)
	return p.blocks
}

func (m *middle) touched(blocks []*block, n int32) []*block {
	for _, pin := range m.pinsOf(n) {
		if b := m.owner[pin.leg]; len(blocks) <= MaxWidth && !slices.Contains(blocks, b) {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

func (m *middle) own(b *block) {
	for _, at := range b.legs {
		m.owner[at] = b
	}
}

// partnerOf returns a ready node of the other circuit within the blocks of n, or none.
func (p *planner) partnerOf(n int32) int32 { return p.within(p.blocksOf(n), 1-p.sideOf(n)) }

// within returns a ready node of one side that touches only these blocks, or none.
func (p *planner) within(blocks []*block, side int32) int32 {
	outside := func(pin pin) bool { return !slices.Contains(blocks, p.owner[pin.leg]) }
	for _, b := range blocks {
		for i := int(side); i < len(b.legs); i += 2 {
			if n := p.head[b.legs[i]]; p.ready(n) && !slices.ContainsFunc(p.pinsOf(n), outside) {
				return n
			}
		}
	}
	return none
}

// consume starts to replace a block in the current move.
func (p *planner) consume(b *block) {
	if b.origin != none {
		p.inputs = append(p.inputs, input{b.origin, p.moves, b.width() > 1})
	}
	for _, at := range b.legs {
		p.trail = append(p.trail, change{at, p.head[at], b})
	}
}

// intake says which gates a merge takes in at once.
type intake uint8

const (
	nodeAlone intake = iota
	withPartner
)

// merge is a move: it joins the blocks of a node, and takes in those gates that
// make the block fall apart again.
func (p *planner) merge(n int32, first intake) {
	blocks, side := p.blocksOf(n), p.sideOf(n)
	for _, b := range blocks {
		p.consume(b)
	}
	p.excess += len(blocks) - 1
	b := tensor(blocks)
	b.origin = p.moves
	p.own(b)
	lead := p.absorb(b, n)
	// A gate that is nearly the identity must meet its partner, not be dropped twice.
	if partner := p.within([]*block{b}, 1-side); first == withPartner && partner != none {
		lead += p.absorb(b, partner)
	}
	p.settle(b, lead)
	p.moves++
}

// settle separates a block as far as the gates within it allow. Lead is how far B is ahead.
func (p *planner) settle(b *block, lead int) {
	for b.width() > 1 && p.Err() == nil {
		mask := p.findCut(b)
		if mask == 0 {
			if mask = p.seek(b, lead); mask == 0 {
				return
			}
		}
		part, rest := p.factor(b, mask)
		_ = p.Spend(128 + 6*len(b.data))
		p.events = append(p.events, event{kind: split, move: p.moves, legs: part.legs})
		p.excess--
		p.own(part)
		p.own(rest)
		p.settle(part, 0)
		b, lead = rest, 0
	}
}

// seek takes gates into a block until it has a cut, and returns that. Failing
// that, it keeps only the gates of the guide: one of the other circuit, taken too
// soon, could hold the block together for long.
func (p *planner) seek(b *block, lead int) int {
	if p.within([]*block{b}, sideA) == none && p.within([]*block{b}, sideB) == none {
		return 0
	}
	if p.allowance < p.Spent() {
		return p.drain(b, lead, none)
	}
	var heads [2 * MaxWidth]int32
	for i, at := range b.legs {
		heads[i] = p.head[at]
	}
	events := len(p.events)
	p.saved = append(p.saved[:0], b.data...)
	for _, only := range [2]int32{p.guide, none} {
		if mask := p.drain(b, lead, only); mask != 0 {
			return mask
		}
		p.events = p.events[:events]
		copy(b.data, p.saved)
		for i, at := range b.legs {
			p.head[at] = heads[i]
		}
	}
	return p.drain(b, lead, p.guide)
}

// drain takes gates from one side, or if that is none from whichever is behind,
// until the block has a cut, which it returns, or no such gate within it.
func (p *planner) drain(b *block, lead int, only int32) int {
	for p.Err() == nil {
		side := only
		if side == none {
			if side = sideA; lead < 0 {
				side = sideB
			}
		}
		n := p.within([]*block{b}, side)
		if n == none && only == none {
			n = p.within([]*block{b}, 1-side)
		}
		if n == none {
			break
		}
		lead += p.absorb(b, n)
		if mask := p.findCut(b); mask != 0 {
			return mask
		}
	}
	return 0
}

// absorb takes a node into its block, and returns its worth.
func (p *planner) absorb(b *block, n int32) int {
	p.apply(b, n)
	p.step(n)
	p.events = append(p.events, event{kind: absorb, move: p.moves, node: n})
	return p.worth(n)
}

// worth is about how many CX gates a node takes, negated for A.
func (g *graph) worth(n int32) int {
	worth := 1<<min(len(g.pinsOf(n)), MaxWidth) - 2
	if m := &g.matrices[g.nodes[n].matrix]; worth == 2 && linalg.AbsSquared(m[0][0]+m[1][1]) < linalg.Noise {
		worth = 1
	}
	if g.sideOf(n) == sideA {
		return -worth
	}
	return worth
}

// step moves the heads past a node.
func (m *middle) step(n int32) {
	for _, pin := range m.pinsOf(n) {
		m.head[pin.leg] = pin.next
	}
}
