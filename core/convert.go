package core

import (
	"context"

	"github.com/wcflobdd/wcfl/semifield"
)

// Convert carries a diagram into a manager over another number system, or the
// same one. It maps each weight, so convert must respect products and map zero
// to zero and one to one, as an embedding or a rounding does.
func Convert[V, W any](ctx context.Context, into *Manager[W], d Diagram[V], convert func(V) W) (Diagram[W], error) {
	var mock Structure[W]
	err := d.manager.inspect(ctx, d, func(s Structure[V]) {
		mock = Structure[W]{Variables: s.Variables, Factor: convert(s.Factor), Groupings: make([]Grouping[W], len(s.Groupings))}
		for i, g := range s.Groupings {
			mock.Groupings[i] = Grouping[W]{Level: g.Level, Exits: g.Exits, A: g.A, B: g.B}
			if g.Level == 0 {
				d.manager.tick(pollSteps / 8)
				mock.Groupings[i].Left, mock.Groupings[i].Right = convert(g.Left), convert(g.Right)
			}
		}
		for _, v := range s.Values {
			mock.Values = append(mock.Values, convert(v))
		}
	})
	if err != nil {
		return Diagram[W]{}, err
	}
	return into.Reduce(ctx, mock)
}

// Conjugate returns the complex conjugate of d.
func (m *Manager[W]) Conjugate(ctx context.Context, d Diagram[W]) (Diagram[W], error) {
	if err := m.owns(d); err != nil {
		return Diagram[W]{}, err
	}
	conjugator, ok := m.field.(semifield.Conjugator[W])
	if !ok {
		return Diagram[W]{}, unsupported("Conjugator")
	}
	return Convert(ctx, m, d, conjugator.Conj)
}
