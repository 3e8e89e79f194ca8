package fields

import (
	"math/big"
	"unsafe"

	"github.com/wcflobdd/wcfl/semifield"
)

// Value is a value of whichever system made it. Go compiles generic code anew for
// each layout of a type argument, so one layout for all is what keeps the build small.
type Value struct{ held any }

// Unbox returns the value as its own system knows it.
func Unbox[W any](v Value) W {
	if v.held == nil {
		var zero W
		return zero
	}
	return v.held.(W)
}

// Field is an opened system. It has just those optional interfaces of package
// semifield that the system has, and counts the memory of its boxes.
type Field interface {
	semifield.Field[Value]
	semifield.Sizer[Value]
	semifield.Codec[Value]
	Parse(text string) (Value, error)
	unboxed() any
}

// The sets of optional interfaces that the table's systems have.
type (
	ordered[W any] interface {
		semifield.Magnitude[W]
		semifield.Approximator[W]
	}
	exactReal[W any] interface {
		ordered[W]
		semifield.Rationals[W]
	}
	roundedReal[W any] interface {
		exactReal[W]
		semifield.Inexact
	}
	withRoots[W any] interface {
		semifield.Negator[W]
		semifield.Rationals[W]
		semifield.Roots[W]
	}
	exactComplex[W any] interface {
		ordered[W]
		withRoots[W]
		semifield.Conjugator[W]
	}
	roundedComplex[W any] interface {
		exactComplex[W]
		semifield.Circle[W]
		semifield.Inexact
	}
	tolerantComplex[W any] interface {
		roundedComplex[W]
		semifield.Tolerant[W]
	}
)

type parsingField[W any] interface {
	semifield.Field[W]
	semifield.Codec[W]
	Parse(text string) (W, error)
}

// box takes a constructor's results as they come. Callers learn what a system can
// do by type assertion, so the methods that it lacks are hidden.
func box[W any](field parsingField[W], err error) (Field, error) {
	if err != nil {
		return nil, err
	}
	b := &boxed[W]{field: field}
	b.sizer, _ = field.(semifield.Sizer[W])
	switch field.(type) {
	case tolerantComplex[W]:
		return struct {
			Field
			tolerantComplex[Value]
		}{b, b}, nil
	case roundedComplex[W]:
		return struct {
			Field
			roundedComplex[Value]
		}{b, b}, nil
	case exactComplex[W]:
		return struct {
			Field
			exactComplex[Value]
		}{b, b}, nil
	case withRoots[W]:
		return struct {
			Field
			withRoots[Value]
		}{b, b}, nil
	case roundedReal[W]:
		return struct {
			Field
			roundedReal[Value]
		}{b, b}, nil
	case exactReal[W]:
		return struct {
			Field
			exactReal[Value]
		}{b, b}, nil
	case ordered[W]:
		return struct {
			Field
			ordered[Value]
		}{b, b}, nil
	}
	return struct{ Field }{b}, nil
}

// boxed passes every method on to a system, whether or not the system has it.
type boxed[W any] struct {
	field parsingField[W]
	sizer semifield.Sizer[W]
}

func (b *boxed[W]) unboxed() any          { return b.field }
func (b *boxed[W]) Zero() Value           { return Value{b.field.Zero()} }
func (b *boxed[W]) One() Value            { return Value{b.field.One()} }
func (b *boxed[W]) Add(x, y Value) Value  { return Value{b.field.Add(Unbox[W](x), Unbox[W](y))} }
func (b *boxed[W]) Mul(x, y Value) Value  { return Value{b.field.Mul(Unbox[W](x), Unbox[W](y))} }
func (b *boxed[W]) Inv(x Value) Value     { return Value{b.field.Inv(Unbox[W](x))} }
func (b *boxed[W]) Equal(x, y Value) bool { return b.field.Equal(Unbox[W](x), Unbox[W](y)) }
func (b *boxed[W]) Hash(x Value) uint64   { return b.field.Hash(Unbox[W](x)) }
func (b *boxed[W]) Format(x Value) string { return b.field.Format(Unbox[W](x)) }
func (b *boxed[W]) Epsilon() float64      { return b.field.(semifield.Inexact).Epsilon() }

func (b *boxed[W]) Parse(text string) (Value, error) {
	w, err := b.field.Parse(text)
	return Value{w}, err
}

func (b *boxed[W]) Name() string          { return b.field.Name() }
func (b *boxed[W]) Encode(x Value) []byte { return b.field.Encode(Unbox[W](x)) }

func (b *boxed[W]) Decode(data []byte) (Value, error) {
	w, err := b.field.Decode(data)
	return Value{w}, err
}

func (b *boxed[W]) Bytes(x Value) int {
	w := Unbox[W](x)
	if b.sizer == nil {
		return int(unsafe.Sizeof(w))
	}
	return int(unsafe.Sizeof(w)) + b.sizer.Bytes(w)
}

func (b *boxed[W]) Neg(x Value) Value {
	return Value{b.field.(semifield.Negator[W]).Neg(Unbox[W](x))}
}

func (b *boxed[W]) Conj(x Value) Value {
	return Value{b.field.(semifield.Conjugator[W]).Conj(Unbox[W](x))}
}

func (b *boxed[W]) AbsSquared(x Value) Value {
	return Value{b.field.(semifield.Magnitude[W]).AbsSquared(Unbox[W](x))}
}

func (b *boxed[W]) CompareAbs(x, y Value) int {
	return b.field.(semifield.Magnitude[W]).CompareAbs(Unbox[W](x), Unbox[W](y))
}

func (b *boxed[W]) Approx(x Value) (mantissa complex128, exponent int64) {
	return b.field.(semifield.Approximator[W]).Approx(Unbox[W](x))
}

func (b *boxed[W]) FromRat(r *big.Rat) (Value, bool) {
	w, ok := b.field.(semifield.Rationals[W]).FromRat(r)
	return Value{w}, ok
}

func (b *boxed[W]) RootOfUnity(turns *big.Rat) (Value, bool) {
	w, ok := b.field.(semifield.Roots[W]).RootOfUnity(turns)
	return Value{w}, ok
}

func (b *boxed[W]) Cis(radians *big.Rat) Value {
	return Value{b.field.(semifield.Circle[W]).Cis(radians)}
}

func (b *boxed[W]) Neighbours(buckets []uint64, x Value) []uint64 {
	return b.field.(semifield.Tolerant[W]).Neighbours(buckets, Unbox[W](x))
}
