package canon

import (
	"fmt"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

// Unfold returns the decision tree of any mock-WCFLOBDD, canonical or not. It
// follows every matched path on which the padding variables are 0.
func Unfold[W any](f semifield.Field[W], s core.Structure[W]) (Tree[W], error) {
	if err := validate(s); err != nil {
		return nil, err
	}
	if s.Variables > MaxVariables {
		return nil, fmt.Errorf("%w: a tree has at most %d variables, not %d", core.ErrArgument, MaxVariables, s.Variables)
	}
	if problem := wrongLevel(s); problem != "" {
		return nil, fmt.Errorf("%w: %s", core.ErrArgument, problem)
	}
	x := unfolder[W]{f, s.Groupings, map[[2]int][]path[W]{}}
	ends := make([]W, len(s.Values))
	for exit, value := range s.Values {
		ends[exit] = f.Mul(s.Factor, value)
	}
	tree := make(Tree[W], 0, 1<<s.Variables)
	for _, p := range x.paths(headOf(s), s.Variables) {
		tree = append(tree, f.Mul(p.weight, ends[p.exit]))
	}
	return tree, nil
}

type path[W any] struct {
	weight W
	exit   int
}

type unfolder[W any] struct {
	field     semifield.Field[W]
	groupings []core.Grouping[W]
	known     map[[2]int][]path[W]
}

// paths lists the 2^free matched paths through a grouping that read 0 after its first free variables.
func (x *unfolder[W]) paths(grouping, free int) []path[W] {
	g := x.groupings[grouping]
	if g.Level == 0 {
		return []path[W]{{g.Left, 0}, {g.Right, g.Exits - 1}}[:1+free]
	}
	all, ok := x.known[[2]int{grouping, free}]
	if ok {
		return all
	}
	inA := min(free, 1<<(g.Level-1))
	for _, first := range x.paths(g.A.Grouping, inA) {
		b := g.B[g.A.Returns[first.exit]]
		for _, second := range x.paths(b.Grouping, free-inA) {
			all = append(all, path[W]{x.field.Mul(first.weight, second.weight), b.Returns[second.exit]})
		}
	}
	x.known[[2]int{grouping, free}] = all
	return all
}
