package canon

import (
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/core"
)

// connections lists a grouping's A-connection and then its B-connections.
func connections[W any](g core.Grouping[W]) []core.Connection {
	if g.Level == 0 {
		return nil
	}
	return append([]core.Connection{g.A}, g.B...)
}

func headOf[W any](s core.Structure[W]) int { return len(s.Groupings) - 1 }

// validate checks the definition of a mock-WCFLOBDD, so that every matched path can be followed.
func validate[W any](s core.Structure[W]) error {
	bad := func(format string, arguments ...any) error {
		return fmt.Errorf("%w: not a mock-WCFLOBDD: %s", core.ErrArgument, fmt.Sprintf(format, arguments...))
	}
	if s.Variables < 1 || s.Variables > core.MaxVariables {
		return bad("%d variables", s.Variables)
	}
	if len(s.Groupings) == 0 {
		return bad("no groupings")
	}
	for i, g := range s.Groupings {
		if g.Level < 0 || g.Level > levelFor(core.MaxVariables) || g.Exits < 1 || g.Level == 0 && g.Exits > 2 {
			return bad("grouping %d has level %d and %d exits", i, g.Level, g.Exits)
		}
		vertices := len(g.B)
		for _, c := range connections(g) {
			switch {
			case c.Grouping < 0 || c.Grouping >= i || s.Groupings[c.Grouping].Level != g.Level-1:
				return bad("grouping %d must call an earlier one at level %d, and calls %d", i, g.Level-1, c.Grouping)
			case len(c.Returns) != s.Groupings[c.Grouping].Exits:
				return bad("grouping %d has the return tuple %v for %d exits", i, c.Returns, s.Groupings[c.Grouping].Exits)
			case slices.Min(c.Returns) < 0 || slices.Max(c.Returns) >= vertices:
				return bad("grouping %d has the return tuple %v for %d vertices", i, c.Returns, vertices)
			}
			vertices = g.Exits
		}
	}
	if exits := s.Groupings[headOf(s)].Exits; len(s.Values) != exits {
		return bad("the head-grouping has %d exits, and there are %d values", exits, len(s.Values))
	}
	return nil
}
