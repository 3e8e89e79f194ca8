// Package race runs several ways to one answer on a bounded number of cores, and
// takes the first that arrives.
//
// Racers take turns by the work that they count, never by the clock, so a race
// on one core repeats exactly.
package race

import (
	"context"
	"errors"
	"slices"
	"sync"
)

// ErrSpent ends a racer that has used up its Limit.
var ErrSpent = errors.New("reached the limit on work")

// Racer is one way to the answer.
type Racer[T any] struct {
	// Run returns the answer, or why it has none. It calls Poll on its lane as it works.
	Run func(lane *Lane[T]) (T, error)
	// Share is its part of the time, relative to the others. 0 means 1.
	Share float64
	// Delay is the number of polls by which a racer of share 1 is ahead of it at the start.
	Delay float64
	// Limit, if positive, bounds its polls.
	Limit int
}

// Lane is a running racer's link to the race.
type Lane[T any] struct {
	Racer[T]
	race  *race[T]
	polls int
	clock float64
	turn  chan struct{} // nil until it has started
}

type race[T any] struct {
	ctx     context.Context
	retry   func(error) bool
	done    chan struct{}
	mutex   sync.Mutex
	free    int // cores
	running int // lanes that have a core
	waiting []*Lane[T]
	later   []Racer[T]
	over    bool
	answer  T
	errs    []error
}

// turnPolls is long enough that changing lanes costs little.
const turnPolls = 16

// Run returns the first answer, or all the racers' errors joined. It does not wait
// for the losers, which stop at their next poll. A racer whose error satisfies
// retry, such as a lack of memory that others held, runs once more at the end, alone.
func Run[T any](ctx context.Context, cores int, retry func(error) bool, racers ...Racer[T]) (T, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	r := &race[T]{ctx: ctx, retry: retry, done: make(chan struct{}), free: max(cores, 1)}
	r.mutex.Lock()
	for _, racer := range racers {
		r.enter(racer, 0)
	}
	r.dispatch()
	r.mutex.Unlock()
	var nothing T
	select {
	case <-ctx.Done():
		return nothing, context.Cause(ctx)
	case <-r.done:
		if r.errs != nil && ctx.Err() != nil {
			return nothing, context.Cause(ctx)
		}
		return r.answer, errors.Join(r.errs...)
	}
}

func (r *race[T]) enter(racer Racer[T], clock float64) {
	if racer.Share == 0 {
		racer.Share = 1
	}
	r.waiting = append(r.waiting, &Lane[T]{Racer: racer, race: r, clock: clock + racer.Delay})
}

// dispatch gives the free cores to the lanes that are furthest behind.
func (r *race[T]) dispatch() {
	if r.running == 0 && len(r.waiting) == 0 && !r.over {
		if len(r.later) == 0 {
			r.over = true
			close(r.done)
			return
		}
		r.enter(r.later[0], 0)
		r.later, r.retry = r.later[1:], nil
	}
	for r.free > 0 && len(r.waiting) > 0 && !r.over {
		next := 0
		for i, lane := range r.waiting {
			if lane.clock < r.waiting[next].clock {
				next = i
			}
		}
		lane := r.waiting[next]
		r.waiting = slices.Delete(r.waiting, next, next+1)
		r.free, r.running = r.free-1, r.running+1
		if lane.turn == nil {
			lane.turn = make(chan struct{}, 1)
			go lane.run()
		} else {
			lane.turn <- struct{}{}
		}
	}
}

func (l *Lane[T]) run() {
	answer, err := l.Run(l)
	r := l.race
	r.mutex.Lock()
	defer r.mutex.Unlock()
	switch {
	case r.over || r.ctx.Err() != nil:
		return
	case err == nil:
		r.answer, r.errs, r.over = answer, nil, true
		close(r.done)
		return
	case r.retry != nil && r.retry(err) && r.running+len(r.waiting) > 1:
		r.later = append(r.later, l.Racer)
	default:
		r.errs = append(r.errs, err)
	}
	r.free, r.running = r.free+1, r.running-1
	r.dispatch()
}

// Context is done once the race is over.
func (l *Lane[T]) Context() context.Context { return l.race.ctx }

// Poll counts a unit of work, and may wait for the lane's next turn. An error
// means that the racer should stop.
func (l *Lane[T]) Poll() error {
	r := l.race
	if l.polls++; l.Limit > 0 && l.polls > l.Limit {
		return ErrSpent
	}
	if l.polls%turnPolls == 0 {
		r.mutex.Lock()
		l.clock += turnPolls / l.Share
		r.waiting = append(r.waiting, l)
		r.free, r.running = r.free+1, r.running-1
		r.dispatch()
		r.mutex.Unlock()
		select {
		case <-l.turn:
		case <-r.ctx.Done():
		}
	}
	return context.Cause(r.ctx)
}

// Spawn enters more racers, level with this one.
func (l *Lane[T]) Spawn(racers ...Racer[T]) {
	r := l.race
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, racer := range racers {
		r.enter(racer, l.clock)
	}
	r.dispatch()
}
