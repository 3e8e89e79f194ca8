package roundoff

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/wcflobdd/wcfl/semifield/bigfloat"
)

const (
	// guardBits is how much more precise the reference is than any system.
	guardBits = 128
	// noiseBits bounds what the reference loses. Gates are unitary, so its errors
	// add up and are never amplified: a few units for each of MaxDepth gates.
	noiseBits = 24
	// agreement is far above the error of an exact amplitude's approximation.
	agreement = 1e-12
)

// reference writes the exact amplitudes out. Doing that from the exact diagram
// would cost more than all the runs together, so it runs a very precise array
// beside it, takes the zeros from the diagram, and checks the rest against it.
type reference struct {
	program[bigfloat.Value]
	field      *bigfloat.Field
	amplitudes []bigfloat.Value
	noise      float64
}

func newReference(t *trial, bits uint) (*reference, error) {
	f, err := bigfloat.New(bits)
	if err != nil {
		return nil, err
	}
	r := &reference{newProgram(t, f), f, make([]bigfloat.Value, 1<<t.qubits), math.Ldexp(1, noiseBits-int(bits))}
	r.amplitudes[0] = f.One()
	return r, nil
}

// truth is the exact state after some step.
type truth struct {
	state
	amplitudes []point
	magnitudes []float64
	// noise bounds the error of the amplitudes that are not zero.
	noise float64
}

func (r *reference) advance(step int, exact state) (truth, error) {
	if step > 0 {
		gates, err := r.forward(step)
		if err != nil {
			return truth{}, err
		}
		f := hurried[bigfloat.Value]{r.field, r.ctx}
		for _, g := range gates {
			applyDense(r.amplitudes, g, func(row [2]bigfloat.Value, low, high bigfloat.Value) bigfloat.Value {
				return f.Add(f.Mul(row[0], low), f.Mul(row[1], high))
			})
		}
	}
	want := truth{exact, make([]point, len(r.amplitudes)), make([]float64, len(r.amplitudes)), r.noise}
	for i := range r.amplitudes {
		if r.ctx.Err() != nil {
			return want, context.Cause(r.ctx)
		}
		wide, approximate := bigfloatPoint(r.amplitudes[i]), exact.amplitude(i)
		if gap := wide.distance(approximate); gap > agreement {
			return want, fmt.Errorf("internal error: after step %d the exact diagram and the reference differ by %g", step, gap)
		}
		if approximate.isZero() || wide.isZero() {
			wide, r.amplitudes[i] = approximate, r.field.Zero()
		}
		want.amplitudes[i], want.magnitudes[i] = wide, approximate.abs()
	}
	return want, nil
}

func (want truth) compare(ctx context.Context, got state) (observation, error) {
	o := observation{size: got.size, exactSize: want.size, parted: got.shape != nil && !slices.Equal(got.shape, want.shape)}
	for i, exact := range want.amplitudes {
		if ctx.Err() != nil {
			return o, context.Cause(ctx)
		}
		own := got.amplitude(i)
		if got.shape == nil && own.isZero() != exact.isZero() {
			o.parted = true
		}
		distance := own.distance(exact)
		if !exact.isZero() && distance <= want.noise {
			continue
		}
		if o.absError = max(o.absError, distance); want.magnitudes[i] > 0 {
			o.relError = max(o.relError, min(distance/want.magnitudes[i], math.MaxFloat64))
		}
	}
	return o, nil
}
