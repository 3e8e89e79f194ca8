package main

import (
	"context"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/quantum/equiv"
)

// The time that a command has to end by itself, once it is told to stop.
const (
	// reportGrace is for a command that has something to report.
	reportGrace = 400 * time.Millisecond
	// tidyGrace lets any other end its child process.
	tidyGrace = 20 * time.Millisecond
)

// stoppedReport is the JSON of a command that was stopped with nothing to report.
type stoppedReport struct {
	Undecided string `json:"undecided"`
	Seed      uint64 `json:"seed"`
}

// supervised makes a command return soon after its context ends, even from a pass
// over millions of gates, or a read or write, that does not look at the context.
// If it was stopped before it printed anything, the user still gets the seed, and --json an object.
func (a *app) supervised(cmd *cobra.Command, grace time.Duration) *cobra.Command {
	work := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, arguments []string) error {
		ctx, stdout := cmd.Context(), &gate{Writer: a.stdout}
		a.stdout = stdout
		done := make(chan error, 1)
		go func() { done <- work(cmd, arguments) }()
		err := a.await(ctx, done, grace, stdout)
		if wipe := a.wipeProgress.Load(); wipe != nil {
			(*wipe)()
		}
		if !stoppedEarly(err) || !stdout.shutIfUnused() {
			return err
		}
		if !a.json {
			fmt.Fprintln(a.stderr, "seed", a.seed)
			return err
		}
		// The exit status tells of the stop, even if this cannot be printed.
		if reason := a.inTermsOfLimit(stopReason(ctx, err)); cmd.Name() == "equiv" {
			_ = writeJSON(stdout.Writer, equiv.Result{Verdict: equiv.Undecided, Reason: reason, Seed: a.seed})
		} else {
			_ = writeJSON(stdout.Writer, stoppedReport{reason, a.seed})
		}
		return err
	}
	return cmd
}

// await returns a command's error, or the cause of the stop if the command outlasts its grace.
func (a *app) await(ctx context.Context, done <-chan error, grace time.Duration, stdout *gate) error {
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	// The second wait lets an object that has begun come to its end.
	for _, wait := range []time.Duration{grace, reportGrace} {
		select {
		case err := <-done:
			return err
		case <-time.After(wait):
		case <-a.overflowed:
		}
		if stdout.shutIfUnused() || !a.json {
			break
		}
	}
	return context.Cause(ctx)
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

// gate lets either a command or its supervisor print, and never both.
type gate struct {
	io.Writer
	state atomic.Int32
}

const (
	gateUnused = iota
	gateUsed
	gateShut
)

func (g *gate) Write(p []byte) (int, error) {
	if g.state.CompareAndSwap(gateUnused, gateUsed); !g.used() {
		return 0, io.ErrClosedPipe
	}
	return g.Writer.Write(p)
}

func (g *gate) used() bool { return g.state.Load() == gateUsed }

func (g *gate) shutIfUnused() (shut bool) {
	g.state.CompareAndSwap(gateUnused, gateShut)
	return !g.used()
}
