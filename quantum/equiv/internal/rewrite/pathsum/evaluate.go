package pathsum

import (
	"container/heap"
	"context"
	"errors"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

var (
	errNoMatrix = errors.New("a gate in a path sum has no matrix")
	errOpen     = errors.New("a path sum with free variables has no value")
)

// evaluate returns the value of a sum that does not depend on free variables.
//
// It is bucket elimination: the terms that hold a variable are multiplied into
// one diagram, which is summed over that variable and handed on. A chain of
// carries, which swells as a polynomial, never makes those diagrams large.
func evaluate[W any](ctx context.Context, s *Sum, manager *core.Manager[W], numbers *unitary.Gates[W]) (W, error) {
	f := numbers.Field()
	scalar, _ := s.Scalar()
	if scalar.Zero || s.meter.Err() != nil {
		return f.Zero(), s.meter.Err()
	}
	terms := s.terms()
	position, count, err := s.eliminationOrder()
	if err != nil {
		return f.Zero(), err
	}
	scalar.RootTwos += 2 * (s.paths - count)
	value, err := scalarValue(scalar, numbers)
	if err != nil {
		return value, err
	}
	buckets := make([]bucket[W], count)
	defer func() {
		for _, b := range buckets {
			b.release()
		}
	}()
	for _, g := range terms {
		matrix, err := numbers.Matrix(g)
		if err != nil {
			return value, err
		}
		gate := core.Gate[W]{Matrix: matrix, Target: position[g.Target]}
		first := gate.Target
		for _, c := range g.Controls {
			gate.Controls, first = append(gate.Controls, core.Control{Variable: position[c.Qubit]}), min(first, position[c.Qubit])
		}
		buckets[first].terms = append(buckets[first].terms, gate)
	}
	for at := range buckets {
		d, scope, err := buckets[at].sum(ctx, manager, count, at)
		if err != nil {
			return value, err
		}
		if len(scope) > 0 {
			next := &buckets[scope[0]]
			next.factors, next.scope = append(next.factors, d), append(next.scope, scope...)
			continue
		}
		constant, err := manager.Evaluate(d, make([]bool, count))
		if d.Release(); err != nil {
			return value, err
		}
		value = f.Mul(value, constant)
	}
	return value, nil
}

func scalarValue[W any](s Scalar, numbers *unitary.Gates[W]) (W, error) {
	f := numbers.Field()
	value, err := numbers.Phase(s.Phase)
	if err != nil {
		return value, err
	}
	h, err := numbers.Matrix(circuit.Gate{Kind: circuit.H})
	if err != nil {
		return value, err
	}
	base, exponent := h[0][0], -s.RootTwos
	if exponent < 0 {
		base, exponent = f.Inv(base), -exponent
	}
	for ; exponent > 0; base, exponent = f.Mul(base, base), exponent/2 {
		if exponent%2 == 1 {
			value = f.Mul(value, base)
		}
	}
	return value, nil
}

// bucket holds what depends on one variable, and on none that is eliminated before it.
type bucket[W any] struct {
	terms   []core.Gate[W]
	factors []core.Diagram[W]
	// scope lists the variables of the factors.
	scope []int
}

func (b *bucket[W]) release() {
	for _, d := range b.factors {
		d.Release()
	}
	*b = bucket[W]{}
}

// sum empties the bucket, and returns its sum over its variable with the variables that remain.
func (b *bucket[W]) sum(ctx context.Context, m *core.Manager[W], variables, own int) (d core.Diagram[W], scope []int, err error) {
	defer b.release()
	replace := func(next core.Diagram[W], failure error) {
		d.Release()
		d, err = next, failure
	}
	d, err = m.Constant(variables, m.Field().One())
	scope = b.scope
	for _, g := range b.terms {
		if scope = append(scope, g.Target); err == nil {
			replace(m.Apply(ctx, d, g))
		}
		for _, c := range g.Controls {
			scope = append(scope, c.Variable)
		}
	}
	for _, factor := range b.factors {
		if err == nil {
			replace(m.Multiply(ctx, d, factor))
		}
	}
	if one := m.Field().One(); err == nil {
		replace(m.Apply(ctx, d, core.Gate[W]{Matrix: [2][2]W{{one, one}, {one, one}}, Target: own}))
	}
	slices.Sort(scope)
	return d, slices.DeleteFunc(slices.Compact(scope), func(v int) bool { return v == own }), err
}

// eliminationOrder numbers the variables that occur in terms. It takes next the
// one that shares terms with the fewest others, and joins those others.
func (s *Sum) eliminationOrder() (position []int, count int, err error) {
	position = slices.Repeat([]int{-1}, len(s.variables))
	// A scope is the variables of a term, or the neighbours of an eliminated variable.
	scopes, within := make([]monomial, len(s.phase.terms)), make([][]int32, len(s.variables))
	seen, stamp := make([]int, len(s.variables)), 0
	neighbours := func(v Var) (all monomial) {
		stamp++
		seen[v] = stamp
		within[v] = slices.DeleteFunc(within[v], func(i int32) bool { return scopes[i] == nil })
		for _, i := range within[v] {
			s.meter.Add(4 * len(scopes[i]))
			for _, w := range scopes[i] {
				if seen[w] != stamp {
					seen[w], all = stamp, append(all, w)
				}
			}
		}
		return all
	}
	for v := range Var(len(s.variables)) {
		if within[v] = slices.Clone(s.termsOf(v)); len(within[v]) > 0 && s.variables[v].role != summed {
			return nil, 0, errOpen
		}
		for _, i := range within[v] {
			scopes[i] = s.phase.monomial(&s.phase.terms[i])
		}
	}
	var queue waiting
	enqueue := func(v Var, degree int) {
		heap.Push(&queue, queued{rank: rank{growth: float64(degree) + float64(v)/float64(len(s.variables))}, y: v})
	}
	for v := range Var(len(s.variables)) {
		if len(within[v]) > 0 {
			enqueue(v, len(neighbours(v)))
		}
	}
	for len(queue) > 0 && s.meter.Spend(termCost) == nil {
		next := heap.Pop(&queue).(queued)
		if position[next.y] >= 0 {
			continue
		}
		joined := neighbours(next.y)
		if len(joined) > int(next.growth) {
			enqueue(next.y, len(joined))
			continue
		}
		position[next.y], count = count, count+1
		for _, i := range within[next.y] {
			scopes[i] = nil
		}
		scopes = append(scopes, joined)
		for _, w := range joined {
			within[w] = append(within[w], int32(len(scopes)-1))
			// This is a lower bound, which is corrected when its turn comes.
			if len(within[w]) <= 64 {
				enqueue(w, len(joined)-1)
			}
		}
	}
	return position, count, s.meter.Err()
}
