package props

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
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
	// products is the cache of a Kronecker product that goes by the groupings alone.
	products map[string]int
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
	collections := m.Stats().Collections
	sum, err := m.Manager.Add(ctx, a, b)
	switch {
	case m.fault == "Add hides a cancellation" && errors.Is(err, errInterrupted):
		return a.Clone()
	case m.fault == "Add fails after a collection" && collections > 0 && err == nil,
		m.fault == "Add fails when it collects" && m.Stats().Collections > collections:
		sum.Release()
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
	if m.fault == "Kronecker caches without the variables" {
		s, err := m.Manager.Structure(ctx, a)
		if err != nil {
			return diagram{}, err
		}
		key := fmt.Sprint(s.Groupings)
		if variables, known := m.products[key]; known && variables != s.Variables && !m.Field().Equal(s.Factor, m.Field().Zero()) {
			a, b = b, a
		}
		m.products[key] = s.Variables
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
	fair, err := m.Manager.Sampler(ctx, d, by)
	if err != nil || m.fault != "Sampler is biased by 5%" {
		return fair, err
	}
	// The weight of a 1 in the first variable rises, and the total stays.
	weigh := func(low, high float64) (*core.Sampler, error) {
		var matrix [2][2]rational
		for i, mass := range []float64{low, high} {
			if by == core.BySquaredMagnitude {
				mass = math.Sqrt(mass)
			}
			matrix[i][i], _ = complexrat.New().FromRat(new(big.Rat).SetFloat64(mass))
		}
		weighed, err := m.Manager.Apply(ctx, d, core.Gate[rational]{Matrix: matrix})
		if err != nil {
			return nil, err
		}
		defer weighed.Release()
		return m.Manager.Sampler(ctx, weighed, by)
	}
	heavier, err := weigh(1, 1.05)
	if err != nil {
		return nil, err
	}
	norm := math.Exp2(fair.Log2Total() - heavier.Log2Total())
	return weigh(norm, 1.05*norm)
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
	if err == nil && m.fault == "return tuples are out of order from level 3" {
		for _, g := range s.Groupings[:len(s.Groupings)-1] {
			if g.Level >= 3 && g.Exits > 2 {
				slices.Sort(g.B[len(g.B)-1].Returns)
			}
		}
	}
	return s, err
}

func runFaulty(t *testing.T, fault string, options Options, pick func(*kit[rational]) suite[rational]) Report {
	t.Helper()
	k, err := newKit(t.Context(), complexrat.New(), options, nil)
	require.NoError(t, err)
	k.wrap = func(m *core.Manager[rational]) manager[rational] { return faulty{m, fault, map[string]int{}} }
	s := pick(k)
	var report Report
	for index := options.First; index < options.First+options.Cases && report.Details == nil; index++ {
		if index%s.every == 0 {
			_, err := k.try(s, index, &report)
			require.NoError(t, err)
		}
	}
	require.Len(t, report.Details, 1, "the fault went unseen")
	return report
}

func TestBrokenOperationsAreCaughtAndShrunk(t *testing.T) {
	for _, c := range []struct {
		fault, property, mentions string
		// The smallest shrunk case has at most that many lines, and its trees that many leaves.
		lines, leaves int
	}{
		{"MatMul swaps its operands", "MatMul", "should be", 3, 4},
		{"Apply drops negative controls", "Apply", "Negative:true", 2, 4},
		{"Add hides a cancellation", "Add", "cancelled half-way", 5, 2},
		{"Add fails after a collection", "Add", "Add(", 4, 2},
		{"Add keeps a diagram", "results stay as they are", "never released", 4, 2},
		{"Add panics at level 2", "Add", "panic: index out of range", 3, 8},
		{"Kronecker needs equal sizes", "Kronecker", "do not fit", 3, 4},
		{"InnerProduct conjugates the wrong side", "InnerProduct", "should be", 3, 2},
		{"Sampler flips a variable", "Sampler", "Sampler(", 3, 2},
		// This one shows in whichever operation first gives a factor other than 1.
		{"the factor sits in the terminal value", "FromValues|Add", "invariant", 1, 2},
	} {
		t.Run(c.fault, func(t *testing.T) {
			// Shrinking can stop short of the least case, but not on every seed.
			least := false
			for seed := uint64(0); seed < 5 && !least; seed++ {
				failure := runFaulty(t, c.fault, Options{Cases: 500, Variables: 6, Seed: seed}, (*kit[rational]).programs).Details[0]
				assert.Contains(t, strings.Split(c.property, "|"), failure.Property)
				assert.Contains(t, failure.Error(), c.mentions)
				assert.Positive(t, failure.Shrinks)
				assert.Equal(t, failure, runFaulty(t, c.fault, *failure.Replay, (*kit[rational]).programs).Details[0])
				least = len(failure.Steps) <= c.lines && !slices.ContainsFunc(failure.Steps, func(step string) bool {
					return strings.Contains(step, "FromValues") && strings.Count(step, ",") >= c.leaves
				})
			}
			assert.True(t, least)
		})
	}
}

func TestAFaultAtLargeSizesIsCaught(t *testing.T) {
	failure := runFaulty(t, "MatMul is wrong only when large", Options{Cases: 100 * largeEvery, Seed: 1}, (*kit[rational]).large).Details[0]
	assert.Equal(t, "large matrices", failure.Property)
	assert.Contains(t, failure.Steps[0], "1024 variables")
}

// Small trees and a manager that only collects when told to would hide each of these.
func TestTheDefaultRunCatchesSubtleFaultsOnEverySeed(t *testing.T) {
	type k = *kit[rational]
	for _, c := range []struct {
		fault, mentions string
		suite           func(k) suite[rational]
	}{
		{"return tuples are out of order from level 3", "scattered", k.scattered},
		{"Kronecker caches without the variables", "scattered Kronecker", k.scattered},
		{"Add fails when it collects", "automatic collection", k.programs},
		{"Sampler is biased by 5%", "in 262144 draws", k.frequencies},
	} {
		t.Run(c.fault, func(t *testing.T) {
			for seed := range uint64(5) {
				plain := func(kit k) suite[rational] {
					s := c.suite(kit)
					draw := s.draw
					// An interruption has the manager collect too, by another path.
					s.attempts, s.draw = 1, func(c *choices) *sample[rational] {
						drawn := draw(c)
						drawn.interrupted = false
						return drawn
					}
					return s
				}
				failure := runFaulty(t, c.fault, Options{Cases: DefaultCases, Seed: seed}, plain).Details[0]
				assert.Contains(t, failure.Error(), c.mentions)
			}
		})
	}
}
