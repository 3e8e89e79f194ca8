package race

import (
	"context"
	"math"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
)

// Group is some tasks, and the groups within it, that stop mattering together.
// Its methods may be called from any task.
type Group struct {
	race          *Race
	parent        *Group
	ctx           context.Context
	cancel        context.CancelCauseFunc
	spent, budget int
	// exhausted is set if its budget is what stopped it.
	exhausted error
}

// Sub returns a new group within g.
func (g *Group) Sub() *Group {
	sub := &Group{race: g.race, parent: g, budget: math.MaxInt}
	sub.ctx, sub.cancel = context.WithCancelCause(g.ctx)
	return sub
}

// Go enters a task, level with those that are running. In a stopped group it never runs.
func (g *Group) Go(t Task) {
	if t.Share == 0 {
		t.Share = 1
	}
	r := g.race
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.live = append(r.live, &Turn{Task: t, group: g, pass: r.now + t.Delay})
	r.dispatch()
}

// Context is done once the group is stopped.
func (g *Group) Context() context.Context { return g.ctx }

// Stop ends the group's tasks at their next poll.
func (g *Group) Stop() { g.Allow(-1) }

// Allow stops the group once it has polled more than that often, counting from
// its start. It never raises a budget.
func (g *Group) Allow(polls int) {
	g.race.mutex.Lock()
	defer g.race.mutex.Unlock()
	if g.budget = min(g.budget, polls); g.spent > g.budget {
		g.cancel(work.ErrSpent)
		g.race.dispatch()
	}
}

// Spent returns the polls of the group so far.
func (g *Group) Spent() int {
	g.race.mutex.Lock()
	defer g.race.mutex.Unlock()
	return g.spent
}

// Idle reports whether the group has nothing left to run.
func (g *Group) Idle() bool {
	r := g.race
	r.mutex.Lock()
	defer r.mutex.Unlock()
	busy := func(t *Turn) bool { return t.state != ending && !t.group.stopped() && t.group.within(g) }
	return !slices.ContainsFunc(r.live, busy) && !slices.ContainsFunc(r.later, busy)
}

func (g *Group) stopped() bool { return g.ctx.Err() != nil }

func (g *Group) within(outer *Group) bool { return g != nil && (g == outer || g.parent.within(outer)) }

func (g *Group) spend() {
	if g.stopped() {
		return
	}
	for ; g != nil; g = g.parent {
		if g.spent++; g.spent > g.budget {
			g.exhausted = work.ErrSpent
			g.cancel(work.ErrSpent)
			g.race.dispatch()
		}
	}
}
