package equiv

import (
	"errors"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/channel"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/fuse"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/snap"
)

// Every verdict is made in this file: by recordEquality, recordDifference or recordBounds.

// mostRewrites is how many rewrites may follow one another.
const mostRewrites = 2

// recordResidue takes in what a rewrite learnt, and enters what it left in the race.
func (s *search) recordResidue(t *subject, by rewrite.Rewrite, left rewrite.Residue) {
	if left.Proof != nil && left.Error == 0 {
		s.recordDifference(t, attempt.Finding{Proof: left.Proof, Field: s.proofField(), Method: attempt.ByRewriting})
	}
	if left.Bounds != nil {
		s.recordBounds(t, attempt.Finding{Bounds: left.Bounds, Field: fields.Float, Method: attempt.ByRewriting})
	}
	s.consider(left.Location)
	before, after := t.Gates(), left.Miter.Gates()
	child := *t
	child.Residue, child.depth = t.Then(rewrite.Residue{Miter: left.Miter, Prefix: left.Prefix, Error: left.Error}), t.depth+1
	child.exactAttempts = nil
	halved := 2*after <= before
	child.rewritable, child.favour = halved && child.depth < mostRewrites, t.favour/4
	if halved {
		child.favour = 2 * t.favour
	}
	if t.proves && t.refutes && after < s.smallest.Miter.Gates() {
		s.smallest = child.Residue
	}
	if t.base != nil && after > 0 {
		s.insert(&child)
	}
	switch by.(type) {
	case snap.Rewrite:
		child.turn, child.Miter.Phase, child.favour = child.Miter.Phase, circuit.Angle{}, t.favour
		s.enterExact(&child)
		return
	case fuse.Rewrite:
		child.fused, child.rewritable = true, after < before
	}
	switch {
	case after == 0:
		s.nothingLeft(&child)
		return
	case child.Error == 0 && (halved || after != before && after <= 2*before && (s.effort == 0 || s.locates)):
		s.enterExact(&child)
	}
	if (s.tolerant || s.opaque) && (halved || child.fused && after < before) {
		s.enterNumerical(&child)
	}
}

// proofField names the field of a proof that needed no arithmetic but that of angles.
func (s *search) proofField() string {
	if s.Field == fields.Auto {
		return fields.Cyclotomic
	}
	return s.Field
}

// nothingLeft decides a subject without gates: the identity, times its phase.
func (s *search) nothingLeft(t *subject) {
	found := attempt.Finding{Equal: true, Phase: attempt.PhaseOf(t.Miter.Phase), Field: s.proofField(), Method: attempt.ByRewriting}
	if t.Error == 0 && s.Field == fields.Modular && !s.settled {
		// Naming the field asks for its guarantee, though no prime was needed.
		plan := plansFor(t.Miter)[likeliest]
		found.Repeat = func(system attempt.System) attempt.Attempt { return attempt.Diagram{System: system, Plan: plan} }
	}
	s.recordEquality(t, found)
}

func (s *search) recordFinding(t *subject, found attempt.Finding) {
	switch {
	case found.Equal:
		s.recordEquality(t, found)
	case found.Proof != nil:
		s.recordDifference(t, found)
	case found.Estimate != nil && !s.inexact():
		// Under auto an estimate decides nothing, but it may point at an input.
		s.numerical.stop(estimating)
		if suspects, beyond := found.Estimate.Beyond(t.tolerance(s)); beyond {
			s.measure(t, &suspects)
		} else if s.undecided == nil && found.Estimate.Upper <= s.Tolerance {
			s.undecided = errOnlyEstimated
		}
	default:
		s.recordBounds(t, found)
		s.measure(t, found.Suspects)
	}
}

var errOnlyEstimated = errors.New("a diagram of floats finds no difference, but its rounding has no rigorous bound; --field float accepts that estimate")

