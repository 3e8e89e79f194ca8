package qasm

import (
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

const (
	maxParameters    = 1 << 20
	maxParameterName = 1 << 8
)

// parseDeclaration parses what can only stand at the outermost level.
func (r *reader) parseDeclaration() statement {
	if r.level > 0 {
		r.failHere(r.found() + " must be outside all gates and blocks")
	}
	switch r.token.text {
	case "include":
		r.parseInclude()
	case "gate", "opaque":
		r.parseDefinition()
	case "def":
		r.parseSubroutine()
	case "input":
		r.parseInput()
	case "output":
		if r.next(); r.token.text != "bit" {
			r.failHere("an `output` that is not a `bit` is not supported")
		}
		return r.parseBitRegister(true)
	default:
		r.parseQubitRegister()
	}
	return nil
}

// parseRegisterName parses qreg q[n], creg c[n], qubit[n] q or bit[n] c. The size is nil for a single one.
func (r *reader) parseRegisterName() (name string, at source.Pos, size *expression) {
	old := strings.HasSuffix(r.token.text, "reg")
	if r.next(); !old {
		r.sawVersion3()
		size = r.parseSize()
	}
	if name, at = r.expectName("a name"); size == nil {
		size = r.parseSize()
	}
	return name, at, size
}

// registerView returns the wires of a new register.
func (r *reader) registerView(start int64, size *expression) view {
	if size == nil {
		return scalar(start)
	}
	return view{start: start, step: 1, length: r.size(size)}
}

func (r *reader) parseQubitRegister() {
	name, at, size := r.parseRegisterName()
	c := &r.out.Circuit
	s := r.declare(name, at, &symbol{kind: qubitSymbol, view: r.registerView(int64(c.Qubits), size)})
	if r.job.At = at; c.Physical {
		r.job.Fail("declared qubits cannot be mixed with physical qubits")
	}
	r.out.Grow(s.view.start + s.view.length)
	c.QubitRegisters = append(c.QubitRegisters, circuit.Register{Name: strings.Clone(name), Bits: int(s.view.length)})
	r.expect(";")
}

// parseInput parses input float[64] a and input array[float[64], n] a.
func (r *reader) parseInput() {
	r.sawVersion3()
	r.next()
	isArray := r.accept("array")
	if isArray {
		r.expect("[")
	}
	if r.token.text != "float" && r.token.text != "angle" {
		r.failHere("an `input` of type " + r.found() + " is not supported")
	}
	typ, s := r.resolveType(r.parseType()), &symbol{view: scalar(0)}
	if typ.kind == floatType {
		typ = valueType{}
	}
	if isArray {
		r.expect(",")
		s.kind, s.view = arraySymbol, view{length: r.size(r.parseExpression())}
		if r.token.text == "," {
			r.failHere("an `input` array of several dimensions is not supported")
		}
		r.expect("]")
	}
	name, at := r.expectName("a name")
	r.expect(";")
	r.declareParameters(name, at, s, typ)
}

// declareParameters declares a symbolic parameter, or an array of them as long as its view.
func (r *reader) declareParameters(name string, at source.Pos, s *symbol, typ valueType) *symbol {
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
	if s.kind != arraySymbol {
		s.value, *names = value{Value: number.Parameter(s.name), typ: typ}, append(*names, s.name)
		return s
	}
	first := len(*names)
	for i := range s.view.length {
		*names = append(*names, name+"["+strconv.FormatInt(i, 10)+"]")
	}
	s.dimensions, s.array = 1, &array{typ: typ, sizes: []int64{s.view.length}, parameters: (*names)[first:]}
	return s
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
