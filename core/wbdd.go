package core

import (
	"context"
	"fmt"
	"math/bits"
)

// A node of a weighted BDD is a record [left weight, left node, right weight,
// right node] in the scratch store. No variable is skipped, and the weights obey
// invariant 5, so converting to and from groupings moves no weight.

// terminal is the node of the constant one. It is no record's id.
const terminal uint32 = 1

// FromValues returns the diagram of a vector of 2^n values. Variable 0 is the
// most significant bit of the index.
func (m *Manager[W]) FromValues(ctx context.Context, values []W) (Diagram[W], error) {
	if len(values) < 2 || bits.OnesCount(uint(len(values))) != 1 {
		return Diagram[W]{}, fmt.Errorf("%w: %d values; it takes 2, 4, 8, …", ErrArgument, len(values))
	}
	return m.build(ctx, bits.TrailingZeros(uint(len(values))), func() proto { return m.fromValues(values) })
}

func (m *Manager[W]) fromValues(values []W) proto {
	var node func(values []W) edge
	node = func(values []W) edge {
		m.tick(1)
		if len(values) == 1 {
			return edge{m.weights.intern(values[0]), terminal}
		}
		return m.wbddNode(node(values[:len(values)/2]), node(values[len(values)/2:]))
	}
	return m.fromNode(node(values), bits.TrailingZeros(uint(len(values))))
}

// fromNode returns the diagram of a weighted BDD.
func (e *engine) fromNode(top edge, variables int) proto {
	if top.weight == zero {
		return proto{}
	}
	return e.scaled(e.roll(levelOf(variables), top.class).proto, top.weight)
}

func (e *engine) wbddNode(left, right edge) edge {
	scale, left, right := e.normalise(left, right)
	if scale == zero {
		return deadEdge()
	}
	key := [4]uint32{uint32(left.weight), left.class, uint32(right.weight), right.class}
	return edge{scale, e.intern(&e.scratch, key[:])}
}

// normalise takes the first non-zero weight out of a node's edges.
func (e *engine) normalise(left, right edge) (weight, edge, edge) {
	switch {
	case left.weight == zero && right.weight == zero:
		return zero, deadEdge(), deadEdge()
	case left.weight == zero:
		return right.weight, deadEdge(), edge{one, right.class}
	case right.weight == zero:
		return left.weight, edge{one, left.class}, deadEdge()
	}
	return left.weight, edge{one, left.class}, edge{e.div(right.weight, left.weight), right.class}
}

// wbddEdges continues below the terminal with padding variables.
func (e *engine) wbddEdges(node uint32) (left, right edge) {
	if node == terminal {
		return edge{one, terminal}, deadEdge()
	}
	words := e.scratch.record(node)
	return edge{weight(words[0]), words[1]}, edge{weight(words[2]), words[3]}
}

// unroll inlines g's calls for its first variables, the rest being padding, and
// continues its exits with the nodes in next.
//
// The first non-zero path has weight one in a grouping and below a node alike, so
// no weight is left over. Padding lets one path through, so it can be skipped.
func (e *engine) unroll(g grouping, variables int, next []uint32) uint32 {
	// Terminal cases.
	if variables <= 0 {
		return next[0]
	}
	level := e.level(g)
	if level == 0 {
		edges := [2]edge{e.decide(g, 0), e.decide(g, 1)}
		for i, to := range edges {
			if to.weight != zero {
				edges[i].class = next[to.class]
			}
		}
		return e.wbddNode(edges[0], edges[1]).class
	}

	// Cache. One grouping may end in padding at one place and not at another.
	f := &e.frames[level]
	f.key = append(append(f.key[:0], opUnroll, uint32(g), uint32(variables)), next...)
	at, hash := e.memo.find(f.key)
	if at != 0 {
		return e.memo.words[at]
	}

	// Recurse: the B-connections first, since the A-connection continues with them.
	half, a := 1<<(level-1), e.aConnection(g)
	f.plain = f.plain[:0]
	for middle := range e.exits(a) {
		b, returns := e.bConnection(g, middle)
		f.returns = f.returns[:0]
		for exit := range e.exits(b) {
			f.returns = append(f.returns, next[e.returnTo(returns, exit)])
		}
		e.tick(len(f.returns))
		f.plain = append(f.plain, e.unroll(b, variables-half, f.returns))
	}
	node := e.unroll(a, min(variables, half), f.plain)
	e.remember(f.key, hash, 1)
	e.memo.words = append(e.memo.words, node)
	return node
}

// roll folds the 2^level variables below a node into a grouping, whose exits
// are labelled with the nodes that they reach. Nodes are canonical, so two paths
// share an exit exactly when what follows them is proportional, as in the paper's fold.
func (e *engine) roll(level, node uint32) labelled {
	// Cache.
	key := [3]uint32{opRoll, level, node}
	at, hash := e.memo.find(key[:])
	if at != 0 {
		return e.recall(at)
	}

	// Level 0.
	f := e.begin(level)
	if level == 0 {
		left, right := e.wbddEdges(node)
		left = f.exits.edgeTo(left.weight, pair(left.class, 0))
		right = f.exits.edgeTo(right.weight, pair(right.class, 0))
		return e.keep(key[:], hash, e.decision(left, right), f.exits.keys, 1)
	}

	// Recurse: the first half of the variables, and then the second below each node that it reaches.
	a := e.roll(level-1, node)
	for middle := range e.exits(a.head) {
		b := e.roll(level-1, e.memo.words[a.labels+middle])
		f.returns = f.returns[:0]
		for exit := range e.exits(b.head) {
			f.returns = append(f.returns, f.exits.class(pair(e.memo.words[b.labels+exit], 0)))
		}
		e.addMiddle(f, b.proto)
	}

	// Reduce.
	return e.keep(key[:], hash, e.compose(f, level, a.proto, len(f.exits.keys)), f.exits.keys, 1)
}
