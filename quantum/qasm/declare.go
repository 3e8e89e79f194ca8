package qasm

import (
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
)

const (
	maxParameters    = 1 << 20
	maxParameterName = 1 << 8
)

func (r *reader) parseDeclaration() {
	switch r.token.text {
	case "include":
		r.parseInclude()
	case "gate", "opaque":
		r.parseDefinition()
	case "input":
		r.parseInput()
	case "output":
		if r.next(); r.token.text != "bit" {
			r.failHere("an `output` that is not a `bit` is not supported")
		}
		r.parseRegister()
	default:
		r.parseRegister()
	}
}

// parseRegister parses qreg q[n], creg c[n], qubit[n] q and bit[n] c.
func (r *reader) parseRegister() {
	keyword, line := r.token.text, r.lineAt(r.token.start)
	old := strings.HasSuffix(keyword, "reg")
	r.next()
	var size *expression
	if !old {
		r.sawVersion3()
		size = r.parseSize()
	}
	name, at := r.expectName("a name")
	if size == nil {
		size = r.parseSize()
	}
	s := &symbol{kind: qubitSymbol, view: scalar(0)}
	if size != nil {
		s.view = view{step: 1, length: r.size(size)}
	}
	r.declare(name, at, s)
	r.job.At = at
	if keyword[0] == 'q' {
		if r.out.Circuit.Physical {
			r.job.Fail("declared qubits cannot be mixed with physical qubits")
		}
		s.view.start = int64(r.out.Circuit.Qubits)
		r.out.Grow(s.view.start + s.view.length)
		r.out.Circuit.QubitRegisters = append(r.out.Circuit.QubitRegisters, r.register(s))
		r.expect(";")
		return
	}
	s.kind, s.view.start = bitSymbol, r.bits
	if r.bits += s.view.length; r.bits > circuit.MaxBits {
		r.job.Exceed("the number of classical bits", circuit.MaxBits)
	}
	r.out.Circuit.Registers = append(r.out.Circuit.Registers, r.register(s))
	if r.accept("=") {
		if r.token.text == "measure" {
			r.perform(step{statement: r.parseMeasure(&operand{at: at, symbol: s}), at: at, line: line})
			return
		}
		if r.holds(r.parseExpression()) {
			r.job.FailAt(at, "classical bits that do not start as zeros are not supported")
		}
	}
	r.expect(";")
}

func (r *reader) register(s *symbol) circuit.Register {
	return circuit.Register{Name: strings.Clone(s.name), Bits: int(s.view.length)}
}

// parseInput parses input float[64] a and input array[float[64], n] a.
func (r *reader) parseInput() {
	r.sawVersion3()
	r.next()
	isArray := r.accept("array")
	if isArray {
		r.expect("[")
	}
	if !r.accept("float") && !r.accept("angle") {
		r.failHere("an `input` of type " + r.found() + " is not supported")
	}
	r.parseSize()
	s := &symbol{view: scalar(0)}
	if isArray {
		r.expect(",")
		s.kind, s.view = arraySymbol, view{length: r.size(r.parseExpression())}
		if r.token.text == "," {
			r.failHere("an array of several dimensions is not supported")
		}
		r.expect("]")
	}
	name, at := r.expectName("a name")
	r.expect(";")
	r.declare(strings.Clone(name), at, s)
	names := &r.out.Circuit.Parameters
	r.job.At = at
	if int64(len(*names))+s.view.length > maxParameters {
		r.job.Exceed("the number of parameters", maxParameters)
	}
	if len(name) > maxParameterName {
		r.job.Exceed("the length of a parameter's name", maxParameterName)
	}
	r.job.Charge(s.view.length * int64(len(name)+48))
	if !isArray {
		s.value, *names = number.Parameter(s.name), append(*names, s.name)
		return
	}
	s.view.start = int64(len(*names))
	for i := range s.view.length {
		*names = append(*names, name+"["+strconv.FormatInt(i, 10)+"]")
	}
}

// element returns a parameter of an array: the same Value each time, so that caches find it.
func (r *reader) element(array *symbol, i int64) number.Value {
	if array.elements == nil {
		array.elements = make([]number.Value, array.view.length)
	}
	if array.elements[i] == (number.Value{}) {
		array.elements[i] = number.Parameter(r.out.Circuit.Parameters[array.view.start+i])
		r.job.Charge(array.elements[i].Bytes())
	}
	return array.elements[i]
}

// constant declares a number. Since nothing can be assigned to, any variable with a value is one.
type constant struct {
	symbol *symbol
	typ    numberType
	value  *expression
}

func (r *reader) parseConstant() statement {
	r.sawVersion3()
	r.accept("const")
	switch r.token.text {
	case "bit", "complex", "duration", "stretch", "array":
		r.failHere("a constant of type " + r.found() + " is not supported")
	}
	c := &constant{typ: r.parseType()}
	name, at := r.expectName("a name")
	if r.token.text == ";" {
		r.job.FailAt(at, "a classical variable without a constant value is not supported")
	}
	r.expect("=")
	c.value = r.parseExpression()
	r.expect(";")
	c.symbol = r.declare(name, at, &symbol{uses: c.value.uses | c.typ.uses()})
	return c
}

// parseType parses a type if there is one; early programs leave it out.
func (r *reader) parseType() numberType {
	t := numberType{at: r.here()}
	if isNumberType(r.token.text) {
		t.name = r.token.text
		r.next()
		t.size = r.parseSize()
	}
	return t
}

func (t numberType) uses() variables {
	if t.size == nil {
		return 0
	}
	return t.size.uses
}

func (c *constant) cost(r *reader) expand.Cost {
	c.run(r)
	return expand.Cost{}
}

func (c *constant) run(r *reader) {
	before := c.symbol.value.Bytes()
	r.truncated = 0
	if c.symbol.value = r.convert(r.evaluate(c.value), c.typ, false); !c.symbol.value.IsInteger() {
		c.symbol.truncated = r.truncated
	}
	r.job.Charge(c.symbol.value.Bytes() - before)
}

// alias is let a = q[0:3] ++ r.
type alias struct {
	symbol *symbol
	parts  []operand
}

func (r *reader) parseAlias() statement {
	r.sawVersion3()
	r.next()
	name, at := r.expectName("a name")
	r.expect("=")
	kind := qubitSymbol
	if s := r.symbols[r.token.text]; s != nil && s.kind == bitSymbol {
		kind = bitSymbol
	}
	a := &alias{parts: []operand{r.parseOperand(kind)}}
	for r.accept("++") {
		a.parts = append(a.parts, r.parseOperand(kind))
	}
	r.expect(";")
	a.symbol = r.declare(name, at, &symbol{kind: kind})
	return a
}

func (a *alias) cost(r *reader) expand.Cost {
	a.run(r)
	const longList, weight = 1 << 10, 64 // a long list takes memory as well as time
	length := len(a.symbol.view.list)
	return expand.Cost{Steps: float64(length + weight*max(0, length-longList))}
}

func (a *alias) run(r *reader) {
	before := len(a.symbol.view.list)
	a.symbol.view = r.concatenate(a.parts)
	r.job.Charge(4 * int64(len(a.symbol.view.list)-before))
}
