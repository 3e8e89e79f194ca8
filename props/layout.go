package props

import (
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/core"
)

// layout places the few active variables of an oracle's function among many idle ones.
type layout struct {
	variables int
	// active is in ascending order.
	active []int
	// pinned makes the function zero unless all idle variables are 0. Otherwise it ignores them.
	pinned bool
}

// place sets the active variables of an assignment.
func (l layout) place(assignment []bool, index int) []bool {
	for i, set := range assignmentOf(len(l.active), index) {
		assignment[l.active[i]] = set
	}
	return assignment
}

// among returns the places of some of the active variables.
func (l layout) among(variables []int) []int {
	return mapped(variables, func(i int) int { return l.active[i] })
}

// then is the layout of l's variables followed by next's.
func (l layout) then(next layout) layout {
	shifted := mapped(next.active, func(variable int) int { return l.variables + variable })
	return layout{l.variables + next.variables, slices.Concat(l.active, shifted), l.pinned}
}

// split undoes then.
func (l layout) split(at int) (first, second layout) {
	before, _ := slices.BinarySearch(l.active, at)
	return layout{at, l.active[:before], l.pinned},
		layout{l.variables - at, mapped(l.active[before:], func(variable int) int { return variable - at }), l.pinned}
}

// ofMatrix is the layout with a row bit and a column bit for each variable.
func (l layout) ofMatrix() layout {
	wide := layout{variables: 2 * l.variables, pinned: l.pinned}
	for _, bit := range l.active {
		wide.active = append(wide.active, 2*bit, 2*bit+1)
	}
	return wide
}

// embed builds a function from a mock that is a decision tree over the active variables.
func (h *harness[W]) embed(l layout, values dense[W]) core.Diagram[W] {
	mock := core.Structure[W]{Variables: l.variables, Factor: h.field.One(), Values: values.tree()}
	idle := map[int]int{} // by level
	var build func(level int, part layout) int
	call := func(level int, part layout, first int) core.Connection {
		c := core.Connection{Grouping: build(level, part)}
		for exit := range 1 << len(part.active) {
			c.Returns = append(c.Returns, first+exit)
		}
		return c
	}
	build = func(level int, part layout) int {
		if index, known := idle[level]; known && len(part.active) == 0 {
			return index
		}
		g := core.Grouping[W]{Level: level, Exits: 1 << len(part.active)}
		if level == 0 {
			g.Left, g.Right = h.field.One(), h.truth(g.Exits == 2 || !l.pinned).value
		} else {
			inA, inB := part.split(1 << (level - 1))
			g.A = call(level-1, inA, 0)
			b := call(level-1, inB, 0)
			for middle := range g.A.Returns {
				returns := mapped(b.Returns, func(exit int) int { return middle*len(b.Returns) + exit })
				g.B = append(g.B, core.Connection{Grouping: b.Grouping, Returns: returns})
			}
		}
		if mock.Groupings = append(mock.Groupings, g); len(part.active) == 0 {
			idle[level] = len(mock.Groupings) - 1
		}
		return len(mock.Groupings) - 1
	}
	build(bits.Len(uint(l.variables-1)), l)
	return h.must(h.m.Reduce(h.ctx, mock))
}

// activeValues follows the paths of s on which every idle variable is 0.
func (a arithmetic[W]) activeValues(l layout, s core.Structure[W]) dense[W] {
	idle := map[int][]path[W]{} // by grouping
	var paths func(index int, part layout) []path[W]
	paths = func(index int, part layout) (all []path[W]) {
		g := s.Groupings[index]
		if g.Level == 0 {
			return []path[W]{{a.lift(g.Left), 0}, {a.lift(g.Right), g.Exits - 1}}[:1+len(part.active)]
		}
		if known := idle[index]; known != nil && len(part.active) == 0 {
			return known
		}
		inA, inB := part.split(1 << (g.Level - 1))
		for _, first := range paths(g.A.Grouping, inA) {
			b := g.B[g.A.Returns[first.exit]]
			for _, second := range paths(b.Grouping, inB) {
				all = append(all, path[W]{a.mul(first.weight, second.weight), b.Returns[second.exit]})
			}
		}
		if len(part.active) == 0 {
			idle[index] = all
		}
		return all
	}
	return mapped(paths(len(s.Groupings)-1, l), func(p path[W]) number[W] {
		return a.mul(a.mul(a.lift(s.Factor), a.lift(s.Values[p.exit])), p.weight)
	})
}
