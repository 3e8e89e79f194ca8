package core

import "context"

// Complement returns the function that is one where d is zero, and zero elsewhere.
func (m *Manager[W]) Complement(ctx context.Context, d Diagram[W]) (Diagram[W], error) {
	if err := m.owns(d); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, d.variables, func() proto { return m.complement(m.root(d), d.variables) })
}

// And returns the function that is one where neither a nor b is zero, and zero elsewhere.
// If they take no other values than those two, [Manager.Multiply] does the same sooner.
func (m *Manager[W]) And(ctx context.Context, a, b Diagram[W]) (Diagram[W], error) {
	if err := m.alike(a, b); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, a.variables, func() proto { return m.product(m.support(m.root(a)), m.support(m.root(b))) })
}

// Or returns the function that is zero where both a and b are, and one elsewhere.
func (m *Manager[W]) Or(ctx context.Context, a, b Diagram[W]) (Diagram[W], error) {
	if err := m.alike(a, b); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, a.variables, func() proto { return m.either(m.root(a), m.root(b), one) })
}

// Xor returns the function that is one where just one of a and b is zero, and zero elsewhere.
func (m *Manager[W]) Xor(ctx context.Context, a, b Diagram[W]) (Diagram[W], error) {
	if err := m.alike(a, b); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, a.variables, func() proto { return m.either(m.root(a), m.root(b), zero) })
}

// IfThenElse returns the function that has the values of otherwise where condition
// is zero, and those of then elsewhere.
func (m *Manager[W]) IfThenElse(ctx context.Context, condition, then, otherwise Diagram[W]) (Diagram[W], error) {
	if err := m.alike(condition, then); err != nil {
		return Diagram[W]{}, err
	}
	if err := m.alike(condition, otherwise); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, condition.variables, func() proto {
		return m.ifThenElse(m.root(condition), m.root(then), m.root(otherwise), condition.variables)
	})
}

// Substitute returns d with a function in the place of a variable: d reads it as 0
// where by is zero, and as 1 elsewhere. by may depend on that variable too.
func (m *Manager[W]) Substitute(ctx context.Context, d Diagram[W], variable int, by Diagram[W]) (Diagram[W], error) {
	if err := m.alike(d, by); err != nil {
		return Diagram[W]{}, err
	}
	if err := m.setRoles(d.variables, variable, nil); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, d.variables, func() proto {
		low := m.apply(m.root(d), [2][2]weight{{one, zero}, {one, zero}})
		high := m.apply(m.root(d), [2][2]weight{{zero, one}, {zero, one}})
		return m.ifThenElse(m.root(by), high, low, d.variables)
	})
}

// Exists returns the function that is one where some values of these variables make
// d other than zero, and zero elsewhere. Unlike in [Manager.SumOver], nothing cancels.
// The result keeps the variables, and does not depend on them.
func (m *Manager[W]) Exists(ctx context.Context, d Diagram[W], variables []int) (Diagram[W], error) {
	if err := m.owns(d); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, d.variables, func() proto { return m.exists(m.support(m.root(d)), d.variables, variables) })
}

// ForAll is [Manager.Exists] for all values of the variables.
func (m *Manager[W]) ForAll(ctx context.Context, d Diagram[W], variables []int) (Diagram[W], error) {
	if err := m.owns(d); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, d.variables, func() proto {
		return m.complement(m.exists(m.complement(m.root(d), d.variables), d.variables, variables), d.variables)
	})
}

// truth is one for an exit of levelSets where the function is not zero.
func (e *engine) truth(sets labelled, exit uint32) weight {
	_, w := e.exitPair(sets, exit)
	return weight(w)
}

// support is one where p is not zero.
func (e *engine) support(p proto) proto {
	if p.scale == zero {
		return p
	}
	sets := e.levelSets(opSupport, p.head, e.level(p.head))
	return e.collapse(sets.proto, func(exit uint32) weight { return e.truth(sets, exit) })
}

func (e *engine) complement(p proto, variables int) proto {
	sets := e.levelSets(opSupport, p.head, levelOf(variables))
	return e.pinPadding(e.collapse(sets.proto, func(exit uint32) weight { return one - e.truth(sets, exit) }), variables)
}

// either is one where just one of p and q is zero, and both where neither is.
func (e *engine) either(p, q proto, both weight) proto {
	level := max(e.level(p.head), e.level(q.head))
	first, second := e.levelSets(opSupport, p.head, level), e.levelSets(opSupport, q.head, level)
	pairs := e.pairProduct(first.head, second.head)
	return e.collapse(pairs.proto, func(exit uint32) weight {
		exit1, exit2 := e.exitPair(pairs, exit)
		return [3]weight{zero, one, both}[e.truth(first, exit1)+e.truth(second, exit2)]
	})
}

func (e *engine) ifThenElse(condition, then, otherwise proto, variables int) proto {
	return e.sum(e.product(e.support(condition), then), e.product(e.complement(condition, variables), otherwise))
}

// exists takes a function whose values are zero and one.
func (e *engine) exists(p proto, variables int, bound []int) proto {
	return e.contract(opExists, p, e.constantOne(variables), variables, bound)
}
