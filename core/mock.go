package core

import (
	"context"
	"fmt"
)

// Reduce returns the canonical diagram of the function that a mock-WCFLOBDD
// denotes. The mock need keep none of the structural invariants: any weights,
// terminal values and return tuples will do, as long as they are in range.
func (m *Manager[W]) Reduce(ctx context.Context, mock Structure[W]) (Diagram[W], error) {
	if err := mock.checkShape(); err != nil {
		return Diagram[W]{}, fmt.Errorf("%w: %w", ErrArgument, err)
	}
	return m.build(ctx, mock.Variables, func() proto {
		reduced := make([]reducedMock, len(mock.Groupings))
		for i := range mock.Groupings {
			reduced[i] = m.reduceMock(&mock.Groupings[i], reduced)
		}
		head := reduced[mock.head()]
		p := m.collapse(head.proto, func(exit uint32) weight { return m.weights.intern(mock.Values[head.exits[exit]]) })
		return m.scaled(m.pinPadding(p, mock.Variables), m.weights.intern(mock.Factor))
	})
}

// reducedMock is a mock grouping made canonical, with the mock's exit for each of its own.
type reducedMock struct {
	proto
	exits []uint32
}

// reduceMock rebuilds g from its callees, which are reduced already. Each assignment
// keeps its weight and the mock's exit; vertices that no non-zero path reaches drop out.
func (m *Manager[W]) reduceMock(g *Grouping[W], reduced []reducedMock) (r reducedMock) {
	level := uint32(g.Level)
	if int(level) >= len(m.frames) {
		return r // nothing under the head-grouping can call it
	}
	f := m.begin(level)
	if level == 0 {
		var edges [2]edge
		for bit := range edges {
			w, exit := g.edge(bit)
			edges[bit] = f.exits.edgeTo(m.weights.intern(w), pair(uint32(exit), 0))
		}
		r.proto = m.decision(edges[0], edges[1])
	} else {
		a := reduced[g.A.Grouping]
		for _, exit := range a.exits {
			call := g.B[g.A.Returns[exit]]
			b := reduced[call.Grouping]
			f.edges = f.edges[:0]
			for _, k := range b.exits {
				f.edges = append(f.edges, f.exits.edgeTo(one, pair(uint32(call.Returns[k]), 0)))
			}
			m.addMiddle(f, m.reduce(f, b.proto, f.edges))
		}
		r.proto = m.compose(f, level, a.proto, len(f.exits.keys))
	}
	for _, exit := range f.exits.keys {
		r.exits = append(r.exits, uint32(exit.lo))
	}
	return r
}

// checkShape checks what every mock-WCFLOBDD obeys: that its edges lead somewhere.
func (s Structure[W]) checkShape() error {
	if s.Variables < 1 || s.Variables > MaxVariables || len(s.Groupings) == 0 {
		return fmt.Errorf("a structure needs a grouping, and 1 to %d variables", MaxVariables)
	}
	for i, g := range s.Groupings {
		if g.Level == 0 {
			if g.Exits != 1 && g.Exits != 2 {
				return fmt.Errorf("grouping %d is at level 0 and has %d exits", i, g.Exits)
			}
			continue
		}
		if err := s.checkConnection(i, g.A, len(g.B)); err != nil {
			return err
		}
		for _, b := range g.B {
			if err := s.checkConnection(i, b, g.Exits); err != nil {
				return err
			}
		}
	}
	head := s.Groupings[s.head()]
	if level := int(levelOf(s.Variables)); head.Level != level {
		return fmt.Errorf("%d variables need level %d, not %d", s.Variables, level, head.Level)
	}
	if len(s.Values) != head.Exits {
		return fmt.Errorf("%d terminal values for %d exits", len(s.Values), head.Exits)
	}
	return nil
}

func (s Structure[W]) checkConnection(caller int, c Connection, vertices int) error {
	if c.Grouping < 0 || c.Grouping >= caller || s.Groupings[c.Grouping].Level != s.Groupings[caller].Level-1 {
		return fmt.Errorf("grouping %d calls %d, which is no earlier grouping one level down", caller, c.Grouping)
	}
	if exits := s.Groupings[c.Grouping].Exits; len(c.Returns) != exits {
		return fmt.Errorf("grouping %d has a return tuple of length %d for %d exits", caller, len(c.Returns), exits)
	}
	for _, vertex := range c.Returns {
		if vertex < 0 || vertex >= vertices {
			return fmt.Errorf("grouping %d returns to vertex %d of %d", caller, vertex, vertices)
		}
	}
	return nil
}
