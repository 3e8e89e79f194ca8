package core

import "context"

// MultiplySumOver returns the [Manager.SumOver] of the product of a and b, in one
// pass that never builds the product. Over Booleans it is the relational product.
func (m *Manager[W]) MultiplySumOver(ctx context.Context, a, b Diagram[W], variables []int) (Diagram[W], error) {
	if err := m.alike(a, b); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, a.variables, func() proto { return m.contract(opContract, m.root(a), m.root(b), a.variables, variables) })
}

// contract sums p·q over the bound variables. For opExists all weights are one, and so is 1 + 1.
func (e *engine) contract(op uint32, p, q proto, variables int, bound []int) proto {
	where := e.placeSet(variables, bound)
	return e.scaled(e.contractGroupings(op, where, p.head, q.head).proto, e.mul(p.scale, q.scale))
}

// contractGroupings is matrixMultOnGrouping with another base case, and keeps what
// that keeps: a path's weight times the polynomial at its exit is the sum, over
// the variables that where places, of the products of the operands' paths.
func (e *engine) contractGroupings(op uint32, where placement, left, right grouping) labelled {
	// Terminal case.
	if left == constantZero || right == constantZero {
		return labelled{}
	}

	// Cache.
	key := [4]uint32{op, uint32(where), uint32(left), uint32(right)}
	at, hash := e.memo.find(key[:])
	if at != 0 {
		return e.recall(at)
	}

	// Level 0: each edge has its own term, or both have the sum.
	level := e.level(left)
	f := e.begin(level)
	f.sum.start(op)
	if level == 0 {
		var edges [2]edge
		for bit := range uint32(2) {
			x, y := e.decide(left, bit), e.decide(right, bit)
			f.sum.terms = append(f.sum.terms, monomial{x.class, y.class, e.mul(x.weight, y.weight)})
			if where == nowhere || bit == 1 {
				edges[bit] = f.exits.edgeTo(e.total(&f.sum))
			}
		}
		if where != nowhere {
			edges[0] = edges[1]
		}
		return e.keep(key[:], hash, e.decision(edges[0], edges[1]), f.exits.keys, 1)
	}

	// Recurse and reduce.
	inA, inB := e.halves(where)
	a := e.contractGroupings(op, inA, e.aConnection(left), e.aConnection(right))
	result := e.multiplyBConnections(f, a, left, right, func(b1, b2 grouping) labelled { return e.contractGroupings(op, inB, b1, b2) })
	return e.keep(key[:], hash, result, f.exits.keys, 1)
}
