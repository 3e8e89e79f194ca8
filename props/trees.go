package props

import (
	"slices"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/semifield"
)

// grower draws trees that have something to share. Uniformly random leaves
// would give every subtree a grouping of its own, and test little.
type grower[W any] struct {
	field   semifield.Field[W]
	c       *choices
	palette []W
	// patterned is the chance, in sixteenths, that a subtree follows a pattern.
	patterned int
	// grown holds earlier subtrees, by their number of variables.
	grown [MaxVariables + 1][]canon.Tree[W]
}

// trees draws trees of one height, which share subtrees with each other too.
func (k *kit[W]) trees(c *choices, count, maxVariables int) []canon.Tree[W] {
	variables := 1 + c.below(maxVariables)
	weights := min(pick(c, []int{len(k.palette), 1, 2, 4, len(k.palette)}), len(k.palette))
	g := grower[W]{field: k.watchedField(), c: c, palette: k.palette[:weights], patterned: pick(c, []int{2, 4, 7})}
	trees := make([]canon.Tree[W], count)
	for i := range trees {
		trees[i] = g.tree(variables)
	}
	return trees
}

func (g *grower[W]) tree(variables int) (t canon.Tree[W]) {
	switch {
	case variables == 0:
		return canon.Tree[W]{g.leaf()}
	case g.c.below(16) < g.patterned:
		t = g.pattern(variables)
	default:
		t = slices.Concat(g.tree(variables-1), g.tree(variables-1))
	}
	g.grown[variables] = append(g.grown[variables], t)
	return t
}

func (g *grower[W]) leaf() W {
	if g.c.below(6) == 1 {
		return g.field.Zero()
	}
	return pick(g.c, g.palette)
}

func (g *grower[W]) pattern(variables int) canon.Tree[W] {
	earlier := g.grown[variables]
	switch kind := g.c.below(12); {
	case kind == 0:
		return slices.Repeat(canon.Tree[W]{pick(g.c, g.palette)}, 1<<variables)
	case kind <= 2:
		t := slices.Repeat(canon.Tree[W]{g.field.Zero()}, 1<<variables)
		if kind == 2 {
			t[g.c.below(len(t))] = pick(g.c, g.palette)
		}
		return t
	case kind <= 4 && earlier != nil:
		return pick(g.c, earlier)
	case kind <= 6 && earlier != nil:
		return g.scaled(pick(g.c, earlier), pick(g.c, g.palette))
	case kind == 7 && earlier != nil:
		t := slices.Clone(pick(g.c, earlier))
		t[g.c.below(len(t))] = g.leaf()
		return t
	default:
		return g.blocks(variables, 1+kind%3)
	}
}

// blocks hangs multiples of a few kinds of lower tree under an upper one. With
// one kind that is a Kronecker product.
func (g *grower[W]) blocks(variables, kinds int) (t canon.Tree[W]) {
	below := g.c.below(variables)
	lower := make([]canon.Tree[W], kinds)
	for i := range lower {
		lower[i] = g.tree(below)
	}
	upper := slices.Concat(g.tree(variables-below-1), g.tree(variables-below-1))
	for _, w := range upper {
		t = append(t, g.scaled(pick(g.c, lower), w)...)
	}
	return t
}

func (g *grower[W]) scaled(t canon.Tree[W], factor W) canon.Tree[W] {
	return mapped(t, func(w W) W { return g.field.Mul(factor, w) })
}

func mapped[S ~[]E, E, T any](from S, f func(E) T) []T {
	to := make([]T, len(from))
	for i, e := range from {
		to[i] = f(e)
	}
	return to
}
