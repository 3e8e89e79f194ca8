package core_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/boolean"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// Package props holds each operation against a dense oracle. These tests are for what it does not reach.

func TestLogicRefusesMisuse(t *testing.T) {
	m, ctx := newFixture(t), t.Context()
	three, four := m.dense(3), m.dense(4)
	for _, err := range []error{
		failure(m.And(ctx, three, four)), failure(m.Or(ctx, three, four)), failure(m.Xor(ctx, three, four)),
		failure(m.Subtract(ctx, three, four)), failure(m.Substitute(ctx, three, 0, four)),
		failure(m.IfThenElse(ctx, three, four, three)), failure(m.IfThenElse(ctx, three, three, four)),
		failure(m.MultiplySumOver(ctx, three, four, nil)), failure(m.Permute(ctx, three, []int{0, 1})),
	} {
		assert.ErrorIs(t, err, core.ErrShape)
	}
	for _, err := range []error{
		failure(m.Substitute(ctx, three, 3, three)), failure(m.Exists(ctx, three, []int{-1})), failure(m.ForAll(ctx, three, []int{2, 2})),
		failure(m.MultiplySumOver(ctx, three, three, []int{3})),
		failure(m.Permute(ctx, three, []int{0, 1, 3})), failure(m.Permute(ctx, three, []int{0, 1, 1})),
	} {
		assert.ErrorIs(t, err, core.ErrArgument)
	}
}

func TestCountIsExactAtAnySizeUpToItsLimit(t *testing.T) {
	m, ctx := newFixture(t), t.Context()
	const variables = 1<<16 + 3
	count, err := m.Count(ctx, m.must(m.Complement(ctx, m.must(m.Basis(ctx, make([]bool, variables))))))
	require.NoError(t, err)
	assert.Zero(t, count.Add(count, big.NewInt(1)).Cmp(new(big.Int).Lsh(big.NewInt(1), variables)))

	var limit *semifield.LimitError
	assert.ErrorAs(t, failure(m.Count(ctx, m.must(m.Constant(core.MaxVariables, m.f.One())))), &limit)
}

func TestPermuteCostsLittleForVariablesThatDoNotMatter(t *testing.T) {
	m, ctx := newFixture(t), t.Context()
	const variables = 1 << 14
	to := m.random.Perm(variables)
	xor := func(i, j int) diagram {
		return m.must(m.Xor(ctx, m.must(m.Projection(variables, i)), m.must(m.Projection(variables, j))))
	}
	m.same(xor(to[5], to[9000]), m.must(m.Permute(ctx, xor(5, 9000), to)))
	assert.Less(t, m.Stats().Steps, uint64(100*variables))
}

func TestAnExplodingOperationMeetsTheMemoryLimit(t *testing.T) {
	m, ctx := newFixture(t, core.WithMemoryLimit(4<<20)), t.Context()
	const bits = 40
	apart, factors := make([]int, 2*bits), make([]core.Factor[number], bits)
	for i := range apart {
		apart[i] = i/2 + i%2*bits
		factors[i/2] = core.Factor[number]{Bit: i / 2, Matrix: [2][2]number{{m.f.One(), m.f.Random(m.random)}, {m.f.One(), m.f.One()}}}
	}
	assert.ErrorIs(t, failure(m.Permute(ctx, m.must(m.Identity(bits)), apart)), core.ErrMemory)
	assert.ErrorIs(t, failure(core.Map(ctx, m.Manager, m.must(m.Layer(ctx, bits, factors)), m.f.Neg)), core.ErrMemory)
	assert.LessOrEqual(t, m.Stats().PeakBytes, int64(4<<20))
}

func TestMapAsksOnceAboutEachValue(t *testing.T) {
	m, ctx, booleans := newFixture(t), t.Context(), core.New(boolean.New())
	const variables = 21
	calls := 0
	threeOnes, err := core.Map(ctx, booleans, m.must(m.Pop(variables)), func(v number) boolean.Value {
		calls++
		return v == m.integer(8)
	})
	require.NoError(t, err)
	assert.Equal(t, variables+1, calls)
	count, err := booleans.Count(ctx, threeOnes)
	require.NoError(t, err)
	assert.Equal(t, new(big.Int).Binomial(variables, 3), count)

	limit := &semifield.LimitError{}
	assert.ErrorIs(t, failure(core.Map(ctx, m.Manager, m.dense(2), func(number) number { panic(limit) })), limit)
	cancelled, cancel := context.WithCancel(ctx)
	assert.ErrorIs(t, failure(core.Map(cancelled, m.Manager, m.dense(2), func(v number) number {
		require.NoError(t, cancelled.Err())
		cancel()
		return v
	})), context.Canceled)
}

