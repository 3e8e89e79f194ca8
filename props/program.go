package props

import (
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/core"
)

const (
	registers = 3
	// maxSteps keeps repeated products from making the numbers huge.
	maxSteps = 6
)

// operand is a diagram, and what the oracle says it is.
type operand[W any] struct {
	name    string
	diagram core.Diagram[W]
	dense[W]
}

func (o operand[W]) String() string { return o.name }

// machine runs a program. Each step reads registers and may write one, so later
// operations meet the results, the caches and the garbage of earlier ones.
type machine[W any] struct {
	*harness[W]
	// c is the current step's choices.
	c *choices
	// n is the variables of the case's trees, and bits is the index bits of its matrices.
	n, bits   int
	registers [registers]operand[W]
	// temporaries are released after the step.
	temporaries []core.Diagram[W]
	// variant says that the step writes no register, and widened that its operands are padded.
	variant, widened bool
	// draws is how many samples a sampler is judged by.
	draws int
}

type operation[W any] struct {
	name string
	run  func(*machine[W])
}

// operations lists what a step can do. The hardest ones come up more often.
func operations[W any]() []operation[W] {
	type m = *machine[W]
	hard := []operation[W]{
		{"Add", m.checkAdd}, {"Apply", m.checkApply}, {"MatMul", m.checkMatMul}, {"MatVec", m.checkMatVec},
		{"Multiply", m.checkMultiply}, {"Reduce", m.checkReduce}, {"Kronecker", m.checkKronecker},
		{"MultiplySumOver", m.checkMultiplySumOver}, {"Permute", m.checkPermute},
	}
	return slices.Concat(hard, []operation[W]{
		{"Constant", m.checkConstant}, {"Projection", m.checkProjection}, {"Minterm", m.checkMinterm},
		{"Basis", m.checkBasis}, {"Pop", m.checkPop}, {"Scale", m.checkScale}, {"Restrict", m.checkRestrict},
		{"SumOver", m.checkSumOver}, {"Conjugate", m.checkConjugate}, {"Convert", m.checkConvert},
		{"Layer", m.checkLayer}, {"KroneckerPower", m.checkKroneckerPower}, {"Identity", m.checkIdentity},
		{"Not", m.checkNot}, {"Hadamard", m.checkHadamard}, {"CNOT", m.checkCNOT}, {"Transpose", m.checkTranspose},
		{"ConjugateTranspose", m.checkConjugateTranspose}, {"Trace", m.checkTrace},
		{"Evaluate", m.checkEvaluate}, {"InnerProduct", m.checkInnerProduct}, {"Sum", m.checkSum},
		{"SquaredNorm", m.checkSquaredNorm}, {"PathWeights", m.checkPathWeights}, {"Sampler", m.checkSampler},
		{"MaxEntry", m.checkMaxEntry}, {"Entries", m.checkEntries}, {"Size", m.checkSize}, {"WBDDNodes", m.checkWBDDNodes},
		{"Equal", m.checkEqual}, {"Proportional", m.checkProportional}, {"Release", m.checkRelease},
		{"Subtract", m.checkSubtract}, {"Complement", m.checkComplement}, {"IfThenElse", m.checkIfThenElse},
		{"Substitute", m.checkSubstitute}, {"Exists", m.checkExists}, {"ForAll", m.checkForAll},
		{"Count", m.checkCount}, {"Map", m.checkMap}, {"Save and Load", m.checkSave},
	}, mapped(connectives[W](), func(c connective[W]) operation[W] { return operation[W]{c.name, c.check} }), hard, hard[:4])
}

// programs is the suite for the operations, at sizes that the dense oracle reaches.
func (k *kit[W]) programs() suite[W] {
	all := operations[W]()
	return suite[W]{stream: 3, every: 1,
		draw: func(c *choices) *sample[W] {
			s := &sample[W]{stress: c.stress(), steps: c.steps(1 + max(c.below(maxSteps), c.below(maxSteps)))}
			s.trees = k.trees(c, registers, k.options.Variables)
			return s
		},
		check: func(t *trial[W], s *sample[W]) {
			x := t.newMachine(s)
			held := x.core.Stats().Diagrams
			for _, step := range s.steps {
				x.runVariant(all, step)
				x.run(all, step)
			}
			x.finish(held)
		}}
}

