package equiv

import (
	"fmt"
	"iter"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/layout"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// guesser proposes layouts for what flags, measurements and comments leave open.
type guesser struct {
	*checker
	*layout.Finder
	meter *work.Meter
	// present is the layout in force, and ranked the guesses, the best first.
	present layout.Guess
	ranked  []layout.Guess
	// listed is how many logical qubits a guess needs to place.
	listed int
}

// newGuesser may spend that many polls on each way of guessing. Unless it is thorough, it only matches blocks.
func (c *checker) newGuesser(l *miter.Layout, effort int, thorough bool) (*guesser, error) {
	g := &guesser{checker: c, meter: new(work.Meter), listed: c.listed(l)}
	g.allow(effort)
	var err error
	if g.Finder, err = layout.New(c.circuits[0], c.circuits[1], l, c.MaxMemory/2, g.meter); err != nil {
		return nil, err
	}
	if g.present = g.Rate(miter.Placement{In: l.In[1], Out: l.Out[1]}); g.present.Settled && g.present.Unmatched <= oneFault {
		g.ranked = []layout.Guess{g.present}
		return g, nil
	}
	if g.ranked = g.Matched(); g.meter.Err() != nil {
		return nil, g.meter.Err()
	}
	if best := &g.ranked[0]; best.Unmatched == 0 && g.isPresent(*best) {
		// Every block has its partner as things stand, so the difference is not one of layout.
		best.Determined = true
	} else if !best.Settled && thorough {
		g.allow(effort)
		if pulled, ok := g.PulledBack(g.ranked[0]); ok && pulled.Settled {
			g.ranked = []layout.Guess{pulled}
		} else if ok {
			g.rank(pulled)
		}
	}
	return g, nil
}

// rank enters the guess from Pauli strings. The order of commuting gates cannot
// mislead it, so it has the benefit of the doubt where it only mends the best so far.
func (g *guesser) rank(pulled layout.Guess) {
	agreed, unmatched := 0, pulled.Unmatched
	for k, wire := range g.trimmed(pulled).In {
		if wire == g.ranked[0].In[k] {
			agreed++
		}
	}
	if 2*agreed > g.listed {
		unmatched -= unmatched / 8
	}
	at := 0
	for at < len(g.ranked) && g.ranked[at].Unmatched <= unmatched && !pulled.SameOutcomes && (!pulled.Determined || g.ranked[at].Unmatched <= 2*oneFault) {
		at++
	}
	g.ranked = slices.Insert(g.ranked, at, pulled)
}

// oneFault is the most blocks that one faulty gate leaves unmatched.
const oneFault = 4

func (g *guesser) allow(effort int) { *g.meter = work.Meter{Poll: work.Poll(g.poll).AtMost(effort)} }

// listed counts the logical qubits whose wires matter. Those that only pad the
// first circuit start as |0⟩ and must end so, in whatever order.
func (c *checker) listed(l *miter.Layout) int {
	if c.circuits[0].Physical {
		return l.Width
	}
	return c.circuits[0].Qubits
}

func (g *guesser) trimmed(guess layout.Guess) miter.Placement {
	return miter.Placement{In: guess.In[:g.listed], Out: guess.Out[:g.listed]}
}

func (g *guesser) isPresent(guess layout.Guess) bool {
	return g.trimmed(guess).Same(g.trimmed(g.present))
}

// suspects reports whether the circuits give reason to think that the present layout is wrong.
// Between circuits that have little in common, some guess always fits a little better.
func (g *guesser) suspects() bool {
	best := g.ranked[0]
	return !g.isPresent(best) && (best.Settled || best.Determined || 4*best.Unmatched < 3*g.present.Unmatched || g.Routed())
}

// guesses yields each layout once, the likeliest first. Simulation comes last, for at most that many polls.
func (g *guesser) guesses(simulation int) iter.Seq[layout.Guess] {
	return func(yield func(layout.Guess) bool) {
		list := slices.Clone(g.ranked)
		if !g.suspects() && !g.isPresent(list[0]) {
			list = slices.Insert(list, 0, g.present)
		} else if !list[0].Settled {
			list = append(list, g.present)
		}
		seen := func(guess layout.Guess, among []layout.Guess) bool {
			return slices.ContainsFunc(among, func(other layout.Guess) bool { return g.trimmed(other).Same(g.trimmed(guess)) })
		}
		// Once nearly all blocks have partners, the circuits are alike, and a worse fit is no alternative.
		alike := 8*list[0].Unmatched < g.present.Unmatched && !list[0].SameOutcomes
		for i, guess := range list {
			if alike && guess.Unmatched > 2*list[0].Unmatched+oneFault {
				continue
			}
			if !seen(guess, list[:i]) && !yield(guess) {
				return
			}
		}
		if g.allow(simulation); simulation > 0 && !g.ranked[0].Settled && !g.ranked[0].Determined && !alike {
			if guess, ok := g.Simulated(); ok && !seen(guess, list) {
				guess.Settled = true
				yield(guess)
			}
		}
	}
}

// chooseLayout settles on a guess, for --layout auto. A clear one is left to the
// check itself. Of several, it takes the first that passes a brief check, or else
// the likeliest, unless that was refuted and one that fits about as well was not.
// It may return a warning.
func (c *checker) chooseLayout(l *miter.Layout) (warnings []string) {
	g, err := c.newGuesser(l, likely(c.gates()), true)
	if err != nil {
		return []string{"--layout auto made no guess: " + err.Error()}
	}
	simulation := brief(c.gates())
	if g.suspects() {
		simulation = likely(c.gates())
	}
	var best *layout.Guess
	var first trial
	refuted := false
	for guess := range g.guesses(simulation) {
		if c.guess = g.trimmed(guess); c.comparesLessThan(l) {
			if warnings == nil {
				warnings = []string{fmt.Sprintf("--layout auto passed over %s %s %s %s, which would hide faults: it puts inputs on ancillas or outputs on garbage",
					layoutIn, listText(c.guess.In), layoutOut, listText(c.guess.Out))}
			}
			continue
		}
		if guess.Settled || guess.SameOutcomes && c.Partial {
			return nil
		}
		t := c.try(nil, brief(c.gates()), best == nil)
		if t.passed() {
			c.chosen = &t
			return nil
		}
		if best == nil {
			first = t
		}
		if best == nil || refuted && t.err != nil && t.layout != nil && 3*guess.Unmatched <= 4*best.Unmatched && !best.Determined {
			best, refuted = &guess, t.err == nil
		}
	}
	if c.guess = (miter.Placement{}); best != nil {
		if c.guess = g.trimmed(*best); first.err == nil {
			c.chosen = &first
		}
	}
	return warnings
}

// comparesLessThan reports whether the guess in hand weakens the question. A gate
// that was wired to an ancilla or to garbage by mistake looks like such a layout.
func (c *checker) comparesLessThan(present *miter.Layout) bool {
	a, b := c.circuits[0], c.circuits[1]
	if wiresAlike(b, present) {
		return false
	}
	l, _, err := c.align()
	return err == nil && (l.FewerInputs(present) && !l.ResetsAll(a, b) || c.Partial && l.FewerOutcomes(present))
}

// wiresAlike reports whether a circuit has no ancilla, garbage or padding, so that all its layouts ask as much.
func wiresAlike(c *circuit.Circuit, l *miter.Layout) bool {
	return len(c.Ancillas)+len(c.Garbage) == 0 && c.Qubits == l.Width
}

func (c *checker) gates() int { return len(c.circuits[0].Gates) + len(c.circuits[1].Gates) }
