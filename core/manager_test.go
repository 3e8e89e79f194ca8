package core_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/boolean"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
)

func failure[T any](_ T, err error) error { return err }

func TestMisuseIsAnError(t *testing.T) {
	m, other, ctx := newFixture(t), newFixture(t), t.Context()
	three, four, foreign, released := m.dense(3), m.dense(4), other.dense(3), m.dense(3)
	released.Release()
	released.Release()
	reused := m.dense(3) // takes the released diagram's slot

	assert.ErrorIs(t, failure(m.Add(ctx, three, four)), core.ErrShape)
	assert.ErrorIs(t, failure(three.Equal(four)), core.ErrShape)
	assert.ErrorIs(t, failure(m.MatMul(ctx, three, three)), core.ErrShape)
	assert.ErrorIs(t, failure(m.MatVec(ctx, four, three)), core.ErrShape)
	assert.ErrorIs(t, failure(m.Evaluate(three, make([]bool, 4))), core.ErrShape)
	assert.ErrorIs(t, failure(m.Multiply(ctx, three, foreign)), core.ErrManager)
	assert.ErrorIs(t, failure(three.Equal(foreign)), core.ErrManager)
	assert.ErrorIs(t, failure(reused.Equal(released)), core.ErrReleased)
	assert.ErrorIs(t, failure(m.Size(ctx, released)), core.ErrReleased)
	assert.ErrorIs(t, failure(diagram{}.Clone()), core.ErrReleased)
	assert.ErrorIs(t, failure(m.Constant(0, m.f.One())), core.ErrArgument)
	assert.ErrorIs(t, failure(m.Identity(core.MaxVariables)), core.ErrArgument)
	assert.ErrorIs(t, failure(m.Projection(3, 3)), core.ErrArgument)
	assert.ErrorIs(t, failure(m.CNOT(4, 1, 1)), core.ErrArgument)
	assert.ErrorIs(t, failure(m.SumOver(ctx, three, []int{1, 1})), core.ErrArgument)
	assert.ErrorIs(t, failure(m.Apply(ctx, three, core.Gate[number]{Target: 1, Controls: []core.Control{{Variable: 1}}})), core.ErrArgument)
	assert.ErrorIs(t, failure(m.FromValues(ctx, make([]number, 3))), core.ErrArgument)
	assert.ErrorIs(t, failure(m.Conjugate(ctx, three)), core.ErrUnsupported)
	assert.ErrorIs(t, failure(core.New(boolean.New()).Hadamard(2)), core.ErrUnsupported)

	m.Close()
	assert.ErrorIs(t, failure(three.Equal(three)), core.ErrReleased)
	assert.ErrorIs(t, failure(m.Identity(1)), core.ErrReleased)
}

func TestReduceRefusesEdgesThatLeadNowhere(t *testing.T) {
	m := newFixture(t)
	for name, damage := range map[string]func(s *core.Structure[number], head *core.Grouping[number]){
		"level":    func(s *core.Structure[number], _ *core.Grouping[number]) { s.Variables = 9 },
		"values":   func(s *core.Structure[number], _ *core.Grouping[number]) { s.Values = nil },
		"cycle":    func(s *core.Structure[number], g *core.Grouping[number]) { g.A.Grouping = len(s.Groupings) - 1 },
		"vertex":   func(_ *core.Structure[number], g *core.Grouping[number]) { g.B[0].Returns[0] = 7 },
		"tuple":    func(_ *core.Structure[number], g *core.Grouping[number]) { g.A.Returns = nil },
		"decision": func(s *core.Structure[number], _ *core.Grouping[number]) { s.Groupings[0].Exits = 3 },
	} {
		s, err := m.Structure(t.Context(), m.dense(4))
		require.NoError(t, err)
		damage(&s, &s.Groupings[len(s.Groupings)-1])
		assert.ErrorIs(t, failure(m.Reduce(t.Context(), s)), core.ErrArgument, name)
	}
}

func TestCancellationLeavesTheManagerSound(t *testing.T) {
	stop := errors.New("stop")
	var onPoll func()
	m := newFixture(t, core.WithPoll(func() error {
		if onPoll != nil {
			onPoll()
		}
		return nil
	}))
	x, y := m.dense(10), m.dense(10)
	ctx, cancel := context.WithCancelCause(t.Context())
	onPoll = func() { cancel(stop) }
	require.ErrorIs(t, failure(m.MatMul(ctx, x, y)), stop)

	transposed := func(d diagram) diagram { return m.must(m.Transpose(t.Context(), d)) }
	m.same(transposed(m.must(m.MatMul(t.Context(), x, y))), m.must(m.MatMul(t.Context(), transposed(y), transposed(x))))
}

