package fuse

import (
	"container/heap"
	"slices"
)

// event is one step of a plan.
type event struct {
	kind eventKind
	// move numbers the planner's moves: a merge and all that followed within the block.
	move int32
	// An absorb has a node, a pass has two, and a split has the legs that leave.
	node, partner int32
	legs          []leg
}

type eventKind uint8

const (
	absorb eventKind = iota
	split
	pass
)

// plan is an order for some of the gates. Unless it is finished, it leaves every
// block one wire wide.
type plan struct {
	events   []event
	finished bool
}

// A ready node goes through these stages, each tried only when no node is at an
// earlier one. A change to any of its blocks sends it back to the first.
const (
	unseen  = iota
	matched // merge its blocks, if the other circuit has a gate for them and that pays
	alone   // the same without such a gate: a swap, or a pair that cancels
	deep    // look a few merges ahead
	forced  // merge although the blocks grow
	tooWide // wait for the blocks to shrink
)

// planner chooses the order of the gates.
type planner struct {
	middle
	threshold float64
	width     int
	// guide is the side with more nodes. If a circuit was decomposed or routed it is
	// that one, and what its ready gates stand for is ready in the other, but not conversely.
	guide int32
	// excess is what the planner keeps low: the wires less the blocks.
	excess int
	events []event
	moves  int32
	// inputs says which moves made the blocks that each move merged.
	inputs []input
	// trail records how to take back the moves since the last commit.
	trail  []change
	stage  []uint8
	queues [forced][]int32
	last   candidates
	// allowance is the reading of the meter up to which the planner may look ahead,
	// and tries the merges left to this look.
	allowance int64
	tries     int
	blocks    []*block
	telling   []int
	saved     []complex128
}

// Looking ahead is paid for by progress, which keeps the whole linear.
const (
	firstAllowance = 1 << 23
	eventAllowance = 1 << 14
	lookDeep       = 3
	triesPerLook   = 48
)

func (g *graph) plan(o Options) plan {
	p := planner{
		middle: g.start(), threshold: o.Threshold, width: o.Width,
		stage: make([]uint8, len(g.nodes)), allowance: g.Spent() + firstAllowance,
		events: make([]event, 0, 3*len(g.nodes)/2),
	}
	if half := int32(len(g.nodes) / 2); half > 0 {
		p.guide = g.sideOf(half)
	}
	for _, n := range p.head {
		p.offer(n)
	}
	for more := true; more && p.Err() == nil; {
		more = p.advance()
	}
	left := slices.ContainsFunc(p.head, func(n int32) bool { return n != none })
	if !left && !slices.ContainsFunc(p.groups(g.free()), func(group []*block) bool { return totalWidth(group) > MaxWidth }) {
		return plan{p.events, true}
	}
	return plan{events: p.settled()}
}

// inOrder returns the plan that takes every gate and separates nothing.
func (g *graph) inOrder() plan {
	events := make([]event, len(g.nodes))
	for i := range events {
		events[i] = event{kind: absorb, node: int32(len(events) - 1 - i)}
	}
	return plan{events, true}
}

func (p *planner) offer(n int32) {
	if n != none && p.stage[n] != matched && p.ready(n) {
		p.enqueue(n, matched)
	}
}

func (p *planner) enqueue(n int32, stage uint8) {
	p.stage[n] = stage
	if stage < forced {
		p.queues[stage] = append(p.queues[stage], n)
	}
}

// advance tries the most promising node, and reports false if there is none.
func (p *planner) advance() bool {
	for stage := uint8(matched); stage < forced; stage++ {
		for queue := &p.queues[stage]; len(*queue) > 0; {
			n := (*queue)[len(*queue)-1]
			*queue = (*queue)[:len(*queue)-1]
			if p.stage[n] == stage && p.ready(n) {
				p.try(n, stage)
				return true
			}
		}
	}
	for len(p.last) > 0 {
		c := heap.Pop(&p.last).(candidate)
		if p.stage[c.node] == forced && p.ready(c.node) && c == p.rate(c.node) {
			from := p.mark()
			p.open(c.node, true)
			p.commit(from)
			return true
		}
	}
	return false
}

// try commits a move that starts with a node and pays, or sends the node on to the next stage.
func (p *planner) try(n int32, stage uint8) {
	from, done := p.mark(), false
	switch {
	case stage == matched && p.tryPass(n):
		done = true
	case totalWidth(p.blocksOf(n)) > p.width:
		p.enqueue(n, tooWide)
		return
	case stage == matched:
		done = p.answer(n) != none && p.look(n, 1, true, from)
	case stage == alone:
		// A gate of the other circuit on the same wires may belong after a swap.
		done = p.look(n, 1, p.answer(n) == none, from)
	default:
		for depth := 2; depth <= lookDeep && !done && p.allowance > p.Spent(); depth++ {
			p.tries = triesPerLook
			done = p.look(n, depth, true, from)
		}
	}
	if done {
		p.commit(from)
		return
	}
	p.enqueue(n, stage+1)
	if stage+1 == forced {
		heap.Push(&p.last, p.rate(n))
	}
}

// look makes up to depth moves, from a node on, that separate something and
// leave the blocks no larger than at the mark. If it finds none, it changes nothing.
func (p *planner) look(n int32, depth int, withTwin bool, from mark) bool {
	here := p.mark()
	p.open(n, withTwin)
	if p.excess <= from.excess && slices.ContainsFunc(p.events[from.events:], func(e event) bool { return e.kind == split }) {
		return true
	}
	if depth > 1 {
		for _, next := range p.following(from) {
			if p.tries--; p.tries >= 0 && p.Err() == nil && p.look(next, depth-1, true, from) {
				return true
			}
		}
	}
	p.undo(here)
	return false
}

// following lists, best first, the ready nodes at the wide blocks made since a mark.
func (p *planner) following(from mark) []int32 {
	var found []candidate
	for _, c := range p.trail[from.trail:] {
		n := p.head[c.leg]
		if p.owner[c.leg].width() > 1 && p.ready(n) && !slices.ContainsFunc(found, func(c candidate) bool { return c.node == n }) {
			if totalWidth(p.blocksOf(n)) <= p.width {
				found = append(found, p.rate(n))
			}
		}
	}
	slices.SortFunc(found, compareCandidates)
	nodes := make([]int32, len(found))
	for i, c := range found {
		nodes[i] = c.node
	}
	return nodes
}

// commit keeps the moves since a mark, and offers the nodes around them afresh.
func (p *planner) commit(from mark) {
	for _, c := range p.trail {
		p.offer(p.head[c.leg])
	}
	p.trail = p.trail[:0]
	p.allowance = max(p.allowance, p.Spent()-firstAllowance) + eventAllowance*int64(len(p.events)-from.events)
}
