package qasm

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// subroutine is a `def`. Its body is run anew at each call. None is recursive, so its symbols hold their own values.
type subroutine struct {
	name    string
	formals []formal
	returns *typeName
	body    []step
	// result is the register of bits that it declares and returns, if there is one.
	result *symbol
	// acts says that it does more than return a value.
	acts  bool
	depth int
}

type formal struct {
	symbol *symbol
	// typ has the type of a number or of an array's elements, or only the size of a register of qubits.
	typ typeName
	// sizes are those of an array, unless it has only a number of dimensions.
	sizes []*expression
}

// invocation is a call of a subroutine.
type invocation struct {
	routine *subroutine
	actuals []actual
}

// actual is an argument: one of these, or none for a duration.
type actual struct {
	at     source.Pos
	number *expression
	qubits *operand
	array  *symbol
}

// frame is a call that is running.
type frame struct {
	routine *subroutine
	// into are the bits that the caller stores the result in, if it does, and shared says that routine.result is those bits.
	into   *view
	shared bool
	result value
}

func (r *reader) parseSubroutine() {
	r.sawVersion3()
	r.next()
	name, at := r.expectName("a subroutine's name")
	if r.subroutines[name] != nil || r.gates[name] != nil || !isUsable(name) {
		r.job.FailAt(at, source.Quote(name)+" is already defined")
	}
	s := &subroutine{name: name}
	r.routine = s
	r.scoped(func() {
		r.expect("(")
		r.parseList(")", func() { s.formals = append(s.formals, r.parseFormal()) })
		if r.expect(")"); r.accept("->") {
			s.returns = new(r.expectType())
		}
		if r.token.text != "{" {
			r.unexpected("`{`")
		}
		s.body = r.parseBody()
	})
	if r.job.At = at; s.depth > expand.MaxDepth {
		r.job.Exceed("the depth of subroutines", expand.MaxDepth)
	}
	if r.subroutines == nil {
		r.subroutines = map[string]*subroutine{}
	}
	r.subroutines[name], r.routine = s, nil
}

func (r *reader) parseFormal() formal {
	f := formal{symbol: r.newVariable(false), typ: typeName{at: r.here()}}
	switch word := r.token.text; word {
	case "qubit", "qreg", "creg":
		var name string
		if name, f.typ.at, f.typ.size = r.parseRegisterName(); word == "creg" {
			f.typ.kind = bitsType
		} else {
			f.symbol = &symbol{kind: qubitSymbol}
		}
		r.declare(name, f.typ.at, f.symbol)
		return f
	case "duration", "stretch":
		f.symbol = &symbol{kind: durationSymbol}
		r.next()
	case "readonly", "const", "mutable":
		r.next()
		if f.symbol.assignable = word == "mutable"; f.symbol.assignable {
			r.noteAction()
		}
		r.parseArrayFormal(&f)
	default:
		f.typ = r.expectType()
	}
	name, at := r.expectName("a parameter's name")
	r.declare(name, at, f.symbol)
	return f
}

// parseArrayFormal parses array[int, 2, 3] or array[int, #dim = 2].
func (r *reader) parseArrayFormal(f *formal) {
	r.expect("array")
	r.expect("[")
	f.symbol.kind, f.typ = arraySymbol, r.expectType()
	if r.expect(","); r.accept("#") {
		r.expect("dim")
		r.expect("=")
		f.symbol.dimensions, _ = strconv.Atoi(r.token.text)
		r.next()
	} else {
		r.parseList("]", func() { f.sizes = append(f.sizes, r.parseExpression()) })
		f.symbol.dimensions = len(f.sizes)
	}
	if f.symbol.dimensions < 1 || f.symbol.dimensions > maxDimensions {
		r.job.FailAt(f.typ.at, "an array has from 1 to 7 dimensions")
	}
	r.expect("]")
}

// noteAction notes that the subroutine being parsed, if any, does more than return a value.
func (r *reader) noteAction() {
	if r.routine != nil {
		r.routine.acts = true
	}
}

// isInvoked reports whether the token is a subroutine at the start of a call.
func (r *reader) isInvoked() bool {
	name := r.token.text
	return (r.subroutines[name] != nil || r.routine != nil && r.routine.name == name && r.gates[name] == nil) && r.isCalled()
}

// parseInvocation parses the arguments of the subroutine that e names.
func (r *reader) parseInvocation(e *expression) *expression {
	s := r.subroutines[e.text]
	e.kind, e.call, e.acts = callNode, &invocation{routine: s}, s.acts
	switch {
	case r.defining != nil && s.acts:
		r.job.FailAt(e.at, "a gate cannot call a subroutine that uses qubits")
	case r.defining == nil:
		r.effects++
	}
	if s.acts {
		r.actions++
		r.noteAction()
	}
	if r.routine != nil {
		r.routine.depth = max(r.routine.depth, s.depth+1+r.nesting)
	}
	r.expect("(")
	r.parseList(")", func() { e.call.actuals = append(e.call.actuals, r.parseActual(e)) })
	r.expect(")")
	r.checkArguments(s.name, e.at, len(s.formals), len(e.call.actuals))
	return r.joined(e)
}

// parseActual parses the next argument of a call.
func (r *reader) parseActual(e *expression) actual {
	a, formals := actual{at: r.here()}, e.call.routine.formals[min(len(e.call.actuals), len(e.call.routine.formals)):]
	if len(formals) == 0 { // there are too many, and they are only counted
		r.skipTo("),")
		return a
	}
	switch wanted := formals[0].symbol; wanted.kind {
	case qubitSymbol:
		a.qubits = new(r.parseOperand(qubitSymbol))
	case arraySymbol:
		if a.array = r.expectArray(); wanted.assignable {
			r.checkAssignable(a.array, a.at)
		}
		e.uses |= a.array.uses
	case durationSymbol:
		r.skipTo("),")
	default:
		a.number = r.parseExpression()
		e.uses, e.acts, e.height = e.uses|a.number.uses, e.acts || a.number.acts, max(e.height, a.number.height+1)
	}
	return a
}

