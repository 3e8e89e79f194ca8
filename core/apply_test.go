package core_test

import (
	"slices"
	"testing"

	"github.com/wcflobdd/wcfl/core"
)

func (b bench) gate(variables int) core.Gate[number] {
	order := b.random.Perm(variables)
	g := core.Gate[number]{Matrix: [2][2]number{{b.small(), b.small()}, {b.small(), b.small()}}, Target: order[0]}
	for _, v := range order[1:][:b.random.IntN(min(variables, 4))] {
		g.Controls = append(g.Controls, core.Control{Variable: v, Negative: b.random.IntN(2) == 0})
	}
	return g
}

func TestApplyGivesTheDiagramOfTheDenseResult(t *testing.T) {
	b := newBench(t)
	for trial := range 3000 {
		variables := 1 + trial%7
		values, g := b.values(variables, b.small), b.gate(variables)
		mask := func(variable int) int { return 1 << (variables - 1 - variable) }
		want := slices.Clone(values)
		for i := range want {
			if slices.ContainsFunc(g.Controls, func(c core.Control) bool { return (i&mask(c.Variable) == 0) != c.Negative }) {
				continue
			}
			target := mask(g.Target)
			row := g.Matrix[min(i&target, 1)]
			want[i] = b.f.Add(b.f.Mul(row[0], values[i&^target]), b.f.Mul(row[1], values[i|target]))
		}
		got := b.must(b.Apply(t.Context(), b.fold(values), g))
		b.same(b.fold(want), got)
		if trial%100 == 0 {
			b.Collect()
		}
	}
}

func TestMatricesActAsTheirGates(t *testing.T) {
	b, ctx := newBench(t), t.Context()
	for trial := range 300 {
		bits := 1 + trial%5
		vector := b.fold(b.values(bits, b.small))
		product, want := b.must(b.Identity(bits)), vector
		for range 4 {
			g := b.gate(bits)
			want = b.must(b.Apply(ctx, want, g))
			g.Target *= 2
			for i := range g.Controls {
				g.Controls[i].Variable *= 2
			}
			product = b.must(b.MatMul(ctx, b.must(b.Apply(ctx, b.must(b.Identity(bits)), g)), product))
		}
		b.same(want, b.must(b.MatVec(ctx, product, vector)))
		b.same(product, b.must(b.Transpose(ctx, b.must(b.Transpose(ctx, product)))))
	}
}

func BenchmarkApply(t *testing.B) {
	const bits = 64
	b := newBench(t)
	o, l := b.f.Zero(), b.f.One()
	matrices := [][2][2]number{{{o, l}, {l, o}}, {{l, o}, {o, b.integer(-1)}}}
	gates := make([]core.Gate[number], 4096)
	for i := range gates {
		order := b.random.Perm(bits)
		gates[i] = core.Gate[number]{Matrix: matrices[i%2], Target: 2 * order[0], Controls: []core.Control{{Variable: 2 * order[1]}}}
	}
	d, step := b.must(b.Identity(bits)), 0
	t.ReportAllocs()
	for t.Loop() {
		// Four gates and then the same four backwards keep the matrix near the identity.
		next, err := b.Apply(t.Context(), d, gates[(step/8*4+min(step%8, 7-step%8))%len(gates)])
		if err != nil {
			t.Fatal(err)
		}
		d.Release()
		d = next
		step++
	}
}
