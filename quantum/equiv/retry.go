package equiv

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/channel"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/layout"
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

// retrier looks for the few flags with which a pair passes. First come those that
// only read the files otherwise: --phases and the layouts. Then, on top of each
// likely reading, come those that ask for less, the strictest first.
//
// A trial that the circuits give a reason for may take as long as a check. All the
// others share a purse, so that a pair that is simply broken costs little more.
type retrier struct {
	*checker
	purse int
	// misplaced says that a layout other than the present one fits clearly.
	misplaced bool
}

// advice is what a retrier found. Its trial has no changes if that is nothing.
type advice struct {
	trial
	misplaced bool
}

// retry starts from the question as it was asked.
func (c *checker) retry(asked trial) advice {
	r := retrier{checker: c, purse: unlikely(c.gates(), asked.worked)}
	found, ok := r.search(asked)
	if !ok {
		found = trial{}
	}
	return advice{found, r.misplaced}
}

func (r *retrier) search(asked trial) (trial, bool) {
	readings := []trial{asked}
	for _, phases := range r.otherPhases() {
		t := r.tryLikely([]change{phases})
		if t.passed() {
			return t, true
		}
		if t.layout != nil {
			readings = append(readings, t)
		}
	}
	if t, ok := r.afterTeleporting(asked); ok {
		return t, true
	}
	for _, reading := range readings {
		g := r.guesserFor(reading)
		if t, ok := r.amongLayouts(reading, g); ok {
			return t, true
		}
	}
	return trial{}, false
}

