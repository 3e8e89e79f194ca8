package core

import (
	"context"

	"github.com/wcflobdd/wcfl/semifield"
)

// Scale returns factor·d, in constant time.
func (m *Manager[W]) Scale(d Diagram[W], factor W) (Diagram[W], error) {
	if err := m.owns(d); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(context.Background(), d.variables, func() proto {
		return m.scaled(m.root(d), m.weights.intern(factor))
	})
}

// Add returns the pointwise sum.
func (m *Manager[W]) Add(ctx context.Context, a, b Diagram[W]) (Diagram[W], error) {
	if err := m.alike(a, b); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, a.variables, func() proto { return m.sum(m.root(a), m.root(b)) })
}

// Subtract returns the pointwise difference a − b. The number system needs negation.
func (m *Manager[W]) Subtract(ctx context.Context, a, b Diagram[W]) (Diagram[W], error) {
	if err := m.alike(a, b); err != nil {
		return Diagram[W]{}, err
	}
	negator, ok := m.field.(semifield.Negator[W])
	if !ok {
		return Diagram[W]{}, unsupported("Negator")
	}
	return m.build(ctx, a.variables, func() proto {
		return m.sum(m.root(a), m.scaled(m.root(b), m.weights.intern(negator.Neg(m.field.One()))))
	})
}

// Multiply returns the pointwise product.
func (m *Manager[W]) Multiply(ctx context.Context, a, b Diagram[W]) (Diagram[W], error) {
	if err := m.alike(a, b); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, a.variables, func() proto { return m.product(m.root(a), m.root(b)) })
}

func (e *engine) product(p, q proto) proto {
	return e.scaled(e.pairProduct(p.head, q.head).proto, e.mul(p.scale, q.scale))
}

// pairProduct is the paper's PairProduct: it multiplies the weights of two
// groupings, and labels each exit with the pair of exits that it stands for.
//
// A path's weight is the product of its edges' weights, so multiplying edge by
// edge multiplies path by path. A path that is zero in either operand is left out.
func (e *engine) pairProduct(g1, g2 grouping) labelled {
	// Terminal case.
	if g1 == constantZero || g2 == constantZero {
		return labelled{}
	}

	// Cache.
	key := [3]uint32{opPairProduct, uint32(g1), uint32(g2)}
	at, hash := e.memo.find(key[:])
	if at != 0 {
		return e.recall(at)
	}

	// Level 0.
	level := e.level(g1)
	f := e.begin(level)
	if level == 0 {
		var edges [2]edge
		for bit := range uint32(2) {
			x, y := e.decide(g1, bit), e.decide(g2, bit)
			edges[bit] = f.exits.edgeTo(e.mul(x.weight, y.weight), pair(x.class, y.class))
		}
		return e.keep(key[:], hash, e.decision(edges[0], edges[1]), f.exits.keys, 2)
	}

	// Recurse: pair the A-connections, and then the B-connections that each pair names.
	a := e.pairProduct(e.aConnection(g1), e.aConnection(g2))
	for exit := range e.exits(a.head) {
		middle1, middle2 := e.exitPair(a, exit)
		b1, returns1 := e.bConnection(g1, middle1)
		b2, returns2 := e.bConnection(g2, middle2)
		b := e.pairProduct(b1, b2)
		f.returns = f.returns[:0]
		for k := range e.exits(b.head) {
			exit1, exit2 := e.exitPair(b, k)
			f.returns = append(f.returns, f.exits.class(pair(e.returnTo(returns1, exit1), e.returnTo(returns2, exit2))))
		}
		e.addMiddle(f, b.proto)
	}

	// Reduce.
	return e.keep(key[:], hash, e.compose(f, level, a.proto, len(f.exits.keys)), f.exits.keys, 2)
}

func (e *engine) exitPair(p labelled, exit uint32) (first, second uint32) {
	return e.memo.words[p.labels+2*exit], e.memo.words[p.labels+2*exit+1]
}
