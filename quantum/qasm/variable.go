package qasm

import (
	"cmp"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
	"github.com/wcflobdd/wcfl/quantum/qasm/internal/logic"
)

// variable declares a number, constant or not.
type variable struct {
	symbol *symbol
	typ    typeName
	value  *expression // nil if it has none yet
}

func (r *reader) parseVariable() statement {
	r.sawVersion3()
	constant := r.accept("const")
	switch r.token.text {
	case "duration", "stretch":
		return r.parseDuration()
	case "array":
		return r.parseArray(constant)
	case "complex":
		r.failHere("`complex` is not supported")
	}
	v := &variable{typ: r.parseType(), symbol: r.newVariable(constant)}
	name, at := r.expectName("a name")
	v.symbol.uses |= v.typ.uses()
	if constant || r.token.text != ";" {
		r.expect("=")
		v.value = r.parseValue(v.symbol)
		v.symbol.uses |= v.value.uses
	}
	r.expect(";")
	r.declare(name, at, v.symbol)
	return v
}

// newVariable returns a symbol that can be assigned to, unless it is constant or in a gate.
func (r *reader) newVariable(constant bool) *symbol {
	if constant || r.defining != nil {
		return &symbol{}
	}
	return &symbol{assignable: true, uses: mutable}
}

// parseValue parses what is to be stored in a variable.
func (r *reader) parseValue(into *symbol) *expression {
	if r.token.text == "measure" {
		r.failHere("a measurement can only be stored in bits that are declared as `bit` or `creg`")
	}
	e := r.parseExpression()
	e.leadTo(into)
	return e
}

func (e *expression) leadTo(into *symbol) {
	inRing := e.op == number.Add || e.op == number.Subtract || e.op == number.Multiply
	if e.kind == operatorNode && inRing || e.kind == functionNode && e.op == number.Negate {
		e.into = into
		if e.x.leadTo(into); e.y != nil {
			e.y.leadTo(into)
		}
	}
}

func (v *variable) cost(r *reader) expand.Cost {
	v.run(r)
	return expand.Cost{}
}

func (v *variable) run(r *reader) {
	s, initial := v.symbol, unset()
	s.typ, s.guards, r.truncated = r.resolveType(v.typ), len(r.guards), 0
	if v.value != nil {
		initial = r.evaluate(v.value)
		r.job.At = v.typ.at
		initial = r.convert(initial, s.typ, false)
	}
	r.store(s, &s.value, initial)
}

// store puts a value in a variable, or in one of its elements.
func (r *reader) store(s *symbol, place *value, v value) {
	r.job.Charge(v.bytes() - place.bytes())
	if *place, s.truncated = v, 0; !v.IsInteger() {
		s.truncated = r.truncated
	}
}

func (v value) bytes() int64 {
	if v.measured != nil {
		return 4 * int64(len(*v.measured))
	}
	return v.Bytes()
}

// assignment stores into a variable or an element, or into some bits of one.
type assignment struct {
	effect
	target *expression
	bits   *operand
	// operator is nil for a plain =.
	operator, value *expression
}

// isAssigned reports whether the token is a variable at the start of an assignment.
// A gate may have the name of a register.
func (r *reader) isAssigned() bool {
	if r.symbols[r.token.text] == nil {
		return false
	}
	after := r.skipBlank(r.token.start + len(r.token.text))
	return after < len(r.text) && strings.IndexByte("=[+-*/%&|^<>~", r.text[after]) >= 0
}

func (r *reader) parseAssignment() statement {
	s, at := r.symbols[r.token.text], r.here()
	switch {
	case r.defining != nil:
		r.failHere("an assignment cannot be in a gate's definition")
	case s.kind == bitSymbol:
		return r.parseBitAssignment(r.parseOperand(bitSymbol))
	case s.kind == durationSymbol:
		r.skipTo(";")
		r.expect(";")
		return nil
	}
	r.checkAssignable(s, at)
	a := &assignment{target: r.parseSelections(r.parseNamed())}
	if a.target.kind == selectionNode {
		a.target, a.bits = a.target.x, a.target.bits
	}
	if a.operator = r.parseAssignmentOperator(); a.bits != nil {
		s = nil
	}
	if a.operator == nil {
		a.value = r.parseValue(s)
	} else {
		a.value, a.operator.into = r.parseValue(nil), s
	}
	r.expect(";")
	r.effects++
	return a
}

