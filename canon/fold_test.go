package canon_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

type (
	structure = core.Structure[nonneg.Value]
	grouping  = core.Grouping[nonneg.Value]
)

func whole(n uint64) nonneg.Value { return nonneg.Fraction(n, 1) }

func tree(leaves ...uint64) (t canon.Tree[nonneg.Value]) {
	for _, leaf := range leaves {
		t = append(t, whole(leaf))
	}
	return t
}

func fork(left, right uint64) grouping {
	return grouping{Exits: 2, Left: whole(left), Right: whole(right)}
}

func dontCare(left, right uint64) grouping {
	return grouping{Exits: 1, Left: whole(left), Right: whole(right)}
}

func call(callee int, returns ...int) core.Connection {
	return core.Connection{Grouping: callee, Returns: returns}
}

func internal(level, exits int, a core.Connection, b ...core.Connection) grouping {
	return grouping{Level: level, Exits: exits, A: a, B: b}
}

func mock(variables int, factor uint64, values []nonneg.Value, groupings ...grouping) structure {
	return structure{Variables: variables, Factor: whole(factor), Groupings: groupings, Values: values}
}

func fold(t *testing.T, leaves canon.Tree[nonneg.Value]) structure {
	t.Helper()
	s, err := canon.Fold(nonneg.New(), leaves)
	require.NoError(t, err)
	return s
}

// The upper half of the paper's example reaches its two middle vertices in the order 1, 2, 1, 2.
func TestThePapersExampleVector(t *testing.T) {
	f := nonneg.New()
	vector := tree(1, 1, 1, 1, 2, 2, 2, 4, 2, 2, 2, 2, 4, 4, 4, 8)
	want := mock(4, 1, tree(1),
		dontCare(1, 2), fork(1, 2), dontCare(1, 1), fork(1, 1),
		internal(1, 2, call(0, 0), call(1, 0, 1)),
		internal(1, 1, call(2, 0), call(2, 0)),
		internal(1, 1, call(3, 0, 1), call(2, 0), call(0, 0)),
		internal(2, 1, call(4, 0, 1), call(5, 0), call(6, 0)))
	assert.True(t, canon.Isomorphic(f, want, fold(t, vector)))

	m := core.New(f)
	d, err := m.FromValues(t.Context(), vector)
	require.NoError(t, err)
	got, err := m.Structure(t.Context(), d)
	require.NoError(t, err)
	assert.True(t, canon.Isomorphic(f, want, got))
}

func TestPopHasOneGroupingALevel(t *testing.T) {
	f := nonneg.New()
	m := core.New(f)
	want := mock(1, 1, tree(1), dontCare(1, 2))
	leaves := tree(1, 2)
	for level := 0; level <= 30; level++ {
		d, err := m.Pop(1 << level)
		require.NoError(t, err)
		got, err := m.Structure(t.Context(), d)
		require.NoError(t, err)
		require.True(t, canon.Isomorphic(f, want, got), "level %d", level)
		require.NoError(t, canon.Check(f, got))
		if level <= 3 {
			for leaves.Variables() < 1<<level {
				for _, leaf := range leaves {
					leaves = append(leaves, f.Add(leaf, leaf))
				}
			}
			require.True(t, canon.Isomorphic(f, want, fold(t, leaves)), "level %d", level)
		}
		if level < 30 {
			want.Variables *= 2
			want.Groupings = append(want.Groupings, internal(level+1, 1, call(level, 0), call(level, 0)))
		}
	}
}

func TestZeroFoldsToConstantZero(t *testing.T) {
	want := mock(2, 0, tree(0), dontCare(0, 0), internal(1, 1, call(0, 0), call(0, 0)))
	assert.True(t, canon.Isomorphic(nonneg.New(), want, fold(t, tree(0, 0, 0, 0))))
}

func TestPaddingIsPinnedToZero(t *testing.T) {
	padded := fold(t, tree(1, 0, 2, 0, 0, 0, 4, 0, 5, 0, 6, 0, 1, 0, 2, 0))
	padded.Variables = 3
	assert.True(t, canon.Isomorphic(nonneg.New(), padded, fold(t, tree(1, 2, 0, 4, 5, 6, 1, 2))))
}

