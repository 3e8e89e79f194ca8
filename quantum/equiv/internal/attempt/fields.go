package attempt

import (
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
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
	return complexSystem(fields.Cyclotomic, field), nil
}

// Rational returns the complex rationals.
func Rational() Exact { return complexSystem(fields.ComplexRat, complexrat.New()) }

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
