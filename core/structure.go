package core

import "context"

// Structure is a mock-WCFLOBDD, spelt out as the paper defines it. It is plain
// data, tied to no manager. Vertices are numbered from 0.
type Structure[W any] struct {
	// Variables is at most 2^level. The function is zero unless all later variables are 0.
	Variables int
	// Factor is the weight of the free-edge.
	Factor W
	// Groupings call only earlier ones. The last is the head-grouping.
	Groupings []Grouping[W]
	// Values is the value tuple: a terminal value for each exit of the head-grouping.
	Values []W
}

// Grouping is one grouping of a [Structure]. At level 0 it is a fork grouping
// if it has two exits, and a don't-care grouping if it has one.
type Grouping[W any] struct {
	Level int
	Exits int
	// Left and Right weigh the 0-edge and the 1-edge, at level 0.
	Left, Right W
	// A returns to the middle vertices, and B has an entry for each of them.
	A Connection
	B []Connection
}

// Connection is a call of a grouping one level down.
type Connection struct {
	// Grouping is an index into the structure's Groupings.
	Grouping int
	// Returns is the return tuple: the caller's vertex for each exit of the callee.
	Returns []int
}

// Structure spells d out.
func (m *Manager[W]) Structure(ctx context.Context, d Diagram[W]) (s Structure[W], err error) {
	err = m.inspect(ctx, d, func(structure Structure[W]) { s = structure })
	return s, err
}

// inspect runs an operation that only reads a diagram's structure.
func (m *Manager[W]) inspect(ctx context.Context, d Diagram[W], read func(Structure[W])) error {
	if err := m.owns(d); err != nil {
		return err
	}
	return m.do(ctx, d.variables, func() {
		p := m.root(d)
		x := speller[W]{m: m, known: map[[2]uint32]spelt{}}
		head := x.spell(p.head, levelOf(d.variables))
		values := make([]W, x.groupings[head.index].Exits)
		for exit := range values {
			values[exit] = m.weights.values[bit(exit != head.zeroExit)]
		}
		read(Structure[W]{d.variables, m.weights.values[p.scale], x.groupings, values})
	})
}

// speller puts back the vertices for paths of weight zero, which records leave out.
type speller[W any] struct {
	m         *Manager[W]
	groupings []Grouping[W]
	known     map[[2]uint32]spelt
}

type spelt struct {
	index    int
	zeroExit int // -1 if no path has weight zero
}

// live returns the record's number for an exit, or none.
func (s spelt) live(exit int) uint32 {
	switch {
	case exit == s.zeroExit:
		return none
	case s.zeroExit >= 0 && exit > s.zeroExit:
		return uint32(exit - 1)
	default:
		return uint32(exit)
	}
}

func (x *speller[W]) spell(g grouping, level uint32) spelt {
	key := [2]uint32{uint32(g), level}
	if s, ok := x.known[key]; ok {
		return s
	}
	var out Grouping[W]
	var zeroExit int
	if level == 0 {
		out, zeroExit = x.spellDecision(g)
	} else {
		out, zeroExit = x.spellConnections(g, level)
	}
	if out.Level, out.Exits = int(level), int(x.m.exits(g)); zeroExit >= 0 {
		out.Exits++
	}
	s := spelt{len(x.groupings), zeroExit}
	x.groupings, x.known[key] = append(x.groupings, out), s
	return s
}

func (x *speller[W]) spellDecision(g grouping) (out Grouping[W], zeroExit int) {
	left, right := x.m.decide(g, 0).weight, x.m.decide(g, 1).weight
	out.Left, out.Right = x.m.weights.values[left], x.m.weights.values[right]
	switch zero {
	case left:
		return out, 0
	case right:
		return out, 1
	default:
		return out, -1
	}
}

// spellConnections numbers the exit for zero where the first path of weight zero
// reaches it, which is after the exits seen so far (invariant 2b).
func (x *speller[W]) spellConnections(g grouping, level uint32) (out Grouping[W], zeroExit int) {
	a := x.spell(x.m.aConnection(g), level-1)
	middles := x.groupings[a.index].Exits
	out.A, out.B = Connection{a.index, make([]int, middles)}, make([]Connection, middles)
	zeroExit = -1
	seen := 0
	for middle := range middles {
		callee, tuple := x.m.bConnection(g, a.live(middle))
		b := x.spell(callee, level-1)
		returns := make([]int, x.groupings[b.index].Exits)
		x.m.tick(4 + len(returns))
		for k := range returns {
			exit := x.m.returnTo(tuple, b.live(k))
			if exit == none {
				if zeroExit < 0 {
					zeroExit = seen
				}
				returns[k] = zeroExit
				continue
			}
			seen = max(seen, int(exit)+1)
			if returns[k] = int(exit); zeroExit >= 0 && returns[k] >= zeroExit {
				returns[k]++
			}
		}
		out.A.Returns[middle], out.B[middle] = middle, Connection{b.index, returns}
	}
	return out, zeroExit
}

func (s Structure[W]) head() int { return len(s.Groupings) - 1 }

// edge returns the weight and the exit of a level-0 grouping's edge.
func (g *Grouping[W]) edge(bit int) (W, int) {
	if bit == 0 {
		return g.Left, 0
	}
	return g.Right, g.Exits - 1
}
