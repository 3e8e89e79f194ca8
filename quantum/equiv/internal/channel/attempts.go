package channel

import (
	"errors"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/fuse"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pathsum"
)

// The attempts on a pair take its gates from their question, where parameters may have values and angles may have been snapped.

// Exact is what the exact attempts share.
type Exact struct {
	Pair *Pair
	// Field is auto, cyclotomic or modular.
	Field   string
	NoRules bool
}

// mostAttempts bounds those in one check that may be wrong by chance, so their chances can be added.
const mostAttempts = 64

// Solver returns one for a worker.
func (e Exact) Solver(w attempt.Worker) *pathsum.Solver {
	v := &pathsum.Solver{
		Context: w.Context, Poll: w.Poll, Budget: w.Budget, MaxMemory: w.MaxMemory / 8, Seed: w.Seed,
		NoCyclotomic: e.Field == fields.Modular, NoRules: e.NoRules,
	}
	if e.Field != fields.Cyclotomic {
		v.Log2ErrorBound = attempt.Log2ErrorTarget - 6 // the logarithm of mostAttempts
	}
	return v
}

func finding(answer pathsum.Answer) attempt.Finding {
	f := attempt.Finding{Equal: answer.Holds, Phase: attempt.Phase{One: true}, Field: fields.Cyclotomic, Method: attempt.ByRewriting}
	if answer.Diagrams {
		f.Method = attempt.ByDiagram
	}
	if answer.Modular {
		f.Field, f.ErrorBound = fields.Modular, mostAttempts*answer.ErrorBound
	}
	return f
}

// Overlap is [Pair.Overlap] as an attempt.
type Overlap struct {
	Exact
	Matching   Matching
	DropPhases bool
}

// Try implements [attempt.Attempt].
func (o Overlap) Try(w attempt.Worker, q attempt.Question) (attempt.Finding, error) {
	answer, err := o.Pair.With(q.Miter).Overlap(o.Solver(w), o.Matching, o.DropPhases)
	return finding(answer), err
}

// Choi is [Pair.Compare] as an attempt.
type Choi struct{ Exact }

// Try implements [attempt.Attempt].
func (c Choi) Try(w attempt.Worker, q attempt.Question) (attempt.Finding, error) {
	verdict, err := c.Pair.With(q.Miter).Compare(c.Solver(w))
	f := finding(verdict.Answer)
	if !verdict.Holds {
		f.Proof = &verdict.Witness
	}
	return f, err
}

// Simulation bounds the distance in floating point: from above, or by some inputs from below.
type Simulation struct {
	Pair  *Pair
	Upper bool
	// Suspect, if set, is the only input that it tries.
	Suspect *distance.Witness
	// Slack and Beam are those of [Simulator].
	Slack float64
	Beam  int
}

// Try implements [attempt.Attempt].
func (s Simulation) Try(w attempt.Worker, q attempt.Question) (attempt.Finding, error) {
	p, bounds := s.Pair.With(q.Miter), distance.Unknown()
	simulator := &Simulator{Poll: w.Poll, MaxMemory: w.MaxMemory, Slack: s.Slack, Beam: s.Beam}
	found := attempt.Finding{Bounds: &bounds, Field: fields.Float, Method: attempt.BySimulation}
	if s.Upper {
		upper, _, err := simulator.Upper(p)
		if upper < bounds.Upper {
			bounds.Upper = upper
		}
		return found, err
	}
	next := p.Inputs(w.Seed)
	if s.Suspect != nil {
		next = func() (distance.Witness, bool) { return *s.Suspect, false }
	}
	for more := true; more && bounds.Lower <= q.Tolerance; {
		var input distance.Witness
		var err error
		input, more = next()
		if input.Gap, _, err = simulator.Lower(p, input); err != nil && !errors.Is(err, errTooWide) {
			return found, err
		}
		bounds.Show(input)
		more = more && err == nil
	}
	return found, nil
}

// Blocks bounds the distance from above by dense blocks, where the dilations differ
// by little more than what acts on discarded wires, and phases on bits.
type Blocks struct {
	Rewrite fuse.Rewrite
	// Miter is that of the dilations. Kept and Coherent mark its wires as those of [Unitary] do.
	Miter          miter.Miter
	Kept, Coherent []bool
}

// Try implements [attempt.Attempt].
func (b Blocks) Try(w attempt.Worker, _ attempt.Question) (attempt.Finding, error) {
	b.Rewrite.Coherent = b.Coherent
	upper, err := b.Rewrite.Outcomes(b.Miter, b.Kept, w.Poll)
	return attempt.Finding{Bounds: &distance.Bounds{Upper: upper}, Field: fields.Float, Method: attempt.ByRewriting}, err
}
