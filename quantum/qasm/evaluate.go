package qasm

import (
	"cmp"

	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
	"github.com/wcflobdd/wcfl/quantum/qasm/internal/logic"
)

// descend limits the recursion through chains of operators that nest in indices and calls.
func (r *reader) descend(e *expression) {
	const deepest = 2 * maxHeight
	if r.evaluating++; r.evaluating > deepest {
		r.job.At = e.at
		r.job.Exceed("the depth of operators, through indices and calls,", deepest)
	}
}

func (r *reader) evaluate(e *expression) value {
	r.descend(e)
	v := r.evaluateNode(e)
	r.evaluating--
	return v
}

func (r *reader) evaluateNode(e *expression) value {
	switch e.kind {
	case constantNode:
		return value{Value: e.value, typ: e.typ}
	case variableNode:
		r.truncated = cmp.Or(r.truncated, e.symbol.truncated)
		return r.set(e.symbol.value, e)
	case elementNode:
		return r.set(*r.element(e), e)
	case sizeNode:
		return r.sizeOf(e)
	case bitsNode:
		return r.readBits(r.resolve(e.bits), e.at)
	case callNode:
		return r.set(r.invoke(e, nil), e)
	case logicNode:
		return r.fromTruth(r.test(e))
	default:
	}
	var y value
	x := r.evaluate(e.x)
	if e.y != nil {
		y = r.evaluate(e.y)
	}
	r.job.At = e.at
	switch e.kind {
	case operatorNode:
		return r.operate(e, x, y)
	case bitwiseNode:
		return r.bitwise(e, x, y)
	case bitFunctionNode:
		return r.onBits(e, x, y)
	case selectionNode:
		return r.selectBits(x, e.bits)
	case castNode:
		return r.convert(x, r.resolveType(*e.cast), true)
	default:
	}
	switch e.op {
	case number.Negate:
		return r.negate(e, x)
	case number.Floor, number.Ceiling:
		return value{Value: r.toWhole(e.op, r.known(x))}
	default:
		return value{Value: r.numbers.Call(e.op, r.known(x))}
	}
}

// set returns the value of a variable, an element or a call, which must have one.
func (r *reader) set(v value, e *expression) value {
	if v.typ.kind == unsetType {
		r.job.FailAt(e.at, source.Quote(e.text)+" has no value here")
	}
	return v
}

// test returns where an expression holds.
func (r *reader) test(e *expression) logic.Node {
	r.descend(e)
	defer func() { r.evaluating-- }()
	if e.kind != logicNode {
		v := r.evaluate(e)
		r.job.At = e.at
		return r.truth(v)
	}
	switch e.text {
	case "!":
		return r.logic.Not(r.test(e.x))
	case "&&", "||":
		x, decisive := r.test(e.x), logic.Constant(e.text == "||")
		switch {
		case x == decisive:
			return x
		case x != r.logic.Not(decisive) && e.y.acts:
			r.job.FailAt(e.y.at, "a subroutine cannot be called after a test of classical bits in one condition")
		case decisive == logic.True:
			return r.logic.Or(x, r.test(e.y))
		}
		return r.logic.And(x, r.test(e.y))
	}
	x, y := r.evaluate(e.x), r.evaluate(e.y)
	r.job.At = e.at
	return r.compare(e.text, x, y)
}

// argument evaluates the argument of a gate or of pow.
func (r *reader) argument(e *expression) value {
	r.truncated = 0
	v := r.evaluate(e)
	if r.truncated != 0 {
		r.out.Warn(r.truncated, "this integer division drops its remainder, as OpenQASM 3 says: write 1.0/2 for one half")
	}
	r.job.At = e.at
	return v
}

// untyped is the fast path for an index in a loop: arithmetic on numbers whose types have no size.
func (r *reader) untyped(e *expression) (v number.Value, ok bool) {
	switch e.kind {
	case constantNode:
		return e.value, e.typ.kind == plainType
	case variableNode:
		return e.symbol.value.Value, e.symbol.value.typ.kind == plainType && e.symbol.value.measured == nil
	case operatorNode:
		x, okX := r.untyped(e.x)
		if y, okY := r.untyped(e.y); okX && okY && x.IsInteger() && y.IsInteger() {
			r.job.At = e.at
			return r.numbers.Apply(e.op, x, y), true
		}
	default:
	}
	return v, false
}

// integer evaluates a size, an index or a bound.
func (r *reader) integer(e *expression) int64 {
	if v, ok := r.untyped(e); ok {
		if n, small := v.Small(); small {
			return n
		}
	}
	truncated := r.truncated
	v := r.evaluate(e)
	r.truncated = truncated
	if n, ok := v.Small(); ok && v.measured == nil {
		return n
	}
	r.job.At = e.at
	n, ok := r.known(v).BigInt()
	if !ok {
		r.job.Fail("expected a whole number")
	}
	const mostBits = 61 // so that differences do not overflow
	if n.BitLen() > mostBits {
		r.job.Exceed("the size in bits of a count or an index", mostBits)
	}
	return n.Int64()
}