// recordEquality takes in that a subject is exactly a phase, or is so modulo a prime.
func (s *search) recordEquality(t *subject, found attempt.Finding) {
	if s.Partial {
		found.Phase = attempt.PhaseOf(circuit.Angle{})
	}
	if s.StrictPhase && !found.Phase.Known() && !s.exactDifferenceDecides() {
		return // the phase may be within the tolerance of 1, and other rows can tell
	}
	if t.exactAttempts != nil {
		t.exactAttempts.Stop()
	}
	switch {
	case !t.proves:
	case t.Error > 0 || s.inexact():
		bounds := atPhase(found.Phase, t.turn)
		if found.Bounds = &bounds; found.Method == attempt.ByRewriting && !s.inexact() {
			found.Field = fields.Float
		}
		s.recordBounds(t, found)
	case found.IsLead() && found.Repeat != nil:
		if s.lead != nil {
			return
		}
		s.lead, s.spent = &lead{found, t.question(s)}, s.race.Spent()
		if s.Field != fields.Auto {
			s.race.Stop()
		} else if needs := attempt.Needs(t.Miter); len(needs.Variables) == 0 {
			// The same moves cost more only as the numbers grow.
			replay := found.Repeat(func() (attempt.Exact, error) { return attempt.Cyclotomic(needs) })
			s.start(t, s.exact, 1, 0, []row{{true, proving, 4, 0, try(replay)}})
		}
	default:
		v := exactVerdict(found)
		v.equal, v.phase = true, found.Phase
		s.settle(v)
	}
}

func exactVerdict(found attempt.Finding) verdict {
	v := verdict{guarantee: Proof, field: found.Field, method: found.Method, errorBound: found.ErrorBound}
	if found.ErrorBound > 0 {
		v.guarantee = Probabilistic
	}
	return v
}

// recordDifference takes in that a subject is not exactly a phase.
func (s *search) recordDifference(t *subject, found attempt.Finding) {
	if t.exactAttempts != nil {
		t.exactAttempts.Stop()
	}
	if !t.refutes {
		t.fail(!s.tolerant)
		return
	}
	s.differsExactly = s.differsExactly || t.Error == 0
	if found.Proof.Gap > 0 && !t.symbolic {
		bounds := distance.Unknown()
		bounds.Show(*found.Proof)
		defer s.recordBounds(t, attempt.Finding{Bounds: &bounds, Field: found.Field, Method: found.Method})
	}
	switch {
	case t.Error > 0 || !s.exactDifferenceDecides():
		if len(found.Proof.Prepare) == 0 {
			s.measure(t, found.Proof)
		}
	case !s.settled || s.guarantee != Proof:
		v := exactVerdict(found)
		v.witness = found.Proof.Then(miter.Inverse(t.Prefix))
		s.settle(v)
	}
}

// measure enters a simulation of some inputs in the race.
func (s *search) measure(t *subject, suspects *distance.Witness) {
	if suspects != nil && !t.symbolic && (s.tolerant || s.Field == fields.Auto) {
		simulation := try(attempt.Sample{Suspects: suspects})
		if t.channels != nil {
			simulation = try(channel.Simulation{Pair: t.channels, Suspect: suspects, Slack: s.slack})
		}
		s.start(t, s.numerical, 1, 0, []row{{true, deciding, 2, 0, simulation}})
	}
}

// recordBounds tightens the bounds on the distance, and weighs them.
func (s *search) recordBounds(t *subject, found attempt.Finding) {
	bounds := found.Bounds
	if s.inexact() && bounds == nil {
		bounds = found.Estimate
	}
	b := t.Lift(*bounds).Widen(s.slack)
	if !t.proves {
		b = b.OnlyLower()
	}
	if !t.refutes {
		t.fail(b.Lower > s.Tolerance)
		b = b.OnlyUpper()
	}
	s.bounds.Tighten(b)
	// Each finding is weighed by itself, so that a verdict names what it rests on.
	v, err := s.weigh(b)
	switch {
	case s.settled:
	case err != nil || v.equal && !s.tolerant:
		if _, err := s.weigh(s.bounds); s.tolerant && errors.As(err, new(*doubtError)) && s.bounds.Upper < distance.Greatest {
			s.undecided = err
		}
	case v.phaseOnly && s.exactDifferenceDecides():
	default:
		v.field, v.method, v.values, v.estimate = found.Field, found.Method, t.values, found.Bounds == nil
		if found.IsLead() {
			v.errorBound = max(t.errorBound, found.ErrorBound)
		}
		s.settle(v)
	}
}

func (s *search) settle(v verdict) { s.verdict, s.settled, s.spent = v, true, s.race.Spent() }