func (r *reader) checkAssignable(s *symbol, at source.Pos) {
	name := source.Quote(s.name)
	switch {
	case !s.assignable:
		r.job.FailAt(at, name+" cannot be assigned to")
	case s.level == 0 && r.routine != nil:
		r.job.FailAt(at, "a subroutine cannot assign to "+name+", which is declared outside it")
	case s.captured:
		r.job.FailAt(at, name+" cannot be assigned to after a gate or a subroutine has used it")
	}
}

// parseAssignmentOperator parses =, for which it returns nil, or one such as +=.
func (r *reader) parseAssignmentOperator() *expression {
	if r.accept("=") {
		return nil
	}
	precedence, op := r.binaryOperator()
	e := &expression{kind: operatorNode, op: op, at: r.here(), text: r.token.text}
	if bitOrLevel <= precedence && precedence <= bitAndLevel {
		e.kind = bitwiseNode
	} else if precedence < shiftLevel {
		r.unexpected("`=`")
	}
	r.next()
	r.expect("=")
	return e
}

// combine applies the operator of an assignment.
func (r *reader) combine(operator *expression, old, v value) value {
	if r.job.At = operator.at; operator.kind == bitwiseNode {
		return r.bitwise(operator, old, v)
	}
	return r.operate(operator, old, v)
}

func (a *assignment) run(r *reader) {
	s, at := a.target.symbol, r.job.At
	r.truncated = 0
	v, place, typ, guards := r.evaluate(a.value), &s.value, s.typ, s.guards
	if a.target.kind == elementNode {
		place, typ, guards = r.element(a.target), s.array.typ, s.array.guards
	}
	if a.bits != nil {
		v = a.replaceBits(r, r.set(*place, a.target), v)
	} else if a.operator != nil {
		r.truncated = cmp.Or(r.truncated, s.truncated)
		v = r.combine(a.operator, r.set(*place, a.target), v)
	}
	r.job.At = at
	v = r.convert(v, typ, false)
	if len(r.guards) > guards {
		if old := r.set(*place, a.target); old.measured == nil && !old.IsInteger() {
			r.job.Fail("only an integer or a bit can be assigned to under a condition on classical bits")
		}
		guard := r.guard(guards)
		v = r.fromWord(logic.Zip(r.word(v), r.word(*place), func(f, g logic.Node) logic.Node { return r.logic.If(guard, f, g) }), v.typ)
	}
	r.store(s, place, v)
}

// replaceBits returns the old value with the chosen bits assigned to.
func (a *assignment) replaceBits(r *reader, old, v value) value {
	chosen, word := r.chooseBits(old, a.bits), r.word(old)
	if a.operator != nil {
		v = r.combine(a.operator, r.gather(word, chosen), v)
	}
	size, given := int(old.typ.size), r.word(r.convert(v, valueType{bitsType, int32(chosen.length)}, false))
	word = word.Wrap(size, false)
	for i := range chosen.length {
		word[chosen.at(i)] = given.Bit(int(i))
	}
	return r.fromWord(word.Wrap(size, old.typ.kind == intType), old.typ)
}

// chooseBits returns the positions of the bits of x that a selection names.
func (r *reader) chooseBits(x value, bits *operand) view {
	if x.typ.size == 0 || x.typ.kind == floatType {
		r.job.FailAt(bits.at, "only an integer, bits or an angle with a size has bits to index")
	}
	chosen := r.pick(&view{step: 1, length: int64(x.typ.size)}, bits)
	r.job.At = bits.at
	return chosen
}

func (r *reader) selectBits(x value, bits *operand) value {
	chosen := r.chooseBits(x, bits)
	return r.gather(r.word(x), chosen)
}

func (r *reader) gather(word logic.Word, chosen view) value {
	picked := logic.Map(int(chosen.length), func(i int) logic.Node { return word.Bit(int(chosen.at(int64(i)))) })
	return r.fromWord(picked, valueType{bitsType, int32(chosen.length)})
}
