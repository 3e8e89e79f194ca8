package qasm

import (
	"cmp"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/qasm/internal/logic"
)

// bitsCost is the cost of going through that many bits.
func bitsCost(bits int) expand.Cost { return expand.Cost{Steps: float64(bits)} }

// operate applies an arithmetic operator or a shift, by the rules of the operands' types.
func (r *reader) operate(e *expression, x, y value) value {
	switch {
	case x.measured == nil && y.measured == nil && x.typ == valueType{} && y.typ == valueType{}:
		return value{Value: r.apply(e, x.Value, y.Value)}
	case e.op == number.ShiftLeft, e.op == number.ShiftRight:
		return r.shift(e, x, y)
	case x.typ.isAngle() || y.typ.isAngle():
		return r.operateOnAngles(e, x, y)
	case x.measured != nil || y.measured != nil:
		if e.op != number.Add && e.op != number.Subtract {
			r.job.Fail("`" + e.text + "` is not supported on classical bits")
		}
		sum := r.logic.Add(r.word(x), r.word(y), e.op == number.Subtract)
		return r.settle(e, r.fromWord(sum, valueType{}), x.typ, y.typ)
	}
	result := r.apply(e, x.Value, y.Value)
	single := func(v value) bool { return v.typ.kind == floatType || v.IsInteger() }
	switch {
	case result.IsInteger():
		return r.settle(e, value{Value: result}, x.typ, y.typ)
	case single(x) && single(y) && (x.typ.kind == floatType || y.typ.kind == floatType):
		return r.toFloat(result, 32)
	default:
		return value{Value: result}
	}
}

// apply computes exactly, and notes an integer division that drops a remainder.
func (r *reader) apply(e *expression, x, y number.Value) number.Value {
	n := r.numbers
	integers := x.IsInteger() && y.IsInteger()
	if e.op == number.DivideTyped && integers && n.Sign(n.Apply(number.Remainder, x, y)) != 0 {
		r.truncated = cmp.Or(r.truncated, e.at)
	}
	if e.op == number.Remainder && !integers && n.Sign(x) >= 0 && n.Sign(y) > 0 {
		times := n.Call(number.Floor, n.Apply(number.Divide, x, y))
		return n.Apply(number.Subtract, x, n.Apply(number.Multiply, times, y))
	}
	return n.Apply(e.op, x, y)
}

// settle gives the exact result of integer arithmetic its type.
//
// Two uints wrap around. Where a uint meets another integer, the specification
// has them promoted as in C, which depends on the machine's word. So the result is
// kept only if it fits the uint, or is on its way into a variable that wraps it anyway.
func (r *reader) settle(e *expression, exact value, x, y valueType) value {
	const promoted = 32
	isUint := func(t valueType) bool { return t.kind == uintType || t.kind == bitsType && t.size > 1 }
	if isUint(y) && !isUint(x) {
		x, y = y, x
	}
	size := max(x.size, y.size)
	stored := e.into != nil && e.into.typ.kind == uintType && 0 < e.into.typ.size && e.into.typ.size <= size
	switch {
	case isUint(x) && isUint(y):
		word := r.word(exact)
		if !stored && !word.Fits(int(size), false) {
			r.out.Warn(e.at, "this arithmetic on unsigned integers wraps around")
		}
		return r.fromWord(word.Wrap(int(size), false), valueType{uintType, size})
	case isUint(x) && (y.kind != intType || y.size <= x.size):
		switch fits := r.word(exact).Fits(int(size), false); {
		case e.op == number.Power:
		case fits:
			exact.typ = valueType{uintType, size}
		case !stored:
			r.job.Fail("the result does not fit the `uint` that it comes from, and machines differ on whether it wraps: cast that to `int`")
		}
	case x.kind == intType && y.kind == intType:
		return r.toInteger(exact, valueType{intType, max(size, promoted)}, false)
	}
	return exact
}

// shift drops the bits that leave a type with a size.
func (r *reader) shift(e *expression, x, y value) value {
	if x.typ.kind == intType || x.typ.size == 0 && x.measured == nil {
		shifted := value{Value: r.apply(e, r.known(x), r.known(y))}
		if x.typ.kind == intType {
			return r.settle(e, shifted, x.typ, x.typ)
		}
		return shifted
	}
	word := r.word(x)
	by, ok := r.known(y).Small()
	if !ok || by < 0 || by > maxWidth {
		r.job.Fail("a shift must be a whole number, not negative and within the limit of a type's size")
	}
	if e.op == number.ShiftLeft {
		word = slices.Concat(make(logic.Word, by), word)
	} else {
		word = word[min(int(by), len(word)-1):]
	}
	if x.typ.size > 0 {
		word = word.Wrap(int(x.typ.size), false)
	}
	return r.fromWord(word, x.typ)
}

