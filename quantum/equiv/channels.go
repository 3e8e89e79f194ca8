package equiv

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/channel"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// asChannels reports whether the circuits are compared as channels, and not as operators.
func (c *checker) asChannels() bool { return c.dynamic || c.Outputs != nil || len(c.Postselect) > 0 }

// alignChannels settles what is compared.
func (c *checker) alignChannels(request miter.Request) (*miter.Layout, *channel.Pair, error) {
	if !slices.Contains([]string{fields.Auto, fields.Cyclotomic, fields.Modular, fields.Float}, c.Field) {
		return nil, nil, fmt.Errorf("dynamic circuits, --outputs and --postselect need the field auto, cyclotomic, modular or float, not %s", c.Field)
	}
	p, err := channel.NewPair(c.circuits[0], c.circuits[1], channel.Request{Request: request, Dynamic: c.dynamic, Outputs: c.Outputs, Postselect: c.Postselect})
	if err != nil {
		return nil, nil, err
	}
	return p.Layout, p, nil
}

// phaseless returns a checker to which, as in a partial check, a global phase means nothing.
func (c *checker) phaseless() *checker {
	side := *c
	side.Partial, side.StrictPhase = true, false
	return &side
}

func channelQuestion(p *channel.Pair) question { return question{Miter: p.Gates(), channels: p} }

// channelSubjects returns the channels, and the miters of their dilations that tell of them.
// Those bring the rewrites for rounded angles and wide circuits, and the location.
func (s *search) channelSubjects() []subject {
	p := s.question.channels.With(s.question.Miter)
	subjects := []subject{{Residue: s.smallest, channels: p, proves: true, refutes: true, favour: 1}}
	if p.Postselected {
		return subjects
	}
	u, err := p.Unitary(s.ctx)
	if err != nil {
		return nil // the check has been stopped
	}
	s.owners = u.Owner
	outcomes, measured := u.Outcomes(u.Kept)
	_, coherent := u.Outcomes(u.Coherent)
	subjects[0].blocks = channel.Blocks{Miter: outcomes, Kept: measured, Coherent: coherent}
	if s.inexact() {
		return subjects
	}
	subjects = append(subjects, subject{Residue: rewrite.Residue{Miter: u.Miter()}, proves: true, favour: 0.5})
	if bitsOnly := !slices.Contains(u.Coherent, true); outcomes.Gates() > 0 {
		subjects = append(subjects, subject{Residue: rewrite.Residue{Miter: outcomes}, measured: measured, proves: bitsOnly, refutes: true, favour: 0.25})
	}
	return subjects
}

// runChannels returns with an error only what is known of the distance, and the flags that would pass.
func (c *checker) runChannels(p *channel.Pair) (result Result, err error) {
	q := channelQuestion(p)
	q.layout = p.Layout
	f, err := c.decide(q)
	if err == nil && !f.equal && f.symbolic && f.values == nil {
		err = c.findValues(channelQuestion(p.Sampled()), &f)
	}
	switch {
	case errors.Is(err, channel.ErrNeverSucceeds):
		return result, err
	case err != nil:
		result.Distance = distanceOf(f.bounds, !p.Postselected)
	case f.equal:
		result = c.report(f.verdict)
	default:
		result, err = c.explainChannels(p, &f)
	}
	if result.Compared, result.Discarded = c.scope(p); !result.Equivalent() {
		identity := miter.Side{Track: slices.Sorted(slices.Values(p.Layout.In[0]))}
		c.advise(&result, miter.Pair{Layout: p.Layout, A: identity, B: identity}, f, err, nil)
	}
	if result.Hint == "" && !result.Equivalent() {
		result.Hint = c.measuredAncillas(p.Layout)
	}
	if example := result.Counterexample; result.Hint == "" && example != nil && example.Outcome == nil && f.simulated > visible {
		result.Hint = "on this input the outcomes have the same probabilities, but the compared qubits end in different states"
	}
	if p.Postselected && err == nil {
		if result.Probability = c.probability(p, f); f.equal && f.symbolic && (result.Probability == nil || !p.AlwaysSucceeds(0)) {
			result.Warnings = append(result.Warnings, "the verdict holds for those values of the parameters at which both circuits can succeed")
		}
		if chance, read := result.Probability, c.circuits[0].ReadingError+c.circuits[1].ReadingError; f.equal && chance != nil && read > c.Tolerance*math.Sqrt(*chance) {
			result.Warnings = append(result.Warnings, "so small a chance of success may magnify the reading of decimals as multiples of π; --literal-angles takes them at face value")
		}
	}
	return result, err
}

// measuredAncillas hints that the measurements which gave the layout may be those of gadgets.
func (c *checker) measuredAncillas(l *miter.Layout) string {
	side, without := c.unmeasured(l)
	if without == nil {
		return ""
	}
	return fmt.Sprintf("%s ends by measuring as many bits as %s has qubits, so bit k was taken as logical qubit k; if it measures ancillas there, %s",
		miter.Called(c.circuits, side), miter.Called(c.circuits, 1-side), [2]string{"give it second, with --layout-out", "give --layout-out"}[side])
}

