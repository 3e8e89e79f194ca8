package props

import (
	"math/rand"
	randv2 "math/rand/v2"
)

// choices is where a case's decisions come from: a random source, a fuzzer's
// bytes, or a step's tape. Any bytes make a case, and zeros make the simplest.
type choices struct {
	random *rand.Rand
	tape   []byte
	// cyclic varies the tape to go on for ever. Otherwise zeros follow it.
	cyclic bool
	used   int
}

// tapeLength is enough for most steps to decide everything apart.
const tapeLength = 24

// step holds the decisions of one step. Steps have their own tapes, so that
// shrinking one leaves the others as they are.
type step [tapeLength]byte

func (s step) choices() *choices { return &choices{tape: s[:], cyclic: true} }

func (c *choices) next() byte {
	at := c.used
	c.used++
	switch {
	case c.random != nil:
		return byte(c.random.Uint32())
	case at < len(c.tape):
		return c.tape[at]
	case c.cyclic:
		lap := at / len(c.tape)
		return c.tape[at%len(c.tape)]*byte(2*lap+1) + c.tape[(at+lap)%len(c.tape)]>>1
	default:
		return 0
	}
}

// below chooses from 0 to n-1.
func (c *choices) below(n int) int {
	choice := int(c.next())
	for span := 256; span < n; span *= 256 {
		choice += span * int(c.next())
	}
	return choice % n
}

func (c *choices) flip() bool { return c.below(2) == 1 }

func (c *choices) steps(count int) []step {
	steps := make([]step, count)
	for i := range steps {
		for j := range steps[i] {
			steps[i][j] = c.next()
		}
	}
	return steps
}

// distinct chooses count different numbers below n, in any order.
func (c *choices) distinct(count, n int) []int {
	var chosen []int
	for taken := map[int]bool{}; len(chosen) < count; {
		choice := c.below(n)
		for taken[choice] {
			choice = (choice + 1) % n
		}
		chosen, taken[choice] = append(chosen, choice), true
	}
	return chosen
}

// some chooses any number of different numbers below n.
func (c *choices) some(n int) []int { return c.distinct(c.below(n+1), n) }

// source seeds a generator, for work that takes too many decisions for a tape.
func (c *choices) source() *randv2.Rand { return randv2.New(randv2.NewPCG(uint64(c.below(1<<16)), 0)) }

func pick[T any](c *choices, from []T) T { return from[c.below(len(from))] }
