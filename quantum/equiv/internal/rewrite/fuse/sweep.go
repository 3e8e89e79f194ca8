package fuse

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/schedule"
)

// sweeper plans for circuits on a line whose blocks were resynthesised, so that no
// gate has a partner and the middle may never fall apart into single wires. It
// slides windows along the line, finds in each the counts of gates at which a
// bond separates again (window.go), and takes the light cones of those gates.
// Its blocks are runs of the line. As with any plan, no result rests on it.
type sweeper struct {
	middle
	threshold float64
	width     int
	random    *rand.Rand
	// line lists the wires, and place is its inverse. spans has the first and last place of each node.
	line   []int32
	place  []int
	spans  [][2]int
	events []event
	moves  int32
	// changed is, by place, the count of moves after the last one there. tried is that count
	// when the window of each stage that starts there was last looked at, or -1.
	changed []int32
	tried   [len(stages)][]int32
}

// stage is a size of window, with the widest block that a move in it may leave.
type stage struct {
	window, block int
	// overlap says that a window starts at every block, not only halfway through the last.
	overlap bool
}

// A stage is tried only when those before it are stuck.
var stages = [...]stage{{4, 1, false}, {6, 2, false}, {7, 3, false}, {7, 3, true}, {8, 4, true}, {MaxWidth, widestKept, true}}

const (
	// widestKept is the widest block that lasts from one move to the next.
	widestKept = 5
	// longestSpan is the most bonds that a gate of a circuit on a line may cross.
	longestSpan = 5
)

// Order sweeps a miter with exact angles, for a diagram to follow. It returns the line
// of wires, and a turn for each gate with controls, in which wires are named by their places.
// Its error is that of the poll, or wraps [rewrite.ErrNotApplicable].
func Order(m miter.Miter, limits rewrite.Limits) (line miter.Wires, turns []schedule.Turn, err error) {
	const threshold = 1e-9 // only the arithmetic rounds
	o, fits := Rewrite{Width: MaxWidth, Sweep: true}.within(m, limits.MaxMemory)
	if !fits {
		return nil, nil, rewrite.ErrNotApplicable
	}
	g, err := load(m, &work.Meter{Poll: limits.Poll})
	if err != nil {
		return nil, nil, err
	}
	var p plan
	s, ok := g.newSweeper(threshold, o.Width)
	if ok {
		p = s.plan()
	}
	if p.events == nil {
		return nil, nil, cmp.Or(g.Err(), rewrite.ErrNotApplicable)
	}
	for _, wire := range s.line {
		line = append(line, int(g.wires[wire]))
	}
	for _, e := range p.events {
		if e.kind == absorb {
			turns = append(turns, schedule.Turn{Side: g.sideOf(e.node), Wire: int32(s.spans[e.node][0])})
		}
	}
	return line, turns, nil
}

// newSweeper reports false unless the wires can be put in a line along which all gates are short.
func (g *graph) newSweeper(threshold float64, width int) (*sweeper, bool) {
	s := &sweeper{
		middle: g.start(), threshold: threshold, width: width, random: rand.New(rand.NewPCG(1, 1)),
		changed: make([]int32, len(g.wires)), spans: make([][2]int, len(g.nodes)), line: make([]int32, len(g.wires)),
	}
	if s.place = g.arrange(); s.place == nil {
		return nil, false
	}
	for wire, place := range s.place {
		s.line[place] = int32(wire)
	}
	for n := range s.spans {
		first, last := len(s.line), 0
		for _, p := range g.pinsOf(int32(n)) {
			first, last = min(first, s.place[p.leg/2]), max(last, s.place[p.leg/2])
		}
		if s.spans[n] = [2]int{first, last}; g.Spend(256) != nil || last-first > longestSpan {
			return nil, false
		}
	}
	for i := range s.tried {
		s.tried[i] = slices.Repeat([]int32{none}, len(s.line))
	}
	return s, true
}

