package schedule

// Proportional goes through both sides in the order of their files, and keeps
// them at the same fraction of their total cost.
type Proportional struct{}

// Run implements [Schedule].
func (Proportional) Run(product Product) error {
	steps := [2][]Step{product.Steps(0), product.Steps(1)}
	total := [2]float64{totalCost(steps[0]), totalCost(steps[1])}
	var next [2]int32
	var spent [2]float64
	// A step is due when half of its cost is.
	due := func(side int32) float64 {
		if int(next[side]) == len(steps[side]) {
			return 2
		}
		return (spent[side] + steps[side][next[side]].Cost/2) / total[side]
	}
	for range len(steps[0]) + len(steps[1]) {
		side := int32(0)
		if due(1) < due(0) {
			side = 1
		}
		if err := product.Take(Move{side, next[side]}); err != nil {
			return err
		}
		spent[side] += steps[side][next[side]].Cost
		next[side]++
	}
	return nil
}

func totalCost(steps []Step) (total float64) {
	for _, s := range steps {
		total += s.Cost
	}
	return total
}
