package core

import (
	"context"

	"github.com/wcflobdd/wcfl/semifield"
)

// Map returns the function x ↦ f(d(x)), for any f, in a manager over another
// number system or the same one. It calls f once for each value that d takes.
//
// Its time and memory follow the number of those values, which may be exponential
// in d's size. [Convert] has no such cost, for an f that respects products.
func Map[V, W any](ctx context.Context, into *Manager[W], d Diagram[V], f func(V) W) (Diagram[W], error) {
	sets, taken, err := d.manager.valueSets(ctx, d)
	if err != nil {
		return Diagram[W]{}, err
	}
	unit, values := into.field.One(), make([]W, len(sets.Values))
	err = semifield.Guard(func() {
		for exit := 0; exit < len(values) && ctx.Err() == nil; exit++ {
			if values[exit] = into.field.Zero(); taken[exit] {
				values[exit] = f(sets.Values[exit])
			}
		}
	})
	if err != nil {
		return Diagram[W]{}, err
	}
	groupings := mapWeights(sets.Groupings, func(V) W { return unit })
	return into.Reduce(ctx, Structure[W]{d.variables, unit, groupings, values})
}

// valueSets spells d out as a plain CFLOBDD: all weights are one, and the values are
// at the terminals. A value is not taken if only padding leads to it.
func (m *Manager[W]) valueSets(ctx context.Context, d Diagram[W]) (s Structure[W], taken []bool, err error) {
	if err := m.owns(d); err != nil {
		return s, nil, err
	}
	err = m.do(ctx, d.variables, func() {
		p, level := m.root(d), levelOf(d.variables)
		sets, hasZero := m.levelSets(opValues, p.head, level), m.complement(p, d.variables).scale != zero
		x := speller[W]{m: m, known: map[[2]uint32]spelt{}}
		x.spell(sets.head, level)
		s, taken = Structure[W]{Groupings: x.groupings}, nil
		for exit := range m.exits(sets.head) {
			_, w := m.exitPair(sets, exit)
			value := m.mul(p.scale, weight(w))
			s.Values, taken = append(s.Values, m.weights.values[value]), append(taken, value != zero || hasZero)
		}
	})
	return s, taken, err
}

// levelSets moves a grouping's weights from its edges to its exits. Every path
// through the result has weight one, and ends in an exit labelled with the exit and
// the weight that it has in g: (none, zero) if that is zero. For opSupport every
// other weight counts as one, and the result is about as large as g.
//
// A semi-field has no zero divisors, so a path is zero exactly when an edge is.
func (e *engine) levelSets(op uint32, g grouping, level uint32) labelled {
	// Cache. ConstantZero is one record at every level.
	key := [3]uint32{op, uint32(g), level}
	at, hash := e.memo.find(key[:])
	if at != 0 {
		return e.recall(at)
	}

	// Level 0.
	f := e.begin(level)
	if level == 0 {
		var edges [2]edge
		for bit := range uint32(2) {
			to := e.decide(g, bit)
			if op == opSupport {
				to.weight = min(to.weight, one)
			}
			edges[bit] = f.exits.edgeTo(one, pair(to.class, uint32(to.weight)))
		}
		return e.keep(key[:], hash, e.decision(edges[0], edges[1]), f.exits.keys, 2)
	}

	// Recurse.
	a := e.levelSets(op, e.aConnection(g), level-1)
	for exit := range e.exits(a.head) {
		middle, first := e.exitPair(a, exit)
		callee, returns := e.bConnection(g, middle)
		b := e.levelSets(op, callee, level-1)
		f.edges = f.edges[:0]
		for k := range e.exits(b.head) {
			end, second := e.exitPair(b, k)
			label := pair(e.returnTo(returns, end), uint32(e.mul(weight(first), weight(second))))
			f.edges = append(f.edges, f.exits.edgeTo(one, label))
		}
		e.addMiddle(f, e.reduce(f, b.proto, f.edges))
	}

	// Reduce.
	return e.keep(key[:], hash, e.compose(f, level, a.proto, len(f.exits.keys)), f.exits.keys, 2)
}
