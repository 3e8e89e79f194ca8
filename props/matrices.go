package props

import (
	"math/big"
	"slices"

	"github.com/wcflobdd/wcfl/core"
)

// These steps make and use matrices.

func (a arithmetic[W]) identity2() [2][2]W {
	return [2][2]W{{a.field.One(), a.field.Zero()}, {a.field.Zero(), a.field.One()}}
}

// layer chooses factors for some of the index bits, and returns them with the oracle's matrix.
func (x *machine[W]) layer() ([]core.Factor[W], dense[W]) {
	all := slices.Repeat([][2][2]W{x.identity2()}, x.bits)
	factors := mapped(x.c.some(x.bits), func(bit int) core.Factor[W] {
		all[bit] = x.matrix(x.c)
		return core.Factor[W]{Bit: bit, Matrix: all[bit]}
	})
	return factors, x.product(all)
}

func (x *machine[W]) checkLayer() {
	factors, want := x.layer()
	x.note("Layer(%d, %v on the bits %v)", x.bits, mapped(factors, func(f core.Factor[W]) text { return x.showMatrix(f.Matrix) }),
		mapped(factors, func(f core.Factor[W]) int { return f.Bit }))
	x.expect(want, func() (core.Diagram[W], error) { return x.m.Layer(x.ctx, x.bits, factors) })
}

func (x *machine[W]) checkKroneckerPower() {
	matrix := x.matrix(x.c)
	x.note("KroneckerPower(%d, %v)", x.bits, x.showMatrix(matrix))
	x.expect(x.product(slices.Repeat([][2][2]W{matrix}, x.bits)),
		func() (core.Diagram[W], error) { return x.m.KroneckerPower(x.bits, matrix) })
}

// permutation is the matrix that sends each basis vector to its image.
func (a arithmetic[W]) permutation(bits int, image func(column int) int) dense[W] {
	return tabulateMatrix(bits, func(row, column int) number[W] { return a.truth(row == image(column)) })
}

func (x *machine[W]) checkIdentity() {
	x.note("Identity(%d)", x.bits)
	x.expect(x.permutation(x.bits, func(i int) int { return i }), func() (core.Diagram[W], error) { return x.m.Identity(x.bits) })
}

func (x *machine[W]) checkNot() {
	x.note("Not(%d)", x.bits)
	x.expect(x.permutation(x.bits, func(i int) int { return 1<<x.bits - 1 - i }), func() (core.Diagram[W], error) { return x.m.Not(x.bits) })
}

func (x *machine[W]) checkCNOT() {
	bits := max(x.bits, 2)
	wires := x.c.distinct(2, bits)
	x.note("CNOT(%d, %d, %d)", bits, wires[0], wires[1])
	x.expect(x.permutation(bits, func(i int) int {
		if i&mask(bits, wires[0]) == 0 {
			return i
		}
		return i ^ mask(bits, wires[1])
	}), func() (core.Diagram[W], error) { return x.m.CNOT(bits, wires[0], wires[1]) })
}

// hadamardParts returns -1 and √2^(bits mod 2), or false if the number system has no Hadamard matrix of that size.
func (a arithmetic[W]) hadamardParts(bits int) (minusOne W, odd number[W], ok bool) {
	if a.roots == nil || bits > 1 && a.isZero(a.add(a.one(), a.one()).value) {
		return minusOne, odd, false
	}
	if minusOne, ok = a.roots.RootOfUnity(big.NewRat(1, 2)); !ok || bits%2 == 0 {
		return minusOne, a.one(), ok
	}
	eighth, ok := a.roots.RootOfUnity(big.NewRat(1, 8))
	if !ok {
		return minusOne, odd, false
	}
	return minusOne, a.add(a.lift(eighth), a.lift(a.field.Inv(eighth))), true
}

func (x *machine[W]) checkHadamard() {
	x.note("Hadamard(%d)", x.bits)
	hadamard := func() (core.Diagram[W], error) { return x.m.Hadamard(x.bits) }
	minusOne, odd, ok := x.hadamardParts(x.bits)
	if !ok {
		unsupported(x, hadamard)
		return
	}
	l := x.field.One()
	norm := x.mul(odd, x.power(x.add(x.one(), x.one()), x.bits/2))
	x.expect(x.scale(x.product(slices.Repeat([][2][2]W{{{l, l}, {l, minusOne}}}, x.bits)), x.field.Inv(norm.value)), hadamard)
}

// matrixOperand is now and then mostly the identity, for which products take shortcuts.
func (x *machine[W]) matrixOperand() operand[W] {
	if x.c.below(5) == 4 {
		_, layer := x.layer()
		return x.temporary(layer)
	}
	return x.operand(2 * x.bits)
}

func (x *machine[W]) checkMatMul() {
	a, b := x.matrixOperand(), x.matrixOperand()
	x.note("MatMul(%v, %v)", a, b)
	x.expect(x.matMul(a.dense, b.dense), func() (core.Diagram[W], error) { return x.m.MatMul(x.ctx, a.diagram, b.diagram) })
}

func (x *machine[W]) checkMatVec() {
	a, v := x.matrixOperand(), x.operand(x.bits)
	x.note("MatVec(%v, %v)", a, v)
	x.expect(x.matVec(a.dense, v.dense), func() (core.Diagram[W], error) { return x.m.MatVec(x.ctx, a.diagram, v.diagram) })
}

func (x *machine[W]) checkTranspose() {
	a := x.matrixOperand()
	x.note("Transpose(%v)", a)
	x.expect(a.transpose(), func() (core.Diagram[W], error) { return x.m.Transpose(x.ctx, a.diagram) })
}

func (x *machine[W]) checkConjugateTranspose() {
	a := x.matrixOperand()
	x.note("ConjugateTranspose(%v)", a)
	adjoint := func() (core.Diagram[W], error) { return x.m.ConjugateTranspose(x.ctx, a.diagram) }
	if x.conjugator == nil {
		unsupported(x, adjoint)
		return
	}
	x.expect(mapped(a.transpose(), x.conj), adjoint)
}

func (x *machine[W]) checkTrace() {
	a := x.matrixOperand()
	x.note("Trace(%v)", a)
	x.expectValue(x.sum(1<<x.bits, func(i int) number[W] { return a.dense[cell(i, i)] }),
		func() (W, error) { return x.m.Trace(x.ctx, a.diagram) })
}
