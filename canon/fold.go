package canon

import (
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

// Fold builds the canonical WCFLOBDD of a tree, greedily from left to right.
// The tree is padded to a power of two of variables, with leaves that are zero
// wherever a padding variable is 1.
func Fold[W any](f semifield.Field[W], t Tree[W]) (core.Structure[W], error) {
	if err := t.validate(); err != nil {
		return core.Structure[W]{}, err
	}
	level := levelFor(t.Variables())
	factor, root := weigh(f, t, padding(f, 1<<level-t.Variables()))
	x := folder[W]{field: f, table: newTable(f), plain: map[place[W]]int{}}
	head := x.fold(level, root, func(leaf *node[W]) int {
		if leaf == nil {
			return 0
		}
		return 1
	})
	terminals := [2]W{f.Zero(), f.One()}
	s := core.Structure[W]{Variables: t.Variables(), Factor: factor, Groupings: x.table.groupings}
	for _, class := range head.Returns {
		s.Values = append(s.Values, terminals[class])
	}
	return s, nil
}

type folder[W any] struct {
	field semifield.Field[W]
	table *table[W]
	// plain has the groupings of zero subtrees and of padding, which come up again and again.
	plain map[place[W]]int
}

type place[W any] struct {
	level int
	top   *node[W]
}

// fold is the construction "WDT to WCFLOBDD", on the 2^level variables from n
// down. classOf names the equivalence class of each of that proto-WDT's leaves.
// The result is a grouping, with its value tuple in Returns.
func (x *folder[W]) fold(level int, n *node[W], classOf func(*node[W]) int) (c core.Connection) {
	if grouping, known := x.plain[place[W]{level, n}]; known {
		return core.Connection{Grouping: grouping, Returns: plainClasses(level, n, classOf)}
	}
	if level == 0 {
		c = x.foldDecision(n, classOf)
	} else {
		c = x.foldHalves(level, n, classOf)
	}
	if n == nil || n.padding {
		x.plain[place[W]{level, n}] = c.Grouping
	}
	return c
}

// plainClasses is the value tuple of padding, of whose leaves only the first is not zero, or of a zero subtree.
func plainClasses[W any](level int, n *node[W], classOf func(*node[W]) int) []int {
	if n == nil {
		return []int{classOf(nil)}
	}
	for range 1 << level {
		n = n.children[0]
	}
	return []int{classOf(n), classOf(nil)}
}

func (x *folder[W]) foldHalves(level int, n *node[W], classOf func(*node[W]) int) core.Connection {
	// The upper half asks for the classes of its leaves from left to right, and
	// each is found by folding the lower half that hangs there.
	var representatives []core.Connection
	classes := map[string]int{}
	upper := x.fold(level-1, n, func(leaf *node[W]) int {
		lower := x.fold(level-1, leaf, classOf)
		class, isNew := number(classes, string(appendConnection(make([]byte, 0, 16), lower)))
		if isNew {
			representatives = append(representatives, lower)
		}
		return class
	})

	g := core.Grouping[W]{Level: level, A: upper}
	var values []int
	exits := map[int]int{}
	for _, b := range representatives {
		for k, class := range b.Returns {
			exit, isNew := number(exits, class)
			if b.Returns[k] = exit; isNew {
				values = append(values, class)
			}
		}
		g.B = append(g.B, b)
	}
	g.Exits = len(values)
	return core.Connection{Grouping: x.table.enter(g), Returns: values}
}

func (x *folder[W]) foldDecision(n *node[W], classOf func(*node[W]) int) core.Connection {
	g := core.Grouping[W]{Left: x.field.Zero(), Right: x.field.Zero()}
	var values []int
	if n == nil {
		values = []int{classOf(nil)}
	} else {
		g.Left, g.Right = n.weights[0], n.weights[1]
		values = slices.Compact([]int{classOf(n.children[0]), classOf(n.children[1])})
	}
	g.Exits = len(values)
	return core.Connection{Grouping: x.table.enter(g), Returns: values}
}
