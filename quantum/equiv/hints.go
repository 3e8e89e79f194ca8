package equiv

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/internal/judge"
	"github.com/wcflobdd/wcfl/internal/miter"
)

// hint tries a few other readings of the circuits, briefly, and names one under
// which they are equivalent.
func (c *checker) hint(pair miter.Pair, d decision, shown []judge.Amplitudes) string {
	if d.phaseOnly {
		return "they differ by a global phase, and are equivalent without --strict-phase"
	}
	side := c.within(32 + (len(pair.A.Gates)+len(pair.B.Gates))/32)
	side.StrictPhase = false
	holds := func(pair miter.Pair, partial bool) bool {
		q := question{Miter: pair.Miter()}
		if partial {
			q = outcomeQuestion(pair)
		}
		d, err := side.decideOnActiveWires(q)
		return err == nil && d.Equal
	}
	for _, track := range side.likelyOutputs(pair, d) {
		if moved, out := withOutputs(pair, track); holds(moved, c.Partial) {
			return "equivalent with --layout-out " + joinWires(out)
		}
	}
	if !c.Partial {
		if hint := partialHint(pair, shown, holds); hint != "" {
			return hint
		}
	}
	if d.guarantee == Proof && (c.circuits[0].Rounded || c.circuits[1].Rounded) && c.Field != fieldAuto {
		return "decimals were taken at face value; --field auto allows for their rounding"
	}
	return ""
}

func partialHint(pair miter.Pair, shown []judge.Amplitudes, holds func(miter.Pair, bool) bool) string {
	const dirty = "they differ in an ancilla that one of them leaves dirty"
	layout := *pair.Layout
	layout.Kept = make([]bool, layout.Width)
	ancillaSet := false
	for k, ancilla := range pair.Ancilla {
		layout.Kept[k] = !ancilla
		ancillaSet = ancillaSet || ancilla && slices.ContainsFunc(shown, func(row judge.Amplitudes) bool { return row.Output[pair.A.Track[k]] })
	}
	if pair.Mismatch == nil && (pair.Measures || slices.Contains(pair.Kept, false)) && holds(pair, true) {
		if ancillaSet {
			return dirty + ", and are equivalent with --partial"
		}
		return "equivalent with --partial: they differ only in phases or qubits that no measurement sees"
	}
	if data := (miter.Pair{Layout: &layout, A: pair.A, B: pair.B}); ancillaSet && slices.Contains(layout.Kept, true) &&
		!slices.Equal(layout.Kept, pair.Kept) && holds(data, true) {
		return dirty + ", and give the same outcomes on the other qubits"
	}
	return ""
}

// likelyOutputs guesses on which of B's tracks each logical qubit really ends.
func (c *checker) likelyOutputs(pair miter.Pair, d decision) (guesses [][]int) {
	if pair.Permuted() {
		guesses = append(guesses, pair.A.Track) // its swaps were never undone
	}
	if len(d.Inputs) > 1 {
		return guesses
	}
	m := pair.Whole().Forward()
	if values := c.allValues(d); len(values) > 0 {
		m = m.Bind(values)
	}
	if sends, err := judge.GuessPermutation(c.alone(c.effort), m); err == nil && !slices.IsSorted(sends) {
		logical, track := miter.Invert(pair.A.Track), make([]int, pair.Width)
		for k := range track {
			track[k] = pair.B.Track[logical[sends[pair.A.Track[k]]]]
		}
		guesses = append(guesses, track)
	}
	return guesses
}

// withOutputs returns the pair in which B's logical qubits end on those tracks, and the wires that those are.
func withOutputs(pair miter.Pair, track []int) (miter.Pair, []int) {
	logical, out := miter.Invert(pair.B.Track), make([]int, pair.Width)
	for k := range out {
		out[k] = pair.Out[1][logical[track[k]]]
	}
	pair.B.Track = track
	return pair, out
}

func joinWires(wires []int) string {
	texts := make([]string, len(wires))
	for i, wire := range wires {
		texts[i] = strconv.Itoa(wire)
	}
	return strings.Join(texts, ",")
}