func (s *sweeper) plan() plan {
	for i := 0; i < len(stages) && s.Err() == nil; {
		if s.sweep(i) {
			i = 0
		} else {
			i++
		}
	}
	settled := slices.Clip(s.events)
	made := plan{settled: func() []event { return settled }}
	if s.finish() && s.Err() == nil {
		made.events, made.narrow = s.events, true
	}
	return made
}

func (s *sweeper) blockAt(place int) *block { return s.owner[2*s.line[place]] }

func (s *sweeper) blocksIn(first, end int) (blocks []*block) {
	for ; first < end; first += s.blockAt(first).width() {
		blocks = append(blocks, s.blockAt(first))
	}
	return blocks
}

// reach returns the end of the most whole blocks from a place on that have at most that many wires.
func (s *sweeper) reach(first, wires int) int {
	end := first
	for end < len(s.line) && end+s.blockAt(end).width() <= first+wires {
		end += s.blockAt(end).width()
	}
	return end
}

// sweep looks at the windows that have changed, and reports whether it made a move.
func (s *sweeper) sweep(index int) bool {
	st, before := stages[index], s.moves
	for first := 0; first < len(s.line) && s.Spend(64) == nil; {
		end, moves := s.reach(first, min(st.window, s.width)), s.moves
		if end > first+1 && slices.Max(s.changed[first:end]) > s.tried[index][first] {
			s.exhaust(s.look(first, end), st.block)
			s.tried[index][first] = s.moves
		}
		next := first + s.blockAt(first).width()
		if !st.overlap || s.moves > moves {
			next = max(next, s.reach(first, st.window/2))
		}
		first = next
	}
	return s.moves > before
}

// position is how far the middle has come in a window, with the bonds at which it separates.
type position struct {
	taken [2]clock
	apart [mostBonds]bool
}

// to returns the position with the light cones of a match taken too, and whether
// it is at that match and has crossed no bond that was apart.
func (p position) to(w *window, bond int, match [2]int32) (position, bool) {
	for side, count := range match {
		next := p.taken[side].join(w.sides[side].across[bond][count].cone)
		for other, apart := range p.apart {
			if apart && next[other] != p.taken[side][other] {
				return p, false
			}
		}
		if p.taken[side] = next; next[bond] != count {
			return p, false
		}
	}
	p.apart[bond] = true
	return p, true
}

// ahead returns the first few matches of a bond that a position has not passed.
func (p position) ahead(w *window, bond int) (matches [][2]int32) {
	const few = 4
	all := w.matches[bond]
	i, _ := slices.BinarySearchFunc(all, p.taken[sideA][bond], func(m [2]int32, count int32) int { return cmp.Compare(m[sideA], count) })
	for ; i < len(all) && len(matches) < few; i++ {
		if all[i][sideB] >= p.taken[sideB][bond] {
			matches = append(matches, all[i])
		}
	}
	return matches
}

// crossed reports whether a gate across a bond lies between two positions.
func (p position) crossed(q position, bond int) bool {
	return p.taken[sideA][bond] != q.taken[sideA][bond] || p.taken[sideB][bond] != q.taken[sideB][bond]
}

// merged returns the wires that must be one block to go from p to q across a bond.
func (p position) merged(w *window, q position, bond int) (first, end int) {
	joined := func(bond int) bool { return !p.apart[bond] || p.crossed(q, bond) }
	for first = bond; first > 0 && joined(first-1); {
		first--
	}
	for end = bond + 1; end < w.bonds && joined(end); {
		end++
	}
	return first, end + 1
}

// move goes to a match, and to those of the other bonds that it has crossed which
// fit with that. It returns the widest block that it leaves, and the wires that it merges.
func (p position) move(w *window, bond int, match [2]int32) (q position, widest, first, end int) {
	q, _ = position{taken: p.taken}.to(w, bond, match)
	for distance := 1; distance < w.bonds; distance++ {
		for _, other := range [2]int{bond - distance, bond + distance} {
			if first, end = p.merged(w, q, bond); other < first || other >= end-1 {
				continue
			}
			for _, m := range q.ahead(w, other) {
				if next, ok := q.to(w, other, m); ok {
					q = next
					break
				}
			}
		}
	}
	first, end = p.merged(w, q, bond)
	for other, run := 0, 1; other < w.bonds; other++ {
		if other < first || other >= end-1 {
			q.apart[other] = p.apart[other]
		} else if run++; q.apart[other] {
			run = 1
		} else {
			widest = max(widest, run)
		}
	}
	return q, max(widest, 1), first, end
}

