package props

import (
	"errors"

	"github.com/wcflobdd/wcfl/core"
)

// A manager polls only once in many steps, and small operations take fewer. To
// cancel one half-way, the bench first uses up steps until a poll is nearly due.

var errInterrupted = errors.New("cancelled by the kit")

const (
	maxInterruptions = 3
	// ballastVariables makes an evaluation that uses up many steps at once.
	ballastVariables = 64
	// maxWindings bounds the evaluations between two polls.
	maxWindings = 1 << 16
)

type interruption[W any] struct {
	armed, fired bool
	polls        int
	// ballast holds a diagram of 2 variables and a larger one.
	ballast [2]core.Diagram[W]
	// count varies the places at which operations are cancelled.
	count uint64
}

func (i *interruption[W]) poll() error {
	if i.polls++; i.armed {
		i.armed, i.fired = false, true
		return errInterrupted
	}
	return nil
}

func (b *bench[W]) prepareInterruptions() {
	for i, variables := range []int{2, ballastVariables} {
		b.ballast[i] = b.must(b.core.Constant(variables, b.field.One()))
	}
	for range maxWindings {
		if b.pollPeriod != 0 {
			return
		}
		if b.burn(0); b.polls > 0 {
			b.pollPeriod = b.core.Stats().Steps
		}
	}
	b.require(false, "the manager never polls")
}

func (b *bench[W]) burn(ballast int) {
	var zeros [ballastVariables]bool
	_, err := b.core.Evaluate(b.ballast[ballast], zeros[:b.ballast[ballast].Variables()])
	b.succeed(err)
}

// interrupt runs an operation so that a poll cancels it after a few steps, if it takes that many.
func (b *bench[W]) interrupt(attempt int, operation func() error) {
	b.count++
	allowance := 1 + (b.count*0x9e3779b97f4a7c15>>32+b.core.Stats().Steps)%(8<<(3*attempt))
	for range maxWindings {
		due := b.pollPeriod - b.core.Stats().Steps%b.pollPeriod
		if due <= allowance {
			break
		}
		b.burn(int(min((due-allowance)/ballastVariables, 1)))
	}
	diagrams := b.core.Stats().Diagrams
	b.armed, b.fired = true, false
	err := operation()
	if b.armed = false; b.fired {
		b.tally.Cancelled++
		b.refuse(errInterrupted, err)
		b.require(b.core.Stats().Diagrams == diagrams, "a cancelled operation left a diagram behind")
	}
}
