package props

import (
	"slices"

	"github.com/wcflobdd/wcfl/core"
)

const (
	// A large case costs as much as many small ones.
	largeEvery, scatteredEvery = 25, 2
)

// largeHarness is a harness for sizes that no dense oracle reaches. Its functions
// depend on a few active variables among many, and the oracle sees only those.
type largeHarness[W any] struct {
	*harness[W]
	c *choices
	layout
}

type largeCheck[W any] struct {
	name string
	run  func(x *largeHarness[W], f, g dense[W])
}

// largeChecks take time that follows the level, or little more.
func largeChecks[W any]() []largeCheck[W] {
	type h = *largeHarness[W]
	return []largeCheck[W]{
		{"pointwise operations", h.checkPointwise}, {"gates", h.checkGates}, {"matrices", h.checkMatrices},
		{"sparse vectors", h.checkSparse}, {"involutions", h.checkInvolutions}, {"logic", h.checkLogic},
		{"files", h.checkSave},
	}
}

// large is the suite for 2^10 to 2^20 variables.
func (k *kit[W]) large() suite[W] {
	return suite[W]{stream: 4, every: largeEvery, attempts: 200,
		draw: func(c *choices) *sample[W] {
			return &sample[W]{stress: stress{interrupted: c.flip()}, steps: c.steps(1), trees: k.trees(c, 2, 4)}
		},
		check: func(t *trial[W], s *sample[W]) {
			t.tally.Large++
			t.checkAtLevels(10, 20, "large ", largeChecks[W](), s)
		}}
}

// scattered is the suite for 2^4 to 2^7 variables. A head-grouping has one exit
// for its non-zero paths, so only here do groupings of level 3 and above have many.
func (k *kit[W]) scattered() suite[W] {
	type h = *largeHarness[W]
	checks := append(largeChecks[W](), []largeCheck[W]{
		{"Kronecker products", h.checkKronecker}, {"dense matrices", h.checkDenseMatrices}, {"permutations", h.checkPermute},
	}...)
	return suite[W]{stream: 5, every: scatteredEvery, attempts: 600,
		draw: func(c *choices) *sample[W] {
			return &sample[W]{stress: c.stress(), steps: c.steps(1), trees: k.trees(c, 2, min(6, k.options.Variables))}
		},
		check: func(t *trial[W], s *sample[W]) { t.checkAtLevels(4, 7, "scattered ", checks, s) }}
}

func (t *trial[W]) checkAtLevels(lowest, highest int, kind string, checks []largeCheck[W], s *sample[W]) {
	x := &largeHarness[W]{harness: t.newHarness(s.stress), c: s.steps[0].choices()}
	check := pick(x.c, checks)
	level := lowest + x.c.below(highest-lowest+1)
	if x.variables = 1 << level; x.c.flip() && level > lowest {
		x.variables -= x.c.below(x.variables / 2)
	}
	x.active = x.c.distinct(s.trees[0].Variables(), x.variables)
	slices.Sort(x.active)
	t.property = kind + check.name
	t.note("%d variables; f = %v and g = %v over the variables %v", x.variables, t.show(s.trees[0]...), t.show(s.trees[1]...), x.active)
	check.run(x, t.dense(s.trees[0]), t.dense(s.trees[1]))
}

func (x *largeHarness[W]) do(operation func() (core.Diagram[W], error)) core.Diagram[W] {
	return call(x.harness, operation)
}

// spread sums a term for each of the oracle's entries.
func (x *largeHarness[W]) spread(values dense[W], term func(index int) (core.Diagram[W], error)) core.Diagram[W] {
	sum := x.must(x.m.Constant(x.variables, x.field.Zero()))
	for _, index := range x.support(values) {
		sum = x.must(x.m.Add(x.ctx, sum, x.must(x.m.Scale(x.must(term(index)), values[index].value))))
	}
	return sum
}

// same requires two sides of an identity to be one diagram, and returns the left one's structure.
func (x *largeHarness[W]) same(identity string, left, right core.Diagram[W]) core.Structure[W] {
	x.note("%s", identity)
	s := x.structure(left)
	if x.tally.Diagrams++; !x.equal(left, right) {
		x.tally.Split++
		x.require(!x.strict, "the two sides are different diagrams")
	}
	return s
}

// matchesIn compares d with the oracle as a whole, and by its values.
func (x *largeHarness[W]) matchesIn(l layout, what string, d core.Diagram[W], want dense[W]) {
	s := x.same(what+" against the oracle", d, x.embed(l, want))
	x.requireLeaves(x.activeValues(l, s).tree(), want)
}

// matches also evaluates d where the idle variables are random.
func (x *largeHarness[W]) matches(what string, d core.Diagram[W], want dense[W]) {
	x.matchesIn(x.layout, what, d, want)
	random, assignment := x.c.source(), make([]bool, x.variables)
	for start := 0; start < len(assignment); start += 64 {
		for i, word := start, random.Uint64(); i < min(start+64, len(assignment)); i, word = i+1, word>>1 {
			assignment[i] = word&1 == 1
		}
	}
	index := random.IntN(len(want))
	x.requireNear("a spot evaluation", x.at(d, x.place(assignment, index)), want[index])
}

func (x *largeHarness[W]) at(d core.Diagram[W], assignment []bool) W {
	value, err := x.m.Evaluate(d, assignment)
	x.succeed(err)
	return value
}
