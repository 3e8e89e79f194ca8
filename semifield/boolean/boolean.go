// Package boolean is the semi-field of truth values: it adds by "or" and
// multiplies by "and". Nothing undoes an "or", so it has no negation.
//
// A diagram over it is a Boolean function, summing over a variable is ∃, and the
// product of matrices composes relations.
package boolean

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"
)

// Value is a truth value. As a number, false is 0 and true is 1.
type Value bool

// Field is the Boolean semi-field.
type Field struct{}

// New returns the Boolean semi-field.
func New() *Field { return &Field{} }

// Zero returns false.
func (*Field) Zero() Value { return false }

// One returns true.
func (*Field) One() Value { return true }

// Add returns a or b.
func (*Field) Add(a, b Value) Value { return a || b }

// Mul returns a and b.
func (*Field) Mul(a, b Value) Value { return a && b }

// Inv returns a: true is its own inverse.
func (*Field) Inv(a Value) Value { return a }

// Equal reports whether a and b are the same.
func (*Field) Equal(a, b Value) bool { return a == b }

// Hash returns 0 or 1.
func (*Field) Hash(a Value) uint64 {
	if a {
		return 1
	}
	return 0
}

// AbsSquared returns a.
func (*Field) AbsSquared(a Value) Value { return a }

// CompareAbs puts false before true.
func (f *Field) CompareAbs(a, b Value) int { return cmp.Compare(f.Hash(a), f.Hash(b)) }

// Approx returns 0 or 1.
func (*Field) Approx(a Value) (mantissa complex128, exponent int64) {
	if a {
		return 0.5, 1
	}
	return 0, 0
}

// FromRat holds 0 and 1 only.
func (*Field) FromRat(r *big.Rat) (Value, bool) {
	isOne := r.Cmp(big.NewRat(1, 1)) == 0
	return Value(isOne), isOne || r.Sign() == 0
}

// Format writes 0 or 1.
func (*Field) Format(a Value) string {
	if a {
		return "1"
	}
	return "0"
}

// Parse reads 0, 1, false or true.
func (*Field) Parse(text string) (Value, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "0", "false":
		return false, nil
	case "1", "true":
		return true, nil
	}
	return false, fmt.Errorf("truth value %.40q: expected 0, 1, false or true", text)
}
