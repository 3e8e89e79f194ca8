package props

import (
	"errors"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

const (
	// A large case costs as much as many small ones.
	largeEvery                   = 25
	minLargeLevel, maxLargeLevel = 10, 20
	maxActive                    = 4
)

// largeHarness is a harness for sizes that no dense oracle reaches. Its functions depend
// on a few active variables, scattered among very many, and the oracle sees only those.
type largeHarness[W any] struct {
	*harness[W]
	c         *choices
	variables int
	active    []int
}

func (k *kit[W]) large() suite[W] {
	type g = *largeHarness[W]
	checks := []struct {
		name string
		run  func(g, dense[W], dense[W])
	}{
		{"large pointwise operations", g.checkPointwise}, {"large gates", g.checkGates},
		{"large matrices", g.checkMatrices}, {"large sparse vectors", g.checkSparse},
		{"large involutions", func(x g, _, _ dense[W]) { x.checkInvolutions() }},
	}
	return suite[W]{stream: 4, every: largeEvery,
		draw: func(c *choices) *sample[W] {
			return &sample[W]{stress: stress{interrupted: c.flip()}, steps: c.steps(1), trees: k.trees(c, 2, maxActive)}
		},
		check: func(t *trial[W], s *sample[W]) {
			x := &largeHarness[W]{harness: t.newHarness(s.stress), c: s.steps[0].choices()}
			check := pick(x.c, checks)
			level := minLargeLevel + x.c.below(maxLargeLevel-minLargeLevel+1)
			if x.variables = 1 << level; x.c.flip() && level > minLargeLevel {
				x.variables -= x.c.below(x.variables / 2)
			}
			x.active = x.c.distinct(s.trees[0].Variables(), x.variables)
			t.property = check.name
			t.tally.Large++
			t.note("%d variables; f = %v and g = %v over the variables %v", x.variables, t.show(s.trees[0]...), t.show(s.trees[1]...), x.active)
			check.run(x, t.dense(s.trees[0]), t.dense(s.trees[1]))
		}}
}

func (x *largeHarness[W]) do(operation func() (core.Diagram[W], error)) core.Diagram[W] {
	return call(x.harness, operation)
}

// place sets the active variables of an assignment.
func (x *largeHarness[W]) place(assignment []bool, index int) []bool {
	for i, set := range assignmentOf(len(x.active), index) {
		assignment[x.active[i]] = set
	}
	return assignment
}

// spread sums a term for each of the oracle's entries.
func (x *largeHarness[W]) spread(values dense[W], term func(index int) (core.Diagram[W], error)) core.Diagram[W] {
	sum := x.must(x.m.Constant(x.variables, x.field.Zero()))
	for _, index := range x.support(values) {
		sum = x.must(x.m.Add(x.ctx, sum, x.must(x.m.Scale(x.must(term(index)), values[index].value))))
	}
	return sum
}

// embed builds the function that ignores all but the active variables.
func (x *largeHarness[W]) embed(values dense[W]) core.Diagram[W] {
	return x.spread(values, func(index int) (core.Diagram[W], error) {
		var literals []core.Control
		for i, set := range assignmentOf(len(x.active), index) {
			literals = append(literals, core.Control{Variable: x.active[i], Negative: !set})
		}
		return x.m.Minterm(x.ctx, x.variables, literals)
	})
}

// same requires two sides of an identity to be one diagram.
func (x *largeHarness[W]) same(identity string, left, right core.Diagram[W]) {
	x.note("%s", identity)
	x.structure(left)
	if x.tally.Diagrams++; !x.equal(left, right) {
		x.tally.Split++
		x.require(!x.strict, "the two sides are different diagrams")
	}
}

// matches compares d with the oracle, at a random assignment and as a whole.
func (x *largeHarness[W]) matches(what string, d core.Diagram[W], want dense[W]) {
	x.same(what+" against the oracle", d, x.embed(want))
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

func (x *largeHarness[W]) checkPointwise(f, g dense[W]) {
	a, b := x.embed(f), x.embed(g)
	x.matches("f + g", x.do(func() (core.Diagram[W], error) { return x.m.Add(x.ctx, a, b) }), f.pointwise(g, x.add))
	x.matches("f·g", x.do(func() (core.Diagram[W], error) { return x.m.Multiply(x.ctx, a, b) }), f.pointwise(g, x.mul))
	i := x.c.below(len(x.active))
	x.matches("Restrict(f)", x.do(func() (core.Diagram[W], error) { return x.m.Restrict(x.ctx, a, x.active[i], true) }), f.restrict(i, true))
	x.matches("SumOver(f)", x.do(func() (core.Diagram[W], error) { return x.m.SumOver(x.ctx, a, x.active[i:i+1]) }), x.sumOver(f, []int{i}))
}

func (x *largeHarness[W]) layer(i int, matrix [2][2]W) core.Diagram[W] {
	return x.must(x.m.Layer(x.ctx, x.variables, []core.Factor[W]{{Bit: x.active[i], Matrix: matrix}}))
}

func (x *largeHarness[W]) checkGates(f, _ dense[W]) {
	a, small := x.embed(f), x.gate(x.c, len(x.active))
	x.note("the gate is %v on active variable %d if %+v", x.showMatrix(small.Matrix), small.Target, small.Controls)
	gate := core.Gate[W]{Matrix: small.Matrix, Target: x.active[small.Target], Controls: mapped(small.Controls, func(c core.Control) core.Control {
		return core.Control{Variable: x.active[c.Variable], Negative: c.Negative}
	})}
	x.matches("Apply(f)", x.do(func() (core.Diagram[W], error) { return x.m.Apply(x.ctx, a, gate) }), x.apply(f, small))

	small.Controls = nil
	layer := x.layer(small.Target, small.Matrix)
	x.matches("Layer·f", x.do(func() (core.Diagram[W], error) { return x.m.MatVec(x.ctx, layer, a) }), x.apply(f, small))
	if len(x.active) > 1 {
		o, l := x.field.Zero(), x.field.One()
		cnot := x.must(x.m.CNOT(x.variables, x.active[0], x.active[1]))
		x.matches("CNOT·f", x.do(func() (core.Diagram[W], error) { return x.m.MatVec(x.ctx, cnot, a) }),
			x.apply(f, core.Gate[W]{Matrix: [2][2]W{{o, l}, {l, o}}, Target: 1, Controls: []core.Control{{Variable: 0}}}))
	}
}

func (x *largeHarness[W]) times(a, b core.Diagram[W]) core.Diagram[W] {
	return x.do(func() (core.Diagram[W], error) { return x.m.MatMul(x.ctx, a, b) })
}

func (x *largeHarness[W]) transposed(a core.Diagram[W]) core.Diagram[W] {
	return x.do(func() (core.Diagram[W], error) { return x.m.Transpose(x.ctx, a) })
}

func (x *largeHarness[W]) checkMatrices(f, _ dense[W]) {
	p := core.Gate[W]{Matrix: x.matrix(x.c), Target: x.c.below(len(x.active))}
	q := core.Gate[W]{Matrix: x.matrix(x.c), Target: x.c.below(len(x.active))}
	x.note("A is %v on active variable %d, and B is %v on %d", x.showMatrix(p.Matrix), p.Target, x.showMatrix(q.Matrix), q.Target)
	a, b := x.layer(p.Target, p.Matrix), x.layer(q.Target, q.Matrix)
	ab, sum := x.times(a, b), x.must(x.m.Add(x.ctx, a, b))
	x.matches("(A·B)·f", x.must(x.m.MatVec(x.ctx, ab, x.embed(f))), x.apply(x.apply(f, q), p))
	x.same("(A·B)ᵀ = Bᵀ·Aᵀ", x.transposed(ab), x.times(x.transposed(b), x.transposed(a)))
	x.same("(A + B)·B = A·B + B·B", x.times(sum, b), x.must(x.m.Add(x.ctx, ab, x.times(b, b))))
}

func (x *largeHarness[W]) checkInvolutions() {
	n := x.variables
	identity, not := x.must(x.m.Identity(n)), x.must(x.m.Not(n))
	wires := x.c.distinct(2, n)
	cnot := x.must(x.m.CNOT(n, wires[0], wires[1]))
	x.same("X·X = I", x.times(not, not), identity)
	x.same("CNOT·CNOT = I", x.times(cnot, cnot), identity)
	if n&(n-1) == 0 {
		half := x.must(x.m.Not(n / 2))
		x.same("X⊗X = X", x.must(x.m.Kronecker(x.ctx, half, half)), not)
	}
	if _, _, ok := x.hadamardParts(n); !ok {
		return
	}
	// This identity alone needs a number of n bits, which a system may refuse.
	square, err := x.m.Hadamard(n)
	if h := square; err == nil {
		square, err = x.m.MatMul(x.ctx, h, h)
	}
	if _, tooLarge := errors.AsType[*semifield.LimitError](err); !tooLarge {
		x.same("H·H = I", x.must(square, err), identity)
	}
}

// checkSparse uses the function that is f where the other variables are 0, and zero elsewhere.
func (x *largeHarness[W]) checkSparse(f, _ dense[W]) {
	assignment := make([]bool, x.variables)
	a := x.spread(f, func(index int) (core.Diagram[W], error) { return x.m.Basis(x.ctx, x.place(assignment, index)) })
	x.requireNear("Sum", call(x.harness, func() (W, error) { return x.m.Sum(x.ctx, a) }), x.sum(len(f), func(i int) number[W] { return f[i] }))
	x.requireNear("InnerProduct", call(x.harness, func() (W, error) { return x.m.InnerProduct(x.ctx, a, a) }),
		x.sum(len(f), func(i int) number[W] { return x.mul(x.conj(f[i]), f[i]) }))
	all := x.place(assignment, len(f)-1)
	x.requireNear("Pop", x.at(x.must(x.m.Pop(x.variables)), all), x.power(x.add(x.one(), x.one()), len(x.active)))

	entryAt := func(what string, found []bool) number[W] {
		index := indexOf(mapped(x.active, func(variable int) bool { return found[variable] }))
		x.require(slices.Equal(found, x.place(assignment, index)) && !x.isZero(f[index].value), "%s gives an assignment of weight zero", what)
		return f[index]
	}
	if x.support(f) == nil {
		return
	}
	visits := 0
	x.succeed(x.m.Entries(x.ctx, a, func(found []bool, value W) bool {
		x.requireNear("the first of the Entries", value, entryAt("Entries", found))
		visits++
		return false
	}))
	x.require(visits == 1, "Entries made %d visits", visits)
	if x.magnitude != nil {
		found, value, err := x.m.MaxEntry(x.ctx, a)
		x.succeed(err)
		x.requireNear("MaxEntry", value, entryAt("MaxEntry", found))
	}
	if x.approximator != nil {
		sampler := call(x.harness, func() (*core.Sampler, error) { return x.m.Sampler(x.ctx, a, core.BySquaredMagnitude) })
		entryAt("Sampler", sampler.Sample(x.c.source(), nil))
	}
}
