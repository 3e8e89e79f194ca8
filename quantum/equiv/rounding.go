package equiv

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/wcflobdd/wcfl/internal/bound"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// rounding says what the angles of a question, and the options, make of an exact difference.
type rounding struct {
	// tolerant says that a distance within the tolerance is equivalence.
	tolerant bool
	// opaque says that some angle is a constant such as sqrt(2). Two of them may be
	// related, so exact arithmetic, which takes them as variables, proves no difference.
	opaque bool
	// symbolic says that some angle has a parameter.
	symbolic bool
	// slack bounds how far the angles, as floats, may be from those in the files.
	slack float64
}

func (c *checker) roundingOf(m miter.Miter) (r rounding) {
	const perOpaque = 1e-9 // the readers refuse an angle that they cannot compute so closely
	radians := false
	forEachTerm(m, func(t circuit.Term) {
		switch t.Unit.Kind {
		case circuit.OpaqueUnit:
			r.opaque, r.slack = true, r.slack+perOpaque
		case circuit.RadianUnit:
			radians = true
		case circuit.ParameterUnit, circuit.PiParameterUnit:
			r.symbolic = true
		case circuit.PiUnit:
		}
	})
	a, b := c.circuits[0], c.circuits[1]
	r.slack += a.ReadingError + b.ReadingError
	// A decimal that was read as a multiple of π may meet itself, spelt so that it was not.
	inexact := a.Rounded || b.Rounded || r.opaque || radians && a.ReadAsPi+b.ReadAsPi > 0
	r.tolerant = c.inexact() || !c.NoTolerance && (c.toleranceGiven || inexact && c.Field == fields.Auto)
	return r
}

// exactDifferenceDecides reports whether circuits that differ at all are not equivalent.
func (r rounding) exactDifferenceDecides() bool { return !r.tolerant && !r.opaque }

var errOpaque = errors.New("an angle is a constant such as sqrt(2), with which exact arithmetic can show equality but no difference")

// doubtError says that the bounds on the distance lie on both sides of the tolerance.
type doubtError struct{ lower, upper, tolerance float64 }

func (e *doubtError) Error() string {
	if e.lower > e.tolerance {
		return fmt.Sprintf("the distance is at least %s, above the tolerance of %g, but no input was found that shows it", bound.Below(e.lower), e.tolerance)
	}
	return fmt.Sprintf("rounding leaves it in doubt: the distance is between %s and %s, and the tolerance is %g",
		bound.Below(e.lower), bound.Above(e.upper), e.tolerance)
}

// weigh compares bounds with the tolerance. Its error says why they do not decide.
func (c *checker) weigh(b distance.Bounds) (verdict, error) {
	const phaseRounding = 1e-14
	v := verdict{guarantee: Numerical}
	b.Upper += b.PhaseError
	// The distance from the phase to 1. It is NaN, and so passes no test, if that depends on parameters.
	turn := 2 * math.Abs(math.Sin(b.Phase/2))
	if c.Partial {
		turn = 0
	} else if turn != 0 {
		turn *= 1 + 8*distance.Ulp
	}
	witness, beyond := b.Beyond(c.Tolerance)
	switch {
	case beyond:
		v.witness, v.deviation = witness, b.Lower
	case math.IsInf(b.Upper, 1):
		return v, attempt.ErrInconclusive
	case b.Upper+turn <= c.Tolerance:
		v.equal, v.phase, v.deviation = true, attempt.PhaseOf(circuit.Angle{}), b.Upper+turn
	case c.StrictPhase && turn-b.Upper-phaseRounding > c.Tolerance:
		v.phaseOnly, v.phase, v.deviation = true, roundedPhase(b.Phase), turn-b.Upper-phaseRounding
		if b.Upper > c.Tolerance {
			v.hint = "they differ by a global phase, and perhaps by more; check them without --strict-phase"
		}
	case !c.StrictPhase && b.Upper <= c.Tolerance:
		v.equal, v.phase, v.deviation = true, roundedPhase(b.Phase), b.Upper
	default:
		if c.StrictPhase && turn > 0 {
			b.Lower, b.Upper = max(b.Lower, turn-b.Upper-phaseRounding), b.Upper+turn
		}
		return v, &doubtError{b.Lower, min(b.Upper, distance.Greatest), c.Tolerance}
	}
	return v, nil
}

func roundedPhase(radians float64) attempt.Phase {
	if math.IsNaN(radians) {
		return attempt.Phase{}
	}
	// Every digit is given, since the deviation holds for this very phase.
	return attempt.Phase{Text: "e^(i·(" + strconv.FormatFloat(radians, 'g', -1, 64) + "))", Radians: &radians}
}

// atPhase returns the bounds of a miter that is exactly a phase, turned by a further angle.
func atPhase(phase attempt.Phase, turn circuit.Angle) distance.Bounds {
	b := distance.Bounds{Phase: math.NaN()}
	if more, ok := turn.Float64(); ok && phase.Radians != nil {
		if b.Phase = math.Remainder(*phase.Radians+more, 2*math.Pi); !phase.One || !turn.IsZero() {
			b.Upper = distance.GateRounding
		}
	}
	return b
}
