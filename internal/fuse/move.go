package fuse

import "slices"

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

// answer returns a ready node of the other circuit within the blocks of n, or none.
func (p *planner) answer(n int32) int32 { return p.within(p.blocksOf(n), 1-p.sideOf(n)) }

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

// open is a move: it merges the blocks of a node, and takes in gates until the
// block has fallen apart or has none left within it.
func (p *planner) open(n int32, bothSides bool) {
	blocks, side := p.blocksOf(n), p.sideOf(n)
	for _, b := range blocks {
		p.consume(b)
	}
	p.excess += len(blocks) - 1
	b := tensor(blocks)
	b.origin = p.moves
	p.own(b)
	lead := p.absorb(b, n)
	if bothSides {
		// A gate that is nearly the identity must meet its twin, not be dropped twice.
		if twin := p.within([]*block{b}, 1-side); twin != none {
			lead += p.absorb(b, twin)
		}
		side = none
	}
	p.settle(b, lead, side)
	p.moves++
}

// settle separates a block as soon as it can, and until then takes gates from the
// side that is behind, or only from the given side. Lead is how far B is ahead.
func (p *planner) settle(b *block, lead int, only int32) {
	for b.width() > 1 && p.err == nil {
		if mask := p.findCut(b); mask != 0 {
			part, rest := p.factor(b, mask)
			p.tick(128 + 6*len(b.data))
			p.events = append(p.events, event{kind: split, move: p.moves, legs: part.legs})
			p.excess--
			p.own(part)
			p.own(rest)
			p.settle(part, 0, none)
			b, only = rest, none
			continue
		}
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
			return
		}
		lead += p.absorb(b, n)
	}
}

// absorb takes a node into its block. It returns about how many CX gates the node
// is worth, negated for A.
func (p *planner) absorb(b *block, n int32) int {
	p.apply(b, n)
	p.step(n)
	p.events = append(p.events, event{kind: absorb, move: p.moves, node: n})
	worth := 1<<len(p.pinsOf(n)) - 2
	if m := &p.matrices[p.nodes[n].matrix]; worth == 2 && absSquared(m[0][0]+m[1][1]) < p.threshold {
		worth = 1
	}
	if p.sideOf(n) == sideA {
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
