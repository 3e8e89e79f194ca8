package main

import (
	"context"
	"io"
	"time"
)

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
