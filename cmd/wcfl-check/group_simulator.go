package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"
)

func (a *app) simulatorCommands() []*cobra.Command {
	return []*cobra.Command{a.simulateCommand(), a.generateCommand(), a.benchCommand()}
}

// simulatorTolerance returns --tolerance as the simulator takes it, and refuses
// a flag that the number system would ignore.
func (a *app) simulatorTolerance(cmd *cobra.Command) (float64, error) {
	given := cmd.Flags().Changed("tolerance")
	switch {
	case given && a.field != "auto" && a.field != "float":
		return 0, fmt.Errorf("--tolerance is for --field float, not %s", a.field)
	case cmd.Flags().Changed("precision") && a.field != "bigfloat" && a.field != "decimal":
		return 0, errors.New("--precision needs --field bigfloat or --field decimal")
	case cmd.Flags().Changed("precision") && a.precision == 0:
		return 0, errors.New("--precision must be positive")
	case given && a.tolerance == 0:
		return -1, nil
	default:
		return a.tolerance, nil
	}
}

// describeField says which number system a simulation used, and why.
func describeField(name string, exact bool, fallback string) string {
	switch {
	case exact:
		return name + " (exact)"
	case fallback != "":
		return name + " (rounded, because " + fallback + ")"
	default:
		return name + " (rounded)"
	}
}

const gateByGateUsage = "apply each gate to the diagram by itself, with no shortcut"

// leaveWhenDone returns soon after the context ends, even if the work is in a
// pass over millions of gates or outcomes that does not look at it.
func leaveWhenDone[T any](ctx context.Context, work func() (T, error)) (T, error) {
	const grace = 200 * time.Millisecond
	var result, nothing T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return result, err
	case <-time.After(grace):
		return nothing, context.Cause(ctx)
	}
}

// stoppableWriter ends long output at a time limit or an interrupt.
type stoppableWriter struct {
	ctx context.Context
	io.Writer
}

func (w stoppableWriter) Write(p []byte) (int, error) {
	if err := context.Cause(w.ctx); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}
