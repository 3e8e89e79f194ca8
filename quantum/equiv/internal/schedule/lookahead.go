package schedule

import "math"

// Lookahead tries the first few ready steps of each side, and takes the one
// that leaves the smallest matrix. It needs no likeness in the circuits' costs.
type Lookahead struct {
	// Width is the number of steps that it tries on each side.
	Width int
}

// Run implements [Schedule].
func (l Lookahead) Run(product Product) error {
	fronts := [2]*front{newFront(product.Steps(0)), newFront(product.Steps(1))}
	for len(fronts[0].ready)+len(fronts[1].ready) > 0 {
		best, least := Move{}, math.MaxInt
		for side, f := range fronts {
			for _, step := range f.ready[:min(l.Width, len(f.ready))] {
				move := Move{int32(side), step}
				size, err := product.SizeAfter(move)
				if err != nil {
					return err
				}
				if size < least {
					best, least = move, size
				}
			}
		}
		if err := product.Take(best); err != nil {
			return err
		}
		fronts[best.Side].taken(best.Step)
	}
	return nil
}
