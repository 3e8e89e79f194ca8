package core

import "context"

// Constant returns the function that is value everywhere.
func (m *Manager[W]) Constant(variables int, value W) (Diagram[W], error) {
	return m.build(context.Background(), variables, func() proto {
		return m.scaled(m.constantOne(variables), m.weights.intern(value))
	})
}

func (e *engine) constantOne(variables int) proto {
	return e.buildTensor(tensor{count: variables, usual: e.vector(one, one)})
}

// pinPadding makes p zero wherever a padding variable is 1.
func (e *engine) pinPadding(p proto, variables int) proto {
	if variables == 1<<levelOf(variables) {
		return p
	}
	return e.product(p, e.constantOne(variables))
}

// Projection returns the function that is one where a variable is 1, and zero elsewhere.
func (m *Manager[W]) Projection(variables, variable int) (Diagram[W], error) {
	return m.Minterm(context.Background(), variables, []Control{{Variable: variable}})
}

// Minterm returns the function that is one where all the literals hold, and zero
// elsewhere. It does not depend on the variables that they do not name.
func (m *Manager[W]) Minterm(ctx context.Context, variables int, literals []Control) (Diagram[W], error) {
	return m.build(ctx, variables, func() proto {
		byNegative := [2]proto{m.vector(zero, one), m.vector(one, zero)}
		factors := make([]placedFactor, len(literals))
		for i, l := range literals {
			factors[i] = placedFactor{l.Variable, byNegative[bit(l.Negative)]}
		}
		return m.buildTensor(tensor{count: variables, usual: m.vector(one, one), special: sortFactors(factors, variables)})
	})
}

// Basis returns the function that is one at an assignment, and zero elsewhere.
func (m *Manager[W]) Basis(ctx context.Context, assignment []bool) (Diagram[W], error) {
	return m.build(ctx, len(assignment), func() proto {
		t, set := tensor{count: len(assignment), usual: m.vector(one, zero)}, m.vector(zero, one)
		for variable, value := range assignment {
			if value {
				t.special = append(t.special, placedFactor{variable, set})
			}
		}
		return m.buildTensor(t)
	})
}

// Pop returns the paper's POP_n: one plus one, to the power of the number of
// variables that are 1.
func (m *Manager[W]) Pop(variables int) (Diagram[W], error) {
	return m.build(context.Background(), variables, func() proto {
		return m.buildTensor(tensor{count: variables, usual: m.vector(one, m.add(one, one))})
	})
}
