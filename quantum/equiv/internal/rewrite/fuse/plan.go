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

// plan is an order for the gates.
type plan struct {
	// events take every gate, or are nil if the blocks grew too wide for that.
	events []event
	// settled returns the events that leave every block one wire wide.
	settled func() []event
	// narrow says that the finished product has no factor too wide to compare with the identity.
	narrow bool
}

// A ready node goes through these stages, each tried only when no node is at an
// earlier one. A change to any of its blocks sends it back to the first.
const (
	unseen  = 0
	matched = 1            // merge its blocks, if the other circuit has a gate for them and that pays
	alone   = 2            // the same without such a gate: a swap, or a pair that cancels
	deep    = 2*grades + 1 // look a few merges ahead
	forced  = deep + 1     // merge although the blocks grow
	tooWide = forced + 1   // wait for the blocks to shrink
)

// A gate that is nearly the identity separates by itself, and would be charged in both
// circuits. So that it waits for its partner, the stages matched and alone are gone
// through once for each grade of threshold, the finest first.
const grades = 5

// gradesOf returns a threshold, and before it a quarter, a sixteenth and so on, each the square of the last.
func gradesOf(threshold float64) []float64 {
	const finest = 1e-11 // the arithmetic rounds by nearly as much
	list := []float64{threshold}
	for part := 0.25; len(list) < grades && threshold*part >= finest; part *= part {
		list = append(list, threshold*part)
	}
	slices.Reverse(list)
	return list
}

// planner chooses the order of the gates.
type planner struct {
	middle
	// threshold is the one in force, and thresholds are those of the grades, the loosest last.
	threshold  float64
	thresholds []float64
	// misses is by how many the moves at a looser grade have lately outnumbered those at the finest.
	misses int
	width  int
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
	// allowance is the reading of the meter up to which the planner may search ahead.
	allowance  int64
	mergesLeft int
	blocks     []*block
	telling    []int
	saved      []complex128
}

// Looking ahead is paid for by progress, which keeps the whole linear.
const (
	firstAllowance  = 1 << 23
	eventAllowance  = 1 << 14
	searchDepth     = 3
	mergesPerSearch = 48
)

func (g *graph) plan(threshold float64, width int) plan {
	p := planner{
		middle: g.start(), thresholds: gradesOf(threshold), width: width,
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
	made := plan{settled: p.settled}
	if !slices.ContainsFunc(p.head, func(n int32) bool { return n != none }) && p.Err() == nil {
		made.events = p.events
		made.narrow = !slices.ContainsFunc(p.groups(g.free()), func(group []*block) bool { return totalWidth(group) > MaxWidth })
	}
	return made
}

// inOrder returns events that take every gate and separate nothing.
func (g *graph) inOrder() []event {
	events := make([]event, len(g.nodes))
	for i := range events {
		events[i] = event{kind: absorb, node: int32(len(events) - 1 - i)}
	}
	return events
}

func (p *planner) loosest() float64 { return p.thresholds[len(p.thresholds)-1] }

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
				p.promote(n, stage)
				return true
			}
		}
	}
	for p.threshold = p.loosest(); len(p.last) > 0; {
		c := heap.Pop(&p.last).(candidate)
		if p.stage[c.node] == forced && p.ready(c.node) && c == p.rate(c.node) {
			from := p.mark()
			p.merge(c.node, withPartner)
			p.commit(from)
			return true
		}
	}
	return false
}

// promote commits a move that starts with a node and pays, or sends the node on to the next stage.
func (p *planner) promote(n int32, stage uint8) {
	from, done, next := p.mark(), false, stage+1
	grade := min(int(stage-1)/2, len(p.thresholds)-1)
	if p.threshold = p.thresholds[grade]; stage < deep {
		if stage = (stage-1)%2 + 1; stage == alone && grade == len(p.thresholds)-1 {
			next = deep
		}
	}
	switch {
	case stage == matched && p.tryPass(n):
		done = true
	case totalWidth(p.blocksOf(n)) > p.width:
		p.enqueue(n, tooWide)
		return
	case stage == matched:
		done = p.partnerOf(n) != none && p.searchMerges(n, 1, withPartner, from)
	case stage == alone && p.partnerOf(n) == none:
		done = p.searchMerges(n, 1, withPartner, from)
	case stage == alone:
		// The gate of the other circuit on the same wires may belong after a swap.
		done = p.searchMerges(n, 1, nodeAlone, from)
	default:
		for depth := 2; depth <= searchDepth && !done && p.allowance > p.Spent(); depth++ {
			p.mergesLeft = mergesPerSearch
			done = p.searchMerges(n, depth, withPartner, from)
		}
	}
	if done {
		if p.commit(from); stage != deep {
			p.noteGrade(grade)
		}
		return
	}
	p.enqueue(n, next)
	if next == forced {
		heap.Push(&p.last, p.rate(n))
	}
}

// noteGrade drops the finest grade once the circuits prove to be rounded more coarsely.
func (p *planner) noteGrade(grade int) {
	const mostMisses = 32
	if grade == 0 {
		p.misses = max(p.misses-1, 0)
	} else if p.misses++; p.misses == mostMisses {
		p.thresholds, p.misses = p.thresholds[1:], 0
	}
}

// searchMerges is a depth-first search for up to depth merges, from a node on, that separate
// something and leave the blocks no larger than at the mark. If it finds none, it changes nothing.
func (p *planner) searchMerges(n int32, depth int, first intake, from mark) bool {
	here := p.mark()
	p.merge(n, first)
	if p.excess <= from.excess && slices.ContainsFunc(p.events[from.events:], func(e event) bool { return e.kind == split }) {
		return true
	}
	if depth > 1 {
		for _, next := range p.following(from) {
			if p.mergesLeft--; p.mergesLeft >= 0 && p.Err() == nil && p.searchMerges(next, depth-1, withPartner, from) {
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
