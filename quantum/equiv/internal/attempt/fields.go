package attempt

import (
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/bigfloat"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
	"github.com/wcflobdd/wcfl/semifield/decimal"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// Needs surveys the gates of m, and the multiple of π in its phase.
func Needs(m miter.Miter) unitary.Needs {
	turns, _ := splitPi(m.Phase)
	return unitary.Survey(m.A, m.B, []circuit.Gate{{Kind: circuit.GlobalPhase, Angle: turnsToAngle(turns)}})
}

// Cyclotomic returns the least cyclotomic field that meets those needs.
func Cyclotomic(needs unitary.Needs) (Exact, error) {
	field, err := cyclotomic.NewBig(needs.Order)
	if err != nil {
		return nil, err
	}
	return complexSystem("cyclotomic", field), nil
}

// Rational returns the complex rationals.
func Rational() Exact { return complexSystem("complexrat", complexrat.New()) }

// floatTolerance merges weights that differ only by the rounding of the arithmetic.
const floatTolerance = 1e-13

// Float returns machine floats.
func Float() (Inexact, error) {
	field, err := float.New(floatTolerance)
	return complexSystem("float", field), err
}

// BigFloat returns floats of that many bits.
func BigFloat(bits uint) (Inexact, error) {
	field, err := bigfloat.New(bits)
	return complexSystem("bigfloat", field), err
}

// Decimal returns floats of that many digits.
func Decimal(digits uint) (Inexact, error) {
	field, err := decimal.New(digits)
	return complexSystem("decimal", field), err
}

func complexSystem[W any](name string, field semifield.Field[W]) *system[W] {
	s := &system[W]{name: name, field: field, phase: unitary.PhaseIn(field)}
	s.describe = func(m miter.Miter, factor W) Phase {
		if field.Equal(factor, field.One()) {
			return PhaseOf(m.Phase)
		}
		// Any other part of the angle is transcendental or symbolic, and cannot cancel the factor.
		turns, rest := splitPi(m.Phase)
		root, ok := s.phase(turnsToAngle(turns))
		if !ok {
			root, rest = field.One(), m.Phase
		}
		total := field.Mul(factor, root)
		p := Phase{One: rest.IsZero() && field.Equal(total, field.One()), Text: timesPhase(field.Format(total), rest)}
		if radians, ok := rest.Float64(); ok {
			radians += cmplx.Phase(s.approx(total))
			p.Radians = &radians
		}
		return p
	}
	return s
}

// approx returns a value of a complex system as a machine number.
func (s *system[W]) approx(value W) complex128 {
	z, exponent := s.field.(semifield.Approximator[W]).Approx(value)
	shift := int(max(min(exponent, 4096), -4096))
	return complex(math.Ldexp(real(z), shift), math.Ldexp(imag(z), shift))
}
