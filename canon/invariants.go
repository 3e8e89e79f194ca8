package canon

import (
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/core"
)

// Each method here checks one invariant, and returns what is wrong or "".

// aReturnsInOrder is invariant 1.
func (c *checker[W]) aReturnsInOrder(grouping int) string {
	g := c.s.Groupings[grouping]
	if g.Level == 0 {
		return ""
	}
	inOrder := len(g.A.Returns) == len(g.B)
	for exit, middle := range g.A.Returns {
		inOrder = inOrder && exit == middle
	}
	if !inOrder {
		return fmt.Sprintf("the A-connection's return tuple %v does not list the %d middle vertices in order", g.A.Returns, len(g.B))
	}
	return ""
}

// bReturnsExtendCompactly is invariants 2a and 2b.
func (c *checker[W]) bReturnsExtendCompactly(grouping int) string {
	g := c.s.Groupings[grouping]
	if g.Level == 0 {
		return ""
	}
	var lastCaller []int // by exit
	for middle, b := range g.B {
		for _, exit := range b.Returns {
			switch {
			case exit > len(lastCaller):
				return fmt.Sprintf("the return tuple %v reaches exit %d before exit %d is in use", b.Returns, exit, len(lastCaller))
			case exit == len(lastCaller):
				lastCaller = append(lastCaller, middle)
			case lastCaller[exit] == middle:
				return fmt.Sprintf("the return tuple %v is not one-to-one", b.Returns)
			}
			lastCaller[exit] = middle
		}
	}
	if len(lastCaller) < g.Exits {
		return fmt.Sprintf("nothing returns to exit %d", len(lastCaller))
	}
	return ""
}

// noSecondInstance is invariant 3. It sees the groupings in order, and all
// before the first duplicate are distinct, so equal callees have equal indices.
func (c *checker[W]) noSecondInstance(grouping int) string {
	if first := c.table.enter(c.s.Groupings[grouping]); first != grouping {
		return fmt.Sprintf("it is a second instance of grouping %d", first)
	}
	return ""
}

// bConnectionsDiffer is invariant 4.
func (c *checker[W]) bConnectionsDiffer(grouping int) string {
	g := c.s.Groupings[grouping]
	if g.Level == 0 {
		return ""
	}
	seen := map[string]int{}
	for middle, b := range g.B {
		if first, isNew := number(seen, string(appendConnection(nil, b))); !isNew {
			return fmt.Sprintf("middle vertices %d and %d have the same callee and return tuple", first, middle)
		}
	}
	return ""
}

// weightsAreNormal is invariant 5, with (0, 0) for the don't-care grouping of ConstantZero.
func (c *checker[W]) weightsAreNormal(grouping int) string {
	f, g := c.field, c.s.Groupings[grouping]
	if g.Level > 0 || f.Equal(g.Left, f.One()) ||
		isZero(f, g.Left) && (f.Equal(g.Right, f.One()) || isZero(f, g.Right) && g.Exits == 1) {
		return ""
	}
	return fmt.Sprintf("its weights are (%s, %s)", f.Format(g.Left), f.Format(g.Right))
}

// zeroPathsStayZero is invariant 6.
func (c *checker[W]) zeroPathsStayZero(grouping int) string {
	g := c.s.Groupings[grouping]
	if g.Level == 0 {
		return ""
	}
	for middle, b := range g.B {
		switch paths, allZero := c.reach[grouping].middles[middle], c.reach[b.Grouping].allZero; {
		case paths.zero && !allZero:
			return fmt.Sprintf("a path of weight zero goes on from middle vertex %d with other weights", middle)
		case paths.nonZero && allZero:
			return fmt.Sprintf("a path of non-zero weight goes on from middle vertex %d into ConstantZero", middle)
		}
	}
	return ""
}

// zeroPathsEndInZero is invariant 7.
func (c *checker[W]) zeroPathsEndInZero() string {
	for exit, value := range c.s.Values {
		switch paths, zero := c.reach[headOf(c.s)].exits[exit], isZero(c.field, value); {
		case paths.zero && !zero:
			return fmt.Sprintf("a path of weight zero ends in the value %s", c.field.Format(value))
		case paths.nonZero && zero:
			return "a path of non-zero weight ends in the value zero"
		}
	}
	return ""
}

// zeroHasFactorZero is invariant 8.
func (c *checker[W]) zeroHasFactorZero() string {
	allZero := !slices.ContainsFunc(c.s.Values, func(value W) bool { return !isZero(c.field, value) })
	switch zeroFactor := isZero(c.field, c.s.Factor); {
	case allZero && !zeroFactor:
		return fmt.Sprintf("all paths end in zero, and the factor weight is %s", c.field.Format(c.s.Factor))
	case zeroFactor && !allZero:
		return "the factor weight is zero, and not all paths end in zero"
	}
	return ""
}

// headHasTheLevel is what invariant 9 adds to the first six: the groupings are
// those of one proto-WCFLOBDD, at the right level and with its padding pinned to 0.
func (c *checker[W]) headHasTheLevel() string {
	if problem := wrongLevel(c.s); problem != "" {
		return problem
	}
	called := make([]bool, len(c.s.Groupings))
	for _, g := range c.s.Groupings {
		for _, call := range connections(g) {
			called[call.Grouping] = true
		}
	}
	if stray := slices.Index(called, false); stray != headOf(c.s) {
		return fmt.Sprintf("nothing calls grouping %d", stray)
	}
	if !c.pinned(headOf(c.s), c.s.Variables, map[[2]int]bool{}) {
		return "a padding variable has a 1-edge of non-zero weight"
	}
	return ""
}

func wrongLevel[W any](s core.Structure[W]) string {
	if have, want := s.Groupings[headOf(s)].Level, levelFor(s.Variables); have != want {
		return fmt.Sprintf("the head-grouping is at level %d, and %d variables need level %d", have, s.Variables, want)
	}
	return ""
}

// pinned reports whether a grouping's 1-edges weigh zero after its first free variables.
func (c *checker[W]) pinned(grouping, free int, visited map[[2]int]bool) bool {
	g := c.s.Groupings[grouping]
	if free == 1<<g.Level || visited[[2]int{grouping, free}] {
		return true
	}
	visited[[2]int{grouping, free}] = true
	if g.Level == 0 {
		return isZero(c.field, g.Right)
	}
	inA := min(free, 1<<(g.Level-1))
	return c.pinned(g.A.Grouping, inA, visited) &&
		!slices.ContainsFunc(g.B, func(b core.Connection) bool { return !c.pinned(b.Grouping, free-inA, visited) })
}

// valuesAreTerminals is invariant 10.
func (c *checker[W]) valuesAreTerminals() string {
	f, values := c.field, c.s.Values
	if len(values) > 2 || len(values) == 2 && f.Equal(values[0], values[1]) {
		return "two exits have the same value, or there are more than two"
	}
	for exit, value := range values {
		switch {
		case isZero(f, value):
		case !f.Equal(value, f.One()):
			return fmt.Sprintf("the terminal value %s is neither zero nor one", f.Format(value))
		case !c.reach[headOf(c.s)].exits[exit].nonZero:
			return fmt.Sprintf("all paths to exit %d weigh zero, and its value is one", exit)
		}
	}
	return ""
}
