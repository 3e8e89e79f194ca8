package equiv

import (
	"cmp"
	"errors"
	"math/big"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// verdict is the answer to a question.
type verdict struct {
	equal bool
	phase attempt.Phase
	// phaseOnly says that the only difference is a global phase.
	phaseOnly bool
	witness   distance.Witness
	// values are the parameters at which the witness shows a difference.
	values map[string]*big.Rat

	guarantee             Guarantee
	field, method         string
	errorBound, deviation float64
	// estimate says that the deviation is not a rigorous bound.
	estimate bool
	hint     string
}

// findings are a verdict, with what else a search has learnt.
type findings struct {
	verdict
	rounding
	bounds   distance.Bounds
	location *miter.Location
	// owners gives the logical qubit of each wire of the location, in a question about channels.
	owners []int
	// simulated is the gap that a simulation of channels shows on the witness.
	simulated float64
	// smallest is the shortest residue that has the distance of the question.
	smallest rewrite.Residue
	// spent counts the polls up to the verdict, and worked all those of the search.
	spent, worked int
	// advice is set once the flags that would pass have been sought.
	advice *advice
	// lined says that the swaps of both circuits leave the qubits in the same order.
	lined bool
}

// decide shrinks and decides a question. With an error, the findings hold no verdict.
func (c *checker) decide(q question) (findings, error) {
	asker := c
	if q.channels != nil {
		c = c.phaseless()
	}
	s := c.newSearch(q)
	s.asker = asker
	err := s.run()
	s.worked = s.race.Spent()
	if s.lead != nil {
		s.verdict, err = c.certify(*s.lead)
	}
	if err == nil && s.equal && c.StrictPhase && !s.phase.One {
		s.verdict, err = s.strictly()
	}
	if s.phaseOnly {
		s.witness = distance.Witness{Inputs: [][]bool{make([]bool, q.Qubits)}}
	}
	return s.findings, err
}

// lead is equality modulo the prime of a search, which is no verdict yet.
type lead struct {
	attempt.Finding
	question attempt.Question
}

// certify repeats a lead modulo a fresh prime that is wide enough for the bound.
// The lead says nothing of that prime, so the bound holds whichever attempt won.
func (c *checker) certify(l lead) (verdict, error) {
	system, bound, err := attempt.Certifying(c.ctx, l.question.Miter, attempt.Chances(l.question.Miter), c.Seed^0x9e3779b97f4a7c15)
	if err != nil {
		return verdict{}, err
	}
	found, err := l.Repeat(func() (attempt.Exact, error) { return system, nil }).Try(c.worker(c.ctx, c.poll), l.question)
	if err == nil && !found.Equal {
		// The first prime hid a difference, which is about as likely as the bound says.
		err = errors.New("two primes disagree; another seed will settle it")
	}
	v := verdict{equal: true, phase: found.Phase, guarantee: Probabilistic, field: found.Field, method: found.Method, errorBound: bound}
	if c.Partial {
		v.phase = attempt.Phase{One: true}
	} else if found.Phase.Text != l.Phase.Text {
		v.phase = attempt.Phase{} // the bound covers only the phase that the lead named
	}
	if c.Field == fields.Auto && len(attempt.Needs(l.question.Miter).Variables) == 0 {
		v.hint = "a proof would cost far more; --field cyclotomic insists on one"
	}
	return v, err
}

// strictly returns the verdict on an exact equality whose phase is not 1, where that counts.
func (s *search) strictly() (verdict, error) {
	exact := s.verdict
	if s.exactDifferenceDecides() || exact.phase.Known() && exact.phase.Radians == nil && !s.opaque {
		return verdict{phaseOnly: true, phase: exact.phase, guarantee: Proof, field: exact.field, method: exact.method}, nil
	}
	v, err := s.weigh(atPhase(exact.phase, circuit.Angle{}).Widen(s.slack))
	if err == nil && v.equal && !s.tolerant {
		err = errOpaque
	}
	v.field, v.method, v.errorBound = cmp.Or(exact.field, fields.Float), exact.method, exact.errorBound
	return v, err
}
