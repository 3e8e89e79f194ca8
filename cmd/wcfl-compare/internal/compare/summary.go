package compare

import "math"

// standing is how a command did over all rows.
type standing struct {
	count map[Outcome]int
	// Geometric means, over the rows that the command decides rightly, of its
	// time and of the first command's cost. A row that the first one misses
	// counts against it at the timeout, so failing cannot improve its mean.
	mean, firstMean float64
}

func (r *Results) standing(command int) standing {
	s := standing{count: map[Outcome]int{}}
	var own, first float64
	for _, row := range r.Rows {
		cell := row.Cells[command]
		s.count[cell.Outcome]++
		if cell.Outcome == Right {
			own += math.Log(cell.Median())
			first += math.Log(r.cost(row.Cells[0]))
		}
	}
	if n := float64(s.count[Right]); n > 0 {
		s.mean, s.firstMean = math.Exp(own/n), math.Exp(first/n)
	}
	return s
}

// winner returns the fastest command that decides the row rightly, the earlier
// on a tie, or -1 if none does.
func (row Row) winner() int {
	best := -1
	for i, cell := range row.Cells {
		if cell.Outcome == Right && (best < 0 || cell.Median() < row.Cells[best].Median()) {
			best = i
		}
	}
	return best
}
