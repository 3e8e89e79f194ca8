package canon_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

func broken(t *testing.T, s structure) (invariants []int) {
	t.Helper()
	joined, ok := canon.Check(nonneg.New(), s).(interface{ Unwrap() []error })
	require.True(t, ok, "no invariant is broken")
	for _, err := range joined.Unwrap() {
		var violation *canon.Violation
		require.True(t, errors.As(err, &violation))
		invariants = append(invariants, violation.Invariant)
	}
	return invariants
}

// Each structure breaks one invariant, and keeps the other nine.
func TestEachInvariantIsChecked(t *testing.T) {
	one, pop, split, zero := dontCare(1, 1), dontCare(1, 2), fork(1, 1), dontCare(0, 0)
	for _, c := range []struct {
		invariant int
		name      string
		s         structure
	}{
		{1, "out of order", mock(2, 1, tree(1), split, one, pop, internal(1, 1, call(0, 1, 0), call(1, 0), call(2, 0)))},
		{1, "not one-to-one", mock(2, 1, tree(1), split, one, internal(1, 1, call(0, 0, 0), call(1, 0)))},
		{1, "not onto", mock(2, 1, tree(1), one, pop, internal(1, 1, call(0, 0), call(0, 0), call(1, 0)))},
		{2, "not one-to-one", mock(2, 1, tree(1), one, split, internal(1, 1, call(0, 0), call(1, 0, 0)))},
		{2, "not compact", mock(2, 1, tree(0, 1), one, fork(1, 0), internal(1, 2, call(0, 0), call(1, 1, 0)))},
		{2, "an unused exit", mock(2, 1, tree(1, 0), one, internal(1, 2, call(0, 0), call(0, 0)))},
		{3, "two instances", mock(2, 1, tree(1), one, one, internal(1, 1, call(0, 0), call(1, 0)))},
		{4, "equal connections", mock(2, 1, tree(1), split, one, internal(1, 1, call(0, 0, 1), call(1, 0), call(1, 0)))},
		{5, "left is not one", mock(1, 1, tree(1), dontCare(2, 1))},
		{5, "right is not one", mock(1, 1, tree(0, 1), fork(0, 2))},
		{6, "weights after zero", mock(2, 1, tree(1, 0), fork(1, 0), one, internal(1, 2, call(0, 0, 1), call(1, 0), call(1, 1)))},
		{6, "zero comes late", mock(2, 1, tree(1, 0), split, one, zero, internal(1, 2, call(0, 0, 1), call(1, 0), call(2, 1)))},
		{7, "zero path to one", mock(1, 1, tree(1), dontCare(1, 0))},
		{7, "other path to zero", mock(1, 1, tree(1, 0), split)},
		{8, "factor of zero", mock(1, 1, tree(0), zero)},
		{8, "zero as factor", mock(1, 0, tree(1), one)},
		{9, "wrong level", mock(2, 1, tree(1), one)},
		{9, "stray grouping", mock(1, 1, tree(1), pop, one)},
		{9, "free padding", mock(3, 1, tree(1), one, internal(1, 1, call(0, 0), call(0, 0)), internal(2, 1, call(1, 0), call(1, 0)))},
		{10, "not a terminal", mock(1, 1, tree(2), one)},
		{10, "equal values", mock(1, 1, tree(1, 1), split)},
	} {
		assert.Equal(t, []int{c.invariant}, broken(t, c.s), "invariant %d: %s", c.invariant, c.name)
	}
	assert.Equal(t, []int{7, 10}, broken(t, mock(1, 1, tree(1), zero)))
	assert.Equal(t, []int{5, 10}, broken(t, mock(1, 0, tree(0, 0), fork(0, 0))))
}

// The canonicity theorem: a structure passes exactly if it is the fold of its own tree.
func TestOnlyFoldsPass(t *testing.T) {
	f, random := nonneg.New(), rand.New(rand.NewPCG(3, 4))
	passed, failed := 0, 0
	for range 4000 {
		leaves := make([]uint64, 2<<random.IntN(4))
		for i := range leaves {
			leaves[i] = random.Uint64N(3) * random.Uint64N(2)
		}
		s := fold(t, tree(leaves...))
		mutate(random, &s)
		unfolded, err := canon.Unfold(f, s)
		if errors.Is(err, core.ErrArgument) {
			continue
		}
		passes := canon.Check(f, s) == nil
		require.Equal(t, canon.Isomorphic(f, s, fold(t, unfolded)), passes, "%+v", s)
		if passes {
			passed++
		} else {
			failed++
		}
	}
	assert.Greater(t, min(passed, failed), 500)
}

func mutate(random *rand.Rand, s *structure) {
	weight := whole(random.Uint64N(3))
	index := random.IntN(len(s.Groupings))
	g := &s.Groupings[index]
	switch kind := random.IntN(8); {
	case kind == 0:
		s.Factor = weight
	case kind == 1:
		s.Values[random.IntN(len(s.Values))] = weight
	case g.Level == 0 && kind < 4:
		g.Left = weight
	case g.Level == 0:
		g.Right = weight
	case kind < 5:
		g.B[random.IntN(len(g.B))].Grouping = random.IntN(index)
	default:
		returns := g.B[random.IntN(len(g.B))].Returns
		returns[random.IntN(len(returns))] = random.IntN(g.Exits)
	}
}
