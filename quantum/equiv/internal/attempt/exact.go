package attempt

import "github.com/wcflobdd/wcfl/internal/fields"

// System makes an exact number system when an attempt first needs it.
type System func() (Exact, error)

func (s System) try(method string, way func(Exact) (Finding, error)) (Finding, error) {
	exact, err := s()
	if err != nil {
		return Finding{}, err
	}
	found, err := way(exact)
	found.Field, found.Method = exact.Name(), method
	return found, err
}

// IsLead reports whether a finding is equality modulo a prime, which is no proof.
func (f Finding) IsLead() bool { return f.Equal && f.Field == fields.Modular }

// Diagram multiplies the miter out as one matrix diagram, in an order that keeps
// it near the identity. Of outcomes, it can only show that they agree.
type Diagram struct {
	System System
	Plan   func() Plan
}

// Try implements [Attempt].
func (d Diagram) Try(w Worker, q Question) (Finding, error) {
	found, err := d.System.try(ByDiagram, func(s Exact) (Finding, error) {
		if q.Measured != nil {
			return s.Commutes(w, q.Miter, q.Measured, d.Plan())
		}
		return s.Compare(w, q.Miter, d.Plan())
	})
	moves := found.moves
	found.Repeat = func(s System) Attempt { return Diagram{s, func() Plan { return moves }} }
	return found, err
}

// Effects compares the sides' outcomes on all inputs at once, as diagrams.
type Effects struct{ System System }

// Try implements [Attempt].
func (e Effects) Try(w Worker, q Question) (Finding, error) {
	found, err := e.System.try(ByDiagram, func(s Exact) (Finding, error) { return s.CompareOutcomes(w, q.LightCone(q.Measured), q.Measured) })
	found.Repeat = func(s System) Attempt { return Effects{s} }
	return found, err
}

// Probe follows some basis states through both sides. It can only refute.
type Probe struct{ System System }

// Try implements [Attempt].
func (p Probe) Try(w Worker, q Question) (Finding, error) {
	return p.System.try(BySimulation, func(s Exact) (Finding, error) {
		if q.Measured != nil {
			return s.ProbeOutcomes(w, q.LightCone(q.Measured), q.Measured)
		}
		return s.Probe(w, q.Miter)
	})
}

// StateDiagram is a [Probe] that holds the state as a diagram. It does not compare outcomes.
type StateDiagram struct{ System System }

// Try implements [Attempt].
func (d StateDiagram) Try(w Worker, q Question) (Finding, error) {
	return d.System.try(BySimulation, func(s Exact) (Finding, error) { return s.Simulate(w, q.Miter) })
}
