package props

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
)

// checkReduce reduces a mock-WCFLOBDD that keeps the invariants only by chance.
func (x *machine[W]) checkReduce() {
	mock := x.mock(x.c, x.n)
	x.note("Reduce(%v)", x.showMock(mock))
	tree := x.unfold(mock)
	if x.exact() {
		x.require((canon.Check(x.field, mock) == nil) == canon.Isomorphic(x.field, mock, x.fold(tree)),
			"the invariant checker and the fold disagree on whether the mock is canonical")
	}
	x.expect(x.dense(tree), func() (core.Diagram[W], error) { return x.m.Reduce(x.ctx, mock) })
}

func (k *kit[W]) mock(c *choices, variables int) core.Structure[W] {
	s := core.Structure[W]{Variables: variables, Factor: k.rarelyZero(c)}
	top := bits.Len(uint(variables - 1))
	first, count := 0, 0 // the groupings one level down
	connect := func(vertices int) core.Connection {
		callee := first + c.below(count)
		returns := make([]int, s.Groupings[callee].Exits)
		for exit := range returns {
			returns[exit] = c.below(vertices)
		}
		return core.Connection{Grouping: callee, Returns: returns}
	}
	for level := 0; level <= top; level++ {
		width := 1
		if level < top {
			width += c.below(4)
		}
		for range width {
			g := core.Grouping[W]{Level: level}
			if level == 0 {
				g.Exits, g.Left, g.Right = 1+min(c.below(4), 1), k.rarelyZero(c), k.rarelyZero(c)
			} else {
				g.Exits, g.B = 1+c.below(4), make([]core.Connection, 1+c.below(4))
				g.A = connect(len(g.B))
				for middle := range g.B {
					g.B[middle] = connect(g.Exits)
				}
			}
			s.Groupings = append(s.Groupings, g)
		}
		first, count = len(s.Groupings)-width, width
	}
	for range s.Groupings[first].Exits {
		s.Values = append(s.Values, k.weight(c))
	}
	return s
}

// rarelyZero chooses a weight that many paths will share.
func (k *kit[W]) rarelyZero(c *choices) W {
	if c.below(3) == 1 {
		return k.weight(c)
	}
	return k.nonZero(c)
}

func (a arithmetic[W]) showMock(s core.Structure[W]) text {
	return func() string {
		var b strings.Builder
		fmt.Fprintf(&b, "%d variables, factor %v, values %v", s.Variables, a.show(s.Factor), a.show(s.Values...))
		for i, g := range s.Groupings {
			if fmt.Fprintf(&b, "; %d: %d exits, ", i, g.Exits); g.Level == 0 {
				fmt.Fprintf(&b, "weights %v", a.show(g.Left, g.Right))
			} else {
				fmt.Fprintf(&b, "A %v, B %v", g.A, g.B)
			}
		}
		return b.String()
	}
}