func TestConvertChecksItsFunction(t *testing.T) {
	ctx, f := t.Context(), must(float.New(0))
	from, into := core.New(f), core.New(f)
	convert := func(function func(complex128) complex128, values ...complex128) error {
		var weights []float.Value
		for _, z := range values {
			weights = append(weights, float.FromComplex(z))
		}
		return failure(core.Convert(ctx, into, must(from.FromValues(ctx, weights)), func(v float.Value) float.Value {
			return float.FromComplex(function(v.Complex()))
		}))
	}
	for want, function := range map[string]func(complex128) complex128{
		"zero to zero":           func(z complex128) complex128 { return z + 1 },
		"one to one":             func(z complex128) complex128 { return 2 * z },
		"fails on 1+i times 1+i": func(z complex128) complex128 { return complex(real(z), 0) },
		"respects products":      func(z complex128) complex128 { return (z + z*z) / 2 },
	} {
		err := convert(function, 1+1i, 2, 3, 4i)
		assert.ErrorIs(t, err, core.ErrArgument, want)
		assert.ErrorContains(t, err, want)
	}
	// Both factors are dropped, and their product is not.
	assert.ErrorIs(t, convert(func(z complex128) complex128 { return complex(real(z), 0) }, 1, 1i), core.ErrArgument)
	coarse := func(z complex128) complex128 { return complex128(complex64(z)) }
	assert.NoError(t, convert(coarse, 1.0/3, math.Pi, 1e-3, 7i))
	assert.NoError(t, convert(coarse, 1, 1e-30), "a product that underflows is no fault of the function")

	m := newFixture(t)
	assert.ErrorIs(t, failure(core.Convert(ctx, m.Manager, m.dense(3), func(v number) number {
		return m.f.Mul(m.f.Add(v, m.f.Mul(v, v)), m.f.Inv(m.integer(2)))
	})), core.ErrArgument, "residues have no approximation, and are compared exactly")
}

func TestJSONKeepsAStructureOrRefusesIt(t *testing.T) {
	m, ctx := newFixture(t), t.Context()
	d := m.dense(3)
	data, err := json.Marshal(must(m.Structure(ctx, d)))
	require.NoError(t, err)
	assert.Contains(t, string(data), `"Groupings":[{"Level":0,"Exits":2,"Left":`)
	var back core.Structure[number]
	require.NoError(t, json.Unmarshal(data, &back))
	m.same(d, m.must(m.Reduce(ctx, back)))

	exact := core.New(complexrat.New())
	assert.ErrorIs(t, failure(json.Marshal(must(exact.Structure(ctx, must(exact.Pop(2)))))), core.ErrUnsupported)
	lost := `{"Variables":1,"Factor":{},"Groupings":[{"Level":0,"Exits":1,"Left":{},"Right":{}}],"Values":[{}]}`
	assert.ErrorIs(t, json.Unmarshal([]byte(lost), new(core.Structure[complexrat.Value])), core.ErrUnsupported)
	assert.ErrorIs(t, failure(json.Marshal(core.Grouping[*complexrat.Value]{})), core.ErrUnsupported)

	// These write themselves, or show their fields.
	var rationals core.Grouping[*big.Rat]
	require.NoError(t, json.Unmarshal(must(json.Marshal(core.Grouping[*big.Rat]{Right: big.NewRat(2, 3)})), &rationals))
	assert.Equal(t, "2/3", rationals.Right.String())
	assert.NoError(t, failure(json.Marshal(core.Grouping[struct{ Re, Im float64 }]{})))
}

func TestAScopeReleasesWhatItHolds(t *testing.T) {
	m := newFixture(t)
	var s core.Scope[number]
	var held []diagram
	for variable := range 4 {
		held = append(held, s.Hold(m.Projection(4, variable)))
	}
	s.Release(held[1], held[3])
	for i, d := range held {
		assert.Equal(t, i%2 == 1, failure(d.Factor()) == nil, i)
	}
	s.Release()
	assert.Zero(t, m.Stats().Diagrams)
	assert.NoError(t, s.Err())
}

func TestAScopePassesItsFirstErrorOn(t *testing.T) {
	m, ctx, first := newFixture(t), t.Context(), errors.New("first")
	var s core.Scope[number]
	good := s.Hold(m.Projection(2, 0))
	bad := s.Hold(diagram{}, first)
	later := s.Hold(m.Projection(2, 1))
	s.Hold(m.Projection(2, 2))
	for _, err := range []error{
		s.Err(), failure(m.Add(ctx, good, bad)), failure(m.Count(ctx, later)), failure(bad.Clone()), failure(good.Equal(bad)),
		failure(core.Convert(ctx, m.Manager, bad, m.f.Neg)), failure(core.Map(ctx, m.Manager, bad, m.f.Neg)),
	} {
		assert.Same(t, first, err)
	}
	bad.Release()
	assert.Equal(t, 1, m.Stats().Diagrams)
}
