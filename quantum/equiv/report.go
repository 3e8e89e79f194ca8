package equiv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

func (c *checker) report(v verdict) Result {
	r := Result{Verdict: NotEquivalent, Guarantee: v.guarantee, Field: v.field, Method: v.method, ErrorBound: v.errorBound, Hint: v.hint}
	switch {
	case v.equal && v.phase.One:
		r.Verdict = Equivalent
	case v.equal:
		r.Verdict = EquivalentUpToPhase
	}
	if !c.Partial && !c.asChannels() && (v.equal || v.phaseOnly) {
		r.Phase, r.PhaseRadians = v.phase.Text, v.phase.Radians
	}
	if v.guarantee == Numerical {
		r.Tolerance, r.Deviation = c.Tolerance, &v.deviation
	}
	if r.Estimate = v.estimate; v.estimate {
		r.Warnings = []string{"the deviation is an estimate: the field " + v.field + " can round away a difference that is spread over many entries; --field auto gives a rigorous bound"}
	}
	return r
}

// warnings lists the readings of the files that a person may not have meant.
func (c *checker) warnings(l *miter.Layout) (notes []string) {
	for _, from := range c.circuits {
		for _, warning := range from.Warnings {
			notes = append(notes, warning.Error())
		}
		if at := from.AmbiguousPhase; at != nil {
			notes = append(notes, at.Error()+"; --phases qiskit or --phases spec settles it")
		}
	}
	return slices.Compact(append(notes, l.Warnings...))
}

// reason picks, from the errors of all attempts, the one that a user can act on.
func (c *checker) reason(err error) string {
	var doubt *doubtError
	switch {
	case c.ctx.Err() != nil && !errors.Is(err, attempt.ErrUnconfirmed):
		if cause := context.Cause(c.ctx); !errors.Is(cause, context.Canceled) {
			return cause.Error()
		}
		return "interrupted"
	case errors.As(err, &doubt):
		return doubt.Error()
	case errors.Is(err, core.ErrMemory):
		return memoryReason(c.MaxMemory)
	}
	return cmp.Or(firstCause(err), "no attempt reached an answer")
}

func memoryReason(limit int64) string { return fmt.Sprintf("%v of %d bytes", core.ErrMemory, limit) }

func firstCause(err error) string {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			if cause := firstCause(part); cause != "" {
				return cause
			}
		}
		return ""
	}
	if errors.Is(err, attempt.ErrInconclusive) || errors.Is(err, work.ErrSpent) {
		return ""
	}
	return err.Error()
}

// assumptions says how the circuits were lined up and read.
func (c *checker) assumptions(l *miter.Layout) (notes []string) {
	for side, which := range [2]string{"first", "second"} {
		if wires := c.reported(l, l.In[side]); wires != nil {
			notes = append(notes, fmt.Sprintf("in the %s circuit the logical qubits start on wires %s, by %s", which, listText(wires), l.InSource[side]))
		}
		if wires := c.reported(l, l.Out[side]); wires != nil {
			notes = append(notes, fmt.Sprintf("in the %s circuit the logical qubits end on wires %s, by %s", which, listText(wires), l.OutSource[side]))
		}
	}
	if ancillas := miter.Ranges(l.Ancilla); ancillas != "" {
		notes = append(notes, "these logical qubits are ancillas, and start as |0⟩: "+ancillas)
	}
	if c.asChannels() {
		if len(c.Postselect) > 0 {
			notes = append(notes, "only the runs count in which these logical qubits end as 0: "+listText(c.Postselect))
		}
	} else if c.Partial {
		notes = append(notes, "only the outcomes on these logical qubits are compared: "+cmp.Or(miter.Ranges(l.Kept), "none"))
	} else if l.Mismatch != nil && slices.Contains(l.Kept, true) {
		notes = append(notes, "the circuits measure into different classical bits; only what comes before the measurements is compared")
	}
	switch read := c.circuits[0].ReadAsPi + c.circuits[1].ReadAsPi; {
	case read == 1:
		notes = append(notes, "1 decimal angle was read as a multiple of π")
	case read > 1:
		notes = append(notes, fmt.Sprintf("%d decimal angles were read as multiples of π", read))
	}
	return notes
}
