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

// fixture is a manager over a prime field, with helpers that fail the test on any error.
type fixture struct {
	*core.Manager[number]
	t      testing.TB
	f      *modular.Field
	random *rand.Rand
}

func newFixture(t testing.TB, options ...core.Option) fixture {
	f, err := modular.New(big.NewInt(8), 1)
	require.NoError(t, err)
	return fixture{core.New(f, options...), t, f, rand.New(rand.NewPCG(1, 2))}
}

func (m fixture) must(d diagram, err error) diagram {
	m.t.Helper()
	require.NoError(m.t, err)
	return d
}

func (m fixture) same(want, got diagram) {
	m.t.Helper()
	equal, err := want.Equal(got)
	require.NoError(m.t, err)
	require.True(m.t, equal)
}

func (m fixture) integer(n int) number {
	v, _ := m.f.FromRat(big.NewRat(int64(n), 1))
	return v
}

// small draws from few values, so that sums cancel and blocks repeat.
func (m fixture) small() number { return m.integer([]int{0, 0, 1, 1, -1, 2}[m.random.IntN(6)]) }

func (m fixture) values(variables int, draw func() number) []number {
	values := make([]number, 1<<variables)
	for i := range values {
		values[i] = draw()
	}
	return values
}

func (m fixture) fold(values []number) diagram {
	m.t.Helper()
	return m.must(m.FromValues(m.t.Context(), values))
}

// dense is a diagram in which nothing is shared.
func (m fixture) dense(variables int) diagram {
	return m.fold(m.values(variables, func() number { return m.f.Random(m.random) }))
}
