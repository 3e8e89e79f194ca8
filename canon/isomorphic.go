package canon

import (
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

// Isomorphic reports whether two mock-WCFLOBDDs differ only in the order in
// which they list their groupings. It is false if either is malformed, or lists
// a grouping that its head-grouping does not reach.
func Isomorphic[W any](f semifield.Field[W], a, b core.Structure[W]) bool {
	if validate(a) != nil || validate(b) != nil || len(a.Groupings) != len(b.Groupings) ||
		a.Variables != b.Variables || !f.Equal(a.Factor, b.Factor) || !slices.EqualFunc(a.Values, b.Values, f.Equal) {
		return false
	}
	image, taken := map[int]int{}, make([]bool, len(b.Groupings))
	var match func(i, j int) bool
	match = func(i, j int) bool {
		if known, ok := image[i]; ok || taken[j] {
			return ok && known == j
		}
		image[i], taken[j] = j, true
		g, h := a.Groupings[i], b.Groupings[j]
		if g.Level != h.Level || g.Exits != h.Exits {
			return false
		}
		if g.Level == 0 {
			return f.Equal(g.Left, h.Left) && f.Equal(g.Right, h.Right)
		}
		return slices.EqualFunc(connections(g), connections(h), func(c, d core.Connection) bool {
			return slices.Equal(c.Returns, d.Returns) && match(c.Grouping, d.Grouping)
		})
	}
	return match(headOf(a), headOf(b)) && len(image) == len(a.Groupings)
}
