package qasm

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

func (r *reader) evaluate(e *expression) number.Value {
	switch e.kind {
	case constantNode:
		return e.value
	case variableNode:
		r.truncated = cmp.Or(r.truncated, e.symbol.truncated)
		return e.symbol.value
	case elementNode:
		return r.element(e.symbol, r.index(e.x, e.symbol.name, e.symbol.view.length))
	case bitsNode:
		r.job.FailAt(e.at, "classical bits are supported only in the condition of an `if`")
	case logicNode:
		return number.Bool(r.holds(e))
	case castNode:
		return r.convert(r.evaluate(e.x), numberType{e.text, e.y, e.at}, true)
	case functionNode:
		x := r.evaluate(e.x)
		r.job.At = e.at
		return r.numbers.Call(e.op, x)
	case operatorNode:
	}
	x, y := r.evaluate(e.x), r.evaluate(e.y)
	r.job.At = e.at
	if e.op == number.DivideTyped && x.IsInteger() && y.IsInteger() && r.numbers.Sign(r.numbers.Apply(number.Remainder, x, y)) != 0 {
		r.truncated = cmp.Or(r.truncated, e.at)
	}
	return r.numbers.Apply(e.op, x, y)
}

// angle evaluates the argument of a gate or of pow.
func (r *reader) angle(e *expression) number.Value {
	r.truncated = 0
	v := r.evaluate(e)
	if r.truncated != 0 {
		r.out.Warn(r.truncated, "this integer division drops its remainder, as OpenQASM 3 says: write 1.0/2 for one half")
	}
	return v
}

// holds returns the truth of a constant expression.
func (r *reader) holds(e *expression) bool {
	if e.kind != logicNode {
		value := r.evaluate(e)
		r.job.At = e.at
		return r.numbers.Sign(value) != 0
	}
	switch e.text {
	case "!":
		return !r.holds(e.x)
	case "&&":
		return r.holds(e.x) && r.holds(e.y)
	case "||":
		return r.holds(e.x) || r.holds(e.y)
	}
	x, y := r.evaluate(e.x), r.evaluate(e.y)
	r.job.At = e.at
	switch sign := r.numbers.Sign(r.numbers.Apply(number.Subtract, x, y)); {
	case sign < 0:
		return e.text[0] == '<' || e.text == "!="
	case sign > 0:
		return e.text[0] == '>' || e.text == "!="
	default:
		return e.text == "==" || e.text == "<=" || e.text == ">="
	}
}

func (r *reader) whole(value number.Value, e *expression) *big.Int {
	n, ok := value.BigInt()
	if !ok {
		r.job.FailAt(e.at, "expected a whole number")
	}
	return n
}

// integer evaluates a size, an index or a bound.
func (r *reader) integer(e *expression) int64 {
	truncated := r.truncated
	value := r.evaluate(e)
	r.truncated = truncated
	if n, ok := value.Small(); ok {
		return n
	}
	const mostBits = 61 // so that differences do not overflow
	n := r.whole(value, e)
	if n.BitLen() > mostBits {
		r.job.At = e.at
		r.job.Exceed("the size in bits of a count or an index", mostBits)
	}
	return n.Int64()
}

// numberType is int, uint, bool, float or angle, with its size if one is given.
type numberType struct {
	name string
	size *expression
	at   source.Pos
}

func isNumberType(name string) bool {
	return name == "int" || name == "uint" || name == "bool" || name == "float" || name == "angle"
}

// convert gives a value a type. Only a cast may drop a fraction.
func (r *reader) convert(v number.Value, to numberType, cast bool) number.Value {
	size := int64(0)
	if to.size != nil {
		size = r.size(to.size)
	}
	r.job.At = to.at
	switch to.name {
	case "int", "uint":
		return r.toInteger(v, to.name == "int", size, cast)
	case "bool":
		return number.Bool(r.numbers.Sign(v) != 0)
	case "angle":
		return r.toAngle(v, size)
	case "float":
		return v.Real()
	default:
		return v
	}
}

func (r *reader) size(e *expression) int64 {
	size := r.integer(e)
	if size < 0 {
		r.job.FailAt(e.at, "a size cannot be negative")
	}
	return size
}

func (r *reader) toInteger(v number.Value, signed bool, size int64, cast bool) number.Value {
	if n, ok := v.Small(); ok && n >= 0 && (size == 0 || size >= 32) {
		return number.Int(n)
	}
	if cast && r.numbers.Sign(v) < 0 {
		v = r.numbers.Call(number.Ceiling, v)
	} else if cast {
		v = r.numbers.Call(number.Floor, v)
	}
	n, ok := v.BigInt()
	if !ok {
		r.job.Fail("expected a whole number")
	}
	bits := n.BitLen()
	if n.Sign() < 0 {
		bits = new(big.Int).Not(n).BitLen()
	}
	if signed {
		bits++
	}
	if size > 0 && int64(bits) > size || !signed && n.Sign() < 0 {
		r.job.Fail("the value does not fit its type, and wrapping around is not supported")
	}
	return number.FromBigInt(n)
}

// toAngle reduces a value into [0, 2π), as the type requires.
func (r *reader) toAngle(v number.Value, size int64) number.Value {
	n := r.numbers
	turn := n.Apply(number.Multiply, number.Int(2), n.Pi())
	turns := n.Apply(number.Divide, v, turn)
	if size > 0 {
		steps := n.Apply(number.Multiply, turns, n.Apply(number.Power, number.Int(2), number.Int(size)))
		if _, ok := steps.BigInt(); !ok {
			r.job.Fail(fmt.Sprintf("rounding to an `angle[%d]` is not supported; use a `float`", size))
		}
	}
	return n.Apply(number.Subtract, v, n.Apply(number.Multiply, n.Call(number.Floor, turns), turn)).Real()
}
