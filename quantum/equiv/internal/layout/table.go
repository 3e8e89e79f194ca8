package layout

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
)

// PulledBack finds the layout from the circuits' normal forms, whose Pauli strings
// differ by a permutation of their columns. Where the forms differ otherwise too,
// it finds what it can from each end, and takes the rest from an earlier guess.
func (f *Finder) PulledBack(earlier Guess) (Guess, bool) {
	liked := f.pairings(earlier.Placement)
	var ends [2]*pairing
	determined := true
	for from := range ends {
		forms, ok := f.normalForms(from)
		if !ok {
			return Guess{}, false
		}
		r, equal := f.compare(forms, from, false, liked[from])
		if ends[from] = r.pairs[0]; equal && !slices.Contains(r.pairs[1].partner[0], none) {
			ends[1-from] = r.pairs[1]
			g := f.guess(ends)
			g.Unmatched, g.Settled = 0, true
			return g, true
		}
		if from == inputs && (f.bits != nil || slices.ContainsFunc(f.stated[outputs].partner[0], func(b int) bool { return b != none })) {
			if r, equal := f.compare(forms, from, true, liked[from]); equal {
				g := f.guess([2]*pairing{r.pairs[0], f.stated[outputs].clone().adopt(r.pairs[0].partner[0])})
				g.Unmatched, g.Determined, g.SameOutcomes = 0, true, true
				return g, true
			}
		}
		if f.meter.Err() != nil {
			return Guess{}, false
		}
		determined = determined && !r.chose && f.open(ends[from]) == 0
	}
	g := f.guess([2]*pairing{ends[inputs].adopt(liked[inputs].partner[0]), ends[outputs].adopt(liked[outputs].partner[0])})
	g.Determined = determined
	return g, true
}

func (f *Finder) normalForms(from int) (forms [2]*normalForm, ok bool) {
	if int64(f.layout.Width)*clifford.BytesPerWire > f.memory/4 {
		return forms, false
	}
	for side, c := range f.circuits {
		if forms[side] = newNormalForm(c, f.layout.Width, from, f.memory/4, f.meter); forms[side] == nil {
			return forms, false
		}
	}
	return forms, f.meter.Err() == nil
}

// compare pairs the columns of two normal forms, and reports whether that makes them equal.
func (f *Finder) compare(forms [2]*normalForm, from int, outcomes bool, liked *pairing) (r *refiner, equal bool) {
	r = &refiner{meter: f.meter, pairs: [2]*pairing{f.stated[from].clone(), f.stated[1-from].clone()}}
	for side, form := range forms {
		if r.tables[side] = f.table(form, side, from, outcomes); f.meter.Err() != nil {
			return r, false
		}
	}
	return r, r.solve(liked.partner[0], f.pairAtWill) && f.meter.Err() == nil
}

// table has a column for each track at the near end of a circuit. Its first rows
// are the tracks at the far end, each with its X and Z pulled back, and the rest are the rotations.
type table struct {
	rows []row
	// idle marks the columns that just pass through, or that nothing depends on.
	idle []bool
}

type row struct {
	colour  uint64
	entries []entry
}

// entry is a letter of a string, as [letters] gives it. Those of a track's Z have ofZ added.
type entry struct {
	column int32
	letter uint32
}

const ofZ = 4

// table keeps, if only outcomes count, just the Z of each measured track and the rotations that can change it.
func (f *Finder) table(form *normalForm, side, from int, outcomes bool) *table {
	const bytesPerEntry = 32
	width, room := f.layout.Width, f.memory/4/bytesPerEntry
	t, uses := &table{rows: make([]row, width), idle: make([]bool, width)}, make([]int, width)
	trackAt := func(end, wire int) int32 {
		if end == inputs {
			return int32(wire)
		}
		return f.sides[side].track[wire]
	}
	read := func(r *row, axis []clifford.Chunk, tag uint32) {
		letters(axis, func(wire int, letter uint64) {
			r.entries = append(r.entries, entry{trackAt(from, wire), uint32(letter) + tag})
			uses[trackAt(from, wire)]++
			room--
		})
		if f.meter.Spend(16*len(r.entries)) == nil && room < 0 {
			f.meter.Fail(ErrTooLarge)
		}
	}
	var seen [][]clifford.Chunk
	for wire := 0; wire < width && f.meter.Err() == nil; wire++ {
		track := trackAt(1-from, wire)
		for _, tag := range [2]uint32{0, ofZ} {
			if outcomes && (tag != ofZ || f.stated[outputs].partner[side][track] == none) {
				continue
			}
			form.frame.PullBack(&form.pauli, form.at[wire], tag != ofZ, tag == ofZ)
			if read(&t.rows[track], form.pauli.Chunks, tag); form.pauli.Negative() {
				t.rows[track].colour |= 1 << tag
			}
			if outcomes {
				seen = append(seen, slices.Clone(form.pauli.Chunks))
			}
		}
	}
	for i, bits := range f.bits {
		z := form.read[bits[side]]
		t.rows, seen = append(t.rows, row{colour: mix(uint64(i), 1)}), append(seen, z.Chunks)
		if read(&t.rows[len(t.rows)-1], z.Chunks, 0); z.Negative() {
			t.rows[len(t.rows)-1].colour++
		}
	}
	for _, turn := range slices.Backward(form.rotations) {
		if turn.angle*turn.angle <= negligible || f.meter.Err() != nil || outcomes && f.commutesWithAll(turn.axis, seen) {
			continue
		}
		t.rows, seen = append(t.rows, row{colour: mix(rounded(turn.angle))}), append(seen, turn.axis)
		read(&t.rows[len(t.rows)-1], turn.axis, 0)
	}
	for column, count := range uses {
		t.idle[column] = count == 0
	}
	for _, r := range t.rows[:width] {
		if e := r.entries; r.colour == 0 && len(e) == 2 && e[0] == (entry{e[1].column, 1}) && e[1].letter == ofZ+2 {
			t.idle[e[0].column] = uses[e[0].column] == 2
		}
	}
	return t
}

func (f *Finder) commutesWithAll(axis []clifford.Chunk, others [][]clifford.Chunk) bool {
	for _, other := range slices.Backward(others) {
		if f.meter.Add(4 * len(axis)); !clifford.Commute(axis, other) {
			return false
		}
	}
	return true
}
