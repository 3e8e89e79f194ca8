package evbdd

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/work"
)

func (t *Table) values(f Func) (values []Angle) {
	for x := range 1 << len(t.order) {
		g := f
		for _, v := range t.order {
			low, high := t.cofactors(g, v)
			g = [2]Func{low, high}[x>>v&1]
		}
		values = append(values, g.Offset)
	}
	return values
}

// Operations agree with tables of values, and stay canonical, across collections and sifting.
func TestAgainstTablesOfValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		table := New([]int32{3, 0, 5, 1, 4, 2}, 1<<20, new(work.Meter))
		fine := Angle{random.Uint64(), random.Uint64()}
		funcs := []Func{Constant(Pi(0)), Constant(Pi(2)), Constant(fine)}
		for v := range 6 {
			funcs = append(funcs, table.Variable(v))
		}
		var wanted [][]Angle
		for _, f := range funcs {
			wanted = append(wanted, table.values(f))
		}
		for step := range 150 {
			i, j := random.IntN(len(funcs)), random.IntN(len(funcs))
			f, each := table.Add(funcs[i], table.Neg(funcs[j])), Angle.minus
			if table.IsBoolean(funcs[i]) && step%3 > 0 {
				f, each = table.Mask(funcs[i], funcs[j]), func(a, b Angle) Angle { return map[Angle]Angle{Pi(0): b}[a] }
			}
			values := make([]Angle, len(wanted[i]))
			for x := range values {
				values[x] = each(wanted[i][x], wanted[j][x])
			}
			for k, g := range funcs {
				require.Equal(t, slices.Equal(values, wanted[k]), f == g)
			}
			if funcs, wanted = append(funcs, f), append(wanted, values); step%30 == 29 {
				table.Collect(slices.Values(funcs))
				table.Sift()
			}
		}
		for i, f := range funcs {
			require.True(t, slices.Equal(wanted[i], table.values(f)))
			require.Equal(t, !slices.ContainsFunc(wanted[i], func(a Angle) bool { return !a.isBit() }), table.IsBoolean(f))
		}
	}
}

func TestSiftingInterleavesOperands(t *testing.T) {
	const n = 10
	var order []int32
	for v := range int32(2 * n) {
		order = append(order, v)
	}
	table := New(order, 1<<20, new(work.Meter))
	var carry Func
	for i := range n {
		a, b := table.Variable(i), table.Variable(n+i)
		carry = table.Add(table.Mask(a, b), table.Mask(table.Add(a, b), carry))
	}
	table.Collect(slices.Values([]Func{carry}))
	require.Greater(t, table.Size(), 1<<n)
	table.Sift()
	require.Less(t, table.Size(), 10*n)
}

func TestFromPi(t *testing.T) {
	a, ok := FromPi(big.NewRat(-9, 4))
	require.True(t, ok)
	require.Equal(t, Pi(2).Neg(), a)
	require.Equal(t, "7/4", a.OverPi().String())
	_, ok = FromPi(big.NewRat(1, 3))
	require.False(t, ok)
}
