package attempt

import (
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
)

// Phase is the global phase by which B differs from A.
type Phase struct {
	One bool
	// Text is its exact value, or empty if that is not known.
	Text string
	// Radians is its argument, or nil if that is not known.
	Radians *float64
}

// Known reports whether it has a value. A prime may show only that it is not 1.
func (p Phase) Known() bool { return p.One || p.Text != "" }

// PhaseOf describes e^(i·angle).
func PhaseOf(angle circuit.Angle) Phase {
	turns, rest := splitPi(angle)
	turns.SetFrac(new(big.Int).Mod(turns.Num(), turns.Denom()), turns.Denom())
	root := "1"
	if turns.Sign() != 0 {
		root = fmt.Sprintf("e^(i·(%v))", turnsToAngle(turns))
		if field, err := cyclotomic.NewBig(turns.Denom()); err == nil {
			if text, err := guard(func() (string, error) {
				value, _ := field.RootOfUnity(turns)
				return field.Format(value), nil
			}); err == nil {
				root = text
			}
		}
	}
	p := Phase{One: turns.Sign() == 0 && rest.IsZero(), Text: timesPhase(root, rest)}
	if radians, ok := angle.Float64(); ok {
		p.Radians = &radians
	}
	return p
}

func timesPhase(number string, angle circuit.Angle) string {
	switch {
	case angle.IsZero():
		return number
	case number == "1":
		return fmt.Sprintf("e^(i·(%v))", angle)
	default:
		return fmt.Sprintf("(%s)·e^(i·(%v))", number, angle)
	}
}

// splitPi returns the multiple of π in an angle, as turns, and the rest.
func splitPi(angle circuit.Angle) (turns *big.Rat, rest circuit.Angle) {
	turns = new(big.Rat)
	if terms := angle.Terms(); len(terms) > 0 && terms[0].Unit.Kind == circuit.PiUnit {
		turns.Mul(terms[0].Coefficient, big.NewRat(1, 2))
	}
	return turns, angle.Add(turnsToAngle(turns).Neg())
}

func turnsToAngle(turns *big.Rat) circuit.Angle {
	return circuit.Multiple(new(big.Rat).Add(turns, turns), circuit.Unit{Kind: circuit.PiUnit})
}
