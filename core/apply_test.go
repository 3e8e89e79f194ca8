package core_test

import (
	"slices"
	"testing"

	"github.com/wcflobdd/wcfl/core"
)

func (m fixture) gate(variables int) core.Gate[number] {
	order := m.random.Perm(variables)
	g := core.Gate[number]{Matrix: [2][2]number{{m.small(), m.small()}, {m.small(), m.small()}}, Target: order[0]}
	for _, v := range order[1:][:m.random.IntN(min(variables, 4))] {
		g.Controls = append(g.Controls, core.Control{Variable: v, Negative: m.random.IntN(2) == 0})
	}
	return g
}

func TestApplyGivesTheDiagramOfTheDenseResult(t *testing.T) {
	m := newFixture(t)
	for trial := range 3000 {
		variables := 1 + trial%7
		values, g := m.values(variables, m.small), m.gate(variables)
		mask := func(variable int) int { return 1 << (variables - 1 - variable) }
		want := slices.Clone(values)
		for i := range want {
			if slices.ContainsFunc(g.Controls, func(c core.Control) bool { return (i&mask(c.Variable) == 0) != c.Negative }) {
				continue
			}
			target := mask(g.Target)
			row := g.Matrix[min(i&target, 1)]
			want[i] = m.f.Add(m.f.Mul(row[0], values[i&^target]), m.f.Mul(row[1], values[i|target]))
		}
		got := m.must(m.Apply(t.Context(), m.fold(values), g))
		m.same(m.fold(want), got)
		if trial%100 == 0 {
			m.Collect()
		}
	}
}

func TestMatricesActAsTheirGates(t *testing.T) {
	m, ctx := newFixture(t), t.Context()
	for trial := range 300 {
		bits := 1 + trial%5
		vector := m.fold(m.values(bits, m.small))
		product, want := m.must(m.Identity(bits)), vector
		for range 4 {
			g := m.gate(bits)
			want = m.must(m.Apply(ctx, want, g))
			g.Target *= 2
			for i := range g.Controls {
				g.Controls[i].Variable *= 2
			}
			product = m.must(m.MatMul(ctx, m.must(m.Apply(ctx, m.must(m.Identity(bits)), g)), product))
		}
		m.same(want, m.must(m.MatVec(ctx, product, vector)))
		m.same(product, m.must(m.Transpose(ctx, m.must(m.Transpose(ctx, product)))))
	}
}

func BenchmarkApply(t *testing.B) {
	const bits = 64
	m := newFixture(t)
	o, l := m.f.Zero(), m.f.One()
	matrices := [][2][2]number{{{o, l}, {l, o}}, {{l, o}, {o, m.integer(-1)}}}
	gates := make([]core.Gate[number], 4096)
	for i := range gates {
		order := m.random.Perm(bits)
		gates[i] = core.Gate[number]{Matrix: matrices[i%2], Target: 2 * order[0], Controls: []core.Control{{Variable: 2 * order[1]}}}
	}
	d, step := m.must(m.Identity(bits)), 0
	t.ReportAllocs()
	for t.Loop() {
		// Four gates and then the same four backwards keep the matrix near the identity.
		next, err := m.Apply(t.Context(), d, gates[(step/8*4+min(step%8, 7-step%8))%len(gates)])
		if err != nil {
			t.Fatal(err)
		}
		d.Release()
		d = next
		step++
	}
}

// BenchmarkApplyDense is the other extreme: every gate rebuilds a diagram in which little is shared.
func BenchmarkApplyDense(t *testing.B) {
	const variables = 10
	m := newFixture(t)
	d := m.dense(variables)
	for t.Loop() {
		m.must(m.Apply(t.Context(), d, m.gate(variables))).Release()
	}
}