// amongLayouts tries each layout as it is, and then each with less asked.
func (r *retrier) amongLayouts(reading trial, g *guesser) (trial, bool) {
	if g == nil {
		return r.relax(reading, nil)
	}
	failed, effort := []trial{}, r.purse/2
	if g.suspects() {
		effort = likely(r.gates())
	}
	for guess := range g.guesses(effort) {
		t := reading
		if !g.isPresent(guess) {
			if t = r.tryLayout(reading, g, guess); t.passed() {
				return t, true
			}
			r.misplaced = r.misplaced || guess.Settled && !t.phaseOnly
		}
		t.sameOutcomes = guess.SameOutcomes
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
	g, _ := t.newGuesser(t.layout, effort) // the retry goes on without guesses
	return g
}

// isOneQubitGate reports whether the circuits differ by a gate on one qubit, which no layout or borrowed qubit explains.
func (t trial) isOneQubitGate() bool {
	left := t.smallest.Miter
	return t.err == nil && !t.asChannels() && t.lined && t.isLocated() && left.Gates() <= screenful && len(left.Active()) == 1
}

func (r *retrier) tryLayout(reading trial, g *guesser, guess layout.Guess) trial {
	changes := reading.with(r.layoutChanges(g.trimmed(guess), g.trimmed(g.present))...)
	switch {
	case r.losesInputs(reading, changes):
		return trial{checker: r.checker, err: attempt.ErrInconclusive}
	case guess.Settled, guess.SameOutcomes && r.Partial:
		return r.tryLikely(changes)
	case g.suspects():
		t := r.try(changes, brief(r.gates()), true)
		r.purse += min(t.worked, brief(r.gates())/2)
		return t
	}
	return r.tryUnlikely(changes)
}

// losesInputs reports whether a layout puts inputs on wires that the second circuit resets, where any fault on them would pass.
func (r *retrier) losesInputs(reading trial, changes []change) bool {
	moved := *r.checker
	for _, change := range changes {
		change.apply(&moved)
	}
	if len(moved.circuits[1].Ancillas) == 0 {
		return false
	}
	inputs := func(l *miter.Layout) int {
		return len(slices.DeleteFunc(slices.Clone(l.Ancilla), func(is bool) bool { return is }))
	}
	l, _, err := moved.align()
	return err == nil && inputs(l) < inputs(reading.layout)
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

// relax asks for less: a tolerance, fewer outputs, outcomes alone, clean ancillas or postselection, singly before together.
func (r *retrier) relax(t trial, g *guesser) (trial, bool) {
	var more [][]change
	if !t.Partial && t.layout.Mismatch == nil && (t.layout.Measures || slices.Contains(t.layout.Kept, false)) {
		more = append(more, []change{{"--partial", "", func(c *checker) { c.Partial = true }}})
	}
	borrowed := t.borrowed(g)
	if len(borrowed) > 0 {
		ancillas := r.ancillaChange(borrowed)
		if more = append(more, []change{ancillas}); len(more) == 2 {
			more = append(more, []change{more[0][0], ancillas})
		}
	}
	outputs, postselect := t.withoutWorkspace()
	more = slices.Concat(outputs, more, postselect)
	if tolerant, ok := r.tolerate(t); ok {
		return tolerant, true
	}
	for _, changes := range more {
		try := r.tryUnlikely
		if t.sameOutcomes && len(changes) == 1 && changes[0].flag == "--partial" {
			try = r.tryLikely
		}
		relaxed, ok := try(t.with(changes...)), true
		if !relaxed.passed() {
			relaxed, ok = r.tolerate(relaxed)
		}
		if ok {
			return r.fewerAncillas(relaxed, borrowed), true
		}
	}
	return trial{}, false
}

// borrowed lists the qubits that may be clean ancillas of the second circuit. Nothing
// else is tried as one, since most faults vanish if the right qubit starts as |0⟩.
func (t trial) borrowed(g *guesser) []int {
	if g == nil {
		return nil
	}
	qubits := g.Borrowed(miter.Placement{In: t.layout.In[1]})
	return slices.DeleteFunc(qubits, func(k int) bool { return t.layout.Ancilla[k] })
}

const ancillasFlag = "--ancillas"

func (r *retrier) ancillaChange(qubits []int) change {
	all := slices.Sorted(slices.Values(slices.Concat(r.Ancillas, qubits)))
	return change{ancillasFlag, listText(all), func(c *checker) { c.Ancillas = all }}
}

// fewerAncillas gives back each qubit that the pair passes without.
func (r *retrier) fewerAncillas(t trial, qubits []int) trial {
	at := slices.IndexFunc(t.changes, func(c change) bool { return c.flag == ancillasFlag })
	if at < 0 {
		return t
	}
	r.purse += brief(r.gates()) + 8*t.worked
	for i := len(qubits) - 1; i >= 0 && len(qubits) > 1; i-- {
		fewer, changes := slices.Delete(slices.Clone(qubits), i, i+1), slices.Clone(t.changes)
		changes[at] = r.ancillaChange(fewer)
		if stricter := r.tryUnlikely(changes); stricter.passed() {
			t, qubits = stricter, fewer
		}
	}
	return t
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

// loosestRetry is the greatest tolerance that is suggested.
const loosestRetry = 1e-2

// tolerate looks for the least round tolerance with which a trial passes.
func (r *retrier) tolerate(t trial) (best trial, found bool) {
	if t.layout == nil || t.bounds.Lower > loosestRetry || t.phaseOnly || t.err != nil && t.bounds.Upper > loosestRetry {
		return best, false
	}
	floor := t.bounds.Lower
	if t.tolerant {
		floor = max(floor, t.Tolerance*1.01)
	}
	at := func(tolerance float64) trial {
		changes := t.with(change{"--tolerance", strconv.FormatFloat(tolerance, 'e', -1, 64), func(c *checker) {
			c.Tolerance, c.toleranceGiven, c.NoTolerance = tolerance, true, false
		}})
		if known := t; t.err == nil && !t.symbolic && !t.StrictPhase && !t.estimate && t.bounds.Upper <= min(tolerance, 1.1*t.bounds.Lower) {
			// The rigorous bounds in hand are the check, and a run would find them again.
			known.checker, known.changes = t.within(1), changes
			changes[len(changes)-1].apply(known.checker)
			known.verdict, known.err = known.weigh(t.bounds)
			return known
		}
		if found || t.bounds.Lower > 0 || t.bounds.Upper <= loosestRetry {
			return r.try(changes, brief(r.gates())+4*max(t.worked, best.worked), false)
		}
		return r.tryUnlikely(changes)
	}
	// A looser tolerance lets the rewrites spend more, so the deviation may fall with each step.
	const steps = 4
	tolerance := roundUp(min(max(t.bounds.Upper, floor), loosestRetry))
	for step := 0; step < steps && tolerance >= floor; step++ {
		next := at(tolerance)
		switch {
		case next.passed():
			best, found = next, true
			if tolerance = roundUp(max(next.deviation, floor)); tolerance >= next.Tolerance {
				return best, true
			}
		case found && 10*tolerance < best.Tolerance, !found && tolerance < loosestRetry:
			tolerance = roundUp(min(9.9*tolerance, loosestRetry))
		default:
			return best, found
		}
	}
	return best, found
}

// roundUp returns the least of 1, 2 and 5 times a power of ten that is at least x, and that floats can check.
func roundUp(x float64) float64 {
	const finest = 1e-12
	x = max(x, finest)
	for exponent := int(math.Floor(math.Log10(x))); ; exponent++ {
		for _, digit := range [...]string{"1e", "2e", "5e"} {
			if round, _ := strconv.ParseFloat(digit+strconv.Itoa(exponent), 64); round >= x {
				return round
			}
		}
	}
}

// otherPhases reads the circuits again under each convention, if their meaning depends on one.
func (r *retrier) otherPhases() (changes []change) {
	if r.Reread == nil || cmp.Or(r.circuits[0].AmbiguousPhase, r.circuits[1].AmbiguousPhase) == nil {
		return nil
	}
	for _, phases := range [...]string{"qiskit", "spec"} {
		var circuits [2]*circuit.Circuit
		var err error
		circuits[0], circuits[1], err = r.Reread(r.ctx, phases)
		for side := 0; side < 2 && err == nil; side++ {
			circuits[side], _, err = unitary.Classify(circuits[side])
		}
		if err == nil {
			changes = append(changes, change{"--phases", phases, func(c *checker) { c.circuits = circuits }})
		}
	}
	return changes
}

// tryLikely makes a trial that there is a reason for. What follows from it may cost in proportion.
func (r *retrier) tryLikely(changes []change) trial {
	t := r.try(changes, likely(r.gates()), true)
	if t.err == nil {
		r.purse += 2 * t.worked
	}
	return t
}

// tryUnlikely makes a trial with most of what is left in the purse.
func (r *retrier) tryUnlikely(changes []change) trial {
	if r.purse <= 0 {
		return trial{checker: r.checker, err: work.ErrSpent}
	}
	t := r.try(changes, r.purse*3/4, false)
	r.purse -= t.worked + 1
	return t
}
