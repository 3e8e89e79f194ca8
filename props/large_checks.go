package props

import (
	"errors"
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

// These checks run on functions of a few variables among many.

func (x *largeHarness[W]) minterm(index int) (core.Diagram[W], error) {
	var literals []core.Control
	for i, set := range assignmentOf(len(x.active), index) {
		literals = append(literals, core.Control{Variable: x.active[i], Negative: !set})
	}
	return x.m.Minterm(x.ctx, x.variables, literals)
}

func (x *largeHarness[W]) checkPointwise(f, g dense[W]) {
	a, b := x.embed(x.layout, f), x.embed(x.layout, g)
	x.matches("f, summed from minterms,", x.spread(f, x.minterm), f)
	x.matches("f + g", x.do(func() (core.Diagram[W], error) { return x.m.Add(x.ctx, a, b) }), f.pointwise(g, x.add))
	x.matches("f·g", x.do(func() (core.Diagram[W], error) { return x.m.Multiply(x.ctx, a, b) }), f.pointwise(g, x.mul))
	i := x.c.below(len(x.active))
	x.matches("Restrict(f)", x.do(func() (core.Diagram[W], error) { return x.m.Restrict(x.ctx, a, x.active[i], true) }), f.restrict(i, true))
	x.matches("SumOver(f)", x.do(func() (core.Diagram[W], error) { return x.m.SumOver(x.ctx, a, x.active[i:i+1]) }), x.sumOver(f, []int{i}))
	bound := x.c.some(len(x.active))
	x.matches(fmt.Sprint("MultiplySumOver(f, g), over the active variables ", bound),
		x.do(func() (core.Diagram[W], error) { return x.m.MultiplySumOver(x.ctx, a, b, x.among(bound)) }), x.sumOver(f.pointwise(g, x.mul), bound))
}

func (x *largeHarness[W]) layer(i int, matrix [2][2]W) core.Diagram[W] {
	return x.must(x.m.Layer(x.ctx, x.variables, []core.Factor[W]{{Bit: x.active[i], Matrix: matrix}}))
}

func (x *largeHarness[W]) checkGates(f, _ dense[W]) {
	a, small := x.embed(x.layout, f), x.gate(x.c, len(x.active))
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
	x.matches("(A·B)·f", x.must(x.m.MatVec(x.ctx, ab, x.embed(x.layout, f))), x.apply(x.apply(f, q), p))
	x.same("(A·B)ᵀ = Bᵀ·Aᵀ", x.transposed(ab), x.times(x.transposed(b), x.transposed(a)))
	x.same("(A + B)·B = A·B + B·B", x.times(sum, b), x.must(x.m.Add(x.ctx, ab, x.times(b, b))))
}

func (x *largeHarness[W]) checkInvolutions(_, _ dense[W]) {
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

// checkKronecker takes two products whose first operands differ only in a variable that is pinned to 0.
func (x *largeHarness[W]) checkKronecker(f, g dense[W]) {
	left, right := x.split(1 + x.c.below(x.variables-1))
	f, g = f.resized(len(left.active)), g.resized(len(right.active))
	b := x.embed(right, g)
	check := func(what string, l layout, values dense[W]) {
		a := x.embed(l, values)
		x.matchesIn(l.then(right), what, x.do(func() (core.Diagram[W], error) { return x.m.Kronecker(x.ctx, a, b) }), x.kronecker(values, g))
	}
	x.note("f is cut to the first %d variables, and g to the others", left.variables)
	check("f⊗g", left, f)
	check("(f⊗[1, 0])⊗g", left.then(layout{variables: 1, active: []int{0}}), x.padded(f))
}

// checkDenseMatrices pins the idle index bits, so that a product is that of the oracle's matrices.
func (x *largeHarness[W]) checkDenseMatrices(f, g dense[W]) {
	bits := (len(x.active) + 1) / 2
	vectors := layout{x.variables, x.active[:bits], true}
	matrices := vectors.ofMatrix()
	f, g, v := f.resized(2*bits), g.resized(2*bits), g.resized(bits)
	x.note("F and G are f and g as matrices, and v is the start of g, over the index bits %v", vectors.active)
	a, b, vector := x.embed(matrices, f), x.embed(matrices, g), x.embed(vectors, v)
	x.matchesIn(matrices, "F·G", x.times(a, b), x.matMul(f, g))
	x.matchesIn(matrices, "Fᵀ", x.transposed(a), f.transpose())
	x.matchesIn(vectors, "F·v", x.do(func() (core.Diagram[W], error) { return x.m.MatVec(x.ctx, a, vector) }), x.matVec(f, v))
}

func (x *largeHarness[W]) checkPermute(f, _ dense[W]) {
	from, to := layout{x.variables, x.active, x.c.flip()}, x.c.source().Perm(x.variables)
	moved := mapped(x.active, func(variable int) int { return to[variable] })
	after := layout{x.variables, slices.Sorted(slices.Values(moved)), from.pinned}
	x.note("the active variables move to %v; the idle ones are pinned: %t", moved, from.pinned)
	a := x.embed(from, f)
	x.matchesIn(after, "Permute(f)", x.do(func() (core.Diagram[W], error) { return x.m.Permute(x.ctx, a, to) }),
		f.permute(mapped(moved, func(variable int) int { return slices.Index(after.active, variable) })))
}
