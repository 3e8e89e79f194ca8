package props

import (
	"errors"

	"github.com/wcflobdd/wcfl/core"
)

// A manager polls only once in many steps, and small operations take fewer. To
// cancel one half-way, the harness first uses up steps until a poll is nearly due.

var (
	errInterrupted = errors.New("cancelled by the kit")
	// errCrowded has the manager free what it can, and run the operation again if that helped.
	errCrowded = errors.Join(errInterrupted, core.ErrMemory)
)

const (
	maxInterruptions = 3
	// fillerVariables makes an evaluation that uses up many steps at once.
	fillerVariables = 64
	// maxEvaluations bounds the evaluations between two polls.
	maxEvaluations = 1 << 16
)

type interruption[W any] struct {
	// armed is what the next poll returns.
	armed error
	polls int
	// filler holds a diagram of 2 variables and a larger one.
	filler [2]core.Diagram[W]
	// count varies the places at which operations are cancelled.
	count uint64
}

func (i *interruption[W]) poll() error {
	err := i.armed
	i.armed = nil
	i.polls++
	return err
}

func (h *harness[W]) prepareInterruptions() {
	for i, variables := range []int{2, fillerVariables} {
		h.filler[i] = h.must(h.core.Constant(variables, h.field.One()))
	}
	for range maxEvaluations {
		if h.pollPeriod != 0 {
			return
		}
		if h.spendSteps(0); h.polls > 0 {
			h.pollPeriod = h.core.Stats().Steps
		}
	}
	h.require(false, "the manager never polls")
}

func (h *harness[W]) spendSteps(filler int) {
	var zeros [fillerVariables]bool
	_, err := h.core.Evaluate(h.filler[filler], zeros[:h.filler[filler].Variables()])
	h.succeed(err)
}

// interrupt runs an operation so that a poll cancels it after a few steps, if it takes that many.
func (h *harness[W]) interrupt(attempt int, operation func() error) {
	h.count++
	allowance := 1 + (h.count*0x9e3779b97f4a7c15>>32+h.core.Stats().Steps)%(8<<(3*attempt))
	for range maxEvaluations {
		due := h.pollPeriod - h.core.Stats().Steps%h.pollPeriod
		if due <= allowance {
			break
		}
		h.spendSteps(int(min((due-allowance)/fillerVariables, 1)))
	}
	diagrams := h.core.Stats().Diagrams
	cause := errInterrupted
	if allowance%3 == 0 {
		cause = errCrowded
	}
	h.armed = cause
	err := operation()
	fired := h.armed == nil
	h.armed = nil
	if ranAgain := errors.Is(cause, core.ErrMemory) && !errors.Is(err, errInterrupted); fired && !ranAgain {
		h.tally.Cancelled++
		h.refuse(errInterrupted, err)
		h.require(h.core.Stats().Diagrams == diagrams, "a cancelled operation left a diagram behind")
	}
}
