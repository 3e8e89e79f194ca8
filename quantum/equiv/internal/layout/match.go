package layout

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
)

// throughout is a view of the tracks that favours neither end.
const throughout = 2

// matcher pairs the tracks of two networks by percolation. Tracks that share a
// rare colour get a vote. The pair that leads its rivals by most is fixed, and
// then votes for the pairs of its neighbours. In a symmetric circuit nobody leads,
// so one pair is fixed at will, and the votes carry that choice to the rest.
//
// A difference between the circuits costs only the votes near it. Where it is a
// swap, the tracks pair otherwise at each end, so a view may favour one end.
type matcher struct {
	sides [2]*coloured
	view  int
	*pairing
	// liked breaks ties. It gives a track of the second side for each of the first.
	liked []int
	// votes holds, for a track of either side, its votes with tracks of the other.
	votes [2]map[int]map[int]float64
	queue leads
	// changed are the first side's tracks whose places in the queue are out of date.
	changed map[int]bool
	meter   *work.Meter
}

// mark is a colour that a track bears.
type mark struct {
	colour uint64
	track  int
	weight float64
}

const (
	// common is how many tracks may share a colour that still gives votes.
	common = 12
	// depth is how many events from an end are looked at.
	depth    = 96
	markWork = 64
)

// match completes a pairing as far as the tracks have anything in common.
func match(sides [2]*coloured, view int, p *pairing, liked []int) {
	m := matcher{
		sides: sides, view: view, pairing: p, liked: liked, meter: sides[0].meter,
		votes: [2]map[int]map[int]float64{{}, {}}, changed: map[int]bool{},
	}
	alike := m.pairUniqueSignatures()
	waiting := m.unpaired(0)
	if len(waiting) == 0 {
		return
	}
	m.vote(m.ownMarks(0, waiting), m.ownMarks(1, m.unpaired(1)), common)
	for a, b := range p.partner[0] {
		if b != none {
			m.voteForNeighbours(a, b)
		}
	}
	m.percolate()
	for _, a := range waiting {
		if p.partner[0][a] != none || m.meter.Err() != nil {
			continue
		}
		signature := sides[0].signature[a]
		for len(alike[signature]) > 0 && p.partner[1][alike[signature][0]] != none {
			alike[signature] = alike[signature][1:]
		}
		switch b := liked[a]; {
		case b != none && p.partner[1][b] == none && !sides[1].idle(b) && sides[1].signature[b] == signature:
			m.fix(a, b)
		case len(alike[signature]) > 0:
			m.fix(a, alike[signature][0])
		default:
			m.vote(m.ownMarks(0, []int{a}), m.ownMarks(1, m.unpaired(1)), len(liked))
		}
		m.percolate()
	}
}

func (m *matcher) unpaired(side int) (tracks []int) {
	m.meter.Add(len(m.liked))
	for track, partner := range m.partner[side] {
		if partner == none && !m.sides[side].idle(track) {
			tracks = append(tracks, track)
		}
	}
	return tracks
}

// pairUniqueSignatures is all that most compilations need. It returns the second side's tracks by signature.
func (m *matcher) pairUniqueSignatures() map[uint64][]int {
	var bearers [2]map[uint64][]int
	for side, c := range m.sides {
		bearers[side] = map[uint64][]int{}
		for _, track := range m.unpaired(side) {
			bearers[side][c.signature[track]] = append(bearers[side][c.signature[track]], track)
		}
	}
	for signature, first := range bearers[0] {
		if second := bearers[1][signature]; len(first) == 1 && len(second) == 1 {
			m.join(first[0], second[0])
		}
	}
	return bearers[1]
}

// visit calls f for the events of a track that the view sees, with their places and weights.
func (m *matcher) visit(c *coloured, track int, f func(e int32, place uint64, weight float64)) {
	count := len(c.along[track])
	for end := range 2 {
		if m.view != end && m.view != throughout {
			continue
		}
		for i := range min(count, depth) {
			weight := 1.0
			if m.view == end {
				weight = 4 / float64((i+1)*(i+2))
			}
			f(c.at(track, end, i), uint64(2*i+end), weight)
		}
	}
}

func appendColours(marks []mark, e *event, place uint64, track int, weight float64) []mark {
	for _, colour := range e.near {
		marks = append(marks, mark{colour, track, weight / 2}, mark{mix(colour, place), track, weight / 2})
	}
	return append(marks, mark{e.cone[place&1], track, 2 * weight})
}

func (m *matcher) ownMarks(side int, tracks []int) (marks []mark) {
	c := m.sides[side]
	for _, track := range tracks {
		marks = append(marks, mark{c.signature[track], track, 8})
		m.visit(c, track, func(e int32, place uint64, weight float64) {
			marks = appendColours(marks, &c.events[e], place, track, weight)
		})
	}
	return marks
}