// operateOnAngles treats an angle as an unsigned integer of steps around the circle.
// With a float as a factor or a divisor, and in a power, it is only a real number.
func (r *reader) operateOnAngles(e *expression, x, y value) value {
	size := max(x.typ.size, y.typ.size)
	divides := e.op == number.Divide || e.op == number.DivideTyped
	switch {
	case e.op == number.Add, e.op == number.Subtract:
		size = commonAngleSize(x, y)
		return r.wrapped(r.apply(e, r.toAngle(x, size).Value, r.toAngle(y, size).Value), size, x, y)
	case e.op == number.Multiply && y.IsInteger():
		return r.wrapped(r.apply(e, x.Value, y.Value), x.typ.size, x, y)
	case e.op == number.Multiply && x.IsInteger():
		return r.wrapped(r.apply(e, x.Value, y.Value), y.typ.size, x, y)
	case divides && y.IsInteger():
		return r.divideAngle(x, y)
	case divides && x.typ.isAngle() && y.typ.isAngle():
		quotient := value{Value: r.numbers.Call(number.Floor, r.apply(e, r.known(x), r.known(y)))}
		return r.toInteger(quotient, valueType{uintType, size}, false)
	default:
		return value{Value: r.apply(e, r.known(x), r.known(y))}
	}
}

// commonAngleSize is the greater size of those values that are angles. No size is the greatest.
func commonAngleSize(x, y value) int32 {
	switch {
	case !y.typ.isAngle():
		return x.typ.size
	case !x.typ.isAngle():
		return y.typ.size
	case x.typ.size == 0, y.typ.size == 0:
		return 0
	default:
		return max(x.typ.size, y.typ.size)
	}
}

// wrapped reduces what was computed from x and y into [0, 2π), if it can.
func (r *reader) wrapped(exact number.Value, size int32, x, y value) value {
	if exact.IsSymbolic() {
		return value{Value: exact, typ: valueType{unwrappedType, size}}
	}
	return r.toAngle(value{Value: exact, measured: cmp.Or(x.measured, y.measured)}, size)
}

func (r *reader) divideAngle(x, y value) value {
	n, angle := r.numbers, r.known(x)
	switch {
	case n.Sign(y.Value) < 0:
		r.job.Fail("an `angle` cannot be divided by a negative number")
	case x.typ.size == 0:
		return value{Value: n.Apply(number.Divide, angle, y.Value), typ: x.typ}
	case angle.IsSymbolic():
		r.refuseUnwrapped()
	}
	steps := r.fromWord(r.word(x), valueType{})
	return r.fromWord(r.word(value{Value: n.Apply(number.DivideTyped, steps.Value, y.Value)}), x.typ)
}

// negate returns -x.
func (r *reader) negate(e *expression, x value) value {
	switch {
	case x.measured != nil:
		return r.settle(e, r.fromWord(r.logic.Add(logic.Unsigned(), *x.measured, true), valueType{}), x.typ, valueType{})
	case x.typ.isAngle():
		return r.wrapped(r.numbers.Call(number.Negate, x.Value), x.typ.size, x, x)
	case x.typ.isInteger():
		return r.settle(e, value{Value: r.numbers.Call(number.Negate, x.Value)}, x.typ, valueType{})
	default:
		return value{Value: r.numbers.Call(number.Negate, x.Value), typ: x.typ}
	}
}

// bitwise applies &, | or ^.
func (r *reader) bitwise(e *expression, x, y value) value {
	op := r.logic.Xor
	switch {
	case e.text == "&":
		op = r.logic.And
	case e.text == "|":
		op = r.logic.Or
	case x.typ.size == 0 && x.measured == nil && y.measured == nil, x.typ.kind == floatType:
		r.job.Fail("`^` is exclusive or in OpenQASM 3, on types with a size; a power is written `**`")
	}
	if (x.typ.isAngle() || y.typ.isAngle()) && (x.typ != y.typ || x.typ.size == 0) {
		r.job.Fail("`" + e.text + "` takes an `angle` only with another of the same size")
	}
	word, typ := logic.Zip(r.word(x), r.word(y), op), x.typ
	if y.typ.size > typ.size {
		typ = y.typ
	}
	if typ.size == 0 || !word.Fits(int(typ.size), typ.kind == intType) {
		typ = valueType{}
	}
	return r.fromWord(word, typ)
}

