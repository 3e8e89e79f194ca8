package work_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/work"
)

func TestPollsFollowTheWorkHoweverItIsCut(t *testing.T) {
	for _, step := range []int{1 << 10, work.Interval, 5 * work.Interval} {
		polls := 0
		m := work.Meter{Poll: func() error { polls++; return nil }}
		for m.Spent() < 10*work.Interval {
			require.NoError(t, m.Spend(step))
		}
		assert.Equal(t, 10, polls)
	}
}

func TestTheFirstErrorStays(t *testing.T) {
	m := work.Meter{Poll: work.Poll(nil).AtMost(2)}
	require.NoError(t, m.Spend(2*work.Interval))
	m.Add(work.Interval)
	require.ErrorIs(t, m.Spend(0), work.ErrSpent)
	m.Fail(assert.AnError)
	assert.ErrorIs(t, m.Err(), work.ErrSpent)
}
