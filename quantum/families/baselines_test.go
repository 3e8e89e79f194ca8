package families

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/baseline"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
)

func forBaselines(t *testing.T, test func(t *testing.T, options Options)) {
	for _, diagram := range []string{CFLOBDD, WBDD} {
		t.Run(diagram, func(t *testing.T) { test(t, Options{Diagram: diagram}) })
	}
}

// mirrored is a baseline whose every result is compared with an array.
type mirrored struct {
	baseline.Package
	*rand.Rand
	t         *testing.T
	table     *baseline.Table[complexrat.Value]
	variables int
}

type both struct {
	diagram baseline.Diagram
	values  []baseline.Number
}

func newMirrored(t *testing.T, options Options, variables int, seed uint64) *mirrored {
	table := baseline.NewTable(complexrat.New(), options.limits(t.Context()))
	return &mirrored{options.newBaseline(t.Context(), variables, &table.Numbers), rand.New(rand.NewPCG(seed, 0)), t, table, variables}
}

func (m *mirrored) number() baseline.Number {
	w, _ := complexrat.New().FromRat(big.NewRat([]int64{0, 0, 1, 1, -1, 2, 3}[m.IntN(7)], 1))
	return m.table.Name(w)
}

func (m *mirrored) assignment(index int) []bool {
	assignment := make([]bool, m.variables)
	for v := range assignment {
		assignment[v] = index>>v&1 == 1
	}
	return assignment
}

func (m *mirrored) expect(d baseline.Diagram, value func(index int) baseline.Number) both {
	want, got := make([]baseline.Number, 1<<m.variables), make([]baseline.Number, 1<<m.variables)
	for i := range want {
		want[i], got[i] = value(i), m.Evaluate(d, m.assignment(i))
	}
	require.Equal(m.t, want, got)
	return both{d, want}
}

func (m *mirrored) gate(x both) both {
	g, wires := baseline.Gate{Matrix: [2][2]baseline.Number{{m.number(), m.number()}, {m.number(), m.number()}}}, m.Perm(m.variables)
	g.Target = wires[0]
	for _, v := range wires[1:][:m.IntN(min(4, m.variables))] {
		g.Controls = append(g.Controls, core.Control{Variable: v, Negative: m.IntN(2) == 0})
	}
	return m.expect(m.Apply(x.diagram, g), func(i int) baseline.Number {
		if slices.ContainsFunc(g.Controls, func(c core.Control) bool { return i>>c.Variable&1 == 1 == c.Negative }) {
			return x.values[i]
		}
		row, bit := g.Matrix[i>>g.Target&1], 1<<g.Target
		return m.table.Add(m.table.Mul(row[0], x.values[i&^bit]), m.table.Mul(row[1], x.values[i|bit]))
	})
}

func (m *mirrored) function() both {
	block := []baseline.Number{baseline.One, m.number()}
	x := m.expect(m.Power(block...), func(i int) baseline.Number {
		product := baseline.One
		for v := range m.variables {
			product = m.table.Mul(product, block[i>>v&1])
		}
		return product
	})
	for range m.IntN(8) {
		x = m.gate(x)
	}
	return x
}

// rebuilt sums x from its entries, which is another route to the same function.
func (m *mirrored) rebuilt(x both) baseline.Diagram {
	const o, l = baseline.Zero, baseline.One
	sum := m.Power(o, o)
	for i, value := range x.values {
		term := m.Power(l, o)
		for v, set := range m.assignment(i) {
			if set {
				term = m.Apply(term, baseline.Gate{Matrix: [2][2]baseline.Number{{o, l}, {l, o}}, Target: v})
			}
		}
		sum = m.Add(sum, m.Scale(term, value))
	}
	return sum
}