// measureChannels finds the distance as far as the search has not, and an outcome that shows it.
func (c *checker) measureChannels(p *channel.Pair, f *findings) channel.Outcome {
	f.witness.Inputs = slices.Clone(f.witness.Inputs)
	for i, input := range f.witness.Inputs {
		f.witness.Inputs[i] = input[:p.Layout.Width] // a dilation's further wires are all 0
	}
	w := c.alone(4*moment + p.Gates().Gates()/64 + f.spent/2)
	simulator := &channel.Simulator{Poll: w.Poll, MaxMemory: w.MaxMemory, Slack: f.slack}
	gap, outcome, err := simulator.Lower(p.Bind(f.values), f.witness)
	if err != nil {
		gap, outcome = 0, channel.Outcome{}
	}
	f.simulated = gap
	f.bounds.Tighten(distance.Bounds{Lower: gap, Upper: distance.Greatest}.Widen(f.slack))
	// The upper bound is loose, and says something only of a small difference.
	if !f.symbolic && f.bounds.Lower < 0.1 {
		if upper, _, err := simulator.Upper(p); err == nil {
			f.bounds.Tighten(distance.Bounds{Upper: upper}.Widen(f.slack))
		}
	}
	return outcome
}

func (c *checker) explainChannels(p *channel.Pair, f *findings) (Result, error) {
	f.values = c.allValues(f.values)
	outcome := c.measureChannels(p, f)
	if v, equal := c.equalAtFaceValue(*f); equal {
		return c.report(v), nil
	}
	f.deviation = max(f.deviation, f.bounds.Lower)
	example, err := c.counterexample(miter.Pair{Layout: p.Layout}, f.verdict, attempt.Evidence{})
	if err != nil {
		return Result{}, err
	}
	result := c.report(f.verdict)
	example.Outcome = c.outcomeOf(p, outcome, f.simulated)
	result.Counterexample, result.Distance = example, distanceOf(f.bounds, !p.Postselected)
	location, name := f.location, func(wire int) int { return f.owners[wire] }
	if !f.isLocated() {
		if leaks := p.Leaks(channel.Exact{}.Solver(c.alone(explaining(p.Gates(), f.spent)))); leaks != nil {
			location, name = leaks, func(k int) int { return k }
		}
	}
	result.Location = c.place(channelQuestion(p), location, name)
	return result, nil
}

// outcomeOf spells an outcome out, unless it shows next to nothing of the gap.
func (c *checker) outcomeOf(p *channel.Pair, o channel.Outcome, gap float64) *Outcome {
	if change := o.Probabilities[0] - o.Probabilities[1]; max(change, -change) <= max(gap*1e-9, 1e-13) {
		return nil
	}
	shown, qubits, values := &Outcome{First: o.Probabilities[0], Second: o.Probabilities[1]}, slices.Repeat([]byte{'-'}, p.Layout.Width), o.Values
	for k := range qubits {
		if p.Qubits[k] || p.Outcomes[k] {
			qubits[len(qubits)-1-p.Layout.Out[0][k]], values = values[0], values[1:]
		}
	}
	side := 0
	if len(p.Bits[0]) == 0 {
		side = 1
	}
	bits := channel.BitNames(c.circuits[side], p.Bits[side])
	for i := range bits {
		bits[i] += "=" + string(max(values[i], '0')) // one that both leave idle is 0
	}
	shown.Bits, shown.Classical = string(qubits), strings.Join(bits, " ")
	return shown
}

// probability returns the chance that the second circuit succeeds, if that is shown to be the same for all inputs.
func (c *checker) probability(p *channel.Pair, f findings) *float64 {
	w := c.alone(explaining(p.Gates(), f.spent))
	if f.equal && f.guarantee == Numerical && p.AlwaysSucceeds(0) {
		// Then it is the same to within the deviation.
		if _, chance, err := (&channel.Simulator{Poll: w.Poll, MaxMemory: w.MaxMemory}).Upper(p); err == nil {
			return &chance
		}
	}
	if chance, ok := p.Success(channel.Exact{}.Solver(w), f.equal && f.guarantee != Numerical); ok {
		return &chance
	}
	return nil
}

// scope says what of two channels is compared, and what is discarded.
func (c *checker) scope(p *channel.Pair) (compared, discarded *Scope) {
	compared, discarded = &Scope{Qubits: []int{}}, &Scope{Qubits: []int{}}
	postselected := make([]bool, p.Layout.Width)
	for _, k := range c.Postselect {
		postselected[k] = true
	}
	for k, kept := range p.Qubits {
		if kept || p.Outcomes[k] {
			compared.Qubits = append(compared.Qubits, k)
		} else if !postselected[k] {
			discarded.Qubits = append(discarded.Qubits, k)
		}
	}
	compared.First, compared.Second = channel.BitNames(c.circuits[0], p.Bits[0]), channel.BitNames(c.circuits[1], p.Bits[1])
	discarded.First, discarded.Second = channel.BitNames(c.circuits[0], p.Discarded[0]), channel.BitNames(c.circuits[1], p.Discarded[1])
	return compared, discarded
}
