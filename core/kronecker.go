package core

import "context"

// Kronecker returns the function (x, y) ↦ a(x)·b(y), over a's variables and then
// b's. For matrices that is their Kronecker product.
//
// It takes constant time when both have the same power of two of variables.
// Otherwise b's variables shift against the levels, and the time follows the
// size of the operands as weighted BDDs.
func (m *Manager[W]) Kronecker(ctx context.Context, a, b Diagram[W]) (Diagram[W], error) {
	if err := m.owns(a, b); err != nil {
		return Diagram[W]{}, err
	}
	variables := a.variables + b.variables
	return m.build(ctx, variables, func() proto {
		p, q := m.root(a), m.root(b)
		if p.scale == zero || q.scale == zero || a.variables == b.variables && a.variables == 1<<a.Level() {
			return m.stack(p, q)
		}
		rest := m.unroll(q.head, b.variables, []uint32{terminal})
		whole := m.unroll(p.head, a.variables, []uint32{rest})
		return m.fromNode(edge{m.mul(p.scale, q.scale), whole}, variables)
	})
}
