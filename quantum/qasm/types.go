package qasm

import (
	"math/big"

	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
	"github.com/wcflobdd/wcfl/quantum/qasm/internal/logic"
)

// maxWidth limits the size of a type, and the bits that an expression reads at once.
const maxWidth = 1 << 16

type typeKind uint8

const (
	// plainType is an integer or a real number of unlimited size, as its number.Value says.
	plainType typeKind = iota
	intType
	uintType
	bitsType
	boolType // only declared: its values are those of bit[1]
	floatType
	angleType
	// unwrappedType is an angle that depends on an input, and so has not been reduced into [0, 2π).
	unwrappedType
	// unsetType is that of a variable that has no value yet.
	unsetType
)

// valueType has the size 0 if none was given. Among values, only angles are of that sort and not plain.
type valueType struct {
	kind typeKind
	size int32
}

func (t valueType) isAngle() bool    { return t.kind == angleType || t.kind == unwrappedType }
func (t valueType) isUnsigned() bool { return t.kind == uintType || t.kind == bitsType }
func (t valueType) isInteger() bool  { return t.kind == intType || t.isUnsigned() }

// value is a number that is known when the file is read, or else an integer that depends on measurements.
type value struct {
	number.Value
	typ      valueType
	measured *logic.Word
}

func boolean(b bool) value { return value{Value: number.Bool(b), typ: valueType{bitsType, 1}} }

func unset() value { return value{typ: valueType{kind: unsetType}} }

// typeName is a type as it is written. Early programs leave it out.
type typeName struct {
	kind typeKind
	size *expression
	at   source.Pos
}

func typeKindOf(name string) typeKind {
	switch name {
	case "int":
		return intType
	case "uint":
		return uintType
	case "bit":
		return bitsType
	case "bool":
		return boolType
	case "float":
		return floatType
	case "angle":
		return angleType
	default:
		return plainType
	}
}

// parseType parses a type if there is one.
func (r *reader) parseType() typeName {
	t := typeName{kind: typeKindOf(r.token.text), at: r.here()}
	if t.kind != plainType {
		r.next()
		t.size = r.parseSize()
	}
	return t
}

func (r *reader) expectType() typeName {
	t := r.parseType()
	if t.kind == plainType && r.token.text == "complex" {
		r.failHere("`complex` is not supported")
	} else if t.kind == plainType {
		r.unexpected("a type")
	}
	return t
}

func (t typeName) uses() variables {
	return usesOf(t.size)
}

func (r *reader) resolveType(t typeName) valueType {
	size := int64(0)
	if t.size != nil {
		size = r.size(t.size)
	}
	if r.job.At = t.at; size > maxWidth {
		r.job.Exceed("the size of a type", maxWidth)
	}
	if t.kind == bitsType {
		size = max(size, 1)
	}
	return valueType{t.kind, int32(size)}
}

func (r *reader) size(e *expression) int64 {
	size := r.integer(e)
	if size < 0 {
		r.job.FailAt(e.at, "a size cannot be negative")
	}
	return size
}

// convert gives a value a type. Only a cast may drop a fraction.
func (r *reader) convert(v value, to valueType, cast bool) value {
	switch to.kind {
	case intType, uintType, bitsType:
		return r.toInteger(v, to, cast)
	case boolType:
		return r.fromTruth(r.truth(v))
	case floatType:
		return r.toFloat(r.known(v).Real(), to.size)
	case angleType:
		return r.toAngle(v, to.size)
	default:
		return v
	}
}

// known returns a value that must not depend on measurements.
func (r *reader) known(v value) number.Value {
	switch {
	case v.measured != nil:
		r.job.Fail("this value depends on classical bits, which only a condition may")
	case v.typ.kind == unwrappedType:
		r.refuseUnwrapped()
	}
	return v.Value
}

func (r *reader) refuseUnwrapped() {
	r.job.Fail("an `input angle` would wrap around or be truncated here, which is not supported; declare it a `float`")
}

func (r *reader) toFloat(x number.Value, size int32) value {
	switch {
	case size == 0, size >= 64, x.IsSymbolic():
		return value{Value: x}
	case size != 32:
		r.job.Fail("a `float` of fewer than 64 bits is not supported, except `float[32]`")
	}
	return value{Value: r.numbers.Float32(x), typ: valueType{floatType, 32}}
}

