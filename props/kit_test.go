package props

import (
	"context"
	"math/rand"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/float"
)

func TestTreesHaveMuchToShare(t *testing.T) {
	field, random := residues(251), rand.New(rand.NewSource(1))
	k, err := newKit(t.Context(), field, Options{}, nil)
	require.NoError(t, err)
	middles := func(tree canon.Tree[int]) int {
		s, err := canon.Fold(field, tree)
		require.NoError(t, err)
		return len(s.Groupings[len(s.Groupings)-1].B)
	}
	var counts []int
	for len(counts) < 100 {
		if tree := k.trees(&choices{random: random}, 1, 8)[0]; tree.Variables() == 8 {
			counts = append(counts, middles(tree))
		}
	}
	uniform := mapped(make([]int, 256), func(int) int { return k.palette[random.Intn(len(k.palette))] })
	require.Equal(t, 16, middles(uniform))
	slices.Sort(counts)
	assert.Equal(t, 1, counts[0], "some trees are Kronecker products")
	assert.Greater(t, counts[50], 3, "most trees are not trivial")
	assert.Less(t, counts[75], 16, "most trees share lower halves")
}

// A new method of the manager belongs in the kit.
func TestEveryOperationIsUnderTest(t *testing.T) {
	tested, all := reflect.TypeFor[manager[int]](), reflect.TypeFor[*core.Manager[int]]()
	for i := range all.NumMethod() {
		name := all.Method(i).Name
		_, ok := tested.MethodByName(name)
		assert.True(t, ok || slices.Contains([]string{"Close", "Collect", "Field", "Stats"}, name), name)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, options := range []Options{{Cases: -1}, {First: -1}, {Variables: -1}, {Variables: MaxVariables + 1}, {MemoryLimit: -1}} {
		_, err := Check(t.Context(), residues(7), options)
		assert.ErrorIs(t, err, core.ErrArgument, "%+v", options)
	}
	coarse, err := float.New(0.01)
	require.NoError(t, err)
	_, err = Check(t.Context(), coarse, Options{})
	assert.ErrorIs(t, err, core.ErrUnsupported)
}

func TestLimitsAreErrorsAndNotFailures(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	report, err := Check(ctx, residues(7), Options{First: 1, Progress: func(done, _ int) {
		if done == 3 {
			cancel()
		}
	}})
	assert.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, []int{3, 0}, []int{report.Cases, report.Failures})

	report, err = Check(t.Context(), residues(7), Options{MemoryLimit: 1})
	assert.ErrorIs(t, err, core.ErrMemory)
	assert.Zero(t, report.Failures)
}

func TestBytesReportAFailure(t *testing.T) {
	var failure *Failure
	require.ErrorAs(t, FuzzCanonicity(t.Context(), dividesBy0{7}, []byte{3, 0, 0, 15, 15, 15, 15, 1}), &failure)
	assert.Nil(t, failure.Replay)
}

func TestLargeVectorsAreShownSparselyAndWhole(t *testing.T) {
	a, values := arithmetic[int]{field: residues(7)}, make([]int, 1024)
	assert.Equal(t, "[1024]{}", a.show(values...).String())
	values[0], values[70], values[71], values[72], values[73], values[1023] = 1, 2, 2, 2, 3, 4
	assert.Equal(t, "[1024]{0: 1, 70 to 72: 2, 73: 3, 1023: 4}", a.show(values...).String())
	assert.Equal(t, "[1, 0, 0, 0]", a.show(values[:4]...).String())
}
