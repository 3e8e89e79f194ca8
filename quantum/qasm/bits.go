package qasm

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
	"github.com/wcflobdd/wcfl/quantum/qasm/internal/logic"
)

// A circuit's bits hold only what was measured into them. What a program assigns
// to a bit is kept here instead, as a function of measurements, and stands in for
// the bit wherever it is read. That is sound as long as the bit is no output, which
// finishBits checks, and no measurement that the function needs is overwritten
// before a condition uses it, which conjunction checks.

// classical is what the reader knows of the classical bits.
type classical struct {
	logic *logic.Table
	bits  int64
	// outputs are the registers that were declared as such.
	outputs  []int
	assigned map[int32]assignedBit
	// outcomes are the variables of the functions.
	outcomes []outcome
	numbered map[outcome]int32
	// guards are the conditions on measured bits that hold where the program now is, outermost first.
	guards []guard
}

type assignedBit struct {
	value logic.Node
	at    source.Pos
	read  bool
}

// outcome is the content of a bit after that many measurements into it.
type outcome struct{ bit, measurements int32 }

// bitRegister declares bits, and perhaps gives them a value.
type bitRegister struct {
	effect
	symbol  *symbol
	size    *expression
	initial *bitAssignment
}

func (r *reader) parseBitRegister(output bool) statement {
	r.requireOutsideGate()
	r.noteAction()
	name, at, size := r.parseRegisterName()
	d := &bitRegister{symbol: &symbol{kind: bitSymbol}, size: size}
	if r.accept("=") {
		d.initial = r.parseBitSource(operand{at: at, symbol: d.symbol})
	}
	r.expect(";")
	r.declare(name, at, d.symbol)
	if r.effects++; output {
		r.outputs = append(r.outputs, len(r.out.Circuit.Registers))
	}
	return d
}

func (d *bitRegister) run(r *reader) {
	s, at := d.symbol, r.job.At
	s.view = r.registerView(r.bits, d.size)
	r.job.At = at
	switch f := r.frame; {
	case f != nil && f.routine.result == s && f.into != nil && f.into.length == s.view.length:
		// The bits that a subroutine returns are those that its caller assigns them to.
		s.view, f.shared = *f.into, true
		s.view.scalar = d.size == nil
		r.assignBits(s.view, boolean(false))
	case s.level > 0:
		r.addRegister(s.name+"."+strconv.Itoa(len(r.out.Circuit.Registers)), s.view.length)
	default:
		r.addRegister(strings.Clone(s.name), s.view.length)
	}
	if d.initial != nil {
		d.initial.run(r)
	}
}

func (r *reader) addRegister(name string, length int64) {
	if r.bits += length; r.bits > circuit.MaxBits {
		r.job.Exceed("the number of classical bits", circuit.MaxBits)
	}
	r.job.Charge(64)
	r.out.Circuit.Registers = append(r.out.Circuit.Registers, circuit.Register{Name: name, Bits: int(length)})
}

// bitAssignment stores a value, or else the measurement of some qubits, in bits of a register.
type bitAssignment struct {
	effect
	bits            operand
	operator, value *expression
	qubits          operand
}

func (r *reader) parseBitAssignment(bits operand) statement {
	r.assigningBits = true
	operator := r.parseAssignmentOperator()
	r.assigningBits = false
	if operator == nil && r.token.text == "measure" {
		return r.parseMeasure(&bits)
	}
	a := &bitAssignment{bits: bits, operator: operator, value: r.parseBitValue()}
	r.expect(";")
	r.effects++
	return a
}

// parseBitSource parses a measurement or a value.
func (r *reader) parseBitSource(bits operand) *bitAssignment {
	if r.accept("measure") {
		return &bitAssignment{bits: bits, qubits: r.parseOperand(qubitSymbol)}
	}
	return &bitAssignment{bits: bits, value: r.parseBitValue()}
}

func (r *reader) parseBitValue() *expression {
	r.assigningBits = true
	defer func() { r.assigningBits = false }()
	return r.parseExpression()
}

func (a *bitAssignment) run(r *reader) {
	at := r.job.At
	bits := r.resolve(&a.bits)
	r.job.At = at
	a.storeIn(r, bits)
}

func (a *bitAssignment) storeIn(r *reader, bits view) {
	at := r.job.At
	var v value
	switch {
	case a.value == nil:
		m := measurement{a.qubits, {at: at, symbol: &symbol{view: bits}}}
		r.perform(step{statement: &m, at: at, line: r.out.Line})
		return
	case a.operator != nil:
		v = r.combine(a.operator, r.readBits(bits, at), r.evaluate(a.value))
	case a.value.kind == callNode:
		r.invoke(a.value, &bits)
		return
	default:
		v = r.evaluate(a.value)
	}
	r.job.At = at
	r.assignBits(bits, v)
}

