// Command chain finds the most probable assignment of a chain of 4,096 variables,
// over the max-plus semi-field.
//
// A signal that seldom changes is sent over a line that flips one bit in ten. The
// diagram maps each of the 2^4096 possible signals to its log-probability given
// what arrived, up to a constant, and its greatest entry is the best guess.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"math"
	"math/big"
	"math/rand/v2"
	"os"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/maxplus"
)

// link scores a variable by the value of the one before it, and then by its own.
// The first variable counts as following a 0.
type link [2][2]int64

// best returns an assignment with the greatest total score, and that score.
func best(ctx context.Context, chain []link) ([]bool, *big.Rat, error) {
	field := maxplus.New()
	m := core.New(field)
	var s core.Scope[maxplus.Value]
	d := s.Hold(m.Constant(len(chain), field.One()))
	// To multiply by a diagonal matrix is, in max-plus, to add a score for each value.
	addScores := func(variable int, scores [2]int64, where ...core.Control) {
		low, high := maxplus.Score(big.NewRat(scores[0], 1)), maxplus.Score(big.NewRat(scores[1], 1))
		matrix := [2][2]maxplus.Value{{low, field.Zero()}, {field.Zero(), high}}
		d = s.Hold(m.Apply(ctx, d, core.Gate[maxplus.Value]{Matrix: matrix, Target: variable, Controls: where}))
		s.Release(d)
	}
	addScores(0, chain[0][0])
	for i := 1; i < len(chain); i++ {
		addScores(i, chain[i][0], core.Control{Variable: i - 1, Negative: true})
		addScores(i, chain[i][1], core.Control{Variable: i - 1})
	}
	assignment, value, err := m.MaxEntry(ctx, d)
	score, _ := value.Rat()
	return assignment, score, err
}

// The chances that the signal changes, and that the line flips a bit.
const change, noise = 0.01, 0.1

// transmit returns a random signal, and what arrives of it.
func transmit(length int) (sent, received []bool) {
	random := rand.New(rand.NewPCG(1, 1))
	bit := false
	for range length {
		bit = bit != (random.Float64() < change)
		sent, received = append(sent, bit), append(received, bit != (random.Float64() < noise))
	}
	return sent, received
}

// model scores signals in thousandths of the natural logarithm of their probability.
func model(received []bool) []link {
	score := func(happened bool, chance float64) int64 {
		if !happened {
			chance = 1 - chance
		}
		return int64(math.Round(1000 * math.Log(chance)))
	}
	chain := make([]link, len(received))
	for i, arrived := range received {
		for before := range 2 {
			for own := range 2 {
				chain[i][before][own] = score(own != before, change) + score(arrived != (own == 1), noise)
			}
		}
	}
	return chain
}

func differences(a, b []bool) (count int) {
	for i := range a {
		if a[i] != b[i] {
			count++
		}
	}
	return count
}

const length = 4096

func run(ctx context.Context, w io.Writer) error {
	sent, received := transmit(length)
	guess, score, err := best(ctx, model(received))
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%d bits arrived, %d of them wrong\nthe most probable signal scores %s and has %d wrong\n",
		length, differences(sent, received), score.RatString(), differences(sent, guess))
	return err
}

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}
