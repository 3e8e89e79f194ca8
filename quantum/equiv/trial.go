package equiv

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/channel"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// change is a flag of wcfl-check equiv, with what it does to a check.
type change struct {
	flag, value string
	apply       func(*checker)
}

// trial is a check under further flags.
type trial struct {
	*checker
	changes []change
	layout  *miter.Layout
	// findings hold a verdict unless there is an error.
	findings
	err error
	// contrary says that the flags contradict the user's, or put other qubits into the classical bits.
	contrary bool
	// sameOutcomes says that the guess of its layout gives a reason to try --partial.
	sameOutcomes bool
	// losesOutcomes says that its layout puts outputs on garbage, which --partial would then not compare.
	losesOutcomes bool
}

func (t trial) passed() bool { return t.err == nil && t.equal }

// with returns the changes of t and some more.
func (t trial) with(more ...change) []change { return slices.Concat(t.changes, more) }

// try asks the question under some flags, for at most that many polls. If it
// measures, a difference comes with its distance, as in the check itself.
func (c *checker) try(changes []change, effort int, measures bool) trial {
	t := trial{checker: c.within(max(effort, 1)), changes: changes, findings: findings{bounds: distance.Unknown()}}
	t.locates = measures
	for _, change := range changes {
		change.apply(t.checker)
	}
	var channels *channel.Pair
	if t.layout, channels, t.err = t.align(); t.err != nil {
		t.layout = nil
		return t
	}
	if channels != nil {
		if t.findings, t.err = t.decide(channelQuestion(channels)); t.err == nil && measures && !t.equal && !t.symbolic {
			t.measureChannels(channels, &t.findings)
		}
		t.worked += c.gates() / 128
		return t
	}
	var pair miter.Pair
	if pair, t.err = miter.NewPair(t.ctx, t.circuits[0], t.circuits[1], t.layout); t.err != nil {
		return t
	}
	q := t.ask(pair)
	if t.findings, t.err = t.decide(q); t.err == nil && measures && !t.equal && !t.phaseOnly && !t.symbolic && t.bounds.Lower <= loosestRetry {
		t.measureAndLocate(q, &t.findings)
	}
	t.worked += c.gates() / 1024
	return t
}