func (r *reader) assignBits(bits view, v value) {
	if v.typ.kind == bitsType && v.typ.size > 1 && int64(v.typ.size) != bits.length && r.version != 2 {
		r.job.Fail(source.Count(int(v.typ.size), "bit") + " cannot be assigned to " + source.Count(int(bits.length), "bit"))
	}
	word, guard := logic.Unsigned(), r.guard(0)
	if r.truth(v) != logic.False {
		r.checkBitCount(bits)
		word = r.word(r.convert(v, valueType{bitsType, int32(bits.length)}, false))
	}
	r.out.Expect(bitsCost(int(bits.length)))
	if r.assigned == nil {
		r.assigned = map[int32]assignedBit{}
	}
	for i := range bits.length {
		bit, f := bits.at(i), word.Bit(int(i))
		if guard != logic.True {
			f = r.logic.If(guard, f, r.content(bit))
		}
		if r.job.Poll(); f == r.measured(bit) {
			delete(r.assigned, bit)
			continue
		}
		if _, again := r.assigned[bit]; !again {
			r.job.Charge(48)
		}
		r.assigned[bit] = assignedBit{value: f, at: r.job.At}
	}
}

func (r *reader) checkBitCount(bits view) {
	if bits.length > maxWidth {
		r.job.Exceed("the number of bits in an expression", maxWidth)
	}
}

// measured returns what the circuit's own bit holds now.
func (r *reader) measured(bit int32) logic.Node {
	if r.out.Measurements(bit) == 0 {
		return logic.False
	}
	return r.variableOf(bit)
}

func (r *reader) variableOf(bit int32) logic.Node {
	o := outcome{bit, r.out.Measurements(bit)}
	k, ok := r.numbered[o]
	if !ok {
		if r.numbered == nil {
			r.numbered = map[outcome]int32{}
		}
		r.job.Charge(48)
		k = int32(len(r.outcomes))
		r.outcomes, r.numbered[o] = append(r.outcomes, o), k
	}
	return r.logic.Variable(k)
}

// content returns what the program's bit holds now.
func (r *reader) content(bit int32) logic.Node {
	if a, ok := r.assigned[bit]; ok {
		return a.value
	}
	return r.measured(bit)
}

// readBits returns the value of some bits, the first of which is the least significant.
//
// Until the program assigns to a bit, those that are still 0 count as unknown
// too, so that its conditions stay as they are written.
func (r *reader) readBits(bits view, at source.Pos) value {
	r.job.At = at
	r.checkBitCount(bits)
	r.out.Expect(bitsCost(int(bits.length)))
	read := r.content
	if r.assigned == nil {
		read = r.variableOf
	}
	word := logic.Map(int(bits.length), func(i int) logic.Node {
		bit := bits.at(int64(i))
		if a, ok := r.assigned[bit]; ok {
			a.read = true
			r.assigned[bit] = a
		}
		return read(bit)
	})
	return r.fromWord(word, valueType{bitsType, int32(bits.length)})
}

// measureInto measures a qubit, which ends any value that was assigned to the bit.
func (r *reader) measureInto(qubit, bit int32) {
	if len(r.assigned) > 0 {
		if _, ok := r.assigned[bit]; ok && len(r.guards) > 0 {
			r.job.Fail("a measurement under a condition, into a bit that was assigned to, is not supported")
		}
		delete(r.assigned, bit)
	}
	r.out.Measure(qubit, bit)
}

// finishBits takes the registers that end with assigned values out of the circuit:
// they were variables. One that measurements went into cannot be left out, and nor
// can one that is computed from measurements and never read, which must be a result.
func (r *reader) finishBits(c *circuit.Circuit) {
	if len(r.assigned) == 0 {
		return
	}
	tested := make([]bool, r.bits)
	for _, condition := range c.Conditions {
		for _, bit := range condition.Bits {
			tested[bit] = true
		}
	}
	r.job.Charge(5 * r.bits)
	renumbered := make([]int32, r.bits)
	var kept []circuit.Register
	var start, next int32
	for k, register := range c.Registers {
		end := start + int32(register.Bits)
		if !r.isVariable(k, register.Name, start, tested[start:end]) {
			kept = append(kept, register)
			for bit := start; bit < end; bit, next = bit+1, next+1 {
				renumbered[bit] = next
			}
		}
		start = end
	}
	c.Registers = kept
	renumberBits(c, renumbered)
}

// isVariable reports whether the kth register ends with an assigned value.
func (r *reader) isVariable(k int, name string, start int32, tested []bool) bool {
	r.job.Poll()
	var last assignedBit
	private := strings.HasPrefix(name, "tk_SCRATCH") || strings.Contains(name, ".") // pytket's, or a block's
	needed := slices.Contains(tested, true) || slices.Contains(r.outputs, k)
	for i := range int32(len(tested)) {
		a, ok := r.assigned[start+i]
		if ok && last.value <= logic.True {
			last = a
		}
		needed = needed || r.out.Measurements(start+i) > 0 || a.value > logic.True && !a.read && !private
	}
	switch {
	case last.at == 0:
		return false
	case needed:
		r.job.FailAt(last.at, "the register "+source.Quote(name)+" ends with an assigned value, but a circuit's results can only be measurements")
	case last.value > logic.True && !private:
		r.out.Warn(last.at, "the register "+source.Quote(name)+" is computed and not measured, so it is not among the circuit's results")
	}
	return true
}

func renumberBits(c *circuit.Circuit, renumbered []int32) {
	for i := range c.Gates {
		if g := &c.Gates[i]; g.Kind == circuit.Measure {
			g.Other = renumbered[g.Other]
		}
	}
	for i := range c.Conditions {
		bits := slices.Clone(c.Conditions[i].Bits) // an `if` shares them with its `else`
		for k, bit := range bits {
			bits[k] = renumbered[bit]
		}
		c.Conditions[i].Bits = bits
	}
}
