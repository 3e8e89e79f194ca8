package circuit

import (
	"cmp"
	"math/big"
	"slices"
)

// UnitKind tells the units of an angle apart.
type UnitKind uint8

// An angle is a sum of rational multiples of these units.
const (
	PiUnit          UnitKind = iota // π
	RadianUnit                      // 1
	ParameterUnit                   // a symbolic parameter, or a product of them
	PiParameterUnit                 // π times one of those
	OpaqueUnit                      // any other real constant, such as arccos(1/3)

	// undefinedUnit marks the result of a zero denominator or a nil rational.
	undefinedUnit UnitKind = 255
)

// Unit is a real quantity of which angles hold rational multiples.
type Unit struct {
	Kind UnitKind
	// Name is a parameter's name, or an opaque constant's expression in a
	// normal form: equal names are equal numbers. A product of parameters has
	// their names in order, as in a*a*b, and may start with a factor such as pi^2.
	Name string
	// Value approximates an opaque constant.
	Value float64
}

// Term is a non-zero multiple of a unit. Its coefficient is never changed in place.
type Term struct {
	Unit        Unit
	Coefficient *big.Rat
}

// Angle is an exact, immutable angle. The zero value is the angle 0.
//
// Use [Angle.Equal] to compare values. == holds only between copies of one
// Angle, which makes it a cheap key for caches: the readers reuse their angles.
//
// An angle made from a zero denominator or a nil rational is undefined, and so
// is whatever is computed from it. [Circuit.Validate] reports it.
type Angle struct {
	sum *angleSum
}

type angleSum struct {
	terms []Term // ascending by unit
	// negated is made along with the sum, so inverting a gate allocates nothing.
	negated *angleSum
}

func newAngle(terms []Term) Angle {
	if len(terms) == 0 {
		return Angle{}
	}
	opposite := make([]Term, len(terms))
	for i, t := range terms {
		opposite[i] = Term{t.Unit, new(big.Rat).Neg(t.Coefficient)}
	}
	pair := &[2]angleSum{{terms: terms}, {terms: opposite}}
	pair[0].negated, pair[1].negated = &pair[1], &pair[0]
	return Angle{&pair[0]}
}

func undefinedAngle() Angle {
	return Multiple(big.NewRat(1, 1), Unit{Kind: undefinedUnit, Name: "undefined"})
}

func (a Angle) isUndefined() bool { return a.sum != nil && a.sum.terms[0].Unit.Kind == undefinedUnit }

// Multiple returns coefficient·unit.
func Multiple(coefficient *big.Rat, unit Unit) Angle {
	if coefficient == nil {
		return undefinedAngle()
	}
	if coefficient.Sign() == 0 {
		return Angle{}
	}
	// Nearly every angle has one term, so all its parts are allocated together.
	parts := new(struct {
		sums         [2]angleSum
		terms        [2]Term
		coefficients [2]big.Rat
	})
	parts.terms[0] = Term{unit, parts.coefficients[0].Set(coefficient)}
	// The two share their digits, which are never changed. Negating in place only flips the sign.
	opposite := &parts.coefficients[1]
	*opposite = parts.coefficients[0]
	parts.terms[1] = Term{unit, opposite.Neg(opposite)}
	parts.sums[0] = angleSum{parts.terms[:1:1], &parts.sums[1]}
	parts.sums[1] = angleSum{parts.terms[1:], &parts.sums[0]}
	return Angle{&parts.sums[0]}
}

// Pi returns π·numerator/denominator.
func Pi(numerator, denominator int64) Angle {
	if denominator == 0 {
		return undefinedAngle()
	}
	return Multiple(big.NewRat(numerator, denominator), Unit{Kind: PiUnit})
}

// Radians returns a rational number of radians.
func Radians(r *big.Rat) Angle { return Multiple(r, Unit{Kind: RadianUnit}) }

// Parameter returns the symbolic parameter of that name.
func Parameter(name string) Angle {
	return Multiple(big.NewRat(1, 1), Unit{Kind: ParameterUnit, Name: name})
}

// Terms returns the terms in the order of their units, π first. Do not change them.
func (a Angle) Terms() []Term {
	if a.sum == nil {
		return nil
	}
	return a.sum.terms
}

// IsZero reports whether a is exactly 0. A whole turn is not.
func (a Angle) IsZero() bool { return a.sum == nil }

// Neg returns -a.
func (a Angle) Neg() Angle {
	if a.sum == nil {
		return a
	}
	return Angle{a.sum.negated}
}

// Add returns a + b.
func (a Angle) Add(b Angle) Angle {
	switch {
	case a.IsZero(), b.isUndefined():
		return b
	case b.IsZero(), a.isUndefined():
		return a
	}
	x, y := a.Terms(), b.Terms()
	sum := make([]Term, 0, max(len(x), len(y)))
	for len(x) > 0 && len(y) > 0 {
		switch order := compareUnits(x[0].Unit, y[0].Unit); {
		case order < 0:
			sum, x = append(sum, x[0]), x[1:]
		case order > 0:
			sum, y = append(sum, y[0]), y[1:]
		default:
			if c := new(big.Rat).Add(x[0].Coefficient, y[0].Coefficient); c.Sign() != 0 {
				sum = append(sum, Term{x[0].Unit, c})
			}
			x, y = x[1:], y[1:]
		}
	}
	return newAngle(append(append(sum, x...), y...))
}

// Scale returns factor·a.
func (a Angle) Scale(factor *big.Rat) Angle {
	if factor == nil || a.isUndefined() {
		return undefinedAngle()
	}
	if factor.Sign() == 0 {
		return Angle{}
	}
	scaled := slices.Clone(a.Terms())
	for i, t := range scaled {
		scaled[i].Coefficient = new(big.Rat).Mul(t.Coefficient, factor)
	}
	return newAngle(scaled)
}

// Equal reports whether a and b are the same sum. It does not reduce modulo 2π.
func (a Angle) Equal(b Angle) bool {
	return a == b || slices.EqualFunc(a.Terms(), b.Terms(), func(s, t Term) bool {
		return compareUnits(s.Unit, t.Unit) == 0 &&
			s.Coefficient.Num().Cmp(t.Coefficient.Num()) == 0 &&
			s.Coefficient.Denom().Cmp(t.Coefficient.Denom()) == 0
	})
}

// OverPi returns a/π if that is rational. Do not change the result.
func (a Angle) OverPi() (*big.Rat, bool) {
	switch terms := a.Terms(); {
	case len(terms) == 0:
		return new(big.Rat), true
	case len(terms) == 1 && terms[0].Unit.Kind == PiUnit:
		return terms[0].Coefficient, true
	default:
		return nil, false
	}
}

func compareUnits(u, v Unit) int {
	return cmp.Or(cmp.Compare(u.Kind, v.Kind), cmp.Compare(u.Name, v.Name))
}
