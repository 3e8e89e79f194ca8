package compare

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"
)

// maxRepeats bounds [Race.Repeats].
const maxRepeats = 1000

// Race says what to run and how often.
type Race struct {
	Commands []Command
	Timeout  time.Duration
	Repeats  int
	Slow     time.Duration // a command whose first run takes this long is not repeated
}

// Start checks the settings and returns results with no rows yet.
func (r Race) Start() (*Results, error) {
	switch {
	case len(r.Commands) == 0:
		return nil, errors.New("there is no command to run")
	case r.Timeout <= 0:
		return nil, errors.New("the timeout must be above zero")
	case r.Repeats < 1 || r.Repeats > maxRepeats:
		return nil, fmt.Errorf("the repeats must be from 1 to %d", maxRepeats)
	}
	return &Results{
		System:   fmt.Sprintf("%s/%s with %d cores", runtime.GOOS, runtime.GOARCH, runtime.NumCPU()),
		Timeout:  r.Timeout.Seconds(),
		Commands: r.Commands,
	}, nil
}

// Measure runs every command on a pair. They take turns, so that a change in
// the machine's load falls on all of them alike.
func (r Race) Measure(ctx context.Context, pair Pair) (Row, error) {
	row := Row{Name: pair.Name, Cells: make([]Cell, len(r.Commands))}
	for round := range r.Repeats {
		for i, command := range r.Commands {
			cell := &row.Cells[i]
			if round > 0 && (cell.Outcome != Right || cell.Seconds[0] >= r.Slow.Seconds()) {
				continue
			}
			words := command.on(pair)
			if i == 0 {
				words = append(words, pair.Flags...)
			}
			run, err := runOnce(ctx, words, pair.Equivalent, r.Timeout)
			if err != nil {
				return Row{}, fmt.Errorf("%s on %s: %w", command.Name, pair.Name, err)
			}
			cell.add(run)
		}
	}
	return row, nil
}
