package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/quantum"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
)

// exitStatus is the error of a command that has printed its report and must not exit with 0.
type exitStatus int

const (
	statusFailed    exitStatus = 1
	statusBadInput  exitStatus = 2
	statusUndecided exitStatus = 3
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

type timeLimitError struct{ limit time.Duration }

func (e timeLimitError) Error() string { return fmt.Sprintf("reached the time limit of %v", e.limit) }

func (timeLimitError) Unwrap() error { return context.DeadlineExceeded }

// stoppedEarly reports whether err is a lack of time or memory, or an interrupt.
func stoppedEarly(err error) bool {
	var tooLarge *semifield.LimitError
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) ||
		errors.Is(err, core.ErrMemory) || errors.Is(err, quantum.ErrMemory) || errors.As(err, &tooLarge)
}

// stopReason words an error for which stoppedEarly holds.
func stopReason(ctx context.Context, err error) string {
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	if errors.Is(err, context.Canceled) {
		return "interrupted"
	}
	return err.Error()
}

// status prints a command's error and returns the exit status.
func (a *app) status(ctx context.Context, err error) int {
	var reported exitStatus
	var placed *circuit.Error
	switch {
	case err == nil:
		return 0
	case errors.As(err, &reported):
		return int(reported)
	case stoppedEarly(err):
		fmt.Fprintln(a.stderr, "wcfl-check: undecided:", a.inTermsOfLimit(stopReason(ctx, err)))
		return int(statusUndecided)
	case errors.As(err, &placed):
		fmt.Fprintln(a.stderr, placed)
	default:
		fmt.Fprintln(a.stderr, "wcfl-check:", err)
	}
	return int(statusBadInput)
}
