// Package number evaluates the expressions of circuit files exactly.
//
// A [Value] is a sum of terms, each a rational times a monomial π^k·√r·x, where
// x is a product of symbolic parameters or a named constant such as arccos(1/3). A term
// remembers what sort of decimal it came from, because whether 0.785398163397448
// means π/4, or 0.3333333333333333 means 1/3, shows only when the value becomes
// an angle. Until then it carries both its face value and what it may mean.
package number

import (
	"cmp"
	"math/big"
	"slices"
)

// The limits of a value.
const (
	maxBits  = 1 << 16 // of a numerator or denominator
	maxTerms = 1 << 10
	maxName  = 1 << 12 // bytes in the normal form of a constant
)

// Value is an immutable real number, or a polynomial in parameters.
// Values that are == are equal, which makes them keys for caches.
type Value struct {
	sum   *sum  // nil for a small integer
	small int32 // its value
	// integer says that the type is an integer type, which decides how it divides.
	integer bool
}

type sum struct {
	terms    []term // ascending by unit, then by origin
	spread   Spread
	resolved bool
	reading  Reading
}

// origin says what decimals went into a term. The later, the less is known.
type origin uint8

const (
	exact        origin = iota // none
	short                      // simple fractions in full, such as 0.25
	nearRational               // meant is the simple fraction that they are close to
	nearPi                     // meant·π is the multiple of π that they are close to
	rounded                    // any other
)

type term struct {
	unit   unit
	origin origin
	// meant is face unless the origin is nearRational or nearPi.
	face, meant *big.Rat
}

// unit is π^pi · √root · name. A root of 0 and an empty name stand for 1.
type unit struct {
	pi        int
	root      int64
	name      string
	parameter bool
	estimate  estimate // of a named constant
}

func compareTerms(s, t term) int {
	u, v := s.unit, t.unit
	return cmp.Or(cmp.Compare(u.name, v.name), cmp.Compare(u.pi, v.pi),
		cmp.Compare(u.root, v.root), cmp.Compare(s.origin, t.origin))
}

func newTerm(u unit, o origin, r *big.Rat) term { return term{u, o, r, r} }

// Int returns an integer.
func Int(n int64) Value {
	if n == int64(int32(n)) {
		return Value{small: int32(n), integer: true}
	}
	return Value{sum: &sum{terms: []term{newTerm(unit{}, exact, new(big.Rat).SetInt64(n))}}, integer: true}
}

// Bool returns 1 or 0.
func Bool(b bool) Value {
	if b {
		return Int(1)
	}
	return Int(0)
}

// Parameter returns the symbolic parameter of that name.
func Parameter(name string) Value {
	return single(unit{name: name, parameter: true}, exact, big.NewRat(1, 1))
}

func single(u unit, o origin, r *big.Rat) Value { return fromTerms([]term{newTerm(u, o, r)}) }

// fromTerms sorts and merges terms in place.
func fromTerms(terms []term) Value {
	slices.SortFunc(terms, compareTerms)
	merged := terms[:0]
	for _, t := range terms {
		if n := len(merged); n > 0 && compareTerms(merged[n-1], t) == 0 {
			merged[n-1].face, merged[n-1].meant = both((*big.Rat).Add, merged[n-1], t)
		} else {
			merged = append(merged, t)
		}
	}
	merged = slices.DeleteFunc(merged, func(t term) bool { return t.face.Sign() == 0 && t.meant.Sign() == 0 })
	if len(merged) == 0 {
		return Value{}
	}
	if t := merged[0]; len(merged) == 1 && t.unit == (unit{}) && t.origin == exact &&
		t.face.IsInt() && t.face.Num().BitLen() < 32 {
		return Value{small: int32(t.face.Num().Int64())}
	}
	return Value{sum: &sum{terms: merged}}
}

// both applies an operation to the face values and to what they may mean.
func both(op func(z, x, y *big.Rat) *big.Rat, s, t term) (face, meant *big.Rat) {
	face = op(new(big.Rat), s.face, t.face)
	if s.face == s.meant && t.face == t.meant {
		return face, face
	}
	return face, op(new(big.Rat), s.meant, t.meant)
}

func (v Value) terms() []term {
	switch {
	case v.sum != nil:
		return v.sum.terms
	case v.small == 0:
		return nil
	default:
		return []term{newTerm(unit{}, exact, new(big.Rat).SetInt64(int64(v.small)))}
	}
}

// atFace returns the terms of v at face value, one for each unit, and their common origin.
func (v Value) atFace() ([]term, origin) {
	terms, worst := slices.Clone(v.terms()), exact
	for i, t := range terms {
		worst = max(worst, t.origin)
		terms[i] = newTerm(t.unit, exact, t.face)
	}
	if worst > short {
		worst = rounded
	}
	return fromTerms(terms).terms(), worst
}

// from marks a value that was computed at face value from decimals of the given origin.
func (v Value) from(o origin) Value {
	if o == exact {
		return v
	}
	terms := slices.Clone(v.terms())
	for i, t := range terms {
		terms[i] = newTerm(t.unit, max(o, t.origin), t.face)
	}
	return fromTerms(terms)
}

// Real returns v with a real type, so that dividing it does not round.
func (v Value) Real() Value {
	v.integer = false
	return v
}

// IsInteger reports whether v has an integer type.
func (v Value) IsInteger() bool { return v.integer }

// IsSymbolic reports whether v depends on a parameter.
func (v Value) IsSymbolic() bool {
	return v.sum != nil && slices.ContainsFunc(v.sum.terms, func(t term) bool { return t.unit.parameter })
}

// Rat returns the face value of v if that is rational. Do not change it.
func (v Value) Rat() (*big.Rat, bool) {
	terms, _ := v.atFace()
	return multipleOf(unit{}, terms)
}

func multipleOf(u unit, terms []term) (*big.Rat, bool) {
	switch {
	case len(terms) == 0:
		return new(big.Rat), true
	case len(terms) == 1 && terms[0].unit == u:
		return terms[0].face, true
	default:
		return nil, false
	}
}

// BigInt returns v if it is a whole number. Do not change it.
func (v Value) BigInt() (*big.Int, bool) {
	if r, ok := v.Rat(); ok && r.IsInt() {
		return r.Num(), true
	}
	return nil, false
}

// Small returns v if it is a whole number of at most 32 bits that no decimal went into.
func (v Value) Small() (int64, bool) { return int64(v.small), v.sum == nil }

// FromBigInt returns an integer.
func FromBigInt(n *big.Int) Value {
	v := single(unit{}, exact, new(big.Rat).SetInt(n))
	v.integer = true
	return v
}

// Bytes estimates the memory that v holds.
func (v Value) Bytes() int64 {
	if v.sum == nil {
		return 0
	}
	bytes := 160
	for _, t := range v.sum.terms {
		bytes += 192 + len(t.unit.name) + (bitLen(t.face)+bitLen(t.meant))/4
	}
	return int64(bytes)
}

func bitLen(r *big.Rat) int {
	if r.IsInt() {
		return r.Num().BitLen()
	}
	return max(r.Num().BitLen(), r.Denom().BitLen())
}
