package core

import (
	"context"
	"encoding/binary"
)

// Size counts d's vertices and edges as the paper's tables do: 1 for each
// grouping, 2 for each connection, the length of each distinct return tuple, and
// the length of the value tuple.
func (m *Manager[W]) Size(ctx context.Context, d Diagram[W]) (size int, err error) {
	err = m.inspect(ctx, d, func(s Structure[W]) {
		size = len(s.Groupings) + len(s.Values)
		seen := map[string]bool{}
		var key []byte
		count := func(c Connection) {
			key = key[:0]
			for _, vertex := range c.Returns {
				key = binary.AppendUvarint(key, uint64(vertex))
			}
			if size += 2; !seen[string(key)] {
				seen[string(key)] = true
				size += len(c.Returns)
			}
		}
		for _, g := range s.Groupings {
			if g.Level > 0 {
				count(g.A)
			}
			for _, b := range g.B {
				count(b)
			}
		}
	})
	return size, err
}

// Footprint counts d's groupings and their return edges, without those for
// paths of weight zero. It follows [Manager.Size] and is many times quicker, for
// searches that compare diagrams at every step.
func (m *Manager[W]) Footprint(d Diagram[W]) (int, error) {
	if err := m.owns(d); err != nil {
		return 0, err
	}
	footprint := m.footprint(m.root(d).head, m.newStamp())
	m.untilPoll -= footprint / 16
	return footprint, nil
}

func (e *engine) footprint(g grouping, stamp uint32) int {
	if g == constantZero || *e.groupings.mark(uint32(g)) == stamp {
		return 0
	}
	*e.groupings.mark(uint32(g)) = stamp
	if e.level(g) == 0 {
		return 1
	}
	a := e.aConnection(g)
	total := 1 + e.footprint(a, stamp)
	for middle := range e.exits(a) {
		b, _ := e.bConnection(g, middle)
		total += int(e.exits(b)) + e.footprint(b, stamp)
	}
	return total
}

// newStamp returns a mark that no record bears.
func (e *engine) newStamp() uint32 {
	if e.stamp++; e.stamp == 0 {
		e.stamp++
		for _, s := range [2]*store{&e.groupings, &e.scratch} {
			for _, slot := range s.slots {
				if slot != 0 {
					*s.mark(uint32(slot)) = 0
				}
			}
		}
	}
	return e.stamp
}
