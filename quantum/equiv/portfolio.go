package equiv

import (
	"errors"
	"slices"
	"sync"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/race"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/schedule"
)

type (
	racer = race.Racer[decision]
	lane  = race.Lane[decision]
)

// entry is a racer's standing: its share of the time, and how many polls it starts behind.
type entry struct{ share, delay float64 }

// racer wraps an attempt.
func (c *checker) racer(e entry, try func(l *lane, w attempt.Worker) (decision, error)) racer {
	return racer{Share: e.share, Delay: e.delay, Limit: c.effort, Run: func(l *lane) (decision, error) {
		w := c.worker(l.Poll)
		w.Context = l.Context()
		return try(l, w)
	}}
}

func (c *checker) worker(poll work.Poll) attempt.Worker {
	w := attempt.Worker{Context: c.ctx, Poll: poll, Budget: c.budget, MaxMemory: c.MaxMemory / 4, Seed: c.Seed}
	if c.effort == 0 {
		w.Progress = c.progress.update
	}
	return w
}

// alone returns a worker for a side task that runs outside any race, for at most that many polls.
func (c *checker) alone(effort int) attempt.Worker {
	return c.within(effort).worker(func() error {
		if effort--; effort < 0 {
			return race.ErrSpent
		}
		return c.ctx.Err()
	})
}

func (c *checker) race(racers ...racer) (decision, error) {
	return race.Run(c.ctx, c.Jobs, func(err error) bool { return errors.Is(err, core.ErrMemory) }, racers...)
}

// strategy is a way to multiply a miter out.
type strategy struct {
	entry
	plan func() attempt.Plan
}

// strategies is the portfolio of schedules and variable orders. None is best for
// all circuits, but the likeliest has a head start.
func strategies(m miter.Miter) []strategy {
	written := sync.OnceValue(func() miter.Wires {
		if wires := m.Active(); len(wires) > 0 {
			return wires
		}
		return miter.Wires{0}
	})
	clustered := sync.OnceValue(m.Clustered)
	with := func(e entry, s schedule.Schedule, order func() miter.Wires) strategy {
		return strategy{e, func() attempt.Plan { return attempt.Plan{Schedule: s, Order: order()} }}
	}
	first, second := schedule.Schedule(schedule.Wirewise{}), schedule.Schedule(schedule.Proportional{})
	if slices.Contains(m.Ancilla, true) {
		// Work that moves onto ancillas makes the wires' own costs a poor guide.
		first, second = second, first
	}
	// A diagram that stays near the identity is done after about this many polls.
	lap := 16 + float64(m.Gates())/128
	return []strategy{
		with(entry{3, 8}, first, written),
		with(entry{1, lap}, second, clustered),
		with(entry{1, 2 * lap}, first, clustered),
		with(entry{1, 2 * lap}, second, written),
		with(entry{0.5, 4 * lap}, schedule.Lookahead{Width: 1}, written),
		with(entry{0.5, 4 * lap}, schedule.Lookahead{Width: 4}, clustered),
	}
}
