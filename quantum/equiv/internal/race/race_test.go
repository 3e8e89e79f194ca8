package race_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/race"
)

// after calls then once it has polled that often, or never if polls is negative.
func after(polls int, then func()) func(*race.Turn) error {
	return func(t *race.Turn) error {
		for i := 0; i != polls; i++ {
			if err := t.Poll(); err != nil {
				return err
			}
		}
		then()
		return nil
	}
}

func TestOneCoreGoesByCountedWork(t *testing.T) {
	type entrant struct {
		name         string
		polls        int
		share, delay float64
	}
	for want, entrants := range map[string][]entrant{
		"shorter":  {{"endless", -1, 1, 0}, {"longer", 900, 1, 0}, {"shorter", 800, 1, 0}},
		"favoured": {{"plain", 400, 1, 0}, {"favoured", 900, 4, 0}},
		"early":    {{"late", 100, 1, 1000}, {"early", 900, 1, 0}},
	} {
		r, got := race.New(t.Context(), 1), ""
		for _, e := range entrants {
			r.Go(race.Task{Share: e.share, Delay: e.delay, Run: after(e.polls, func() { got = e.name; r.Stop() })})
		}
		require.NoError(t, r.Wait())
		assert.Equal(t, want, got)
	}
}

func TestCoresAreBounded(t *testing.T) {
	var working, excess atomic.Int32
	r := race.New(t.Context(), 2)
	r.Allow(10000)
	for range 5 {
		r.Go(race.Task{Run: func(t *race.Turn) error {
			for {
				if working.Add(1) > 2 {
					excess.Add(1)
				}
				working.Add(-1)
				if err := t.Poll(); err != nil {
					return err
				}
			}
		}})
	}
	require.ErrorIs(t, r.Wait(), work.ErrSpent)
	assert.Zero(t, excess.Load())
}

func TestNothingWaitsOnAStoppedGroup(t *testing.T) {
	r, release, started := race.New(t.Context(), 2), make(chan struct{}), make(chan struct{})
	defer close(release)
	deaf := r.Sub()
	deaf.Sub().Go(race.Task{Run: func(*race.Turn) error { close(started); <-release; return assert.AnError }})
	r.Go(race.Task{Run: after(10, func() { <-started; deaf.Stop() })})
	assert.NoError(t, r.Wait())
}

func TestABudgetEndsOneGroupAlone(t *testing.T) {
	r, idle := race.New(t.Context(), 1), false
	bounded := r.Sub()
	bounded.Go(race.Task{Run: after(-1, nil)})
	r.Go(race.Task{Run: after(100, func() {
		assert.False(t, bounded.Idle())
		bounded.Allow(300)
		r.Go(race.Task{Run: after(1000, func() { idle = bounded.Idle() })})
	})})
	require.NoError(t, r.Wait())
	assert.True(t, idle)
	assert.Equal(t, 301, bounded.Spent())
	assert.Equal(t, 1401, r.Spent())
}

func TestACrowdedTaskRunsAgainAlone(t *testing.T) {
	crowded, ended, succeeded := errors.New("crowded"), 0, false
	r := race.New(t.Context(), 1)
	r.Retry, r.AfterEach = func(err error) bool { return errors.Is(err, crowded) }, func() { ended++ }
	r.Go(race.Task{Run: func(*race.Turn) error {
		if succeeded = ended == 2; !succeeded {
			return crowded
		}
		return nil
	}})
	r.Go(race.Task{Run: after(100, func() {})})
	require.NoError(t, r.Wait())
	assert.True(t, succeeded)
}

func TestTheContextEndsTheRace(t *testing.T) {
	cause := errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	r := race.New(ctx, 2)
	r.Go(race.Task{Run: after(-1, nil)})
	r.Go(race.Task{Run: after(50, func() { cancel(cause) })})
	assert.ErrorIs(t, r.Wait(), cause)
}
