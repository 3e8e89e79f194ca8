package draw

import (
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/core"
)

// check refuses a structure that is too large, or has an edge that leads nowhere.
// It asks for none of the invariants: a broken diagram is the one worth looking at.
func check[W any](s core.Structure[W]) error {
	if len(s.Groupings) == 0 || len(s.Values) != s.Groupings[len(s.Groupings)-1].Exits {
		return fmt.Errorf("%w: a diagram needs a head-grouping, and a terminal value for each of its exits", core.ErrArgument)
	}
	edges := 0
	for i, g := range s.Groupings {
		if g.Exits > MaxEdges {
			return fmt.Errorf("%w: a grouping has %d exits, over the limit of %d edges", ErrTooLarge, g.Exits, MaxEdges)
		}
		fits := func(c core.Connection, vertices int) bool {
			edges += 1 + len(c.Returns)
			return c.Grouping >= 0 && c.Grouping < i && len(c.Returns) == s.Groupings[c.Grouping].Exits &&
				!slices.ContainsFunc(c.Returns, func(v int) bool { return v < 0 || v >= vertices })
		}
		sound := g.Exits == 1 || g.Exits == 2
		if g.Level != 0 {
			sound = g.Exits > 0 && fits(g.A, len(g.B)) && !slices.ContainsFunc(g.B, func(b core.Connection) bool { return !fits(b, g.Exits) })
		}
		if !sound {
			return fmt.Errorf("%w: grouping %d has an edge that leads nowhere", core.ErrArgument, i)
		}
	}
	if edges > MaxEdges {
		return fmt.Errorf("%w: the diagram has %d connections and return edges, over the limit of %d", ErrTooLarge, edges, MaxEdges)
	}
	return nil
}
