package compare

import (
	"context"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"
)

// detailBytes is how much of a failed command's standard error is kept.
const detailBytes = 200

// runOnce times one process, from before its start to after its exit.
func runOnce(ctx context.Context, words []string, equivalent bool, timeout time.Duration) (Cell, error) {
	// Collecting now keeps the collector out of the timing, and memoryFloor low.
	runtime.GC()

	// With a pipe of our own, Wait returns at the exit even if a descendant holds it open.
	stderr, sink, err := os.Pipe()
	if err != nil {
		return Cell{}, err
	}
	defer stderr.Close()
	complaint := make(chan string, 1)
	go func() {
		head, _ := io.ReadAll(io.LimitReader(stderr, detailBytes))
		complaint <- strings.TrimSpace(string(head))
		_, _ = io.Copy(io.Discard, stderr)
	}()

	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	cmd := exec.CommandContext(limited, words[0], words[1:]...)
	cmd.Stderr = sink
	isolate(cmd)

	start := time.Now()
	err = cmd.Run()
	elapsed := max(time.Since(start), time.Nanosecond)
	late := limited.Err() != nil
	sink.Close()
	if cmd.ProcessState != nil {
		killGroup(cmd.Process) // what it left running would slow the next command
	}
	if ctx.Err() != nil {
		return Cell{}, context.Cause(ctx)
	}
	if cmd.ProcessState == nil {
		return Cell{}, err
	}

	cell := Cell{Seconds: []float64{elapsed.Seconds()}, PeakBytes: peakBytes(cmd.ProcessState)}
	cell.PeakIsBound = cell.PeakBytes > 0 && cell.PeakBytes <= memoryFloor()
	switch status := cmd.ProcessState.ExitCode(); {
	case late:
		cell.Outcome = TimedOut
	case status != 0 && status != 1:
		cell.Outcome, cell.Detail = Failed, cmd.ProcessState.String()
		select {
		case text := <-complaint:
			cell.Detail = strings.TrimSuffix(cell.Detail+": "+text, ": ")
		case <-time.After(time.Second): // a descendant left the group with the pipe
		}
	case (status == 0) == equivalent:
		cell.Outcome = Right
	default:
		cell.Outcome = Wrong
	}
	return cell, nil
}
