package attempt

import (
	"errors"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/symbolic"
)

// Symbolic runs the miter on all basis states at once, with diagrams of their
// bits and angles. Where that gets stuck, it simulates the inputs that are to blame.
type Symbolic struct{ System System }

// Try implements [Attempt].
func (s Symbolic) Try(w Worker, q Question) (Finding, error) {
	r, err := symbolic.Run(q.Miter, w.MaxMemory, w.Poll)
	switch {
	case errors.Is(err, symbolic.ErrStuck) && len(r.Suspects) == 0:
		return Finding{}, ErrInconclusive
	case errors.Is(err, symbolic.ErrStuck):
		return s.System.try(BySimulation, func(exact Exact) (Finding, error) { return confirmAny(w, exact, q, r.Suspects) })
	case err != nil:
		return Finding{}, err
	}
	found := Finding{Equal: true, Phase: PhaseOf(r.Phase)}
	if r.Inputs != nil {
		found = refuted(r.Inputs...)
	}
	found.Field, found.Method = fields.Cyclotomic, ByDiagram
	return found, nil
}

func confirmAny(w Worker, exact Exact, q Question, suspects [][]bool) (Finding, error) {
	const pollsEach = 256
	for _, input := range suspects {
		brief := w
		brief.Poll = w.Poll.AtMost(pollsEach + q.Gates()/64)
		if differs, _ := exact.Confirm(brief, q.Miter, [][]bool{input}); differs {
			return refuted(input), nil
		}
	}
	return Finding{}, ErrInconclusive
}
