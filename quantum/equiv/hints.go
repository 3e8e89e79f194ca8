package equiv

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// hint tries a few other readings of the circuits, briefly, and names one under
// which they are equivalent.
func (c *checker) hint(pair miter.Pair, f findings, shown []attempt.Amplitudes) string {
	if f.phaseOnly {
		return "they differ by a global phase, and are equivalent without --strict-phase"
	}
	side := c.within(4*moment + (len(pair.A.Gates)+len(pair.B.Gates))/32)
	holds := func(pair miter.Pair, partial bool) bool {
		q := operatorQuestion(pair.Miter())
		if partial {
			q = outcomeQuestion(pair)
		}
		side.Partial = partial
		found, err := side.decide(q)
		return err == nil && found.equal
	}
	for _, out := range side.likelyOutputs(pair, f) {
		// The flag also changes what the measurements mean, so the circuits are lined up afresh.
		layout, err := miter.Align(c.circuits[0], c.circuits[1], c.LayoutIn, out)
		if err != nil {
			continue
		}
		if moved, err := miter.NewPair(c.ctx, c.circuits[0], c.circuits[1], layout); err == nil && holds(moved, c.Partial) {
			return "equivalent with --layout-out " + joinWires(out)
		}
	}
	if !c.Partial {
		if hint := partialHint(pair, shown, holds); hint != "" {
			return hint
		}
	}
	if f.guarantee == Proof && (c.circuits[0].Rounded || c.circuits[1].Rounded) && c.Field != fields.Auto {
		return "decimals were taken at face value; --field auto allows for their rounding"
	}
	return ""
}

func partialHint(pair miter.Pair, shown []attempt.Amplitudes, holds func(miter.Pair, bool) bool) string {
	const dirty = "they differ in an ancilla that one of them leaves dirty"
	layout := *pair.Layout
	layout.Kept = make([]bool, layout.Width)
	ancillaSet := false
	for k, ancilla := range pair.Ancilla {
		layout.Kept[k] = !ancilla
		ancillaSet = ancillaSet || ancilla && slices.ContainsFunc(shown, func(row attempt.Amplitudes) bool { return row.Output[pair.A.Track[k]] })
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

// likelyOutputs guesses on which of B's wires each logical qubit really ends.
func (c *checker) likelyOutputs(pair miter.Pair, f findings) (guesses [][]int) {
	// byTrack makes a guess from the logical qubit that each of A's tracks seems to end as.
	byTrack := func(endsAs func(track int) int) {
		out := make([]int, pair.Width)
		for k, track := range pair.A.Track {
			out[k] = pair.Out[1][endsAs(track)]
		}
		guesses = append(guesses, out)
	}
	if pair.Permuted() { // its swaps were never undone
		logical := miter.Invert(pair.B.Track)
		byTrack(func(track int) int { return logical[track] })
	}
	if len(f.witness.Inputs) > 1 && len(f.witness.Prepare) == 0 || f.bounds.Upper < 1 {
		return guesses
	}
	m := pair.Whole()
	wires := m.Active()
	sends, err := attempt.GuessPermutation(c.alone(c.effort), m.On(wires).Forward().Bind(f.values))
	if err == nil && !slices.IsSorted(sends) {
		logical := miter.Invert(pair.A.Track)
		byTrack(func(track int) int {
			if i, active := slices.BinarySearch(wires, track); active {
				track = wires[sends[i]]
			}
			return logical[track]
		})
	}
	return guesses
}

// joinWires writes a layout. Wires that are left over pair up in ascending order
// anyway, so a long list stops where that takes over.
func joinWires(wires []int) string {
	const short = 16
	end := len(wires)
	for end > short && (end == len(wires) || wires[end-1] < wires[end]) {
		end--
	}
	texts := make([]string, end)
	for i, wire := range wires[:end] {
		texts[i] = strconv.Itoa(wire)
	}
	return strings.Join(texts, ",")
}
