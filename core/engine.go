package core

import (
	"context"
	"errors"

	"github.com/wcflobdd/wcfl/semifield"
)

// engine holds the tables and runs the algorithms. It sees weights only as ids,
// so it is compiled once for all number systems.
type engine struct {
	groupings store
	tuples    store
	// scratch holds placements, polynomials and WBDD nodes, until the next collection.
	scratch    store
	memo       memo
	numbers    arithmetic
	results    []arithmeticEntry
	calculated int
	frames     []frame
	roles      []variableRole
	identities []grouping // by level, as far as known
	roots      []root
	freeRoots  []uint32
	serial     uint64
	stamp      uint32
	collector
	settings

	ctx        context.Context
	untilPoll  int
	polls      uint64
	held, peak int64
	// borrowed is the memory that the running operation uses beside the tables.
	borrowed int64
}

// pollSteps is the work between two looks at the context and the memory in use.
const pollSteps = 2048

// bailOut unwinds the recursion. It never leaves the package.
type bailOut struct{ err error }

func (e *engine) tick(steps int) {
	if e.untilPoll -= steps; e.untilPoll < 0 {
		e.poll()
	}
}

func (e *engine) poll() {
	e.untilPoll = pollSteps
	e.polls++
	e.claim(0)
	if e.ctx.Err() != nil {
		panic(bailOut{context.Cause(e.ctx)})
	}
	if e.onPoll != nil {
		if err := e.onPoll(); err != nil {
			panic(bailOut{err})
		}
	}
}

// do runs one operation on diagrams of up to that many variables. Collection
// moves groupings, so it happens only here, and work must read its operands'
// roots itself.
func (e *engine) do(ctx context.Context, variables int, work func()) error {
	if e.closed {
		return ErrReleased
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	for len(e.frames) < int(levelOf(variables))+3 {
		e.frames = append(e.frames, frame{})
	}
	if e.used() > e.threshold {
		e.collect()
	}
	garbage := e.used() - e.live
	err := e.attempt(ctx, work)
	if errors.Is(err, ErrMemory) {
		held := e.held
		e.shrink()
		if garbage > held/16 {
			if err = e.attempt(ctx, work); errors.Is(err, ErrMemory) {
				e.shrink()
			}
		}
	}
	return err
}

// attempt turns a bail-out into an error. Tables change only by whole entries,
// so the manager stays sound wherever the work stops.
func (e *engine) attempt(ctx context.Context, work func()) (err error) {
	e.ctx = ctx
	defer func() {
		e.ctx, e.borrowed = nil, 0
		switch cause := recover().(type) {
		case nil:
		case bailOut:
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