// exhaust makes moves in a window, the one with the narrowest blocks first, while any leaves none wider than allowed.
func (s *sweeper) exhaust(w *window, allowed int) {
	var p position
	for bond := range w.bonds {
		p.apart[bond] = s.blockAt(w.first+bond) != s.blockAt(w.first+bond+1)
	}
	for s.Err() == nil {
		var best position
		least, from, to := [2]int{allowed + 1, 0}, 0, 0
		for bond := range w.bonds {
			for _, m := range p.ahead(w, bond) {
				if _ = s.Spend(2048); p.apart[bond] && m == [2]int32{p.taken[sideA][bond], p.taken[sideB][bond]} {
					continue
				}
				q, widest, first, end := p.move(w, bond, m)
				if cost := [2]int{widest, end - first}; slices.Compare(cost[:], least[:]) < 0 {
					best, least, from, to = q, cost, first, end
				}
			}
		}
		if to == 0 {
			return
		}
		var nodes []int32
		for side, t := range w.sides {
			s.Add(4 * len(t.nodes))
			for i, n := range t.nodes {
				if bond := s.spans[n][0] - w.first; p.taken[side][bond] < t.cones[i][bond] && t.cones[i][bond] <= best.taken[side][bond] {
					nodes = append(nodes, n)
				}
			}
		}
		s.take(w.first+from, w.first+to, nodes, best.apart[from:to-1])
		p = best
	}
}

// take merges the blocks between two places, takes some nodes in, and separates the block at the marked bonds.
func (s *sweeper) take(first, end int, nodes []int32, apart []bool) {
	b := tensor(s.blocksIn(first, end))
	s.own(b)
	for len(nodes) > 0 && s.Err() == nil {
		// Each round fills a batch.
		s.flush()
		s.Add(32 * len(nodes))
		opened := false
		nodes = slices.DeleteFunc(nodes, func(n int32) bool {
			legs := s.held.legsAfter(s.pinsOf(n))
			if !s.ready(n) || opened && (legs > batchLegs || s.held.target != nil && legs == len(s.held.legs)+len(s.pinsOf(n))) {
				return false
			}
			s.hold(b, n)
			s.step(n)
			s.events, opened = append(s.events, event{kind: absorb, node: n}), true
			return true
		})
	}
	s.flush()
	wires := 0
	for _, separates := range apart {
		if wires++; separates && s.Spend(128+8*len(b.data)) == nil {
			part, rest := s.factor(b, 1<<(2*wires)-1)
			s.events = append(s.events, event{kind: split, legs: part.legs})
			s.own(part)
			s.own(rest)
			b, wires = rest, 0
		}
	}
	s.moves++
	for place := first; place < end; place++ {
		s.changed[place] = s.moves
	}
}

// finish takes the gates that are left, around a difference, if they fit in blocks.
func (s *sweeper) finish() bool {
	var left []int32
	joined := make([]bool, len(s.line)) // with the next place
	for n := int32(len(s.nodes) - 1); n >= 0; n-- {
		if n <= s.head[s.pinsOf(n)[0].leg] {
			left = append(left, n)
			for place := s.spans[n][0]; place < s.spans[n][1]; place++ {
				joined[place] = true
			}
		}
	}
	for first, place := 0, 0; place < len(s.line); place++ {
		if place-first >= s.width {
			return false
		}
		if !joined[place] && (place+1 == len(s.line) || s.blockAt(place) != s.blockAt(place+1)) {
			first = place + 1
		}
	}
	for _, n := range left {
		s.events = append(s.events, event{kind: absorb, node: n})
	}
	return true
}
