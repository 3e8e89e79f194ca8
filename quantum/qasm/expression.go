package qasm

import (
	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// maxHeight limits a chain of operators, which is evaluated by recursion.
const maxHeight = 1 << 16

type expressionKind uint8

const (
	constantNode expressionKind = iota
	variableNode
	elementNode // of an array of parameters
	bitsNode
	operatorNode
	functionNode
	logicNode // a comparison, &&, || or !, as text says
	castNode
)

type expression struct {
	kind expressionKind
	op   number.Op
	// measured says that the value depends on classical bits.
	measured bool
	height   int32
	uses     variables
	at       source.Pos
	text     string
	value    number.Value
	symbol   *symbol
	bits     *operand
	x, y     *expression
}

// The precedences of the binary operators, loosest first.
const (
	orLevel = iota + 1
	andLevel
	equalityLevel
	orderLevel
	shiftLevel
	sumLevel
	productLevel
	powerLevel
)

func (r *reader) parseExpression() *expression { return r.parseAbove(0) }

// parseAbove parses an expression whose operators all bind tighter than the level.
func (r *reader) parseAbove(level int) *expression {
	r.enter()
	x := r.parseUnary()
	for {
		precedence, op := r.binaryOperator()
		if precedence <= level {
			r.nesting--
			return x
		}
		e := &expression{kind: operatorNode, op: op, at: r.here(), text: r.token.text, x: x}
		if precedence < shiftLevel {
			e.kind = logicNode
		}
		r.next()
		e.y = r.parseAbove(min(precedence, powerLevel-1))
		x = r.joined(e)
	}
}

func (r *reader) binaryOperator() (precedence int, op number.Op) {
	switch r.token.text {
	case "||":
		return orLevel, 0
	case "&&":
		return andLevel, 0
	case "==", "!=":
		return equalityLevel, 0
	case "<", "<=", ">", ">=":
		return orderLevel, 0
	case "<<":
		return shiftLevel, number.ShiftLeft
	case ">>":
		return shiftLevel, number.ShiftRight
	case "+":
		return sumLevel, number.Add
	case "-":
		return sumLevel, number.Subtract
	case "*":
		return productLevel, number.Multiply
	case "%":
		return productLevel, number.Remainder
	case "/":
		if r.version == 3 {
			return productLevel, number.DivideTyped
		}
		return productLevel, number.Divide
	case "^":
		if r.version == 3 {
			r.failHere("`^` is exclusive or in OpenQASM 3, which is not supported; a power is written `**`")
		}
		return powerLevel, number.Power
	case "**":
		return powerLevel, number.Power
	case "&", "|":
		r.failHere(r.found() + " is not supported")
	}
	return 0, 0
}

// joined gives a node what it inherits from its operands.
func (r *reader) joined(e *expression) *expression {
	for _, child := range [...]*expression{e.x, e.y} {
		if child != nil {
			e.uses, e.measured = e.uses|child.uses, e.measured || child.measured
			e.height = max(e.height, child.height+1)
		}
	}
	if e.height > maxHeight {
		r.job.At = e.at
		r.job.Exceed("the length of a chain of operators", maxHeight)
	}
	return e
}

func (r *reader) parseUnary() *expression {
	t, at := r.token, r.here()
	switch {
	case t.kind == numberToken:
		r.job.At = at
		value := r.numbers.Literal(t.text)
		r.next()
		return &expression{at: at, value: value}
	case t.kind == stringToken:
		r.job.At = at
		value := r.numbers.Literal("0b" + t.text[1:len(t.text)-1])
		r.next()
		return &expression{at: at, value: value}
	case t.kind == nameToken:
		return r.parseNamed()
	case r.accept("("):
		e := r.parseExpression()
		r.expect(")")
		return e
	case r.accept("+"):
		return r.parseAbove(productLevel)
	case r.accept("-"):
		return r.joined(&expression{kind: functionNode, op: number.Negate, at: at, x: r.parseAbove(productLevel)})
	case r.accept("!"):
		return r.joined(&expression{kind: logicNode, text: "!", at: at, x: r.parseAbove(productLevel)})
	case t.text == "~":
		r.failHere("`~` is not supported")
	}
	r.unexpected("an expression")
	return nil
}

func (r *reader) parseNamed() *expression {
	name, at := r.token.text, r.here()
	s := r.symbols[name]
	if s != nil && s.kind == bitSymbol && r.defining == nil && !r.isCalled() {
		bits := r.parseOperand(bitSymbol)
		return &expression{kind: bitsNode, at: at, bits: &bits, measured: true}
	}
	r.next()
	switch {
	case r.token.text == "(" || s == nil && isNumberType(name):
		return r.parseFunction(name, at)
	case s != nil && s.kind == numberSymbol:
		return &expression{kind: variableNode, at: at, symbol: s, uses: s.uses}
	case s != nil && s.kind == arraySymbol:
		r.expect("[")
		e := &expression{kind: elementNode, at: at, symbol: s, x: r.parseExpression()}
		r.expect("]")
		return r.joined(e)
	}
	value, ok := r.constant(name)
	if s != nil {
		r.job.FailAt(at, source.Quote(name)+" is not a number")
	} else if !ok {
		r.job.FailAt(at, source.Quote(name)+" is not declared")
	}
	return &expression{at: at, value: value}
}

// isCalled reports whether a parenthesis follows the token.
func (r *reader) isCalled() bool {
	after := r.skipBlank(r.token.start + len(r.token.text))
	return after < len(r.text) && r.text[after] == '('
}

func (r *reader) constant(name string) (number.Value, bool) {
	switch name {
	case "pi", "π":
		return r.numbers.Pi(), true
	case "tau", "τ":
		return r.numbers.Apply(number.Multiply, number.Int(2), r.numbers.Pi()), true
	case "euler", "ℇ":
		return r.numbers.Call(number.Exp, number.Int(1)), true
	case "true", "false":
		return number.Bool(name == "true"), true
	default:
		return number.Value{}, false
	}
}

func (r *reader) parseFunction(name string, at source.Pos) *expression {
	e := &expression{kind: functionNode, at: at}
	op, known := function(name)
	switch {
	case isNumberType(name):
		e.kind, e.text, e.y = castNode, name, r.parseSize()
	case !known:
		r.job.FailAt(at, "the function "+source.Quote(name)+" is not supported")
	}
	r.expect("(")
	e.op, e.x = op, r.parseExpression()
	if op == number.Power || op == number.Remainder {
		r.expect(",")
		e.kind, e.y = operatorNode, r.parseExpression()
	}
	r.expect(")")
	return r.joined(e)
}

func function(name string) (number.Op, bool) {
	switch name {
	case "sin":
		return number.Sin, true
	case "cos":
		return number.Cos, true
	case "tan":
		return number.Tan, true
	case "arcsin", "asin":
		return number.Arcsin, true
	case "arccos", "acos":
		return number.Arccos, true
	case "arctan", "atan":
		return number.Arctan, true
	case "exp":
		return number.Exp, true
	case "ln", "log":
		return number.Log, true
	case "sqrt":
		return number.Sqrt, true
	case "floor":
		return number.Floor, true
	case "ceiling":
		return number.Ceiling, true
	case "pow":
		return number.Power, true
	case "mod":
		return number.Remainder, true
	default:
		return 0, false
	}
}

// parseSize parses the [n] of a type or a register, if there is one.
func (r *reader) parseSize() *expression {
	if !r.accept("[") {
		return nil
	}
	size := r.parseExpression()
	r.expect("]")
	return size
}
