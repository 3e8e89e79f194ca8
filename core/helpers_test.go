package core_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/modular"
)

type (
	number  = modular.Value
	diagram = core.Diagram[number]
)

// bench is a manager over a prime field, with helpers that fail the test on any error.
type bench struct {
	*core.Manager[number]
	t      testing.TB
	f      *modular.Field
	random *rand.Rand
}

func newBench(t testing.TB, options ...core.Option) bench {
	f, err := modular.New(big.NewInt(8), 1)
	require.NoError(t, err)
	return bench{core.New(f, options...), t, f, rand.New(rand.NewPCG(1, 2))}
}

func (b bench) must(d diagram, err error) diagram {
	b.t.Helper()
	require.NoError(b.t, err)
	return d
}

func (b bench) same(want, got diagram) {
	b.t.Helper()
	equal, err := want.Equal(got)
	require.NoError(b.t, err)
	require.True(b.t, equal)
}

func (b bench) integer(n int) number {
	v, _ := b.f.FromRat(big.NewRat(int64(n), 1))
	return v
}

// small draws from few values, so that sums cancel and blocks repeat.
func (b bench) small() number { return b.integer([]int{0, 0, 1, 1, -1, 2}[b.random.IntN(6)]) }

func (b bench) values(variables int, draw func() number) []number {
	values := make([]number, 1<<variables)
	for i := range values {
		values[i] = draw()
	}
	return values
}

func (b bench) fold(values []number) diagram {
	b.t.Helper()
	return b.must(b.FromValues(b.t.Context(), values))
}

// dense is a diagram in which nothing is shared.
func (b bench) dense(variables int) diagram {
	return b.fold(b.values(variables, func() number { return b.f.Random(b.random) }))
}
