// Package race runs several ways to one answer on a bounded number of cores.
//
// Tasks take turns by stride scheduling on the work that they count, never by the
// clock, so a race on one core repeats exactly. Each belongs to a [Group], which
// can be stopped or given a budget as a whole. The race ends as soon as no task
// is left in a group that has not been stopped, so nothing waits on a stopped one.
package race

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
)

// Task is one way to the answer. It reports what it finds by its own means.
type Task struct {
	// Run calls Poll on its turn as it works. An error says why it found nothing.
	Run func(*Turn) error
	// Share is its part of the time, relative to the others. 0 means 1.
	Share float64
	// Delay is the number of polls by which a task of share 1 is ahead of it at the start.
	Delay float64
}

// Race is the group of all tasks. None runs before [Race.Wait].
type Race struct {
	*Group
	// Retry, if set, picks the errors after which a task runs once more at the
	// end, alone: a lack of memory that others held, say.
	Retry func(error) bool
	// AfterEach, if set, is called when a task has ended. It may start others.
	AfterEach func()

	outer context.Context
	done  chan struct{}
	mutex sync.Mutex
	holds int
	over  bool
	free  int     // cores
	now   float64 // the pass of the task that last got a core
	live  []*Turn
	later []*Turn
	errs  []error
}

// Turn is a running task's link to the race.
type Turn struct {
	Task
	group *Group
	state state
	polls int
	// pass is its work so far, divided by its share.
	pass    float64
	wake    chan struct{} // nil until it has started
	retried bool
}

type state uint8

const (
	waiting state = iota
	running
	ending
)

// turnPolls is long enough that changing tasks costs little.
const turnPolls = 16

// New returns an empty race on that many cores.
func New(ctx context.Context, cores int) *Race {
	r := &Race{outer: ctx, done: make(chan struct{}), free: max(cores, 1), holds: 1}
	r.Group = &Group{race: r, budget: math.MaxInt}
	r.ctx, r.cancel = context.WithCancelCause(ctx)
	return r
}

// Wait runs the race. It returns the context's cause if that ended it, and else
// the errors of the tasks, joined. Stopped tasks may still be unwinding.
func (r *Race) Wait() error {
	r.hold(-1)
	select {
	case <-r.outer.Done():
	case <-r.done:
	}
	r.Stop()
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.outer.Err() != nil {
		return context.Cause(r.outer)
	}
	return errors.Join(append(r.errs, r.exhausted)...)
}

// Atomically makes several changes as one, so that the race cannot end between
// stopping its last task and entering another.
func (r *Race) Atomically(changes func()) {
	r.hold(1)
	defer r.hold(-1)
	changes()
}

func (r *Race) hold(more int) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.holds += more
	r.dispatch()
}

// dispatch gives the free cores to the tasks that are furthest behind.
func (r *Race) dispatch() {
	if r.holds > 0 || r.over {
		return
	}
	stopped := func(t *Turn) bool { return t.group.stopped() }
	r.live, r.later = slices.DeleteFunc(r.live, stopped), slices.DeleteFunc(r.later, stopped)
	if len(r.live) == 0 {
		if len(r.later) == 0 {
			r.over = true
			close(r.done)
			return
		}
		r.live, r.later = append(r.live, r.later[0]), r.later[1:]
	}
	for ; r.free > 0; r.free-- {
		var next *Turn
		for _, t := range r.live {
			if t.state == waiting && (next == nil || t.pass < next.pass) {
				next = t
			}
		}
		if next == nil {
			return
		}
		if next.state, r.now = running, next.pass; next.wake == nil {
			next.wake = make(chan struct{}, 1)
			go next.run()
		} else {
			next.wake <- struct{}{}
		}
	}
}

func (t *Turn) run() {
	r := t.group.race
	err := t.Run(t)
	r.mutex.Lock()
	hasCore, matters := t.state == running, !t.group.stopped()
	switch t.state = ending; {
	case err == nil || !matters:
	case r.Retry != nil && r.Retry(err) && !t.retried && len(r.live) > 1:
		r.later = append(r.later, &Turn{Task: t.Task, group: t.group, retried: true})
	default:
		r.errs = append(r.errs, err)
	}
	r.mutex.Unlock()
	if matters && r.AfterEach != nil {
		r.AfterEach()
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.live = slices.DeleteFunc(r.live, func(other *Turn) bool { return other == t }); hasCore {
		r.free++
	}
	r.dispatch()
}

// Context is done once the task's group is stopped.
func (t *Turn) Context() context.Context { return t.group.ctx }

// Poll counts a unit of work, and may wait for the task's next turn. An error
// means that the task should stop.
func (t *Turn) Poll() error {
	g, r := t.group, t.group.race
	r.mutex.Lock()
	g.spend()
	t.polls++
	yields := t.polls%turnPolls == 0 && !g.stopped()
	if yields {
		t.pass, t.state = t.pass+turnPolls/t.Share, waiting
		r.free++
		r.dispatch()
	}
	r.mutex.Unlock()
	if yields {
		select {
		case <-t.wake:
		case <-g.ctx.Done():
		}
	}
	return context.Cause(g.ctx)
}
