package equiv

import (
	"cmp"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// retrier looks for the few flags with which a pair passes. First come those that
// only read the files otherwise: --phases and the layouts (retry_layouts.go). Then, on
// top of each likely reading, come those that ask for less, the strictest first (retry_relax.go).
//
// A trial that the circuits give a reason for may take as long as a check. All the
// others share a purse, so that a pair that is simply broken costs little more.
type retrier struct {
	*checker
	purse int
	// misplaced says that a layout other than the present one fits clearly.
	misplaced bool
	// oneFault says that all but one place cancels as the circuits stand, so long shots are not worth a trial.
	oneFault bool
}

// advice is what a retrier found. Its trial has no changes if that is nothing.
type advice struct {
	trial
	misplaced bool
}

// retry starts from the question as it was asked.
func (c *checker) retry(asked trial) advice {
	r := retrier{checker: c, purse: unlikely(c.gates(), asked.worked), oneFault: asked.isOneFault()}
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
