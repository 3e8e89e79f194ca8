// Package attempt holds the ways to decide a miter, behind one interface: a
// matrix diagram that is kept near the identity, and simulation, which can only
// refute, each in exact numbers and in floating point. Choosing among them is the
// caller's job.
package attempt

import (
	"context"
	"errors"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/schedule"
	"github.com/wcflobdd/wcfl/semifield"
)

// ErrInconclusive ends an attempt that ran its course and showed nothing.
var ErrInconclusive = errors.New("inconclusive")

// The methods that a report names.
const (
	ByRewriting  = "rewriting"
	ByDiagram    = "diagram"
	BySimulation = "simulation"
)

// Attempt is one way to answer a question.
type Attempt interface {
	// Try returns [ErrInconclusive] if it runs its course and finds nothing.
	Try(w Worker, q Question) (Finding, error)
}

// Question asks whether a miter is a phase, or, if Measured is set, whether its
// sides give the same outcomes on those wires.
type Question struct {
	miter.Miter
	Measured []bool
	// Tolerance is the distance past which a lower bound need not be raised, and
	// within which an upper bound need not be lowered.
	Tolerance float64
}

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

// Limits returns what a rewrite may use.
func (w Worker) Limits() rewrite.Limits { return rewrite.Limits{Poll: w.Poll, MaxMemory: w.MaxMemory} }

// Plan says how to multiply a miter out.
type Plan struct {
	Schedule schedule.Schedule
	// Order is the order of the variables. It lists at least one wire, and all active ones.
	Order miter.Wires
}

// Finding is the outcome of an attempt.
type Finding struct {
	// Field names the number system, and Method the way.
	Field, Method string

	// Equal and Proof are what exact arithmetic finds. Phase is set if Equal.
	Equal bool
	Phase Phase
	Proof *distance.Witness
	// ErrorBound, if set, is the chance that they are wrong, by a prime that needs no repeating.
	ErrorBound float64
	// Repeat, if Equal, returns the same steps in another system. Steps is the work that they took.
	Repeat func(System) Attempt
	Steps  uint64
	moves  Plan

	// Bounds are rigorous. An Estimate allows for the rounding of the arithmetic, but that is not proved.
	Bounds, Estimate *distance.Bounds
	// Suspects are inputs worth measuring.
	Suspects *distance.Witness
}

func refuted(inputs ...[]bool) Finding { return Finding{Proof: &distance.Witness{Inputs: inputs}} }

func rounded(b distance.Bounds, method string) Finding {
	return Finding{Bounds: &b, Field: fields.Float, Method: method}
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
	// probeMoves looks for a basis state whose measured wires the miter can change.
	probeMoves(w Worker, u undoing) (Finding, error)
}

// system implements [Exact], if its field is exact. It is immutable, so attempts share it.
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