func (m *matcher) voteForNeighbours(a, b int) {
	var marks [2][]mark
	for side, track := range [2]int{a, b} {
		c := m.sides[side]
		m.visit(c, track, func(e int32, place uint64, weight float64) {
			if neighbour := int(c.events[e].partner); m.partner[side][neighbour] == none {
				marks[side] = append(appendColours(marks[side], &c.events[e], place, neighbour, weight), mark{0, neighbour, weight})
			}
		})
	}
	m.vote(marks[0], marks[1], common)
}

// vote shares out each colour's weight among the pairs that bear it, unless more than limit tracks do.
func (m *matcher) vote(first, second []mark, limit int) {
	if m.meter.Spend(markWork*(len(first)+len(second))) != nil {
		return
	}
	first, second = merged(first), merged(second)
	for len(first) > 0 && len(second) > 0 {
		colour := min(first[0].colour, second[0].colour)
		var as, bs []mark
		as, first = cut(first, colour)
		bs, second = cut(second, colour)
		if bearers := max(len(as), len(bs)); bearers <= limit {
			m.meter.Add(markWork * len(as) * len(bs))
			for _, a := range as {
				for _, b := range bs {
					least := min(a.weight, b.weight)
					m.add(a.track, b.track, least*least/max(a.weight, b.weight)/float64(bearers))
				}
			}
		}
	}
}

func merged(marks []mark) []mark {
	slices.SortFunc(marks, func(a, b mark) int {
		if a.colour != b.colour {
			return cmp.Compare(a.colour, b.colour)
		}
		return a.track - b.track
	})
	kept := marks[:0]
	for _, next := range marks {
		if last := len(kept) - 1; last >= 0 && kept[last].colour == next.colour && kept[last].track == next.track {
			kept[last].weight += next.weight
		} else {
			kept = append(kept, next)
		}
	}
	return kept
}

func cut(marks []mark, colour uint64) (with, rest []mark) {
	count := 0
	for count < len(marks) && marks[count].colour == colour {
		count++
	}
	return marks[:count], marks[count:]
}

func (m *matcher) add(a, b int, weight float64) {
	tracks := [2]int{a, b}
	for side, track := range tracks {
		if m.votes[side][track] == nil {
			m.votes[side][track] = map[int]float64{}
		}
		row, other := m.votes[side][track], tracks[1-side]
		if _, known := row[other]; !known && m.liked[a] == b {
			row[other] = 1e-6
		}
		row[other] += weight
	}
	m.changed[a] = true
}

func (m *matcher) fix(a, b int) {
	m.join(a, b)
	for rival := range m.votes[0][a] {
		delete(m.votes[1][rival], a)
	}
	for rival := range m.votes[1][b] {
		delete(m.votes[0][rival], b)
		m.changed[rival] = true
	}
	delete(m.votes[0], a)
	delete(m.votes[1], b)
	m.voteForNeighbours(a, b)
}

// lead is a track's best partner, with the votes by which that pair is ahead of every rival.
type lead struct {
	a, b          int
	votes, margin float64
}

func (m *matcher) leadOf(a int) lead {
	l, rival := lead{a: a, b: none}, 0.0
	for b, votes := range m.votes[0][a] {
		if votes > l.votes || votes == l.votes && b < l.b {
			l.b, l.votes, votes = b, votes, l.votes
		}
		rival = max(rival, votes)
	}
	for other, votes := range m.votes[1][l.b] {
		if other != a {
			rival = max(rival, votes)
		}
	}
	m.meter.Add(16 * (len(m.votes[0][a]) + len(m.votes[1][l.b])))
	l.margin = l.votes - rival
	return l
}

// percolate fixes pairs until no votes are left. A pair with twice the votes of
// its rivals is fixed at once. A closer one waits until the queue is up to date.
func (m *matcher) percolate() {
	for m.meter.Spend(markWork) == nil {
		if len(m.queue) == 0 || m.queue[0].margin < m.queue[0].votes/2 {
			for a := range m.changed {
				if l := m.leadOf(a); l.b != none {
					heap.Push(&m.queue, l)
				}
			}
			clear(m.changed)
		}
		if len(m.queue) == 0 {
			return
		}
		queued := m.queue[0]
		heap.Pop(&m.queue)
		switch l := m.leadOf(queued.a); {
		case l.b == none:
		case l.margin < queued.margin && l.margin < l.votes/2:
			heap.Push(&m.queue, l)
		default:
			m.fix(l.a, l.b)
		}
	}
}

// leads is a heap with the greatest margin on top.
type leads []lead

func (q leads) Len() int { return len(q) }
func (q leads) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(q[j].margin, q[i].margin), q[i].a-q[j].a, q[i].b-q[j].b, cmp.Compare(q[j].votes, q[i].votes)) < 0
}
func (q leads) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *leads) Push(l any)   { *q = append(*q, l.(lead)) }
func (q *leads) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}
