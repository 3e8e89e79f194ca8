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
			h := t.newHarness(s.stress)
			h.strict = h.strict || strict

			t.property = "built from its values"
			d := h.must(h.m.FromValues(t.ctx, tree))
			h.verify(d, want)
			h.distinguish(c, d, tree)
			for _, route := range []struct {
				name   string
				follow func() core.Diagram[W]
			}{
				{"folded and reduced", func() core.Diagram[W] { return h.must(h.m.Reduce(t.ctx, folded)) }},
				{"summed from minterms", func() core.Diagram[W] { return h.sumMinterms(c, tree) }},
				{"scaled and unscaled", func() core.Diagram[W] { return h.rescale(tree, factor) }},
			} {
				t.property = route.name
				other := route.follow()
				h.verify(other, want)
				t.require(!h.strict || h.equal(d, other), "one function has two diagrams: this one is not the one built from its values")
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
func (h *harness[W]) sumMinterms(c *choices, tree canon.Tree[W]) core.Diagram[W] {
	n := tree.Variables()
	var sum func(order []int, index int) core.Diagram[W]
	sum = func(order []int, index int) core.Diagram[W] {
		if len(order) == 0 {
			minterm := h.must(h.m.Basis(h.ctx, assignmentOf(n, index)))
			defer minterm.Release()
			return h.must(h.m.Scale(minterm, tree[index]))
		}
		low, high := sum(order[1:], index), sum(order[1:], index|mask(n, order[0]))
		defer low.Release()
		defer high.Release()
		return h.must(h.m.Add(h.ctx, low, high))
	}
	return sum(c.distinct(n, n), 0)
}

// rescale builds a multiple of the tree, and divides the diagram again.
func (h *harness[W]) rescale(tree canon.Tree[W], factor W) core.Diagram[W] {
	h.note("scaled by %v", h.show(factor))
	scaled := h.must(h.m.FromValues(h.ctx, h.scale(h.dense(tree), factor).tree()))
	return h.must(h.m.Scale(scaled, h.field.Inv(factor)))
}

// distinguish changes one leaf of d's tree, and requires another diagram.
func (h *harness[W]) distinguish(c *choices, d core.Diagram[W], tree canon.Tree[W]) {
	h.property = "different functions are different diagrams"
	index, leaf := c.below(len(tree)), h.weight(c)
	if h.deviation(leaf, h.lift(tree[index])) <= h.allowed {
		leaf = h.truth(h.isZero(leaf)).value
	}
	changed := slices.Clone(tree)
	changed[index] = leaf
	other := h.must(h.m.FromValues(h.ctx, changed))
	h.require(!h.equal(d, other) && !canon.Isomorphic(h.field, h.structure(d), h.structure(other)),
		"the diagram stays the same when leaf %d becomes %v", index, h.show(leaf))
}
