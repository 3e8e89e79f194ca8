// Package attempt holds the ways to decide a miter in a given number system: by
// one matrix diagram that is kept near the identity, and by simulation, which
// can only refute. Choosing among them is the caller's job.
package attempt

import (
	"context"
	"errors"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/schedule"
	"github.com/wcflobdd/wcfl/semifield"
)

// ErrInconclusive ends an attempt that ran its course and showed nothing.
var ErrInconclusive = errors.New("inconclusive")

// Worker is what an attempt may use.
type Worker struct {
	Context context.Context
	Poll    work.Poll
	// Budget covers the diagrams of all attempts. Other tables stay within MaxMemory.
	Budget    *core.Budget
	MaxMemory int64
	Seed      uint64
	// Progress may be nil.
	Progress func(done, total int)
}

// Plan says how to multiply a miter out.
type Plan struct {
	Schedule schedule.Schedule
	// Order is the order of the variables. It lists at least one wire, and all active ones.
	Order miter.Wires
}

// Finding is the outcome of an attempt in an exact number system.
type Finding struct {
	Equal bool
	// Phase is set if Equal.
	Phase Phase
	// Inputs is a counterexample otherwise: a basis state, or two in equal superposition.
	Inputs [][]bool
	// Imaginary says that the second of them has the coefficient i.
	Imaginary bool
	// Replay is a plan that repeats the attempt, and Steps the work that it took.
	Replay Plan
	Steps  uint64
}

// Exact is an exact number system that holds the gates of one miter.
type Exact interface {
	Name() string
	// Compare decides whether the miter is a phase.
	Compare(w Worker, m miter.Miter, plan Plan) (Finding, error)
	// Probe and Simulate look for a basis state that refutes that.
	Probe(w Worker, m miter.Miter) (Finding, error)
	Simulate(w Worker, m miter.Miter) (Finding, error)
	// Confirm reports whether inputs refute it.
	Confirm(w Worker, m miter.Miter, inputs [][]bool) (bool, error)
	// CompareOutcomes decides whether the sides agree on the measured wires.
	// Commutes can only show that they do, and ProbeOutcomes that they do not.
	CompareOutcomes(w Worker, m miter.Miter, measured []bool) (Finding, error)
	Commutes(w Worker, m miter.Miter, measured []bool, plan Plan) (Finding, error)
	ProbeOutcomes(w Worker, m miter.Miter, measured []bool) (Finding, error)
}

// Inexact is a number system that rounds.
type Inexact interface {
	Name() string
	// Measure bounds the greatest deviation of the miter from a phase.
	Measure(w Worker, m miter.Miter, plan Plan) (Measurement, error)
	// MeasureOutcomes does so for the difference in the outcomes on the measured wires.
	MeasureOutcomes(w Worker, m miter.Miter, measured []bool) (Measurement, error)
}

// system implements both interfaces. It is immutable, so attempts share it.
type system[W any] struct {
	name  string
	field semifield.Field[W]
	phase func(circuit.Angle) (W, bool)
	// describe names the phase of m, which is factor times e^(i·m.Phase).
	describe func(m miter.Miter, factor W) Phase
}

func (s *system[W]) Name() string { return s.name }

func (s *system[W]) manager(w Worker) *core.Manager[W] {
	return core.New(s.field, core.WithBudget(w.Budget), core.WithPoll(w.Poll))
}

// conjugated returns the system in which every gate is its complex conjugate.
func (s *system[W]) conjugated() *system[W] {
	conjugate := *s
	conjugate.phase = func(angle circuit.Angle) (W, bool) { return s.phase(angle.Neg()) }
	return &conjugate
}

// guard turns a number system's refusal, outside a manager, into an error.
func guard[T any](work func() (T, error)) (result T, err error) {
	if tooLarge := semifield.Guard(func() { result, err = work() }); tooLarge != nil {
		return result, tooLarge
	}
	return result, err
}