func TestBaselinesMatchArraysAndAreCanonical(t *testing.T) {
	forBaselines(t, func(t *testing.T, options Options) {
		for seed := range uint64(120) {
			m := newMirrored(t, options, 2<<(seed%3), seed)
			x, y := m.function(), m.function()
			sum := m.expect(m.Add(x.diagram, y.diagram), func(i int) baseline.Number { return m.table.Add(x.values[i], y.values[i]) })
			const rowBits = 0x55
			product := m.expect(m.MatMul(x.diagram, y.diagram), func(i int) (entry baseline.Number) {
				for k := range x.values {
					if k&^rowBits == 0 {
						entry = m.table.Add(entry, m.table.Mul(x.values[i&rowBits|k<<1], y.values[k|i&^rowBits]))
					}
				}
				return entry
			})
			for _, z := range []both{x, sum, product} {
				require.Equal(t, z.diagram, m.rebuilt(z), "seed %d", seed)
			}
		}
	})
}

func TestBaselinesSampleTheSquares(t *testing.T) {
	forBaselines(t, func(t *testing.T, options Options) {
		for seed := range uint64(20) {
			const shots = 20_000
			m := newMirrored(t, options, 4, seed)
			x, total := m.function(), 0.0
			square := func(value baseline.Number) float64 { return math.Exp2(2 * m.table.Log2Abs(value)) }
			for _, value := range x.values {
				total += square(value)
			}
			if total == 0 {
				continue
			}
			draw, log2Total := m.Sampler(x.diagram)
			require.InDelta(t, math.Log2(total), log2Total, 1e-9)
			counts, drawn := map[[4]bool]int{}, [4]bool{}
			for range shots {
				draw(m.Rand, drawn[:])
				counts[drawn]++
			}
			for i, value := range x.values {
				mean := shots * square(value) / total
				assert.InDelta(t, mean, counts[[4]bool(m.assignment(i))], 5*math.Sqrt(mean), "seed %d", seed)
			}
		}
	})
}

func TestEveryBenchmarkChecksOutOnTheBaselines(t *testing.T) {
	forBaselines(t, func(t *testing.T, options Options) {
		for _, name := range BenchNames() {
			for n := 3; n <= 6 && name != "shor"; n++ {
				for _, options.Field = range []string{"float", "auto"} {
					options.Seed = uint64(n)
					r := checked(t, name, n, options)
					assert.Equal(t, options.Field == "auto", r.Exact)
					if r.Exact && options.Diagram == WBDD {
						assert.Equal(t, checked(t, name, n, Options{Diagram: WCFLOBDD, Seed: options.Seed}).WBDDNodes, r.Size, "%s %d", name, n)
					}
				}
			}
		}
		assert.Contains(t, checked(t, "shor", 15, options).Check, "15 = 3 × 5")
		// These are long enough to collect diagrams and numbers many times.
		checked(t, "simon", 256, options)
		checked(t, "grover", 12, options)
	})
}

func TestCFLOBDDSizesAreThoseOfThePaper(t *testing.T) {
	for _, row := range []struct {
		name    string
		n, size int
	}{{"ghz", 16, 136}, {"ghz", 256, 248}, {"dj", 16, 157}, {"dj", 256, 269}, {"b2", 21, 855}, {"b3", 21, 257}, {"b5", 21, 108}} {
		assert.Equal(t, row.size, checked(t, row.name, row.n, Options{Diagram: CFLOBDD}).Size, "%s %d", row.name, row.n)
	}
}

func TestBaselinesKeepTheLimits(t *testing.T) {
	forBaselines(t, func(t *testing.T, options Options) {
		ctx, cancel := context.WithCancel(t.Context())
		options.Progress = func(int, int) { cancel() }
		_, err := Bench(ctx, "qft", 512, options)
		assert.ErrorIs(t, err, context.Canceled)
		options.MaxMemory = 4 << 20
		_, err = Bench(t.Context(), "pop", 18, options)
		assert.ErrorIs(t, err, core.ErrMemory)
	})
}

func BenchmarkDiagrams(b *testing.B) {
	for name, n := range map[string]int{"b2": 16, "bv": 1024, "qft": 14, "shor": 21} {
		for _, diagram := range []string{WCFLOBDD, CFLOBDD, WBDD} {
			b.Run(fmt.Sprint(name, "/", n, "/", diagram), func(b *testing.B) {
				for b.Loop() {
					checked(b, name, n, Options{Diagram: diagram, SkipWBDD: true})
				}
			})
		}
	}
}