func TestUnfoldingGivesTheTreeBack(t *testing.T) {
	f, random := nonneg.New(), rand.New(rand.NewPCG(1, 2))
	for variables := 1; variables <= 10; variables++ {
		leaves := make(canon.Tree[nonneg.Value], 1<<variables)
		for i := range leaves {
			leaves[i] = whole(random.Uint64N(3))
		}
		s := fold(t, leaves)
		require.NoError(t, canon.Check(f, s))
		back, err := canon.Unfold(f, s)
		require.NoError(t, err)
		assert.True(t, slices.EqualFunc(leaves, back, f.Equal), "%d variables", variables)
	}
}

func TestUnfoldReadsAMock(t *testing.T) {
	f := nonneg.New()
	got, err := canon.Unfold(f, mock(2, 2, tree(5, 7), fork(2, 3), internal(1, 2, call(0, 1, 0), call(0, 0, 0), call(0, 1, 0))))
	require.NoError(t, err)
	assert.True(t, slices.EqualFunc(tree(56, 60, 60, 90), got, f.Equal))
}

func TestIsomorphismSeesEveryPart(t *testing.T) {
	f := nonneg.New()
	base := func() structure {
		return mock(2, 3, tree(1, 0), fork(1, 1), fork(1, 0), fork(0, 1), internal(1, 2, call(0, 0, 1), call(1, 0, 1), call(2, 1, 0)))
	}
	assert.True(t, canon.Isomorphic(f, base(), fold(t, tree(3, 0, 0, 3))))
	for name, change := range map[string]func(*structure){
		"factor":    func(s *structure) { s.Factor = whole(1) },
		"variables": func(s *structure) { s.Variables = 1 },
		"values":    func(s *structure) { s.Values = tree(0, 1) },
		"left":      func(s *structure) { s.Groupings[1].Left = whole(2) },
		"right":     func(s *structure) { s.Groupings[0].Right = whole(2) },
		"returns":   func(s *structure) { s.Groupings[3].B[1] = call(2, 0, 1) },
		"callee":    func(s *structure) { s.Groupings[3].B[1] = call(1, 1, 0) },
		"malformed": func(s *structure) { s.Groupings[3].B[1] = call(9, 1, 0) },
	} {
		other := base()
		change(&other)
		assert.False(t, canon.Isomorphic(f, base(), other), name)
		assert.False(t, canon.Isomorphic(f, other, base()), name)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	f := nonneg.New()
	for _, leaves := range []int{0, 1, 3, 6} {
		_, err := canon.Fold(f, tree(make([]uint64, leaves)...))
		assert.ErrorIs(t, err, core.ErrArgument, "%d leaves", leaves)
	}
	one := dontCare(1, 1)
	for name, s := range map[string]structure{
		"no groupings":   mock(1, 1, tree(1)),
		"no variables":   mock(0, 1, tree(1), one),
		"three exits":    mock(1, 1, tree(1, 1, 1), grouping{Exits: 3}),
		"values":         mock(1, 1, tree(1, 0), one),
		"calls itself":   mock(2, 1, tree(1), one, internal(1, 1, call(1, 0), call(0, 0))),
		"skips a level":  mock(4, 1, tree(1), one, internal(2, 1, call(0, 0), call(0, 0))),
		"short tuple":    mock(2, 1, tree(1), one, internal(1, 1, call(0), call(0, 0))),
		"no middle":      mock(2, 1, tree(1), one, internal(1, 1, call(0, 0))),
		"exit is absent": mock(2, 1, tree(1), one, internal(1, 1, call(0, 0), call(0, 1))),
	} {
		_, err := canon.Unfold(f, s)
		assert.ErrorIs(t, err, core.ErrArgument, name)
		assert.ErrorIs(t, canon.Check(f, s), core.ErrArgument, name)
	}
	for _, variables := range []int{2, canon.MaxVariables + 1} {
		_, err := canon.Unfold(f, mock(variables, 1, tree(1), one))
		assert.ErrorIs(t, err, core.ErrArgument)
	}
}