func (t *trial[W]) newMachine(s *sample[W]) *machine[W] {
	n := s.trees[0].Variables()
	x := &machine[W]{harness: t.newHarness(s.stress), n: n, bits: max(1, n/2), draws: fewDraws}
	for i, tree := range s.trees {
		x.registers[i] = operand[W]{name: fmt.Sprint("r", i), dense: t.dense(tree)}
	}
	return x
}

func (x *machine[W]) run(operations []operation[W], s step) {
	x.c = s.choices()
	op := pick(x.c, operations)
	x.property = op.name
	op.run(x)
	for _, d := range x.temporaries {
		d.Release()
	}
	x.temporaries = nil
}

// runVariant now and then runs a step with one thing changed, and drops its result.
// A cache whose key leaves that thing out then hands the step itself a wrong answer.
func (x *machine[W]) runVariant(operations []operation[W], s step) {
	kind := s[tapeLength-1] % 4
	if kind < 2 || x.tinyCaches || x.collecting {
		return
	}
	if x.variant, x.widened = true, kind == 2; !x.widened {
		s[1+s[tapeLength-2]%6]++
	}
	x.run(operations, s)
	x.variant, x.widened = false, false
}

// finish requires that no step harmed an earlier result, or kept a diagram for itself.
func (x *machine[W]) finish(held int) {
	x.property = "results stay as they are"
	for _, r := range x.registers {
		if r.diagram.Variables() > 0 {
			x.requireLeaves(x.unfold(x.structure(r.diagram)), r.dense)
			r.diagram.Release()
		}
	}
	x.require(x.core.Stats().Diagrams == held, "%d diagrams were never released", x.core.Stats().Diagrams-held)
}

// load gives an operand its diagram.
func (x *machine[W]) load(o operand[W]) operand[W] {
	property := x.property
	x.property = "FromValues"
	x.note("%v = FromValues(%v)", o, x.show(o.tree()...))
	o.diagram = call(x.harness, func() (core.Diagram[W], error) { return x.m.FromValues(x.ctx, o.tree()) })
	o.dense = x.verify(o.diagram, o.dense)
	x.property = property
	return o
}

// operand chooses a register. If that has another size, its values are cut off or repeated.
func (x *machine[W]) operand(variables int) operand[W] {
	r := &x.registers[x.c.below(registers)]
	if x.widened && r.variables()+1 == variables {
		return x.temporary(x.padded(r.dense))
	}
	if r.variables() != variables {
		return x.temporary(r.resized(variables))
	}
	if r.diagram.Variables() == 0 {
		*r = x.load(*r)
	}
	return *r
}

// anyOperand chooses a vector or a matrix, so that both kinds of result are used again.
func (x *machine[W]) anyOperand() operand[W] {
	variables := pick(x.c, []int{x.n, x.n, x.n, 2 * x.bits})
	if x.widened {
		variables++
	}
	return x.operand(variables)
}

func (x *machine[W]) temporary(values dense[W]) operand[W] {
	o := x.load(operand[W]{name: fmt.Sprint("t", len(x.temporaries)), dense: values})
	x.temporaries = append(x.temporaries, o.diagram)
	return o
}

// expect runs the operation that was just described, checks its result and stores it in a register.
func (x *machine[W]) expect(want dense[W], operation func() (core.Diagram[W], error)) {
	r := &x.registers[x.c.below(registers)]
	if x.variant {
		r = &operand[W]{name: "_"}
		defer func() { r.diagram.Release() }()
	}
	name, described := r.name, x.notes[len(x.notes)-1]
	x.notes[len(x.notes)-1] = func() string { return name + " = " + described() }
	d := call(x.harness, operation)
	got := x.verify(d, want)
	r.diagram.Release()
	r.diagram, r.dense = d, got
}

// expectValue is expect for an operation that returns a number.
func (x *machine[W]) expectValue(want number[W], operation func() (W, error)) {
	x.requireNear("the result", call(x.harness, operation), want)
}

// unsupported requires an operation to say that the number system lacks something.
func unsupported[W, T any](x *machine[W], operation func() (T, error)) {
	_, err := tryCall(x.harness, operation)
	x.refuse(core.ErrUnsupported, err)
}
