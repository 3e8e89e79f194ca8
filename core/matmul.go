package core

import (
	"context"
	"fmt"
)

// MatMul returns the matrix product a·b. Matrices with little structure are multiplied as arrays.
func (m *Manager[W]) MatMul(ctx context.Context, a, b Diagram[W]) (Diagram[W], error) {
	if err := m.alike(a, b); err != nil {
		return Diagram[W]{}, err
	}
	if err := m.ownsMatrix(a); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, a.variables, func() proto {
		p, q := m.root(a), m.root(b)
		if bits := a.variables / 2; m.prefersArrays(p, q, bits) {
			return m.multiplyArrays(p, q, bits)
		}
		return m.times(opMatMul, p, q)
	})
}

// MatVec returns the product of a matrix and a vector with half as many variables.
func (m *Manager[W]) MatVec(ctx context.Context, matrix, vector Diagram[W]) (Diagram[W], error) {
	if err := m.owns(matrix, vector); err != nil {
		return Diagram[W]{}, err
	}
	if matrix.variables != 2*vector.variables {
		return Diagram[W]{}, fmt.Errorf("%w: a vector of %d variables needs a matrix of %d, not %d",
			ErrShape, vector.variables, 2*vector.variables, matrix.variables)
	}
	return m.build(ctx, vector.variables, func() proto { return m.times(opMatVec, m.root(matrix), m.root(vector)) })
}

// times multiplies two diagrams. Each has one exit, so there is one polynomial
// at the top, and the result is canonical as it stands.
func (e *engine) times(op uint32, p, q proto) proto {
	return e.scaled(e.matrixMultOnGrouping(op, p.head, q.head).proto, e.mul(p.scale, q.scale))
}

// matrixMultOnGrouping is the paper's MatrixMultOnGrouping: it multiplies
// symbolically, and labels each exit with a polynomial over the operands' exits.
// For opMatVec the right operand, and the result, are one level lower.
//
// Read each operand as a matrix whose entries are a weight times an unknown, its
// exit. Each entry of their product is then the weight of the result's path times
// the polynomial at its exit. The A-connections multiply the matrices of blocks,
// and give polynomials over middle vertices; putting the product of two blocks for
// each term is block multiplication. Polynomials are normalised, so two entries
// share an exit exactly when they are proportional, and the result is canonical.
func (e *engine) matrixMultOnGrouping(op uint32, left, right grouping) labelled {
	// Terminal case.
	if left == constantZero || right == constantZero {
		return labelled{}
	}

	// Cache.
	key := [3]uint32{op, uint32(left), uint32(right)}
	at, hash := e.memo.find(key[:])
	if at != 0 {
		return e.recall(at)
	}

	level := e.level(right)
	leftIsIdentity := left == e.identity(e.level(left))
	rightIsIdentity := op == opMatMul && right == e.identity(level)
	f := e.begin(level)
	f.sum.start(op)
	var result proto
	switch {
	// The terminal cases whose labels must be stored.
	case leftIsIdentity:
		result = e.unmultiplied(f, right, 0, 1)
	case rightIsIdentity:
		result = e.unmultiplied(f, left, 1, 0)
	case e.level(left) == 1:
		result = e.multiplyTwoByTwo(f, left, right)
	// Recurse and reduce.
	default:
		a := e.matrixMultOnGrouping(op, e.aConnection(left), e.aConnection(right))
		result = e.multiplyBConnections(f, a, left, right, func(b1, b2 grouping) labelled { return e.matrixMultOnGrouping(op, b1, b2) })
	}
	return e.keep(key[:], hash, result, f.exits.keys, 1)
}

// unmultiplied is g times the identity. onLeft and onRight are 1 and 0, by g's side.
func (e *engine) unmultiplied(f *frame, g grouping, onLeft, onRight uint32) proto {
	for exit := range e.exits(g) {
		f.sum.terms = append(f.sum.terms, monomial{exit * onLeft, exit * onRight, one})
		_, l := e.total(&f.sum)
		f.exits.add(l)
	}
	return proto{g, one}
}

func (e *engine) multiplyTwoByTwo(f *frame, left, right grouping) proto {
	operands := 1 + e.level(right) // variables of right, and columns of the result
	var paths [2][2]edge
	for row := range uint32(2) {
		for column := range operands {
			for _, k := range [2]bool{false, true} {
				inLeft, inRight := [2]bool{row == 1, k}, [2]bool{k, column == 1}
				x, y := e.follow(left, inLeft[:]), e.follow(right, inRight[:operands])
				f.sum.terms = append(f.sum.terms, monomial{x.class, y.class, e.mul(x.weight, y.weight)})
			}
			paths[row][column] = f.exits.edgeTo(e.total(&f.sum))
		}
	}
	if operands == 1 {
		return e.decision(paths[0][0], paths[1][0])
	}
	return e.square(f, paths, len(f.exits.keys))
}

// multiplyBConnections finishes the product of left and right, given that of their A-connections.
func (e *engine) multiplyBConnections(f *frame, a labelled, left, right grouping, multiply func(b1, b2 grouping) labelled) proto {
	for exit := range e.exits(a.head) {
		b := e.evaluatePolynomial(f, polynomial(e.memo.words[a.labels+exit]), left, right, multiply)
		f.returns = f.returns[:0]
		for _, l := range f.sum.labels.keys {
			f.returns = append(f.returns, f.exits.class(l))
		}
		e.addMiddle(f, b)
	}
	return e.compose(f, e.level(right), a.proto, len(f.exits.keys))
}

// evaluatePolynomial reads each term of p, which is over the middle vertices of
// left and right, as a product of B-connections, and adds those up. It leaves
// the labels of the result's exits in f.sum.labels.
func (e *engine) evaluatePolynomial(f *frame, p polynomial, left, right grouping, multiply func(b1, b2 grouping) labelled) proto {
	s := &f.sum
	s.labels.reset()
	var sum proto
	for i := range e.termCount(p) {
		t := e.term(p, i)
		b1, returns1 := e.bConnection(left, t.left)
		b2, returns2 := e.bConnection(right, t.right)
		b := multiply(b1, b2)
		if b.scale == zero {
			continue
		}
		if sum.scale == zero {
			sum.scale = one
		}
		both := e.weightedPairProduct(sum.head, b.head, e.div(e.mul(t.coefficient, b.scale), sum.scale))
		s.next.reset()
		f.edges = f.edges[:0]
		for exit := range e.exits(both.head) {
			l := e.exitSum(both, exit)
			if l.exit1 != none {
				e.gather(s, polynomial(s.labels.keys[l.exit1].lo), one, run, run)
			}
			if l.exit2 != none {
				e.gather(s, polynomial(e.memo.words[b.labels+l.exit2]), l.ratio, returns1, returns2)
			}
			f.edges = append(f.edges, s.next.edgeTo(e.total(s)))
		}
		sum = e.reduce(f, e.scaled(both.proto, sum.scale), f.edges)
		s.labels, s.next = s.next, s.labels
	}
	return sum
}
