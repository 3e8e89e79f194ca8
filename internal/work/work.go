// Package work counts what a long computation does, so that it can take turns
// with others, be stopped, and be given a budget. Work is counted and never
// timed, so a run on one core repeats exactly.
package work

import "errors"

// Interval is the work between two polls: about a tenth of a millisecond of
// arithmetic on machine words.
const Interval = 1 << 16

// Poll lets others run, and tells a computation to stop by an error, which it returns.
type Poll func() error

// ErrSpent ends a computation that has used up its budget.
var ErrSpent = errors.New("reached the limit on work")

// AtMost returns a poll that passes that many calls on to p, and then fails with [ErrSpent].
func (p Poll) AtMost(calls int) Poll {
	return func() error {
		if calls--; calls < 0 {
			return ErrSpent
		}
		if p == nil {
			return nil
		}
		return p()
	}
}

// Meter counts simple steps and polls once for each [Interval] of them. It keeps
// its first error, so loops may test [Meter.Err] and leave the reporting to
// their caller. The zero value only counts.
type Meter struct {
	Poll          Poll
	spent, polled int64
	err           error
}

// Add counts steps, and leaves any poll that falls due to the next [Meter.Spend].
func (m *Meter) Add(steps int) { m.spent += int64(steps) }

// Spend counts steps, polls if that is due, and returns [Meter.Err].
func (m *Meter) Spend(steps int) error {
	if m.spent += int64(steps); m.spent-m.polled >= Interval {
		m.catchUp()
	}
	return m.err
}

func (m *Meter) catchUp() {
	for ; m.spent-m.polled >= Interval; m.polled += Interval {
		if m.Poll == nil || m.err != nil {
			m.polled = m.spent
			return
		}
		m.err = m.Poll()
	}
}

// Spent returns the steps counted so far.
func (m *Meter) Spent() int64 { return m.spent }

// Err returns why the work must stop, or nil.
func (m *Meter) Err() error { return m.err }

// Fail stops the work, unless err is nil or it has stopped already.
func (m *Meter) Fail(err error) {
	if m.err == nil {
		m.err = err
	}
}
