package equiv

import (
	"errors"
	"math/big"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// question asks whether a miter is a phase, or, if measured is set, whether its
// sides give the same outcomes on those wires.
type question struct {
	miter.Miter
	measured []bool
}

// decision is the answer to a question.
type decision struct {
	attempt.Finding
	guarantee     Guarantee
	field, method string
	errorBound    float64
	deviation     float64
	// phaseOnly says that the only difference is a global phase.
	phaseOnly bool
	// spread says that the entries are within the tolerance, but the operator norm is far beyond it.
	spread bool
	hint   string
	// values are the parameters of a counterexample.
	values map[string]*big.Rat
	// judged is the question as the winner saw it, after any rewrite.
	judged question
}

const (
	byRewriting  = "rewriting"
	byDiagram    = "diagram"
	bySimulation = "simulation"
)

func outcomeQuestion(pair miter.Pair) question {
	m, measured := pair.Outcomes(pair.Kept)
	m.Phase = circuit.Angle{}
	return question{m, measured}
}

func (c *checker) decidePair(pair miter.Pair) (decision, error) {
	if !c.Partial {
		return c.decideOnActiveWires(question{Miter: pair.Miter()})
	}
	outcomes := outcomeQuestion(pair)
	// Equivalent circuits have the same outcomes, and that is far easier to show.
	quick := c.within(quickEffort(outcomes.A, outcomes.B))
	quick.StrictPhase = false
	whole, err := quick.decideOnActiveWires(question{Miter: pair.Miter()})
	if cone := outcomes.LightCone(outcomes.measured); (err != nil || !whole.Equal) && cone.Gates() < outcomes.Gates() {
		whole, err = quick.decideOnActiveWires(question{Miter: cone})
	}
	if err != nil || !whole.Equal {
		return c.decideOnActiveWires(outcomes)
	}
	if whole.guarantee == Numerical && !c.inexact() {
		quick.NoTolerance = true
		if d, err := quick.decideOnActiveWires(outcomes); err == nil && d.Equal {
			return d, nil
		}
	}
	whole.Phase = attempt.Phase{One: true}
	return whole, nil
}

// decideOnActiveWires leaves out the idle wires, so that they cost nothing.
func (c *checker) decideOnActiveWires(q question) (decision, error) {
	wires, width := q.Active(), q.Qubits
	if len(wires) == 0 {
		// A diagram needs a variable, so there is one idle wire even in an empty circuit.
		q.Miter, width = miter.Miter{Qubits: 1, Phase: q.Phase, Ancilla: []bool{false}}, max(width, 1)
		wires, q.measured = miter.Wires{0}, nil
	}
	if q.Miter = q.On(wires); q.measured != nil {
		q.measured = wires.Pick(q.measured)
	}
	d, err := c.decide(q)
	if err == nil && !d.Equal && d.values == nil && len(parameters(q.Miter)) > 0 {
		d, err = c.refuteAtValues(q, c.decide)
	}
	for i, input := range d.Inputs {
		d.Inputs[i] = wires.Spread(input, width)
	}
	return d, err
}

// decide asks the exact question first, and the numerical one where rounding may
// be why the circuits differ.
func (c *checker) decide(q question) (decision, error) {
	if c.inexact() {
		return c.numerical(q, nil)
	}
	opaque := len(units(q.Miter, circuit.OpaqueUnit)) > 0
	rounded := (c.circuits[0].Rounded || c.circuits[1].Rounded) && !c.NoTolerance && c.Field == fieldAuto
	if !opaque && !rounded {
		return c.exactOrVisible(q)
	}
	// An exact difference decides nothing here, so the search for one is kept short.
	d, exactErr := c.within(quickEffort(q.A, q.B) / 16).exact(q)
	switch {
	case exactErr == nil && d.Equal:
		return d, nil
	case c.ctx.Err() != nil:
		return d, exactErr
	}
	var numerical decision
	err := errOpaque
	if c.Field == fieldAuto {
		numerical, err = c.numerical(q, d.Inputs)
	}
	if err == nil && numerical.Equal && c.NoTolerance {
		err = errOpaque
	}
	// They may be exactly equal after all, unless cancelling their gates left more than the arithmetic's own error.
	const roundoff = 1e-9
	if exactErr == nil || err == nil && (!numerical.Equal || numerical.method == byRewriting && numerical.deviation > roundoff) {
		return numerical, err
	}
	again, doubt := c, new(doubtError)
	switch {
	case err == nil && numerical.deviation <= roundoff:
		again = c.within(8 * quickEffort(q.A, q.B))
	case err == nil || errors.As(err, &doubt):
		again = c.within(quickEffort(q.A, q.B) / 4)
	}
	if d, exactErr = again.exact(q); exactErr == nil && d.Equal {
		return d, nil
	}
	if err != nil {
		err = errors.Join(err, exactErr)
	}
	return numerical, err
}

// exactOrVisible falls back on floats where no exact field can be had, but only for a difference.
func (c *checker) exactOrVisible(q question) (decision, error) {
	d, err := c.exact(q)
	if err != nil && c.Field == fieldAuto && c.effort == 0 && c.ctx.Err() == nil && !errors.Is(err, core.ErrMemory) {
		if visible, doubt := c.numerical(q, nil); doubt == nil && !visible.Equal {
			return visible, nil
		}
	}
	return d, err
}

var errOpaque = errors.New("an angle is a constant such as sqrt(2), with which exact arithmetic can show equality but no difference")

// quickEffort is enough for a diagram that stays near the identity.
func quickEffort(a, b []circuit.Gate) int { return 256 + (len(a)+len(b))/8 }

// within returns a checker whose attempts take at most that many polls.
func (c *checker) within(effort int) *checker {
	bounded := *c
	if c.effort == 0 || effort < c.effort {
		bounded.effort = effort
	}
	return &bounded
}
