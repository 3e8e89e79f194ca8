package sim

import (
	"context"
	"io"
	"math"
)

// Save writes the state as a manager of package core does. Variable k is qubit k.
//
// After a measurement with a random outcome the state is scaled to a norm of one,
// unless the number system is exact and that takes more than a power of √2.
func (r *Result) Save(ctx context.Context, w io.Writer) error {
	if r.state == nil {
		return errNoState
	}
	return r.state.save(ctx, w)
}

func (s *machine[W]) save(ctx context.Context, w io.Writer) error {
	if err := s.reopen(ctx); err != nil {
		return err
	}
	s.ctx = ctx
	return catch(func() {
		// A swap only renamed two variables.
		qubits := make([]int, len(s.variable))
		for q, v := range s.variable {
			qubits[v] = q
		}
		scale := s.one
		if norm := s.normalise(); s.collapsed && !s.exact {
			scale = s.field.Inv(s.squareRoot(norm))
		}
		scaled := must(s.m.Scale(s.diagram, scale))
		defer scaled.Release()
		state := must(s.m.Permute(ctx, scaled, qubits))
		defer state.Release()
		check(s.m.Save(ctx, w, state))
	})
}

// squareRoot is Heron's method, which doubles the digits that are right at each step.
func (s *machine[W]) squareRoot(positive W) W {
	const steps = 20
	f, root := s.field, s.one
	half := f.Inv(f.Add(s.one, s.one))
	for k, power := int64(math.Round(-s.log2Abs(positive)/2)), half; k > 0; k, power = k/2, f.Mul(power, power) {
		if k%2 == 1 {
			root = f.Mul(root, power)
		}
	}
	for range steps {
		root = f.Mul(half, f.Add(root, f.Mul(positive, f.Inv(root))))
	}
	return root
}
