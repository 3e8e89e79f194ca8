package core

import (
	"context"
	"encoding/binary"
)

// WBDDNodes returns the number of decision nodes in the reduced weighted BDD of
// d, in the same variable order. It does not build that BDD, and where d repeats
// itself it takes far less time than there are nodes.
func (m *Manager[W]) WBDDNodes(ctx context.Context, d Diagram[W]) (nodes int, err error) {
	if err := m.owns(d); err != nil {
		return 0, err
	}
	err = m.do(ctx, d.variables, func() {
		nodes = 0
		if p := m.root(d); p.scale != zero {
			nodes = m.countNodes(d.variables, []uint32{uint32(p.head), 0})
		}
	})
	return nodes, err
}

// countNodes counts the nodes for the first variables of some calls. A call is a
// grouping, then for each of its exits a number for the node that follows. Groupings
// are canonical, so two calls are the same node exactly when they are the same words.
func (e *engine) countNodes(variables int, calls []uint32) (nodes int) {
	// Terminal cases.
	if variables <= 0 {
		return 0
	}
	e.tick(len(calls))
	level := e.level(grouping(calls[0]))
	if level == 0 {
		for ; len(calls) > 0; calls = calls[1+e.exits(grouping(calls[0])):] {
			nodes += int(bit(e.decide(grouping(calls[0]), 0) != e.decide(grouping(calls[0]), 1)))
		}
		return nodes
	}

	// Cache.
	key := append([]uint32{opCountNodes, uint32(len(calls)), uint32(variables)}, calls...)
	at, hash := e.memo.find(key)
	if at != 0 {
		return int(uint64(e.memo.words[at]) | uint64(e.memo.words[at+1])<<32)
	}

	// Recurse.
	inA, inB := e.splitCalls(calls)
	half := 1 << (level - 1)
	nodes = e.countNodes(min(variables, half), inA) + e.countNodes(variables-half, inB)
	e.remember(key, hash, 2)
	e.memo.words = append(e.memo.words, uint32(nodes), uint32(uint64(nodes)>>32))
	return nodes
}

// splitCalls returns the calls of the A-connections, and the distinct calls of the B-connections.
func (e *engine) splitCalls(calls []uint32) (inA, inB []uint32) {
	middles := map[string]uint32{}
	var name []byte
	for len(calls) > 0 {
		g, next := grouping(calls[0]), calls[1:]
		calls = next[e.exits(g):]
		a := e.aConnection(g)
		inA = append(e.room(inA, 1+int(e.exits(a))), uint32(a))
		for middle := range e.exits(a) {
			b, returns := e.bConnection(g, middle)
			start := len(inB)
			inB = append(e.room(inB, 1+int(e.exits(b))), uint32(b))
			for exit := range e.exits(b) {
				inB = append(inB, next[e.returnTo(returns, exit)])
			}
			name = name[:0]
			for _, word := range inB[start:] {
				name = binary.LittleEndian.AppendUint32(name, word)
			}
			e.tick(len(name))
			node, known := middles[string(name)]
			if known {
				inB = inB[:start]
			} else {
				node = uint32(len(middles))
				middles[string(name)] = node
				if node%1024 == 1023 {
					e.claim(8*int64(len(inB)) + 64*int64(node))
				}
			}
			inA = append(inA, node)
		}
	}
	return inA, inB
}