// invoke runs a call. If it is given bits, it stores the result in them.
func (r *reader) invoke(e *expression, into *view) value {
	s, truncated := e.call.routine, r.truncated
	// An argument may call the same subroutine, so all are evaluated before any is bound.
	given := make([]symbol, len(s.formals))
	for i, a := range e.call.actuals {
		switch {
		case a.qubits != nil:
			given[i].view = r.resolve(a.qubits)
		case a.number != nil:
			r.truncated = 0
			given[i].value = r.evaluate(a.number)
			given[i].truncated = r.truncated
		}
	}
	for i, a := range e.call.actuals {
		r.bindFormal(s.formals[i], a, &given[i])
	}
	outer, f := r.frame, &frame{routine: s, into: into, result: unset()}
	r.frame, r.job.At, r.truncated = f, e.at, 0
	r.runBody(s.body, true)
	if r.job.At = e.at; r.jump == returnJump {
		r.jump = noJump
	} else if into != nil || s.returns != nil {
		r.job.Fail(source.Quote(s.name) + " ends without returning a value")
	}
	if r.frame = outer; truncated != 0 || f.result.IsInteger() {
		r.truncated = truncated
	}
	return f.result
}

func (r *reader) bindFormal(f formal, a actual, given *symbol) {
	s := f.symbol
	switch s.kind {
	case qubitSymbol:
		wanted := r.registerView(0, f.typ.size)
		if given.view.length != wanted.length {
			r.job.FailAt(a.at, fmt.Sprintf("%s is %s, not %d", source.Quote(s.name), source.Count(int(wanted.length), "qubit"), given.view.length))
		}
		if s.view = given.view; wanted.scalar {
			s.view = scalar(int64(given.view.at(0)))
		} else {
			s.view.scalar = false
		}
	case arraySymbol:
		s.array, s.typ = a.array.array, a.array.array.typ
		sizes := make([]int64, len(f.sizes))
		for i, e := range f.sizes {
			sizes[i] = r.size(e)
		}
		wanted := r.resolveType(f.typ)
		sameType := wanted == s.typ || wanted.kind == floatType && s.array.parameters != nil && s.typ == valueType{}
		if !sameType || s.dimensions != len(s.array.sizes) || f.sizes != nil && !slices.Equal(sizes, s.array.sizes) {
			r.job.FailAt(a.at, "this array does not have the type and the sizes of "+source.Quote(s.name))
		}
	case numberSymbol:
		s.typ, s.guards = r.resolveType(f.typ), len(r.guards)
		r.job.At, r.truncated = a.at, given.truncated
		r.store(s, &s.value, r.convert(given.value, s.typ, false))
	default:
	}
}

// evaluation is a call whose result, if it has one, is not used.
type evaluation struct {
	effect
	call *expression
}

func (r *reader) parseEvaluation() statement {
	r.requireOutsideGate()
	s := &evaluation{call: r.parseNamed()}
	r.expect(";")
	return s
}

func (s *evaluation) run(r *reader) { r.invoke(s.call, nil) }

// returning has a nil source in a subroutine that returns nothing.
type returning struct {
	effect
	source *bitAssignment
}

func (r *reader) parseReturn() statement {
	routine, s := r.routine, &returning{}
	if routine == nil {
		r.failHere("this `return` is in no subroutine")
	}
	if r.next(); (r.token.text == ";") != (routine.returns == nil) {
		r.job.Fail("this `return` does not match the subroutine's `->`")
	}
	if routine.returns != nil {
		s.source = r.parseBitSource(operand{})
		if routine.result == nil {
			routine.result = s.register()
		}
	}
	r.expect(";")
	r.effects++
	return s
}

// register returns the register of bits that is returned whole, or nil.
func (s *returning) register() *symbol {
	if e := s.source.value; e != nil && e.kind == bitsNode && e.bits.index == nil && e.bits.part == nil {
		return e.bits.symbol
	}
	return nil
}

func (s *returning) run(r *reader) {
	if s.source != nil {
		s.deliver(r, r.frame)
	}
	r.jump = returnJump
}

func (s *returning) deliver(r *reader, f *frame) {
	at := r.job.At
	typ := r.resolveType(*f.routine.returns)
	r.job.At = at
	isBits := typ.kind == bitsType || typ.kind == boolType
	width := int64(max(typ.size, 1))
	switch {
	case f.shared && s.register() == f.routine.result && isBits && width == f.into.length:
	case f.into != nil && isBits && width == f.into.length && (typ.kind == bitsType || s.source.value == nil):
		s.source.storeIn(r, *f.into)
	case s.source.value == nil:
		bits := view{start: r.bits, step: 1, length: r.resolve(&s.source.qubits).length}
		r.addRegister(f.routine.name+"."+strconv.Itoa(len(r.out.Circuit.Registers)), bits.length)
		s.source.storeIn(r, bits)
		s.hand(r, f, r.readBits(bits, at), typ)
	default:
		r.truncated = 0
		v := r.evaluate(s.source.value)
		r.job.At = at
		s.hand(r, f, v, typ)
	}
}

func (*returning) hand(r *reader, f *frame, v value, typ valueType) {
	if f.result = r.convert(v, typ, false); f.into != nil {
		r.assignBits(*f.into, f.result)
	}
}
