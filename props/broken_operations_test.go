package props

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
)

type diagram = core.Diagram[rational]

// faulty is a manager with one fault.
type faulty struct {
	*core.Manager[rational]
	fault string
}

func (m faulty) MatMul(ctx context.Context, a, b diagram) (diagram, error) {
	if m.fault == "MatMul swaps its operands" || m.fault == "MatMul is wrong only when large" && a.Variables() > 100 {
		a, b = b, a
	}
	return m.Manager.MatMul(ctx, a, b)
}

func (m faulty) Apply(ctx context.Context, d diagram, gate core.Gate[rational]) (diagram, error) {
	if m.fault == "Apply drops negative controls" {
		gate.Controls = slices.DeleteFunc(slices.Clone(gate.Controls), func(c core.Control) bool { return c.Negative })
	}
	return m.Manager.Apply(ctx, d, gate)
}

func (m faulty) Add(ctx context.Context, a, b diagram) (diagram, error) {
	sum, err := m.Manager.Add(ctx, a, b)
	switch {
	case m.fault == "Add hides a cancellation" && errors.Is(err, errInterrupted):
		return a.Clone()
	case m.fault == "Add fails after a collection" && m.Stats().Collections > 0:
		return a.Clone()
	case m.fault == "Add keeps a diagram" && err == nil:
		_, _ = a.Clone()
	case m.fault == "Add panics at level 2" && a.Level() == 2 && err == nil:
		panic("index out of range")
	}
	return sum, err
}

func (m faulty) Kronecker(ctx context.Context, a, b diagram) (diagram, error) {
	if m.fault == "Kronecker needs equal sizes" && a.Variables() != b.Variables() {
		return diagram{}, core.ErrShape
	}
	return m.Manager.Kronecker(ctx, a, b)
}

func (m faulty) InnerProduct(ctx context.Context, a, b diagram) (rational, error) {
	if m.fault == "InnerProduct conjugates the wrong side" {
		a, b = b, a
	}
	return m.Manager.InnerProduct(ctx, a, b)
}

func (m faulty) Sampler(ctx context.Context, d diagram, by core.Distribution) (*core.Sampler, error) {
	if m.fault == "Sampler flips a variable" {
		o, l := m.Field().Zero(), m.Field().One()
		flipped, err := m.Manager.Apply(ctx, d, core.Gate[rational]{Matrix: [2][2]rational{{o, l}, {l, o}}})
		if err != nil {
			return nil, err
		}
		defer flipped.Release()
		d = flipped
	}
	return m.Manager.Sampler(ctx, d, by)
}

// Structure can give the right values in the wrong form.
func (m faulty) Structure(ctx context.Context, d diagram) (core.Structure[rational], error) {
	s, err := m.Manager.Structure(ctx, d)
	if err == nil && m.fault == "the factor sits in the terminal value" {
		for i, value := range s.Values {
			s.Values[i] = m.Field().Mul(value, s.Factor)
		}
		s.Factor = m.Field().One()
	}
	return s, err
}

func runFaulty(t *testing.T, fault string, options Options, pick func(*kit[rational]) suite[rational]) Report {
	t.Helper()
	k, err := newKit(t.Context(), complexrat.New(), options, nil)
	require.NoError(t, err)
	k.wrap = func(m *core.Manager[rational]) manager[rational] { return faulty{m, fault} }
	s := pick(k)
	s.every = 1
	var report Report
	for index := options.First; index < options.First+options.Cases && report.Details == nil; index++ {
		_, err := k.try(s, index, &report)
		require.NoError(t, err)
	}
	require.Len(t, report.Details, 1, "the fault went unseen")
	return report
}

func TestBrokenOperationsAreCaughtAndShrunk(t *testing.T) {
	for _, c := range []struct {
		fault, property, mentions string
		// The shrunk case has at most that many lines, and its trees that many leaves.
		lines, leaves int
	}{
		{"MatMul swaps its operands", "MatMul", "should be", 3, 4},
		{"Apply drops negative controls", "Apply", "Negative:true", 2, 4},
		{"Add hides a cancellation", "Add", "cancelled half-way", 5, 2},
		{"Add fails after a collection", "Add", "a collection after every step", 4, 2},
		{"Add keeps a diagram", "results stay as they are", "never released", 4, 2},
		{"Add panics at level 2", "Add", "panic: index out of range", 3, 8},
		{"Kronecker needs equal sizes", "Kronecker", "do not fit", 3, 4},
		{"InnerProduct conjugates the wrong side", "InnerProduct", "should be", 3, 2},
		{"Sampler flips a variable", "Sampler", "Sampler(", 3, 2},
		{"the factor sits in the terminal value", "FromValues", "invariant", 1, 2},
	} {
		t.Run(c.fault, func(t *testing.T) {
			options := Options{Cases: 500, Variables: 6, Seed: 2}
			failure := runFaulty(t, c.fault, options, (*kit[rational]).programs).Details[0]
			assert.Equal(t, c.property, failure.Property)
			assert.Contains(t, failure.Error(), c.mentions)
			assert.Positive(t, failure.Shrinks)
			assert.LessOrEqual(t, len(failure.Steps), c.lines)
			for _, step := range failure.Steps {
				if strings.Contains(step, "FromValues") {
					assert.LessOrEqual(t, strings.Count(step, ",")+1, c.leaves, step)
				}
			}
			assert.Equal(t, failure, runFaulty(t, c.fault, *failure.Replay, (*kit[rational]).programs).Details[0])
		})
	}
}

func TestAFaultAtLargeSizesIsCaught(t *testing.T) {
	failure := runFaulty(t, "MatMul is wrong only when large", Options{Cases: 100, Seed: 1}, (*kit[rational]).large).Details[0]
	assert.Equal(t, "large matrices", failure.Property)
	assert.Contains(t, failure.Steps[0], "1024 variables")
}
