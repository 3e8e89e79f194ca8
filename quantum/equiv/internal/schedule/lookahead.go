package schedule

import "math"

// Lookahead tries the first few playable steps of each side, and plays the one
// that leaves the smallest matrix. It needs no likeness in the circuits' costs.
type Lookahead struct {
	// Width is the number of steps that it tries on each side.
	Width int
}

// Run implements [Schedule].
func (l Lookahead) Run(board Board) error {
	fronts := [2]*front{newFront(board.Steps(0)), newFront(board.Steps(1))}
	for len(fronts[0].ready)+len(fronts[1].ready) > 0 {
		best, least := Move{}, math.MaxInt
		for side, f := range fronts {
			for _, step := range f.ready[:min(l.Width, len(f.ready))] {
				move := Move{int32(side), step}
				size, err := board.Peek(move)
				if err != nil {
					return err
				}
				if size < least {
					best, least = move, size
				}
			}
		}
		if err := board.Play(best); err != nil {
			return err
		}
		fronts[best.Side].played(best.Step)
	}
	return nil
}
