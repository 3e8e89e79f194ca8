package layout

import (
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
)

// refiner pairs the columns of two tables by colour refinement. A row that has no
// equal in the other table is left out, so that it does not spoil its columns.
type refiner struct {
	tables [2]*table
	// pairs are those of the near and of the far end.
	pairs [2]*pairing
	// chose says that some column was paired at will.
	chose bool
	meter *work.Meter
}

// colouring gives the colours of each table's columns and rows.
type colouring struct {
	columns, rows [2][]uint64
	// unequal counts the rows that were left out.
	unequal int
}

// solve reports whether the tables are equal under the pairs that it found.
func (r *refiner) solve(liked []int, pairAtWill func(*pairing, func(side, track int) bool)) bool {
	width := len(liked)
	var c colouring
	for side := range r.tables {
		c.columns[side] = make([]uint64, width)
	}
	c = r.refine(c)
	r.pairUnique(r.pairs[0], c.columns)
	for a := 0; a < width && r.meter.Err() == nil; a++ {
		if r.pairs[0].partner[0][a] == none && !r.tables[0].idle[a] {
			c = r.individualise(c, a, liked[a])
			r.pairUnique(r.pairs[0], c.columns)
		}
	}
	for a, b := range liked {
		if r.tables[0].idle[a] && r.tables[1].idle[b] {
			r.pairs[0].join(a, b)
		}
	}
	pairAtWill(r.pairs[0], func(side, track int) bool { return r.tables[side].idle[track] })
	c = r.refine(c)
	r.pairUnique(r.pairs[1], [2][]uint64{c.rows[0][:width], c.rows[1][:width]})
	return c.unequal == 0 && !slices.Contains(r.pairs[0].partner[0], none)
}

// individualise pairs a column with one of its colour. Equal colours need not
// mean a symmetry, as in a regular graph, so it takes the one that leaves the most rows equal.
func (r *refiner) individualise(c colouring, a, liked int) colouring {
	best, partner := c, none
	for i := -1; i < len(c.columns[1]) && r.meter.Spend(1) == nil; i++ {
		b := i
		if i < 0 {
			b = liked
		}
		if c.columns[1][b] != c.columns[0][a] || r.pairs[0].partner[1][b] != none || r.tables[1].idle[b] {
			continue
		}
		r.pairs[0].join(a, b)
		if tried := r.refine(c); partner == none || tried.unequal < best.unequal {
			best, partner = tried, b
		}
		r.pairs[0].partner[0][a], r.pairs[0].partner[1][b] = none, none
		// Between unequal tables the count says too little to be worth a search.
		if best.unequal <= c.unequal || c.unequal > 0 {
			break
		}
	}
	r.chose = r.chose || partner != none
	r.pairs[0].join(a, partner)
	return best
}

func (r *refiner) pairUnique(p *pairing, colours [2][]uint64) {
	r.meter.Add(markWork * len(colours[0]))
	var bearer [2]map[uint64]int
	for side := range bearer {
		bearer[side] = map[uint64]int{}
		for track, colour := range colours[side] {
			if _, shared := bearer[side][colour]; shared {
				track = none
			}
			bearer[side][colour] = track
		}
	}
	for colour, a := range bearer[0] {
		if b, ok := bearer[1][colour]; ok && a != none {
			p.join(a, b)
		}
	}
}

// refine colours rows by their columns and columns by their rows, until no class splits.
func (r *refiner) refine(start colouring) (c colouring) {
	for side := range r.tables {
		c.columns[side], c.rows[side] = slices.Clone(start.columns[side]), make([]uint64, len(r.tables[side].rows))
	}
	for a, b := range r.pairs[0].partner[0] {
		if b != none {
			c.columns[0][a], c.columns[1][b] = mix(uint64(a)), mix(uint64(a))
		}
	}
	for classes := 0; r.meter.Err() == nil; {
		surplus := r.colourRows(&c)
		c.unequal = 0
		seen := map[uint64]bool{}
		for side, t := range r.tables {
			sums := make([]uint64, len(c.columns[side]))
			for i, row := range t.rows {
				if surplus[c.rows[side][i]] != 0 {
					c.unequal++
					continue
				}
				for _, e := range row.entries {
					sums[e.column] += mix(c.rows[side][i] + uint64(e.letter))
				}
			}
			for column, sum := range sums {
				if r.pairs[0].partner[side][column] == none {
					c.columns[side][column] = mix(c.columns[side][column], sum)
				}
				seen[c.columns[side][column]] = true
			}
		}
		if len(seen) == classes {
			break
		}
		classes = len(seen)
	}
	return c
}

// colourRows returns how many more rows of each colour the first table has than the second.
func (r *refiner) colourRows(c *colouring) (surplus map[uint64]int) {
	surplus = map[uint64]int{}
	for side, t := range r.tables {
		far := r.pairs[1].partner[side]
		for i, row := range t.rows {
			colour := row.colour
			if i < len(far) && far[i] != none {
				colour = mix(colour, uint64([2]int{i, far[i]}[side]))
			}
			for _, e := range row.entries {
				colour += mix(c.columns[side][e.column] + uint64(e.letter))
			}
			c.rows[side][i] = colour
			surplus[colour] += 1 - 2*side
			_ = r.meter.Spend(markWork + 8*len(row.entries)) // the loops above it test for an error
		}
	}
	return surplus
}