func TestMemoryLimitLeavesTheManagerSound(t *testing.T) {
	const limit = 2 << 20
	m := newFixture(t, core.WithMemoryLimit(limit))
	x := m.dense(8)
	require.ErrorIs(t, failure(m.FromValues(t.Context(), m.values(18, func() number { return m.f.Random(m.random) }))), core.ErrMemory)
	assert.LessOrEqual(t, m.Stats().PeakBytes, int64(limit))
	m.same(m.must(m.Scale(x, m.integer(2))), m.must(m.Add(t.Context(), x, x)))
}

func TestManagersShareABudget(t *testing.T) {
	budget := core.NewBudget(3 << 20)
	first, second := newFixture(t, core.WithBudget(budget)), newFixture(t, core.WithBudget(budget))
	fill := func(m fixture) (count int) {
		for failure(m.FromValues(t.Context(), m.values(9, func() number { return m.f.Random(m.random) }))) == nil {
			count++
		}
		return count
	}
	alone := fill(first)
	crowded := fill(second)
	first.Close()
	assert.Less(t, crowded, alone)
	assert.Positive(t, fill(second), "closing the first manager frees its part")
}

func TestMemoryFollowsTheLiveDiagrams(t *testing.T) {
	m := newFixture(t)
	values := m.values(9, m.small)
	kept := m.fold(values)
	for range 1000 {
		m.dense(9).Release()
	}
	stats := m.Stats()
	assert.Positive(t, stats.Collections)
	assert.Equal(t, 1, stats.Diagrams)
	assert.Less(t, stats.PeakBytes, int64(24<<20))
	m.same(kept, m.fold(values))
}

func TestMatricesGrowWithTheLevel(t *testing.T) {
	m, ctx := newFixture(t), t.Context()
	const bits = 1 << 20
	h, identity, not := m.must(m.Hadamard(bits)), m.must(m.Identity(bits)), m.must(m.Not(bits))
	square := m.must(m.MatMul(ctx, h, h))
	m.same(identity, square)
	// These are the paper's sizes for its benchmarks B1, B3, B4 and B5 at 2^21 variables.
	for want, d := range map[int]diagram{
		582: m.must(m.Add(ctx, identity, not)),
		259: square,
		402: m.must(m.Add(ctx, h, not)),
		108: m.must(m.Add(ctx, h, m.must(m.Scale(h, m.integer(-1))))),
	} {
		size, err := m.Size(ctx, d)
		require.NoError(t, err)
		assert.InEpsilon(t, want, size, 0.05)
	}
	assert.Less(t, m.Stats().Steps, uint64(20000))
}

func TestGarbageLimit(t *testing.T) {
	collections := func(limit int64) int {
		m := newFixture(t, core.WithGarbageLimit(limit))
		for range 20 {
			m.dense(4).Release()
		}
		return m.Stats().Collections
	}
	assert.Equal(t, 19, collections(0), "all but the first operation find garbage")
	assert.InDelta(t, 4, collections(8<<10), 3)
	assert.Zero(t, collections(math.MaxInt64))
}

func TestCollectFreesWhatWasReleased(t *testing.T) {
	m := newFixture(t)
	m.dense(8).Release()
	m.Collect()
	assert.Equal(t, []int{0, 2}, []int{m.Stats().Groupings, m.Stats().Weights})
}

func TestCollectionsWaitForGarbageInProportionToWhatIsLive(t *testing.T) {
	m := newFixture(t)
	m.dense(16)
	m.Collect()
	before := m.Stats().Collections
	for range 10 {
		m.dense(6).Release()
	}
	assert.Equal(t, before, m.Stats().Collections)
}

func TestTheCacheKeepsItsEntriesAsItGrows(t *testing.T) {
	m := newFixture(t)
	x, y := m.dense(4), m.dense(4)
	m.Collect()
	m.must(m.Add(t.Context(), x, y))
	m.dense(6)
	before := m.Stats().CacheMisses
	m.must(m.Add(t.Context(), x, y))
	assert.Less(t, m.Stats().CacheMisses-before, uint64(5))
}

func TestMemoryCountsWhatWeightsOwn(t *testing.T) {
	f := complexrat.New()
	m := core.New(f)
	must(m.Constant(1, must(f.Parse("3^100000"))))
	assert.Greater(t, m.Stats().Bytes, int64(100000/8))
}

func TestSamplingByWeightNeedsWeightsThatAreNotNegative(t *testing.T) {
	f := complexrat.New()
	m := core.New(f)
	for text, want := range map[string]error{"0": nil, "1/3": nil, "-1": core.ErrArgument, "1+i/10^6": core.ErrArgument} {
		d := must(m.FromValues(t.Context(), []complexrat.Value{f.One(), must(f.Parse(text))}))
		assert.ErrorIs(t, failure(m.Sampler(t.Context(), d, core.ByWeight)), want, text)
	}
}
