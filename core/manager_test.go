package core_test

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/boolean"
)

func failure[T any](_ T, err error) error { return err }

func TestMisuseIsAnError(t *testing.T) {
	b, other, ctx := newBench(t), newBench(t), t.Context()
	three, four, foreign, released := b.dense(3), b.dense(4), other.dense(3), b.dense(3)
	released.Release()
	released.Release()
	reused := b.dense(3) // takes the released diagram's slot

	assert.ErrorIs(t, failure(b.Add(ctx, three, four)), core.ErrShape)
	assert.ErrorIs(t, failure(three.Equal(four)), core.ErrShape)
	assert.ErrorIs(t, failure(b.MatMul(ctx, three, three)), core.ErrShape)
	assert.ErrorIs(t, failure(b.MatVec(ctx, four, three)), core.ErrShape)
	assert.ErrorIs(t, failure(b.Evaluate(three, make([]bool, 4))), core.ErrShape)
	assert.ErrorIs(t, failure(b.Multiply(ctx, three, foreign)), core.ErrManager)
	assert.ErrorIs(t, failure(three.Equal(foreign)), core.ErrManager)
	assert.ErrorIs(t, failure(reused.Equal(released)), core.ErrReleased)
	assert.ErrorIs(t, failure(b.Size(ctx, released)), core.ErrReleased)
	assert.ErrorIs(t, failure(diagram{}.Clone()), core.ErrReleased)
	assert.ErrorIs(t, failure(b.Constant(0, b.f.One())), core.ErrArgument)
	assert.ErrorIs(t, failure(b.Identity(core.MaxVariables)), core.ErrArgument)
	assert.ErrorIs(t, failure(b.Projection(3, 3)), core.ErrArgument)
	assert.ErrorIs(t, failure(b.CNOT(4, 1, 1)), core.ErrArgument)
	assert.ErrorIs(t, failure(b.SumOver(ctx, three, []int{1, 1})), core.ErrArgument)
	assert.ErrorIs(t, failure(b.Apply(ctx, three, core.Gate[number]{Target: 1, Controls: []core.Control{{Variable: 1}}})), core.ErrArgument)
	assert.ErrorIs(t, failure(b.FromValues(ctx, make([]number, 3))), core.ErrArgument)
	assert.ErrorIs(t, failure(b.Conjugate(ctx, three)), core.ErrUnsupported)
	assert.ErrorIs(t, failure(core.New(boolean.New()).Hadamard(2)), core.ErrUnsupported)

	b.Close()
	assert.ErrorIs(t, failure(three.Equal(three)), core.ErrReleased)
	assert.ErrorIs(t, failure(b.Identity(1)), core.ErrReleased)
}

func TestReduceRefusesEdgesThatLeadNowhere(t *testing.T) {
	b := newBench(t)
	for name, damage := range map[string]func(s *core.Structure[number], head *core.Grouping[number]){
		"level":    func(s *core.Structure[number], _ *core.Grouping[number]) { s.Variables = 9 },
		"values":   func(s *core.Structure[number], _ *core.Grouping[number]) { s.Values = nil },
		"cycle":    func(s *core.Structure[number], g *core.Grouping[number]) { g.A.Grouping = len(s.Groupings) - 1 },
		"vertex":   func(_ *core.Structure[number], g *core.Grouping[number]) { g.B[0].Returns[0] = 7 },
		"tuple":    func(_ *core.Structure[number], g *core.Grouping[number]) { g.A.Returns = nil },
		"decision": func(s *core.Structure[number], _ *core.Grouping[number]) { s.Groupings[0].Exits = 3 },
	} {
		s, err := b.Structure(t.Context(), b.dense(4))
		require.NoError(t, err)
		damage(&s, &s.Groupings[len(s.Groupings)-1])
		assert.ErrorIs(t, failure(b.Reduce(t.Context(), s)), core.ErrArgument, name)
	}
}

func TestCancellationLeavesTheManagerSound(t *testing.T) {
	stop := errors.New("stop")
	var onPoll func()
	b := newBench(t, core.WithPoll(func() error {
		if onPoll != nil {
			onPoll()
		}
		return nil
	}))
	x, y := b.dense(10), b.dense(10)
	ctx, cancel := context.WithCancelCause(t.Context())
	onPoll = func() { cancel(stop) }
	require.ErrorIs(t, failure(b.MatMul(ctx, x, y)), stop)

	transposed := func(d diagram) diagram { return b.must(b.Transpose(t.Context(), d)) }
	b.same(transposed(b.must(b.MatMul(t.Context(), x, y))), b.must(b.MatMul(t.Context(), transposed(y), transposed(x))))
}

func TestMemoryLimitLeavesTheManagerSound(t *testing.T) {
	const limit = 2 << 20
	b := newBench(t, core.WithMemoryLimit(limit))
	x := b.dense(8)
	require.ErrorIs(t, failure(b.FromValues(t.Context(), b.values(18, func() number { return b.f.Random(b.random) }))), core.ErrMemory)
	assert.LessOrEqual(t, b.Stats().PeakBytes, int64(limit))
	b.same(b.must(b.Scale(x, b.integer(2))), b.must(b.Add(t.Context(), x, x)))
}

func TestManagersShareABudget(t *testing.T) {
	budget := core.NewBudget(3 << 20)
	first, second := newBench(t, core.WithBudget(budget)), newBench(t, core.WithBudget(budget))
	fill := func(b bench) (count int) {
		for failure(b.FromValues(t.Context(), b.values(9, func() number { return b.f.Random(b.random) }))) == nil {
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
	b := newBench(t)
	values := b.values(9, b.small)
	kept := b.fold(values)
	for range 1000 {
		b.dense(9).Release()
	}
	stats := b.Stats()
	assert.Positive(t, stats.Collections)
	assert.Equal(t, 1, stats.Diagrams)
	assert.Less(t, stats.PeakBytes, int64(24<<20))
	b.same(kept, b.fold(values))
}

func TestMatricesGrowWithTheLevel(t *testing.T) {
	b, ctx := newBench(t), t.Context()
	const bits = 1 << 20
	h, identity, not := b.must(b.Hadamard(bits)), b.must(b.Identity(bits)), b.must(b.Not(bits))
	square := b.must(b.MatMul(ctx, h, h))
	b.same(identity, square)
	// These are the paper's sizes for its benchmarks B1, B3, B4 and B5 at 2^21 variables.
	for want, d := range map[int]diagram{
		582: b.must(b.Add(ctx, identity, not)),
		259: square,
		402: b.must(b.Add(ctx, h, not)),
		108: b.must(b.Add(ctx, h, b.must(b.Scale(h, b.integer(-1))))),
	} {
		size, err := b.Size(ctx, d)
		require.NoError(t, err)
		assert.InEpsilon(t, want, size, 0.05)
	}
	assert.Less(t, b.Stats().Steps, uint64(20000))
}
