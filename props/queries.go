package props

import (
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/core"
)

// These steps read values from a diagram.

func (x *machine[W]) checkEvaluate() {
	a := x.anyOperand()
	for range 4 {
		index := x.c.below(len(a.dense))
		x.note("Evaluate(%v, %0*b)", a, a.variables(), index)
		x.expectValue(a.dense[index], func() (W, error) { return x.m.Evaluate(a.diagram, assignmentOf(a.variables(), index)) })
	}
	x.note("Factor(%v)", a)
	x.expectValue(a.dense[slices.Min(append(x.support(a.dense), len(a.dense)-1))], a.diagram.Factor)
}

// support lists the indices of the non-zero entries.
func (a arithmetic[W]) support(d dense[W]) (indices []int) {
	for i, entry := range d {
		if !a.isZero(entry.value) {
			indices = append(indices, i)
		}
	}
	return indices
}

func (x *machine[W]) checkSum() {
	a := x.anyOperand()
	x.note("Sum(%v)", a)
	x.expectValue(x.sum(len(a.dense), func(i int) number[W] { return a.dense[i] }), func() (W, error) { return x.m.Sum(x.ctx, a.diagram) })
}

func (x *machine[W]) checkInnerProduct() {
	a := x.anyOperand()
	b := x.operand(a.variables())
	x.note("InnerProduct(%v, %v)", a, b)
	x.expectValue(x.sum(len(a.dense), func(i int) number[W] { return x.mul(x.conj(a.dense[i]), b.dense[i]) }),
		func() (W, error) { return x.m.InnerProduct(x.ctx, a.diagram, b.diagram) })
}

func (x *machine[W]) checkSquaredNorm() {
	a := x.anyOperand()
	x.note("SquaredNorm(%v)", a)
	norm := func() (W, error) { return x.m.SquaredNorm(x.ctx, a.diagram) }
	if x.magnitude == nil {
		unsupported(x, norm)
		return
	}
	x.expectValue(x.sum(len(a.dense), func(i int) number[W] { return x.absSquared(a.dense[i]) }), norm)
}

// path is a matched path of non-zero weight through a grouping.
type path[W any] struct {
	weight number[W]
	exit   int
}

// pathsOf lists every such path through each grouping.
func (a arithmetic[W]) pathsOf(s core.Structure[W]) [][]path[W] {
	paths := make([][]path[W], len(s.Groupings))
	for i, g := range s.Groupings {
		if g.Level == 0 {
			paths[i] = slices.DeleteFunc([]path[W]{{a.lift(g.Left), 0}, {a.lift(g.Right), g.Exits - 1}},
				func(p path[W]) bool { return a.isZero(p.weight.value) })
			continue
		}
		for _, first := range paths[g.A.Grouping] {
			b := g.B[g.A.Returns[first.exit]]
			for _, second := range paths[b.Grouping] {
				paths[i] = append(paths[i], path[W]{a.mul(first.weight, second.weight), b.Returns[second.exit]})
			}
		}
	}
	return paths
}

func (x *machine[W]) checkPathWeights() {
	a := x.anyOperand()
	x.note("PathWeights(%v)", a)
	got, s := call(x.harness, func() ([][]W, error) { return x.m.PathWeights(x.ctx, a.diagram) }), x.structure(a.diagram)
	x.require(len(got) == len(s.Groupings), "there are weights for %d of %d groupings", len(got), len(s.Groupings))
	for i, paths := range x.pathsOf(s) {
		terms := slices.Repeat([]dense[W]{{x.zero()}}, s.Groupings[i].Exits)
		x.require(len(got[i]) == len(terms), "grouping %d has weights for %d of %d exits", i, len(got[i]), len(terms))
		for _, p := range paths {
			terms[p.exit] = append(terms[p.exit], p.weight)
		}
		for exit, d := range terms {
			x.requireNear(fmt.Sprintf("the weight of exit %d of grouping %d", exit, i), got[i][exit], x.sum(len(d), func(k int) number[W] { return d[k] }))
		}
	}
}

func (x *machine[W]) checkMaxEntry() {
	a := x.anyOperand()
	x.note("MaxEntry(%v)", a)
	var assignment []bool
	maxEntry := func() (value W, err error) {
		assignment, value, err = x.m.MaxEntry(x.ctx, a.diagram)
		return value, err
	}
	if x.magnitude == nil {
		unsupported(x, maxEntry)
		return
	}
	value := call(x.harness, maxEntry)
	x.require(len(assignment) == a.variables(), "the assignment has %d variables", len(assignment))
	x.requireNear("the value", value, a.dense[indexOf(assignment)])
	for i, entry := range a.dense {
		x.require(x.magnitude.CompareAbs(entry.value, value) <= 0 || !x.exact() && entry.size-x.log2Abs(value) <= x.log2Slack(entry.size),
			"the result is %v, and entry %d is greater: %v", x.show(value), i, x.show(entry.value))
	}
}

func (x *machine[W]) checkEntries() {
	a := x.anyOperand()
	want := x.support(a.dense)
	limit := len(want) + 1
	if x.c.flip() {
		limit = 1 + x.c.below(limit)
	}
	x.note("Entries(%v), up to %d of them", a, limit)
	got := call(x.harness, func() (indices []int, err error) {
		err = x.m.Entries(x.ctx, a.diagram, func(assignment []bool, value W) bool {
			x.require(len(assignment) == a.variables() && len(indices) < limit, "it visits %v after %v", assignment, indices)
			indices = append(indices, indexOf(assignment))
			x.requireNear("an entry", value, a.dense[indexOf(assignment)])
			if x.tinyCaches {
				x.core.Collect()
			}
			return len(indices) < limit
		})
		return indices, err
	})
	want = want[:min(limit, len(want))]
	x.require(slices.Equal(got, want), "it visits the entries %v, and should visit %v", got, want)
}
