package pathsum

import (
	"errors"
	"math/rand/v2"
	"slices"
)

// Open marks a place of an assignment that is still summed over.
const Open = -1

var errLostDifference = errors.New("a difference in a path sum vanished on every input")

// Narrow finds an assignment of some places, each with a number of choices, that
// shows a difference. differs must hold with all places [Open], and wherever it
// holds, it must hold for some choice at any open place.
//
// It guesses whole blocks at once, from the first two choices, and halves a block
// only where that loses the difference. So a common difference costs a call or
// two, and a rare one a few calls for each place.
func Narrow(places, choices int, random *rand.Rand, differs func(assignment []int) (bool, error)) ([]int, error) {
	assignment := slices.Repeat([]int{Open}, places)
	var fix func(block []int) error
	fix = func(block []int) error {
		tries := 2
		if len(block) == 1 {
			tries = choices
		}
		for try := range tries {
			for i := range block {
				if block[i] = try; len(block) > 1 && try > 0 {
					block[i] = random.IntN(2)
				}
			}
			if ok, err := differs(assignment); ok || err != nil {
				return err
			}
		}
		if len(block) <= 1 {
			return errLostDifference
		}
		for i := range block {
			block[i] = Open
		}
		if err := fix(block[:len(block)/2]); err != nil {
			return err
		}
		return fix(block[len(block)/2:])
	}
	return assignment, fix(assignment)
}
