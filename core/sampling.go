package core

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/wcflobdd/wcfl/semifield"
)

// Distribution says how a diagram's values become probabilities.
type Distribution int

const (
	// ByWeight samples in proportion to the values, which must not be negative or complex.
	ByWeight Distribution = iota
	// BySquaredMagnitude samples in proportion to |value|², as a measurement does.
	BySquaredMagnitude
)

// Sampler draws assignments. It is independent of its manager, and goroutines may share it.
type Sampler struct {
	variables int
	level     uint32
	paths     *paths
	log2Total float64
}

// Sampler prepares d for sampling, in time that follows its size. Totals carry
// their own exponent, so nothing underflows.
func (m *Manager[W]) Sampler(ctx context.Context, d Diagram[W], by Distribution) (sampler *Sampler, err error) {
	approximator, ok := m.field.(semifield.Approximator[W])
	if !ok {
		return nil, unsupported("Approximator")
	}
	measure := func(w W) mass {
		z, exponent := approximator.Approx(w)
		abs := cmplx.Abs(z)
		if by == BySquaredMagnitude {
			return newMass(abs*abs, 2*exponent)
		}
		if real(z) < 0 || math.Abs(imag(z)) > 1e-12*abs {
			panic(bailOut{fmt.Errorf("%w: sampling by weight needs non-negative real values", ErrArgument)})
		}
		return newMass(abs, exponent)
	}
	err = m.inspect(ctx, d, func(s Structure[W]) {
		factor := measure(s.Factor)
		if factor.fraction == 0 {
			panic(bailOut{fmt.Errorf("%w: the zero function has no distribution", ErrArgument)})
		}
		all := foldPaths(m, s, func(w W, bit int) *paths { return onePath(measure(w), bit) }, (*paths).then, (*paths).or)
		for _, exits := range all {
			for _, p := range exits {
				p.finish()
			}
		}
		live := all[s.head()][m.liveExit(s)]
		total := factor.times(live.mass)
		sampler = &Sampler{d.variables, levelOf(d.variables), live, math.Log2(total.fraction) + float64(total.exponent)}
	})
	return sampler, err
}

// Log2Total returns the binary logarithm of the sum that the probabilities were divided by.
func (s *Sampler) Log2Total() float64 { return s.log2Total }

// Sample draws an assignment. It reuses buffer, which may be nil or an earlier result.
func (s *Sampler) Sample(random *rand.Rand, buffer []bool) []bool {
	if cap(buffer) < 1<<s.level {
		buffer = make([]bool, 1<<s.level)
	}
	buffer = buffer[:1<<s.level]
	clear(buffer)
	s.paths.sample(random, buffer)
	return buffer[:s.variables]
}

// mass is fraction·2^exponent.
type mass struct {
	fraction float64
	exponent int64
}

func newMass(x float64, exponent int64) mass {
	fraction, shift := math.Frexp(x)
	return mass{fraction, exponent + int64(shift)}
}

func (a mass) times(b mass) mass { return newMass(a.fraction*b.fraction, a.exponent+b.exponent) }

// in returns a as a multiple of 2^exponent, which must be at least its own.
func (a mass) in(exponent int64) float64 {
	return math.Ldexp(a.fraction, int(max(a.exponent-exponent, -2000)))
}

func (a mass) plus(b mass) mass {
	exponent := max(a.exponent, b.exponent)
	return newMass(a.in(exponent)+b.in(exponent), exponent)
}

// paths are the non-zero matched paths to one exit: a single edge, two halves,
// or a choice among options.
type paths struct {
	mass          mass
	zeros         bool // the only path reads all its variables as 0
	first, second *paths
	options       []*paths
	cumulative    []float64
}

func onePath(m mass, bit int) *paths { return &paths{mass: m, zeros: bit == 0} }

func (p *paths) then(q *paths) *paths {
	return &paths{mass: p.mass.times(q.mass), zeros: p.zeros && q.zeros, first: p, second: q}
}

func (p *paths) or(q *paths) *paths {
	if p.mass.fraction == 0 {
		return p // only paths of weight zero share this exit
	}
	if p.options == nil {
		p = &paths{mass: p.mass, options: []*paths{p}}
	}
	p.mass, p.options = p.mass.plus(q.mass), append(p.options, q)
	return p
}

func (p *paths) finish() {
	sum := 0.0
	for _, option := range p.options {
		sum += option.mass.in(p.mass.exponent) / p.mass.fraction
		p.cumulative = append(p.cumulative, sum)
	}
}

// sample sets the variables that a random path reads as 1. Each option is chosen in
// proportion to its mass, and given the middle vertex the two halves are
// independent, so a path is drawn in proportion to the product of its edges' masses.
func (p *paths) sample(random *rand.Rand, assignment []bool) {
	for !p.zeros {
		switch {
		case p.options != nil:
			p = p.choose(random.Float64())
		case p.first == nil:
			assignment[0] = true
			return
		default:
			half := len(assignment) / 2
			p.first.sample(random, assignment[:half])
			p, assignment = p.second, assignment[half:]
		}
	}
}

func (p *paths) choose(u float64) *paths {
	low, high := 0, len(p.options)-1
	for low < high {
		if middle := (low + high) / 2; u < p.cumulative[middle] {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return p.options[low]
}
