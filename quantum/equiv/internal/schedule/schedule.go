// Package schedule decides in which order two circuits' gates meet.
//
// The matrix starts as the identity, and takes the steps of side A on its left
// and those of side B on its right. Any order gives the same matrix in the end,
// but only one that matches the circuits up keeps it small on the way.
package schedule

// Step is a gate, or a fused run of gates.
type Step struct {
	// Wires are the controls, then the target.
	Wires []int32
	// Cost estimates the CX gates that a compiler would spend on it.
	Cost float64
}

// Move is a step of side 0 (A) or 1 (B).
type Move struct {
	Side, Step int32
}

// Product is the matrix as a schedule sees it.
type Product interface {
	// Steps lists a side's steps from the seam outward.
	Steps(side int32) []Step
	// Take multiplies a step in.
	Take(move Move) error
	// SizeAfter returns the size that the matrix would have after a move.
	SizeAfter(move Move) (int, error)
}

// Schedule takes every step once, and steps of one side that share a wire in their order.
type Schedule interface {
	Run(product Product) error
}

// Replay is the schedule that takes these moves.
type Replay []Move

// Run implements [Schedule].
func (r Replay) Run(product Product) error {
	for _, move := range r {
		if err := product.Take(move); err != nil {
			return err
		}
	}
	return nil
}

// Cost returns the [Step.Cost] of a gate with that many controls. pauli says
// whether it is an X, Y or Z.
func Cost(controls int, pauli bool) float64 {
	switch {
	case controls == 0:
		return 0.01
	case controls == 1 && pauli:
		return 1
	case controls == 1:
		return 2
	default:
		return 6 * float64(controls-1)
	}
}