// onBits applies ~ or popcount to x, or rotl or rotr by y.
func (r *reader) onBits(e *expression, x, y value) value {
	word, size := r.word(x), int(x.typ.size)
	if size == 0 && e.text == "popcount" && word.Sign() == logic.False {
		size = len(word)
	}
	if size == 0 || x.typ.kind == floatType {
		r.job.Fail("`" + e.text + "` needs an integer, bits or an angle with a size")
	}
	bit := func(i int) logic.Node { return r.logic.Not(word.Bit(i)) }
	switch e.text {
	case "popcount":
		count := logic.Unsigned()
		for i := range size {
			count = r.logic.Add(count, logic.Unsigned(word.Bit(i)), false)
		}
		return r.fromWord(count, valueType{})
	case "rotl", "rotr":
		by, _ := r.numbers.Apply(number.Remainder, r.known(y), number.Int(int64(size))).Small()
		if e.text == "rotl" {
			by = -by
		}
		bit = func(i int) logic.Node { return word.Bit((i + int(by) + size) % size) }
	}
	return r.fromWord(logic.Map(size, bit).Wrap(size, x.typ.kind == intType), x.typ)
}

// compare applies one of == != < <= > >=.
func (r *reader) compare(operator string, x, y value) logic.Node {
	var less, equal logic.Node
	if x.measured != nil || y.measured != nil {
		r.checkComparable(x, y)
		r.checkComparable(y, x)
		if equal = r.logic.Equal(r.word(x), r.word(y)); operator != "==" && operator != "!=" {
			less = r.logic.Less(r.word(x), r.word(y))
		}
	} else {
		if x.typ.isAngle() != y.typ.isAngle() {
			r.checkIsAngle(x, y)
		} else if !x.typ.isAngle() {
			r.warnOfTie(x.Value, y.Value)
		}
		sign := r.numbers.Sign(r.numbers.Apply(number.Subtract, r.known(x), r.known(y)))
		less, equal = logic.Constant(sign < 0), logic.Constant(sign == 0)
	}
	switch operator {
	case "==":
		return equal
	case "!=":
		return r.logic.Not(equal)
	case "<":
		return less
	case ">=":
		return r.logic.Not(less)
	case "<=":
		return r.logic.Or(less, equal)
	default:
		return r.logic.Not(r.logic.Or(less, equal))
	}
}

// warnOfTie notes a decision that exact arithmetic and a machine's floats may take differently.
func (r *reader) warnOfTie(x, y number.Value) {
	if number.DoublesMayDiffer(x, y) {
		r.out.Warn(r.job.At, "these numbers are computed exactly, and are so close that floating point may order them otherwise")
	}
}

// toWhole applies Floor or Ceiling.
func (r *reader) toWhole(op number.Op, x number.Value) number.Value {
	whole := r.numbers.Call(op, x)
	for step := range int64(3) {
		r.warnOfTie(x, r.numbers.Apply(number.Add, whole, number.Int(step-1)))
	}
	return whole
}

// checkComparable refuses int[2](c) == 3, which can never hold but is written as if the cast had no sign.
func (r *reader) checkComparable(x, y value) {
	if x.typ.isAngle() {
		r.job.Fail("an angle cannot be compared with classical bits")
	}
	if x.measured != nil && x.typ.kind == intType && y.measured == nil && !r.word(y).Fits(int(x.typ.size), true) {
		r.job.Fail("these bits were cast to a signed `int` that cannot hold the constant: cast them to `uint`")
	}
}

// checkIsAngle refuses to compare an angle with a number that would change if it were converted to one.
func (r *reader) checkIsAngle(x, y value) {
	if y.typ.isAngle() {
		x, y = y, x
	}
	if r.numbers.Sign(r.numbers.Apply(number.Subtract, r.toAngle(y, x.typ.size).Value, y.Value)) != 0 {
		r.job.Fail("an `angle` is compared with a number that it cannot hold: cast one of them")
	}
}
