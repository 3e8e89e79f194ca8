package race_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/race"
)

type racer = race.Racer[string]

// after answers once it has polled that often, or never if polls is negative.
func after(polls int, answer string) func(*race.Lane[string]) (string, error) {
	return func(l *race.Lane[string]) (string, error) {
		for i := 0; i != polls; i++ {
			if err := l.Poll(); err != nil {
				return "", err
			}
		}
		return answer, nil
	}
}

func TestOneCoreGoesByCountedWork(t *testing.T) {
	for want, racers := range map[string][]racer{
		"shorter":  {{Run: after(-1, "")}, {Run: after(900, "longer")}, {Run: after(800, "shorter")}},
		"favoured": {{Run: after(400, "plain")}, {Run: after(900, "favoured"), Share: 4}},
		"early":    {{Run: after(100, "late"), Delay: 1000}, {Run: after(900, "early")}},
	} {
		got, err := race.Run(t.Context(), 1, nil, racers...)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestCoresAreBounded(t *testing.T) {
	var working, excess atomic.Int32
	count := racer{Limit: 2000, Run: func(l *race.Lane[string]) (string, error) {
		for {
			if working.Add(1) > 2 {
				excess.Add(1)
			}
			working.Add(-1)
			if err := l.Poll(); err != nil {
				return "", err
			}
		}
	}}
	_, err := race.Run(t.Context(), 2, nil, count, count, count, count, count)
	require.ErrorIs(t, err, race.ErrSpent)
	assert.Zero(t, excess.Load())
}

func TestSpawnedRacersCanWin(t *testing.T) {
	got, err := race.Run(t.Context(), 1, nil, racer{Run: func(l *race.Lane[string]) (string, error) {
		l.Spawn(racer{Run: after(50, "child")})
		return "", errors.New("handed on")
	}})
	require.NoError(t, err)
	assert.Equal(t, "child", got)
}

func TestACrowdedRacerRunsAgainAlone(t *testing.T) {
	crowded, gone := errors.New("crowded"), false
	got, err := race.Run(t.Context(), 1, func(err error) bool { return errors.Is(err, crowded) },
		racer{Run: func(*race.Lane[string]) (string, error) {
			if !gone {
				return "", crowded
			}
			return "second try", nil
		}},
		racer{Run: func(*race.Lane[string]) (string, error) {
			gone = true
			return "", errors.New("gave up")
		}})
	require.NoError(t, err)
	assert.Equal(t, "second try", got)
}

func TestTheContextEndsTheRace(t *testing.T) {
	cause := errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	_, err := race.Run(ctx, 2, nil, racer{Run: after(-1, "")}, racer{Run: func(l *race.Lane[string]) (string, error) {
		cancel(cause)
		return after(-1, "")(l)
	}})
	assert.ErrorIs(t, err, cause)
}
