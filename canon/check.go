package canon

import (
	"errors"
	"fmt"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

// Violation says that a structure breaks one of the paper's invariants.
type Violation struct {
	// Invariant is the paper's number for it, from 1 to 10.
	Invariant int
	// Grouping is the index of the first grouping at fault.
	Grouping int
	Reason   string
}

func (v *Violation) Error() string {
	return fmt.Sprintf("invariant %d fails at grouping %d: %s", v.Invariant, v.Grouping, v.Reason)
}

// Check returns nil if s keeps all ten structural invariants. Otherwise it joins
// a [*Violation] for each one that s breaks, or wraps [core.ErrArgument] if s is
// not even a mock-WCFLOBDD. Its time follows the size of s, at any level.
//
// Invariants 6, 7 and 8 are taken in both directions: zero weights and zero
// values appear where the paper demands them, and nowhere else. Canonicity needs that.
func Check[W any](f semifield.Field[W], s core.Structure[W]) error {
	if err := validate(s); err != nil {
		return err
	}
	c := checker[W]{field: f, s: s, table: newTable(f), reach: reachOf(f, s)}
	invariants := [10]func(grouping int) (problem string){
		c.aReturnsInOrder, c.bReturnsExtendCompactly, c.noSecondInstance, c.bConnectionsDiffer,
		c.weightsAreNormal, c.zeroPathsStayZero,
		c.atHead(c.zeroPathsEndInZero), c.atHead(c.zeroHasFactorZero), c.atHead(c.headHasTheLevel), c.atHead(c.valuesAreTerminals),
	}
	var violations []error
	for i, invariant := range invariants {
		for grouping := range s.Groupings {
			if problem := invariant(grouping); problem != "" {
				violations = append(violations, &Violation{i + 1, grouping, problem})
				break
			}
		}
	}
	return errors.Join(violations...)
}

type checker[W any] struct {
	field semifield.Field[W]
	s     core.Structure[W]
	reach []reach
	table *table[W]
}

func (c *checker[W]) atHead(invariant func() string) func(int) string {
	return func(grouping int) string {
		if grouping != headOf(c.s) {
			return ""
		}
		return invariant()
	}
}

// arrivals says what kinds of matched path arrive at a vertex.
type arrivals struct{ zero, nonZero bool }

func (a *arrivals) add(b arrivals) {
	a.zero, a.nonZero = a.zero || b.zero, a.nonZero || b.nonZero
}

func (a arrivals) some() bool { return a.zero || a.nonZero }

// then continues paths. A semi-field has no zero divisors, so no weight is multiplied.
func (a arrivals) then(b arrivals) arrivals {
	return arrivals{zero: a.zero && b.some() || a.some() && b.zero, nonZero: a.nonZero && b.nonZero}
}

// reach describes the paths from one grouping's entry vertex.
type reach struct {
	middles, exits map[int]arrivals
	// allZero says that every level-0 edge under the grouping has weight zero.
	allZero bool
}

func reachOf[W any](f semifield.Field[W], s core.Structure[W]) []reach {
	all := make([]reach, len(s.Groupings))
	arrive := func(vertices map[int]arrivals, vertex int, paths arrivals) {
		paths.add(vertices[vertex])
		vertices[vertex] = paths
	}
	for i, g := range s.Groupings {
		r := reach{exits: map[int]arrivals{}}
		if g.Level == 0 {
			left, right := isZero(f, g.Left), isZero(f, g.Right)
			arrive(r.exits, 0, arrivals{left, !left})
			arrive(r.exits, g.Exits-1, arrivals{right, !right})
			r.allZero = left && right
		} else {
			r.middles, r.allZero = map[int]arrivals{}, all[g.A.Grouping].allZero
			for k, middle := range g.A.Returns {
				arrive(r.middles, middle, all[g.A.Grouping].exits[k])
			}
			for middle, b := range g.B {
				r.allZero = r.allZero && all[b.Grouping].allZero
				for k, exit := range b.Returns {
					arrive(r.exits, exit, r.middles[middle].then(all[b.Grouping].exits[k]))
				}
			}
		}
		all[i] = r
	}
	return all
}