// toInteger wraps into a uint[n], and keeps the bits between types of one size.
// Whatever else does not fit is left to the vendor by the specification, and refused here.
func (r *reader) toInteger(v value, to valueType, cast bool) value {
	typ, size, signed := to, int(to.size), to.kind == intType
	if size == 0 {
		typ = valueType{}
	}
	if n, ok := v.Small(); ok && n >= 0 && (size == 0 || size >= 32) && v.measured == nil && !v.typ.isAngle() {
		return value{Value: number.Int(n), typ: typ}
	}
	integer := v.measured != nil || v.IsInteger()
	switch {
	case v.typ.isAngle() && (to.kind != bitsType || v.typ.size != to.size):
		r.job.Fail("an `angle` can only be cast to bits of its own size")
	case integer, v.typ.isAngle(), !cast:
	case r.numbers.Sign(v.Value) < 0:
		v.Value = r.toWhole(number.Ceiling, v.Value)
	default:
		v.Value = r.toWhole(number.Floor, v.Value)
	}
	word := r.word(v)
	switch {
	case size == 0 && (signed || word.Sign() == logic.False):
		return r.fromWord(word, typ)
	case size > 0 && (word.Fits(size, signed) || integer && (to.kind == uintType || v.typ.size == to.size)):
		return r.fromWord(word.Wrap(size, signed), typ)
	}
	r.job.Fail("the value does not fit its type, and the specification does not say what it becomes")
	return value{}
}

// toAngle reduces a value into [0, 2π), and rounds it to the nearest angle of the size, with ties to even.
func (r *reader) toAngle(v value, size int32) value {
	n, typ := r.numbers, valueType{angleType, size}
	switch {
	case v.typ.kind == bitsType && v.typ.size == size:
		r.known(v)
		return r.fromWord(r.word(v), typ)
	case v.measured == nil && v.typ.isAngle() && (v.typ.size == size || v.typ.size != 0 && (size == 0 || size > v.typ.size)):
		v.typ.size = size
		return v
	case r.known(v).IsSymbolic():
		if size > 0 {
			r.job.Fail("a parameter cannot be rounded to an `angle` with a size; use a `float`")
		}
		return value{Value: v.Real(), typ: valueType{kind: unwrappedType}}
	case size == 0:
		turns := n.Call(number.Floor, n.Apply(number.Divide, v.Value, r.angleStep(0)))
		return value{Value: n.Apply(number.Subtract, v.Value, n.Apply(number.Multiply, turns, r.angleStep(0))).Real(), typ: typ}
	}
	steps := n.Apply(number.Divide, v.Value, r.angleStep(size))
	if _, whole := steps.BigInt(); !whole && v.typ.isAngle() {
		r.job.Fail("the specification lets a narrower `angle` either round or truncate, so this is not supported")
	}
	above := n.Apply(number.Add, steps, n.Apply(number.Divide, number.Int(1), number.Int(2)))
	nearest, tie := above.BigInt()
	if !tie {
		nearest, _ = n.Call(number.Floor, above).BigInt()
	} else if nearest.Bit(0) == 1 {
		nearest = new(big.Int).Sub(nearest, big.NewInt(1))
	}
	return r.fromWord(logic.FromInt(nearest).Wrap(int(size), false), typ)
}

// angleStep returns 2π/2^size.
func (r *reader) angleStep(size int32) number.Value {
	n := r.numbers
	return n.Apply(number.Multiply, n.Pi(), n.Apply(number.Power, number.Int(2), number.Int(1-int64(size))))
}

// word returns the bits of an integer, or of an angle with a size.
func (r *reader) word(v value) logic.Word {
	if v.measured != nil {
		return *v.measured
	}
	x := r.known(v)
	if v.typ.isAngle() && v.typ.size > 0 {
		x = r.numbers.Apply(number.Divide, x, r.angleStep(v.typ.size))
	}
	n, ok := x.BigInt()
	if !ok {
		r.job.Fail("expected a whole number")
	}
	r.out.Expect(bitsCost(max(n.BitLen(), int(v.typ.size))))
	return logic.FromInt(n)
}

// fromWord is the inverse of word.
func (r *reader) fromWord(word logic.Word, typ valueType) value {
	if len(word) > maxWidth+1 {
		r.job.Exceed("the size of a number in bits", maxWidth)
	}
	n, constant := word.Int()
	switch {
	case !constant && typ.isAngle():
		r.job.Fail("an angle cannot depend on classical bits")
	case !constant:
		return value{typ: typ, measured: &word}
	case typ.isAngle():
		return value{Value: r.numbers.Apply(number.Multiply, number.FromBigInt(n), r.angleStep(typ.size)).Real(), typ: typ}
	}
	return value{Value: number.FromBigInt(n), typ: typ}
}

// truth holds where a value is not zero.
func (r *reader) truth(v value) logic.Node {
	if v.measured != nil {
		return r.logic.Any(*v.measured)
	}
	return logic.Constant(r.numbers.Sign(r.known(v)) != 0)
}

func (r *reader) fromTruth(f logic.Node) value {
	if f == logic.True || f == logic.False {
		return boolean(f == logic.True)
	}
	return r.fromWord(logic.Unsigned(f), valueType{bitsType, 1})
}
