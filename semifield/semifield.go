// Package semifield says what a number system must offer to weight a diagram.
//
// [Field] is the paper's commutative semi-field: it adds, multiplies and
// inverts, and need not subtract. Everything else is a small optional interface
// that an operation asks for by type assertion when it needs it. The packages
// below this one are ready-made number systems.
//
// Values are immutable: once a method has returned a value, nothing may change
// it, because diagrams keep it in their tables. A Field holds no mutable state
// that affects results, so goroutines may share one.
package semifield

import "math/big"

// Field is a commutative semi-field with values of type W.
type Field[W any] interface {
	Zero() W
	One() W
	Add(a, b W) W
	Mul(a, b W) W
	// Inv is never called on zero.
	Inv(a W) W
	Equal(a, b W) bool
	// Hash agrees on equal values. A [Tolerant] field relaxes this.
	Hash(a W) uint64
	// Format writes a value as a person would.
	Format(a W) string
}

// Negator is a number system with additive inverses.
type Negator[W any] interface {
	Neg(a W) W
}

// Conjugator is a number system with complex conjugation.
type Conjugator[W any] interface {
	Conj(a W) W
}

// Magnitude is a number system whose values have a size.
type Magnitude[W any] interface {
	// AbsSquared returns |a|².
	AbsSquared(a W) W
	// CompareAbs orders |a| and |b| as -1, 0 or +1, exactly in an exact field.
	CompareAbs(a, b W) int
}

// Approximator is a number system whose values denote complex numbers, in a way
// that respects multiplication.
type Approximator[W any] interface {
	// Approx returns a as mantissa·2^exponent to about 15 digits. The larger
	// part of a non-zero mantissa is in [0.5, 1), so nothing underflows.
	Approx(a W) (mantissa complex128, exponent int64)
}

// Rationals is a number system that holds rational numbers.
type Rationals[W any] interface {
	// FromRat reports false for a number that the system does not hold.
	FromRat(r *big.Rat) (W, bool)
}

// Roots is a number system that holds roots of unity.
type Roots[W any] interface {
	// RootOfUnity returns e^(2πi·turns), or false if the system lacks it.
	RootOfUnity(turns *big.Rat) (W, bool)
}

// Circle is an inexact number system, which can round any point of the unit circle.
type Circle[W any] interface {
	// Cis returns e^(i·radians).
	Cis(radians *big.Rat) W
}

// Inexact is a number system that rounds. Its diagrams need not be canonical.
type Inexact interface {
	// Epsilon bounds the relative error of one operation.
	Epsilon() float64
}

// Tolerant is a number system whose Equal accepts nearby values. Its Hash names
// a bucket, and a manager snaps each new weight to an equal one seen before.
type Tolerant[W any] interface {
	// Neighbours appends the other buckets that may hold a value equal to a.
	Neighbours(buckets []uint64, a W) []uint64
}

// Sizer is a number system whose values own memory, which memory limits count.
type Sizer[W any] interface {
	// Bytes estimates the heap memory that a refers to.
	Bytes(a W) int
}

// Codec is a number system whose diagrams can be saved. Files outlive programs, so
// what a name and its encodings mean must never change.
type Codec[W any] interface {
	// Name is one line that tells the system from all others, with any setting on
	// which its values depend. A file is loaded only into a system of the same name.
	Name() string
	// Encode returns bytes from which Decode gives exactly a back.
	Encode(a W) []byte
	// Decode returns an error for bytes that are no value. It does not change them.
	Decode(data []byte) (W, error)
}

// LimitError says that a result would pass a number system's stated limit on
// size. Arithmetic has no error result, so it panics with a *LimitError, and a
// manager returns that as the error of the operation.
type LimitError struct {
	Reason string
}

func (e *LimitError) Error() string { return "number size limit: " + e.Reason }

// Guard runs arithmetic outside a manager and returns its [LimitError], if any.
func Guard(arithmetic func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *LimitError:
			err = cause
		default:
			panic(cause)
		}
	}()
	arithmetic()
	return nil
}
