package core_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// square is a matrix by rows.
type square[W any] [][]W

func newSquare[W any](bits int, entry func() W) square[W] {
	s := make(square[W], 1<<bits)
	for row := range s {
		for range s {
			s[row] = append(s[row], entry())
		}
	}
	return s
}

func (s square[W]) interleaved() []W {
	values := make([]W, len(s)*len(s))
	for index := range values {
		row, column := 0, 0
		for bit := 0; index>>(2*bit) != 0; bit++ {
			row, column = row|index>>(2*bit+1)&1<<bit, column|index>>(2*bit)&1<<bit
		}
		values[index] = s[row][column]
	}
	return values
}

func plainProduct[W any](f semifield.Field[W], a, b square[W]) (product square[W]) {
	for _, row := range a {
		sums := make([]W, len(b))
		for k, x := range row {
			for column, y := range b[k] {
				sums[column] = f.Add(sums[column], f.Mul(x, y))
			}
		}
		product = append(product, sums)
	}
	return product
}

func TestDenseMatMulTakesQuadraticMemory(t *testing.T) {
	for _, bits := range []int{5, 7} {
		m := newFixture(t, core.WithMemoryLimit(2000<<(2*bits)))
		a, b := newSquare(bits, func() number { return m.f.Random(m.random) }), newSquare(bits, m.small)
		x, y := m.fold(a.interleaved()), m.fold(b.interleaved())
		m.same(m.fold(plainProduct(m.f, a, b).interleaved()), m.must(m.MatMul(t.Context(), x, y)))
	}
}

func TestMatMulKeepsToTheSymbolicProductWhereThatIsQuick(t *testing.T) {
	m, ctx := newFixture(t), t.Context()
	steps := func(a, b diagram) uint64 {
		before := m.Stats().Steps
		m.must(m.MatMul(ctx, a, b))
		return m.Stats().Steps - before
	}
	identity, dense := m.must(m.Identity(8)), m.dense(16)
	assert.Less(t, steps(dense, identity), uint64(10))
	assert.Less(t, steps(identity, dense), uint64(10))
	assert.Less(t, steps(m.must(m.Hadamard(8)), m.must(m.Not(8))), uint64(1000))
	// No array may be far larger than the operands.
	wide := m.must(m.Kronecker(ctx, m.dense(8), m.must(m.Identity(8))))
	assert.Less(t, steps(wide, wide), uint64(1<<22))
}

func TestDenseMatMulOfLargeNumbersStopsPromptly(t *testing.T) {
	f, random := complexrat.New(), rand.New(rand.NewPCG(1, 2))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	counted := &countedSums{Field: f}
	m := core.New[complexrat.Value](counted)
	d := must(m.FromValues(ctx, newSquare(4, func() complexrat.Value {
		n := big.NewInt(1 + random.Int64N(1000))
		w, _ := f.FromRat(new(big.Rat).SetInt(n.Lsh(n, 1<<16)))
		return w
	}).interleaved()))
	counted.each = cancel
	require.ErrorIs(t, failure(m.MatMul(ctx, d, d)), context.Canceled)
	assert.Less(t, counted.sums, 16)
}

type countedSums struct {
	*complexrat.Field
	sums int
	each func()
}

func (f *countedSums) Add(a, b complexrat.Value) complexrat.Value {
	f.sums++
	f.each()
	return f.Field.Add(a, b)
}

// BenchmarkDenseMatMul sets a product of 256×256 matrices beside plain loops in the same number system.
func BenchmarkDenseMatMul(b *testing.B) {
	m := newFixture(b)
	b.Run("modular", denseMatMul(m.f, func() number { return m.f.Random(m.random) }))
	b.Run("float", denseMatMul(must(float.New(0)), func() float.Value {
		return float.FromComplex(complex(m.random.NormFloat64(), m.random.NormFloat64()))
	}))
}

func denseMatMul[W any](f semifield.Field[W], entry func() W) func(*testing.B) {
	return func(b *testing.B) {
		x, y := newSquare(8, entry), newSquare(8, entry)
		b.Run("loops", func(b *testing.B) {
			for b.Loop() {
				plainProduct(f, x, y)
			}
		})
		b.Run("diagrams", func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				m := core.New(f)
				p, q := must(m.FromValues(b.Context(), x.interleaved())), must(m.FromValues(b.Context(), y.interleaved()))
				b.StartTimer()
				must(m.MatMul(b.Context(), p, q))
				b.ReportMetric(float64(m.Stats().PeakBytes)/(1<<20), "peak-MiB")
			}
		})
	}
}
