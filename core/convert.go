package core

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/semifield"
)

// Convert carries a diagram into a manager over another number system, or the
// same one. It maps each weight, so convert must respect products and map zero
// to zero and one to one, as an embedding or a rounding does. [Map] takes any function.
//
// It tries convert on zero, one and a few products of d's weights, and returns
// [ErrArgument] if that shows it to be no such function.
func Convert[V, W any](ctx context.Context, into *Manager[W], d Diagram[V], convert func(V) W) (Diagram[W], error) {
	return convertWeights(ctx, into, d, convert, func(s Structure[V]) error {
		return checkConversion(d.manager.field, into.field, s, convert)
	})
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
	return convertWeights(ctx, m, d, conjugator.Conj, func(Structure[W]) error { return nil })
}

func convertWeights[V, W any](ctx context.Context, into *Manager[W], d Diagram[V], convert func(V) W, check func(Structure[V]) error) (Diagram[W], error) {
	var mock Structure[W]
	err := d.manager.inspect(ctx, d, func(s Structure[V]) {
		if err := check(s); err != nil {
			panic(bailOut{err})
		}
		mock = Structure[W]{Variables: s.Variables, Factor: convert(s.Factor), Groupings: mapWeights(s.Groupings, func(v V) W {
			d.manager.tick(pollSteps / 16)
			return convert(v)
		})}
		for _, v := range s.Values {
			mock.Values = append(mock.Values, convert(v))
		}
	})
	if err != nil {
		return Diagram[W]{}, err
	}
	return into.Reduce(ctx, mock)
}

func mapWeights[V, W any](groupings []Grouping[V], f func(V) W) []Grouping[W] {
	mapped := make([]Grouping[W], len(groupings))
	for i, g := range groupings {
		if mapped[i] = (Grouping[W]{Level: g.Level, Exits: g.Exits, A: g.A, B: g.B}); g.Level == 0 {
			mapped[i].Left, mapped[i].Right = f(g.Left), f(g.Right)
		}
	}
	return mapped
}

const (
	// sampledWeights is how many of a diagram's weights a conversion is tried on, in all pairs.
	sampledWeights = 5
	// A rounding may be as coarse as this, and may underflow or overflow beyond 2^±modestExponent.
	coarsestRounding = 1.0 / 64
	modestExponent   = 48
)

func checkConversion[V, W any](from semifield.Field[V], to semifield.Field[W], s Structure[V], convert func(V) W) (err error) {
	slack := 8 * (epsilonOf(from) + epsilonOf(to))
	// A number that is too large for either system shows nothing.
	_ = semifield.Guard(func() {
		switch {
		case !to.Equal(convert(from.Zero()), to.Zero()):
			err = fmt.Errorf("%w: Convert needs a function that maps zero to zero; Map takes any", ErrArgument)
			return
		case !isProduct(to, convert(from.One()), to.One(), to.One(), slack):
			err = fmt.Errorf("%w: Convert needs a function that maps one to one; Map takes any", ErrArgument)
			return
		}
		weights := sampleWeights(from, s)
		for i, a := range weights {
			for _, b := range weights[i:] {
				if !isProduct(to, convert(from.Mul(a, b)), convert(a), convert(b), slack) {
					err = fmt.Errorf("%w: Convert needs a function that respects products, and this one fails on %.40s times %.40s; Map takes any",
						ErrArgument, from.Format(a), from.Format(b))
					return
				}
			}
		}
	})
	return err
}

// sampleWeights returns a few weights of modest size from all over s, other than zero and one.
func sampleWeights[W any](f semifield.Field[W], s Structure[W]) (sample []W) {
	weights := []W{s.Factor}
	for _, g := range s.Groupings {
		if g.Level == 0 && !f.Equal(g.Right, f.Zero()) && !f.Equal(g.Right, f.One()) {
			weights = append(weights, g.Right)
		}
	}
	approximator, approximates := f.(semifield.Approximator[W])
	for i := 0; i < len(weights); i += (len(weights) + sampledWeights - 1) / sampledWeights {
		var exponent int64
		if approximates {
			_, exponent = approximator.Approx(weights[i])
		}
		if max(exponent, -exponent) <= modestExponent {
			sample = append(sample, weights[i])
		}
	}
	return sample
}

// isProduct reports whether rounding could explain any difference between product and a·b.
func isProduct[W any](f semifield.Field[W], product, a, b W, slack float64) bool {
	approximator, ok := f.(semifield.Approximator[W])
	if !ok {
		return slack > 0 || f.Equal(product, f.Mul(a, b))
	}
	x, xExponent := approximator.Approx(a)
	y, yExponent := approximator.Approx(b)
	z, zExponent := approximator.Approx(product)
	if x*y == 0 || z == 0 {
		return x*y == z
	}
	return cmplx.Abs(x*y/z*complex(math.Exp2(float64(xExponent+yExponent-zExponent)), 0)-1) <= coarsestRounding+slack
}

func epsilonOf[W any](f semifield.Field[W]) float64 {
	if inexact, ok := f.(semifield.Inexact); ok {
		return inexact.Epsilon()
	}
	return 0
}
