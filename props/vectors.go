package props

import (
	"math/bits"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/boolean"
)

// These steps make diagrams of any number of variables.

func (x *machine[W]) checkConstant() {
	value := x.weight(x.c)
	x.note("Constant(%d, %v)", x.n, x.show(value))
	x.expect(tabulate(x.n, func(int) number[W] { return x.lift(value) }),
		func() (core.Diagram[W], error) { return x.m.Constant(x.n, value) })
}

func (x *machine[W]) checkProjection() {
	variable := x.c.below(x.n)
	x.note("Projection(%d, %d)", x.n, variable)
	x.expect(tabulate(x.n, func(i int) number[W] { return x.truth(i&mask(x.n, variable) != 0) }),
		func() (core.Diagram[W], error) { return x.m.Projection(x.n, variable) })
}

func (c *choices) literals(variables []int) []core.Control {
	return mapped(variables, func(variable int) core.Control { return core.Control{Variable: variable, Negative: c.flip()} })
}

func (x *machine[W]) checkMinterm() {
	literals := x.c.literals(x.c.some(x.n))
	x.note("Minterm(%d, %+v)", x.n, literals)
	x.expect(tabulate(x.n, func(i int) number[W] { return x.truth(holds(x.n, i, literals)) }),
		func() (core.Diagram[W], error) { return x.m.Minterm(x.ctx, x.n, literals) })
}

func (x *machine[W]) checkBasis() {
	index := x.c.below(1 << x.n)
	x.note("Basis(%0*b)", x.n, index)
	x.expect(tabulate(x.n, func(i int) number[W] { return x.truth(i == index) }),
		func() (core.Diagram[W], error) { return x.m.Basis(x.ctx, assignmentOf(x.n, index)) })
}

func (x *machine[W]) checkPop() {
	two := x.add(x.one(), x.one())
	x.note("Pop(%d)", x.n)
	x.expect(tabulate(x.n, func(i int) number[W] { return x.power(two, bits.OnesCount(uint(i))) }),
		func() (core.Diagram[W], error) { return x.m.Pop(x.n) })
}

func (x *machine[W]) checkScale() {
	a, factor := x.anyOperand(), x.weight(x.c)
	x.note("Scale(%v, %v)", a, x.show(factor))
	x.expect(x.scale(a.dense, factor), func() (core.Diagram[W], error) { return x.m.Scale(a.diagram, factor) })
}

func (x *machine[W]) checkAdd() {
	a := x.anyOperand()
	b := x.operand(a.variables())
	if x.c.below(4) == 3 && x.negator != nil {
		// Nearly all of a cancels, and what is left has the structure of b.
		b = x.temporary(b.pointwise(x.negated(a.dense), x.add))
	}
	x.note("Add(%v, %v)", a, b)
	x.expect(a.pointwise(b.dense, x.add), func() (core.Diagram[W], error) { return x.m.Add(x.ctx, a.diagram, b.diagram) })
}

func (x *machine[W]) checkSubtract() {
	a, b := x.relative()
	x.note("Subtract(%v, %v)", a, b)
	subtract := func() (core.Diagram[W], error) { return x.m.Subtract(x.ctx, a.diagram, b.diagram) }
	if x.negator == nil {
		unsupported(x, subtract)
		return
	}
	x.expect(a.pointwise(x.negated(b.dense), x.add), subtract)
}

func (x *machine[W]) checkMultiply() {
	a := x.anyOperand()
	b := x.operand(a.variables())
	x.note("Multiply(%v, %v)", a, b)
	x.expect(a.pointwise(b.dense, x.mul), func() (core.Diagram[W], error) { return x.m.Multiply(x.ctx, a.diagram, b.diagram) })
}

func (x *machine[W]) checkKronecker() {
	n := max(x.n, 2)
	first := 1 + x.c.below(n-1)
	a, b := x.operand(first), x.operand(n-first)
	if x.widened {
		a = x.temporary(x.padded(a.dense))
	}
	x.note("Kronecker(%v, %v)", a, b)
	x.expect(x.kronecker(a.dense, b.dense), func() (core.Diagram[W], error) { return x.m.Kronecker(x.ctx, a.diagram, b.diagram) })
}

