package equiv

import (
	"math"
	"slices"
	"strconv"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// relax asks for less: a tolerance, fewer outputs, outcomes alone, clean ancillas or postselection, singly before together.
func (r *retrier) relax(t trial, g *guesser) (trial, bool) {
	var more [][]change
	// Without measurements, --partial is for garbage. Padding is none, and shows in no fault on the data.
	hasGarbage := slices.Contains(t.layout.Kept, false) && (!t.isFaultOnData() || t.circuits[0].Qubits == t.layout.Width)
	if !t.Partial && !t.losesOutcomes && t.layout.Mismatch == nil && (t.layout.Measures || hasGarbage) {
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
		if partial := len(changes) == 1 && changes[0].flag == "--partial"; partial && t.sameOutcomes {
			try = r.tryLikely
		} else if partial && t.mayHaveDropped(g) {
			r.purse += brief(r.gates())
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

// mayHaveDropped reports whether a compiler may well have dropped what no measurement sees, under the layout of t.
func (t trial) mayHaveDropped(g *guesser) bool {
	if len(t.changes) == 0 && slices.ContainsFunc(t.circuits[:], measures) {
		return true
	}
	return t.layout.Measures && g != nil && g.suspects() && slices.Equal(t.layout.In[1][:g.listed], g.trimmed(g.ranked[0]).In)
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

// loosestRetry is the greatest tolerance that is suggested.
const loosestRetry = 1e-2

// tolerate looks for the least round tolerance with which a trial passes.
func (r *retrier) tolerate(t trial) (best trial, found bool) {
	if r.oneFault && (len(t.changes) == 0 || t.err != nil) || t.layout == nil || t.bounds.Lower > loosestRetry || t.phaseOnly || t.err != nil && t.bounds.Upper > loosestRetry {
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
		// A lower bound on a change in the outcomes is often far too low.
		if found || t.bounds.Lower > 0 && (!t.Partial || !t.isFaultOnData()) || t.bounds.Upper <= loosestRetry {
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
