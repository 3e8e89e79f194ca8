package props

import (
	"slices"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
)

// canonicity is the suite for the paper's theorem: one function, one diagram.
func (k *kit[W]) canonicity(strict bool) suite[W] {
	return suite[W]{stream: 2, every: 1,
		draw: func(c *choices) *sample[W] {
			return &sample[W]{trees: k.trees(c, 1, k.options.Variables), steps: c.steps(1)}
		},
		check: func(t *trial[W], s *sample[W]) {
			tree, c := s.trees[0], s.steps[0].choices()
			t.note("tree = %v", t.show(tree...))
			// Choices whose count follows the tree come last, so that a smaller tree keeps the others.
			factor := t.nonZero(c)
			want, folded := t.roundTrip(tree)
			b := t.newBench(s.hardship)
			b.strict = b.strict || strict

			t.property = "built from its values"
			d := b.must(b.m.FromValues(t.ctx, tree))
			b.verify(d, want)
			b.distinguish(c, d, tree)
			for _, route := range []struct {
				name   string
				follow func() core.Diagram[W]
			}{
				{"folded and reduced", func() core.Diagram[W] { return b.must(b.m.Reduce(t.ctx, folded)) }},
				{"summed from minterms", func() core.Diagram[W] { return b.sumMinterms(c, tree) }},
				{"scaled and unscaled", func() core.Diagram[W] { return b.rescale(tree, factor) }},
			} {
				t.property = route.name
				other := route.follow()
				b.verify(other, want)
				t.require(!b.strict || b.equal(d, other), "one function has two diagrams: this one is not the one built from its values")
			}
		}}
}

// roundTrip checks package canon by itself.
func (t *trial[W]) roundTrip(tree canon.Tree[W]) (dense[W], core.Structure[W]) {
	t.property = "the fold keeps the invariants"
	want, folded := t.dense(tree), t.fold(tree)
	t.succeed(canon.Check(t.field, folded))
	t.property = "unfolding gives the tree back"
	t.requireLeaves(t.unfold(folded), want)
	return want, folded
}

// sumMinterms adds up a term for each leaf, splitting on the variables in any order.
func (b *bench[W]) sumMinterms(c *choices, tree canon.Tree[W]) core.Diagram[W] {
	n := tree.Variables()
	var sum func(order []int, index int) core.Diagram[W]
	sum = func(order []int, index int) core.Diagram[W] {
		if len(order) == 0 {
			minterm := b.must(b.m.Basis(b.ctx, assignmentOf(n, index)))
			defer minterm.Release()
			return b.must(b.m.Scale(minterm, tree[index]))
		}
		low, high := sum(order[1:], index), sum(order[1:], index|mask(n, order[0]))
		defer low.Release()
		defer high.Release()
		return b.must(b.m.Add(b.ctx, low, high))
	}
	return sum(c.distinct(n, n), 0)
}

// rescale builds a multiple of the tree, and divides the diagram again.
func (b *bench[W]) rescale(tree canon.Tree[W], factor W) core.Diagram[W] {
	b.note("scaled by %v", b.show(factor))
	scaled := b.must(b.m.FromValues(b.ctx, b.scale(b.dense(tree), factor).tree()))
	return b.must(b.m.Scale(scaled, b.field.Inv(factor)))
}

// distinguish changes one leaf of d's tree, and requires another diagram.
func (b *bench[W]) distinguish(c *choices, d core.Diagram[W], tree canon.Tree[W]) {
	b.property = "different functions are different diagrams"
	index, leaf := c.below(len(tree)), b.weight(c)
	if b.deviation(leaf, b.lift(tree[index])) <= b.allowed {
		leaf = b.truth(b.isZero(leaf)).value
	}
	changed := slices.Clone(tree)
	changed[index] = leaf
	other := b.must(b.m.FromValues(b.ctx, changed))
	b.require(!b.equal(d, other) && !canon.Isomorphic(b.field, b.structure(d), b.structure(other)),
		"the diagram stays the same when leaf %d becomes %v", index, b.show(leaf))
}