// gate chooses a gate on that many variables, more often with few controls than with many.
func (k *kit[W]) gate(c *choices, variables int) core.Gate[W] {
	wires := c.distinct(1+min(c.below(variables), c.below(variables+2)), variables)
	return core.Gate[W]{Matrix: k.matrix(c), Target: wires[0], Controls: c.literals(wires[1:])}
}

func (x *machine[W]) checkApply() {
	a := x.anyOperand()
	gate := x.gate(x.c, a.variables())
	x.note("Apply(%v, %v on %d if %+v)", a, x.showMatrix(gate.Matrix), gate.Target, gate.Controls)
	x.expect(x.apply(a.dense, gate), func() (core.Diagram[W], error) { return x.m.Apply(x.ctx, a.diagram, gate) })
}

func (x *machine[W]) checkRestrict() {
	a := x.anyOperand()
	variable, value := x.c.below(a.variables()), x.c.flip()
	x.note("Restrict(%v, %d, %t)", a, variable, value)
	x.expect(a.restrict(variable, value), func() (core.Diagram[W], error) { return x.m.Restrict(x.ctx, a.diagram, variable, value) })
}

func (x *machine[W]) checkSumOver() {
	a := x.anyOperand()
	variables := x.c.some(a.variables())
	x.note("SumOver(%v, %v)", a, variables)
	x.expect(x.sumOver(a.dense, variables), func() (core.Diagram[W], error) { return x.m.SumOver(x.ctx, a.diagram, variables) })
}

func (x *machine[W]) checkMultiplySumOver() {
	a := x.anyOperand()
	b, variables := x.operand(a.variables()), x.c.some(a.variables())
	x.note("MultiplySumOver(%v, %v, %v)", a, b, variables)
	x.expect(x.sumOver(a.pointwise(b.dense, x.mul), variables),
		func() (core.Diagram[W], error) { return x.m.MultiplySumOver(x.ctx, a.diagram, b.diagram, variables) })
}

func (x *machine[W]) checkPermute() {
	a := x.anyOperand()
	to := x.c.distinct(a.variables(), a.variables())
	x.note("Permute(%v, %v)", a, to)
	x.expect(a.permute(to), func() (core.Diagram[W], error) { return x.m.Permute(x.ctx, a.diagram, to) })
}

func (x *machine[W]) checkConjugate() {
	a := x.anyOperand()
	x.note("Conjugate(%v)", a)
	conjugate := func() (core.Diagram[W], error) { return x.m.Conjugate(x.ctx, a.diagram) }
	if x.conjugator == nil {
		unsupported(x, conjugate)
		return
	}
	x.expect(mapped(a.dense, x.conj), conjugate)
}

// checkConvert uses two maps that respect products in every number system, and
// that make different weights equal: being non-zero, and squaring.
func (x *machine[W]) checkConvert() {
	a := x.anyOperand()
	x.note("Convert(%v, being non-zero)", a)
	booleans := core.New(boolean.New(), x.managerOptions()...)
	nonZero := func(w W) boolean.Value { return boolean.Value(!x.isZero(w)) }
	support, err := booleans.Structure(x.ctx, call(x.harness, func() (core.Diagram[boolean.Value], error) {
		return core.Convert(x.ctx, booleans, a.diagram, nonZero)
	}))
	x.succeed(err)
	folded, err := canon.Fold(booleans.Field(), mapped(a.tree(), nonZero))
	x.succeed(err)
	x.require(canon.Isomorphic(booleans.Field(), support, folded), "the Boolean diagram is not the fold of its values")

	x.note("Convert(%v, the constant one)", a)
	_, err = core.Convert(x.ctx, x.core, a.diagram, func(W) W { return x.field.One() })
	x.refuse(core.ErrArgument, err)

	x.note("Convert(%v, squaring)", a)
	x.expect(a.pointwise(a.dense, x.mul), func() (core.Diagram[W], error) {
		return core.Convert(x.ctx, x.core, a.diagram, func(w W) W { return x.field.Mul(w, w) })
	})
}
