package core

import (
	"context"

	"github.com/wcflobdd/wcfl/semifield"
)

// PathWeights returns, for each exit of each grouping of d's [Manager.Structure],
// the sum of the weights of the matched paths from the grouping's entry to it.
func (m *Manager[W]) PathWeights(ctx context.Context, d Diagram[W]) (weights [][]W, err error) {
	err = m.inspect(ctx, d, func(s Structure[W]) { weights = m.computeWeights(s, unchanged[W]) })
	return weights, err
}

// Sum returns the sum of d over all assignments.
func (m *Manager[W]) Sum(ctx context.Context, d Diagram[W]) (W, error) {
	return m.sumOf(ctx, d, unchanged[W])
}

// SquaredNorm returns the sum of |d|² over all assignments.
func (m *Manager[W]) SquaredNorm(ctx context.Context, d Diagram[W]) (sum W, err error) {
	magnitude, ok := m.field.(semifield.Magnitude[W])
	if !ok {
		return sum, unsupported("Magnitude")
	}
	return m.sumOf(ctx, d, magnitude.AbsSquared)
}

// Trace returns the trace of a matrix.
func (m *Manager[W]) Trace(ctx context.Context, d Diagram[W]) (trace W, err error) {
	if err := m.ownsMatrix(d); err != nil {
		return trace, err
	}
	identity, err := m.Identity(d.variables / 2)
	if err != nil {
		return trace, err
	}
	defer identity.Release()
	return m.dot(ctx, d, identity)
}

// InnerProduct returns the sum of conj(a)·b over all assignments. A number
// system without conjugation is taken as real.
func (m *Manager[W]) InnerProduct(ctx context.Context, a, b Diagram[W]) (sum W, err error) {
	if _, ok := m.field.(semifield.Conjugator[W]); ok {
		if a, err = m.Conjugate(ctx, a); err != nil {
			return sum, err
		}
		defer a.Release()
	}
	return m.dot(ctx, a, b)
}

// SumOver returns the sum of d over both values of each of these variables. The
// result keeps them, and does not depend on them.
func (m *Manager[W]) SumOver(ctx context.Context, d Diagram[W], variables []int) (Diagram[W], error) {
	if err := m.owns(d); err != nil {
		return Diagram[W]{}, err
	}
	return m.build(ctx, d.variables, func() proto {
		ones := m.matrix([2][2]weight{{one, one}, {one, one}})
		factors := make([]placedFactor, len(variables))
		for i, variable := range variables {
			factors[i] = placedFactor{variable, ones}
		}
		return m.times(opMatVec, m.layer(d.variables, sortFactors(factors, d.variables)), m.root(d))
	})
}

func (m *Manager[W]) dot(ctx context.Context, a, b Diagram[W]) (sum W, err error) {
	product, err := m.Multiply(ctx, a, b)
	if err != nil {
		return sum, err
	}
	defer product.Release()
	return m.Sum(ctx, product)
}

func unchanged[W any](w W) W { return w }

// sumOf sums measure(d), for a measure that respects products.
func (m *Manager[W]) sumOf(ctx context.Context, d Diagram[W], measure func(W) W) (sum W, err error) {
	err = m.inspect(ctx, d, func(s Structure[W]) {
		sum = m.field.Zero()
		for exit, w := range m.computeWeights(s, measure)[s.head()] {
			sum = m.field.Add(sum, m.field.Mul(w, s.Values[exit]))
		}
		sum = m.field.Mul(sum, measure(s.Factor))
	})
	return sum, err
}

// computeWeights is the paper's ComputeWeights.
func (m *Manager[W]) computeWeights(s Structure[W], measure func(W) W) [][]W {
	f := m.field
	return foldPaths(m, s, func(w W, _ int) W { return measure(w) }, f.Mul, f.Add)
}

// foldPaths evaluates, for each exit of each grouping, the alternatives among
// the paths to it. A path is a sequence of edges. If then distributes over or, that
// is the same as going through the paths one by one, of which there are exponentially many.
func foldPaths[W, T any](m *Manager[W], s Structure[W], edge func(w W, bit int) T, then, or func(T, T) T) [][]T {
	values := make([][]T, len(s.Groupings))
	for i := range s.Groupings {
		g := &s.Groupings[i]
		// Exits are first reached in order (invariant 2b), so a new one is always the next.
		reach := func(exit int, path T) {
			m.tick(16)
			if exit == len(values[i]) {
				values[i] = append(values[i], path)
			} else {
				values[i][exit] = or(values[i][exit], path)
			}
		}
		if g.Level == 0 {
			for bit := range 2 {
				w, exit := g.edge(bit)
				reach(exit, edge(w, bit))
			}
		}
		for middle, b := range g.B {
			for k, exit := range b.Returns {
				reach(exit, then(values[g.A.Grouping][middle], values[b.Grouping][k]))
			}
		}
	}
	return values
}
