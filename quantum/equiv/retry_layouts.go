package equiv

import (
	"errors"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/layout"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// amongLayouts tries each layout as it is, and then each with less asked.
func (r *retrier) amongLayouts(reading trial, g *guesser) (trial, bool) {
	if g == nil {
		return r.relax(reading, nil)
	}
	failed, effort := []trial{}, r.purse/2
	if r.oneFault {
		effort = 0
	} else if g.suspects() {
		effort = likely(r.gates())
	}
	for guess := range g.guesses(effort) {
		t := reading
		if !g.isPresent(guess) {
			if r.AutoLayout && r.Partial && reading.err == nil && len(reading.changes) == 0 {
				continue // it has had its trial, and there is little less to ask
			}
			if t = r.tryLayout(reading, g, guess); t.passed() {
				return t, true
			}
			r.misplaced = r.misplaced || guess.Settled && !t.phaseOnly
		}
		t.sameOutcomes, t.losesOutcomes = guess.SameOutcomes, t.layout != nil && t.layout.FewerOutcomes(reading.layout)
		// A search that is still running needs no flags but for its layout.
		if t.layout != nil && !errors.Is(t.err, errMisplaced) {
			failed = append(failed, t)
		}
	}
	if t, ok := r.againstTheFiles(reading, g); ok {
		return t, true
	}
	for _, t := range failed {
		if relaxed, ok := r.relax(t, g); ok {
			return r.fewerLayouts(relaxed, g), true
		}
	}
	return trial{}, false
}

// guesserFor returns nil if the distance is less than any wrong layout makes it, or if guessing costs too much.
func (r *retrier) guesserFor(t trial) *guesser {
	if t.bounds.Upper < 0.5 || !t.asChannels() && t.isOneQubitGate() {
		return nil
	}
	effort := likely(r.gates())
	if t.isLocated() && t.lined {
		effort = r.purse / 2
	}
	g, _ := t.newGuesser(t.layout, effort, !r.oneFault) // the retry goes on without guesses
	return g
}

// isOneFault reports whether the circuits clearly differ, in one place that is a small part of them.
func (t trial) isOneFault() bool {
	return t.err == nil && !t.asChannels() && t.lined && t.location != nil && t.location.Local &&
		t.bounds.Lower > loosestRetry && min(t.smallest.Miter.Gates(), len(t.location.Gates)) <= t.gates()/8
}

// isOneQubitGate reports whether the circuits differ by a gate on one qubit, which no layout or borrowed qubit explains.
func (t trial) isOneQubitGate() bool {
	left := t.smallest.Miter
	return t.err == nil && !t.asChannels() && t.lined && t.isLocated() && left.Gates() <= screenful && len(left.Active()) == 1
}

func (r *retrier) tryLayout(reading trial, g *guesser, guess layout.Guess) trial {
	changes := reading.with(r.layoutChanges(g.trimmed(guess), g.trimmed(g.present))...)
	switch {
	case r.comparesLess(reading, changes):
		return trial{checker: r.checker, err: attempt.ErrInconclusive}
	case guess.Settled, guess.SameOutcomes && r.Partial:
		return r.tryLikely(changes)
	case r.oneFault && !guess.Determined && !guess.SameOutcomes && guess.Unmatched >= g.present.Unmatched:
		return trial{checker: r.checker, err: attempt.ErrInconclusive}
	case g.suspects():
		t := r.try(changes, brief(r.gates()), true)
		r.purse += min(t.worked, brief(r.gates())/2)
		return t
	}
	return r.tryUnlikely(changes)
}

// comparesLess reports whether a layout puts inputs on ancillas of the second circuit,
// or compared outputs on its garbage, where any fault on them would pass.
func (r *retrier) comparesLess(reading trial, changes []change) bool {
	moved := *r.checker
	for _, change := range changes {
		change.apply(&moved)
	}
	if wiresAlike(moved.circuits[1], reading.layout) {
		return false
	}
	l, _, err := moved.align()
	return err == nil && (l.FewerInputs(reading.layout) || r.Partial && l.FewerOutcomes(reading.layout))
}

// layoutChanges leaves out a list that is in force anyway, unless --layout auto might choose another.
func (r *retrier) layoutChanges(p, present miter.Placement) (changes []change) {
	if r.AutoLayout || !slices.Equal(p.In, present.In) {
		changes = append(changes, change{layoutIn, listText(p.In), func(c *checker) { c.LayoutIn = p.In }})
	}
	if r.AutoLayout || !slices.Equal(p.Out, present.Out) {
		changes = append(changes, change{layoutOut, listText(p.Out), func(c *checker) { c.LayoutOut = p.Out }})
	}
	return changes
}

const layoutIn, layoutOut = "--layout-in", "--layout-out"

// againstTheFiles tries a layout that fits perfectly, but for what flags, measurements or comments say.
func (r *retrier) againstTheFiles(reading trial, g *guesser) (trial, bool) {
	stated := reading.layout.Stated
	if g.ranked[0].Settled && g.ranked[0].Unmatched == 0 || len(stated.In)+len(stated.Out) == 0 || !g.Alike() {
		return trial{}, false
	}
	g.allow(brief(r.gates()))
	guess := g.Unbound().Matched()[0]
	if g.meter.Err() != nil || !guess.Settled || g.isPresent(guess) {
		return trial{}, false
	}
	t := r.tryLayout(reading, g, guess)
	t.contrary = t.passed() && (t.layout.Crossed || !slices.Equal(r.LayoutIn, guess.In[:min(len(r.LayoutIn), len(guess.In))]) ||
		!slices.Equal(r.LayoutOut, guess.Out[:min(len(r.LayoutOut), len(guess.Out))]))
	return t, t.passed()
}

// fewerLayouts drops the layouts that a pair passes without, once less is asked.
func (r *retrier) fewerLayouts(t trial, g *guesser) trial {
	drops := [][]string{{layoutIn, layoutOut}, {layoutOut}}
	if g.ranked[0].Settled {
		drops = drops[1:]
	}
	for _, flags := range drops {
		fewer := slices.DeleteFunc(slices.Clone(t.changes), func(c change) bool { return slices.Contains(flags, c.flag) })
		if (t.Partial || t.asChannels()) && len(fewer) < len(t.changes) {
			if simpler := r.try(fewer, moment+2*t.worked, false); simpler.passed() {
				return simpler
			}
		}
	}
	return t
}
