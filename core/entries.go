package core

import (
	"context"
	"slices"

	"github.com/wcflobdd/wcfl/semifield"
)

// heaviest is a path of greatest magnitude: one edge, or two shorter paths.
type heaviest[W any] struct {
	weight        W
	bit           bool
	first, second *heaviest[W]
}

func (h *heaviest[W]) write(assignment []bool) {
	if len(assignment) == 1 {
		assignment[0] = h.bit
		return
	}
	h.first.write(assignment[:len(assignment)/2])
	h.second.write(assignment[len(assignment)/2:])
}

// MaxEntry returns an assignment at which |d| is greatest, and d's value there.
func (m *Manager[W]) MaxEntry(ctx context.Context, d Diagram[W]) (assignment []bool, value W, err error) {
	magnitude, ok := m.field.(semifield.Magnitude[W])
	if !ok {
		return nil, value, unsupported("Magnitude")
	}
	err = m.inspect(ctx, d, func(s Structure[W]) {
		best := foldPaths(m, s,
			func(w W, bit int) *heaviest[W] { return &heaviest[W]{weight: w, bit: bit == 1} },
			func(a, b *heaviest[W]) *heaviest[W] {
				return &heaviest[W]{weight: m.field.Mul(a.weight, b.weight), first: a, second: b}
			},
			func(a, b *heaviest[W]) *heaviest[W] {
				if magnitude.CompareAbs(b.weight, a.weight) > 0 {
					return b
				}
				return a
			})
		path := best[s.head()][m.liveExit(s)]
		assignment = make([]bool, 1<<d.Level())
		path.write(assignment)
		assignment, value = assignment[:d.variables], m.field.Mul(s.Factor, path.weight)
	})
	return assignment, value, err
}

// liveExit returns the head-grouping's exit for non-zero paths, or 0 if there are none.
func (m *Manager[W]) liveExit(s Structure[W]) int {
	return max(0, slices.IndexFunc(s.Values, func(v W) bool { return !m.field.Equal(v, m.field.Zero()) }))
}

// Entries calls visit for each assignment at which d is not zero, in ascending
// order, until it returns false. The assignment is valid only during the call.
// The time between two calls follows the number of variables, however sparse d is.
func (m *Manager[W]) Entries(ctx context.Context, d Diagram[W], visit func(assignment []bool, value W) bool) error {
	if err := m.owns(d); err != nil {
		return err
	}
	path, shown := make([]bool, 1<<d.Level()), make([]bool, 1<<d.Level())
	// Each entry is an operation of its own, so visit is free to use the manager.
	for started := false; ; started = true {
		if err := m.owns(d); err != nil {
			return err
		}
		var value W
		found := false
		err := m.do(ctx, d.variables, func() {
			p := m.root(d)
			copy(shown, path)
			if found = p.scale != zero && m.advance(p.head, shown, started) != none; found {
				w := m.mul(p.scale, m.follow(p.head, shown).weight)
				value = m.weights.values[w]
			}
		})
		copy(path, shown)
		if err != nil || !found || !visit(shown[:d.variables], value) {
			return err
		}
	}
}

// advance sets path to the first non-zero path through g, or to the one after
// path if resume is set. It returns that path's exit, or none if there is no such path.
func (e *engine) advance(g grouping, path []bool, resume bool) uint32 {
	if len(path) == 1 {
		for b := bit(resume) * (bit(path[0]) + 1); b < 2; b++ {
			if to := e.decide(g, b); to.weight != zero {
				path[0] = b == 1
				return to.class
			}
		}
		return none
	}
	e.tick(1)
	a, half := e.aConnection(g), len(path)/2
	if resume {
		b, returns := e.bConnection(g, e.follow(a, path[:half]).class)
		if exit := e.advance(b, path[half:], true); exit != none {
			return e.returnTo(returns, exit)
		}
	}
	middle := e.advance(a, path[:half], resume)
	if middle == none {
		return none
	}
	b, returns := e.bConnection(g, middle)
	return e.returnTo(returns, e.advance(b, path[half:], false))
}
