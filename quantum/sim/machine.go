package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/semifield"
)

// machine runs a program in one number system. Its state is
//
//	(⊗ pending) · fan · diagram
//
// with an array in the place of a diagram that has outgrown one. An error unwinds it as a panic, up to [simulate] or [machine.try].
type machine[W any] struct {
	*program
	*branch[W]
	locals[W]
	ctx          context.Context
	m            *core.Manager[W]
	approximator semifield.Approximator[W]
	magnitude    semifield.Magnitude[W]
	exact        bool
	random       *rand.Rand
	fan          fan[W]
	controls     []core.Control
	factors      []core.Factor[W]
	search       repeatSearch
	tally        tally
	// polls measures the manager's work, and pollLimit ends a shortcut that does not pay.
	polls, pollLimit int
	temporaries      []core.Diagram[W]
	// inBlock is set within a repeated block, where variables must keep their qubits.
	inBlock bool
	taken   shortcuts
	pace    pace
}

// shortcuts counts how often each one was taken.
type shortcuts struct{ layers, fanOuts, fanIns, recurrences, squarings, givenUp int }

// branch is the state that some of the shots share.
type branch[W any] struct {
	diagram core.Diagram[W]
	// array is nil until it takes over, and the diagram is then released.
	array    *array
	pending  []*local[W] // by variable
	variable []int32     // by qubit
	bits     []bool
	holds    []bool // by condition
	// next is the gate to run, and nextCondition the condition to read.
	next, nextCondition int
	shots               int
	// collapsed says that the state was projected, so its norm is below one.
	collapsed bool
}

func (b *branch[W]) clone() *branch[W] {
	c := *b
	if b.array != nil {
		c.array = b.array.clone()
	} else {
		c.diagram = must(b.diagram.Clone())
	}
	c.pending, c.variable = slices.Clone(b.pending), slices.Clone(b.variable)
	c.bits, c.holds = slices.Clone(b.bits), slices.Clone(b.holds)
	return &c
}

type failure struct{ err error }

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// catch returns the error with which work unwinds.
func catch(work func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.err
		case *semifield.LimitError:
			err = cause
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}

func simulate[W any](ctx context.Context, p *program, name string, field semifield.Field[W]) (result *Result, err error) {
	s := &machine[W]{program: p, ctx: ctx, pollLimit: math.MaxInt}
	var approximates, measures bool
	s.approximator, approximates = field.(semifield.Approximator[W])
	s.magnitude, measures = field.(semifield.Magnitude[W])
	if !approximates || !measures {
		return nil, fmt.Errorf("%w: a simulation needs complex numbers", core.ErrUnsupported)
	}
	_, rounds := field.(semifield.Inexact)
	s.exact = !rounds
	err = catch(func() {
		s.start(field)
		s.runBranch()
		result = s.result(name)
	})
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	if missing := new(*unitary.MissingError); errors.As(err, missing) && name != "" {
		err = fmt.Errorf("%s: %w, which a gate needs; try the field auto", name, err)
	}
	return result, err
}

func (s *machine[W]) start(field semifield.Field[W]) {
	options := []core.Option{core.WithPoll(s.poll)}
	s.tally = tally{counts: map[string]int{}, limit: MaxOutput}
	if s.MaxMemory > 0 {
		options = append(options, core.WithMemoryLimit(s.MaxMemory))
		s.tally.limit = min(MaxOutput, s.MaxMemory/4)
	}
	s.m = core.New(field, options...)
	s.prepareLocals(field)
	if s.pace = s.roundedPace; s.exact {
		s.pace = s.exactPace
	}
	s.random = rand.New(rand.NewPCG(s.Seed, 0x73696d))
	variables := max(1, s.circuit.Qubits)
	s.fan.stamps, s.fan.stamp = make([]uint32, variables), 1
	s.branch = &branch[W]{
		diagram:  must(s.m.Basis(s.ctx, make([]bool, variables))),
		pending:  make([]*local[W], variables),
		variable: make([]int32, variables),
		bits:     make([]bool, s.circuit.Bits()),
		holds:    make([]bool, len(s.conditions)),
		shots:    max(1, s.Shots),
	}
	for v := range s.variable {
		s.variable[v] = int32(v)
		if !s.GateByGate {
			s.pending[v] = s.ket0
		}
	}
}

// set replaces the diagram with the result of an operation.
func (s *machine[W]) set(d core.Diagram[W], err error) {
	check(err)
	s.diagram.Release()
	s.diagram = d
}

func (s *machine[W]) apply(controls []core.Control, target int, u *local[W]) {
	if s.array == nil {
		s.search.operations++
		if s.applyToDiagram(core.Gate[W]{Matrix: s.entries(u), Target: target, Controls: controls}) {
			return
		}
	}
	var matrix [2][2]complex128
	for row, entries := range s.entries(u) {
		matrix[row] = [2]complex128{s.complex(entries[0]), s.complex(entries[1])}
	}
	s.array.apply(controls, target, matrix)
	s.showProgress()
}

func (s *machine[W]) isZero(d core.Diagram[W]) bool { return s.field.Equal(must(d.Factor()), s.zero) }

func (s *machine[W]) checkContext() {
	if s.ctx.Err() != nil {
		check(context.Cause(s.ctx))
	}
}

// showProgress takes the gates as the first half of the work, and the shots as the second.
func (s *machine[W]) showProgress() {
	if s.Progress != nil && s.branch != nil {
		const half = 1 << 16
		shots := float64(max(1, s.Shots))
		done := float64(s.tally.shots) / shots
		ahead := max(done, min(1, done+float64(s.shots)/shots*float64(s.next)/float64(max(1, len(s.gates)))))
		s.Progress(int(half*(done+ahead)), 2*half)
	}
}

// stepsPerPoll is how many of the manager's steps it takes between two polls.
const stepsPerPoll = 2048

var errUnprofitable = errors.New("the shortcut does not pay")

func (s *machine[W]) poll() error {
	if s.polls++; s.polls > s.pollLimit {
		return errUnprofitable
	}
	if s.pace.running && s.fallenBehind() {
		return errOutgrown
	}
	s.showProgress()
	return nil
}

// cost returns the steps that work takes.
func (s *machine[W]) cost(work func()) int64 {
	before := s.m.Stats().Steps
	work()
	return int64(s.m.Stats().Steps - before)
}

// try runs a shortcut, and reports false if that takes too many steps, too much
// memory or too large numbers. The shortcut must change the state only at its end.
func (s *machine[W]) try(steps int64, shortcut func()) bool {
	s.pollLimit = s.polls + 2 + int(min(steps/stepsPerPoll, 1<<30))
	err := catch(shortcut)
	s.pollLimit = math.MaxInt
	for _, d := range s.temporaries {
		d.Release()
	}
	s.temporaries = s.temporaries[:0]
	if err == nil {
		return true
	}
	if tooLarge := new(*semifield.LimitError); !errors.Is(err, errUnprofitable) && !errors.Is(err, core.ErrMemory) && !errors.As(err, tooLarge) {
		check(err)
	}
	s.taken.givenUp++
	return false
}

// temporary keeps the result of an operation until the end of [machine.try].
func (s *machine[W]) temporary(d core.Diagram[W], err error) core.Diagram[W] {
	s.temporaries = append(s.temporaries, must(d, err))
	return d
}
