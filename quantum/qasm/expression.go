package qasm

import (
	"fmt"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// maxHeight limits a chain of operators, which is evaluated by recursion.
const maxHeight = 1 << 16

type expressionKind uint8

const (
	constantNode expressionKind = iota
	variableNode
	elementNode   // of an array
	sizeNode      // of an array
	bitsNode      // of a register
	selectionNode // of the bits of any other value
	callNode      // of a subroutine
	operatorNode
	functionNode
	logicNode       // a comparison, &&, || or !, as text says
	bitwiseNode     // &, | or ^
	bitFunctionNode // ~, popcount, rotl or rotr
	castNode
)

type expression struct {
	kind expressionKind
	op   number.Op
	// acts says that evaluating it calls a subroutine that does more than return a value.
	acts   bool
	height int32
	uses   variables
	at     source.Pos
	text   string
	value  number.Value
	typ    valueType // of value
	symbol *symbol
	// into is the variable that the result is on its way to, through sums and products only.
	into *symbol
	bits *operand
	cast *typeName
	call *invocation
	// An element has its last index in x, and those before it in y.
	x, y *expression
}

// The precedences of the binary operators, loosest first.
const (
	orLevel = iota + 1
	andLevel
	bitOrLevel
	xorLevel
	bitAndLevel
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
		if bitOrLevel <= precedence && precedence <= bitAndLevel {
			e.kind = bitwiseNode
		} else if precedence < shiftLevel {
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
		if r.version == 3 || r.assigningBits {
			return xorLevel, 0
		}
		return powerLevel, number.Power
	case "**":
		return powerLevel, number.Power
	case "&":
		return bitAndLevel, 0
	case "|":
		return bitOrLevel, 0
	}
	return 0, 0
}

// joined gives a node what it inherits from its operands.
func (r *reader) joined(e *expression) *expression {
	for _, child := range [...]*expression{e.x, e.y} {
		if child != nil {
			e.uses, e.acts = e.uses|child.uses, e.acts || child.acts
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
		digits := t.text[1 : len(t.text)-1]
		value := r.numbers.Literal("0b" + digits)
		r.next()
		return &expression{at: at, value: value, typ: valueType{bitsType, int32(len(digits) - strings.Count(digits, "_"))}}
	case t.kind == nameToken:
		return r.parseSelections(r.parseNamed())
	case r.accept("("):
		e := r.parseExpression()
		r.expect(")")
		return r.parseSelections(e)
	case r.accept("+"):
		return r.parseAbove(productLevel)
	case r.accept("-"):
		return r.joined(&expression{kind: functionNode, op: number.Negate, at: at, x: r.parseAbove(productLevel)})
	case r.accept("!"):
		return r.joined(&expression{kind: logicNode, text: "!", at: at, x: r.parseAbove(productLevel)})
	case r.accept("~"):
		return r.joined(&expression{kind: bitFunctionNode, text: "~", at: at, x: r.parseAbove(productLevel)})
	}
	r.unexpected("an expression")
	return nil
}

// parseSelections parses the [i] or [i:j] that picks bits of a value, if there is one.
func (r *reader) parseSelections(x *expression) *expression {
	at := r.here()
	if !r.accept("[") {
		return x
	}
	bits := &operand{at: at, symbol: &symbol{name: x.text}}
	bits.index, bits.part = r.parseSelection()
	r.expect("]")
	return r.joined(&expression{kind: selectionNode, at: at, x: x, bits: bits, uses: bits.uses()})
}

func (r *reader) parseNamed() *expression {
	name, at := r.token.text, r.here()
	s := r.symbols[name]
	if s != nil && s.kind == bitSymbol && r.defining == nil && !r.isCalled() {
		bits := r.parseOperand(bitSymbol)
		if r.level > 0 {
			r.effects++ // what the bits hold depends on the measurements that have been run
		}
		return &expression{kind: bitsNode, at: at, text: name, bits: &bits, uses: mutable | bits.uses()}
	}
	if typeKindOf(name) != plainType && (s == nil || r.isCalled()) {
		typ := r.parseType()
		e := &expression{kind: castNode, at: at, text: name, cast: &typ, uses: typ.uses()}
		e.x = r.parseArguments(name, 1)[0]
		return r.joined(e)
	}
	r.next()
	switch {
	case r.token.text == "(":
		return r.parseFunction(name, at)
	case s == nil:
		return r.parseUndeclared(name, at)
	case s.kind == numberSymbol:
		return &expression{kind: variableNode, at: at, text: name, symbol: r.use(s), uses: s.uses}
	case s.kind == arraySymbol:
		return r.parseElement(r.use(s), at)
	}
	r.job.FailAt(at, source.Quote(name)+" is not a number")
	return nil
}

// parseUndeclared returns a built-in constant, or one of pytket's free symbols.
func (r *reader) parseUndeclared(name string, at source.Pos) *expression {
	if name == "true" || name == "false" {
		v := boolean(name == "true")
		return &expression{at: at, value: v.Value, typ: v.typ}
	}
	if value, ok := r.constant(name); ok {
		return &expression{at: at, value: value}
	}
	message := source.Quote(name) + " is not declared"
	if strings.EqualFold(name, "pi") {
		r.job.FailAt(at, message+": OpenQASM tells upper case from lower case, and this is written `pi`")
	}
	if !r.inHalfTurns() {
		r.job.FailAt(at, message)
	}
	s := r.declareParameters(name, at, &symbol{view: scalar(0)}, valueType{})
	return &expression{at: at, value: s.value.Value}
}

// inHalfTurns reports whether the parser is in an argument of a gate that ends
// in *pi, in version 2. That is how pytket writes symbols, and it declares none.
func (r *reader) inHalfTurns() bool {
	if r.argumentStart == 0 || r.version == 3 || r.level > 0 {
		return false
	}
	depth := 0
	for i := r.argumentStart; i < len(r.text) && r.text[i] != ';'; i++ {
		switch c := r.text[i]; {
		case depth == 0 && (c == ',' || c == ')'):
			r.out.Expect(bitsCost(i - r.argumentStart))
			return strings.HasSuffix(strings.Join(strings.Fields(r.text[max(r.argumentStart, i-16):i]), ""), "*pi")
		case c == '(':
			depth++
		case c == ')':
			depth--
		}
	}
	return false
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
	default:
		return number.Value{}, false
	}
}

func (r *reader) parseFunction(name string, at source.Pos) *expression {
	e := &expression{kind: functionNode, at: at, text: name}
	op, known := function(name)
	count := 1
	switch {
	case r.subroutines[name] != nil:
		return r.parseInvocation(e)
	case name == "sizeof":
		return r.parseSizeOf(e)
	case name == "popcount":
		e.kind = bitFunctionNode
	case name == "rotl", name == "rotr":
		e.kind, count = bitFunctionNode, 2
	case op == number.Power, op == number.Remainder:
		e.kind, count = operatorNode, 2
	case r.routine != nil && r.routine.name == name:
		r.job.FailAt(at, "the subroutine "+source.Quote(name)+" calls itself, which is not supported")
	case !known:
		r.job.FailAt(at, "the function "+source.Quote(name)+" is not supported")
	}
	arguments := append(r.parseArguments(name, count), nil)
	e.op, e.x, e.y = op, arguments[0], arguments[1]
	return r.joined(e)
}

// parseArguments parses a given number of expressions in parentheses.
func (r *reader) parseArguments(name string, count int) (arguments []*expression) {
	at := r.here()
	r.expect("(")
	r.parseList(")", func() { arguments = append(arguments, r.parseExpression()) })
	r.expect(")")
	r.checkArguments(name, at, count, len(arguments))
	return arguments
}

func (r *reader) checkArguments(name string, at source.Pos, wanted, given int) {
	if given != wanted {
		r.job.FailAt(at, fmt.Sprintf("%s takes %s, not %d", source.Quote(name), source.Count(wanted, "argument"), given))
	}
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
