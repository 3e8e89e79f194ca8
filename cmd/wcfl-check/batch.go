package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wcflobdd/wcfl/cmd/wcfl-check/internal/memory"
)

// windDown is how long the next request waits for work that has outlasted its answer.
const windDown = 10 * time.Second

// withBatch adds --batch to the equiv command. It goes outside the supervisor,
// because the limits are those of each request, and not of the whole run.
func (a *app) withBatch(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().BoolVar(&a.batch, "batch", false, "answer one JSON request a line from standard input; other flags are defaults for each")
	checkArguments, single := cmd.Args, cmd.RunE
	cmd.Args = func(cmd *cobra.Command, paths []string) error {
		if !a.batch {
			return checkArguments(cmd, paths)
		}
		if len(paths) > 0 {
			return errors.New("--batch takes its circuits from requests on standard input, not as arguments")
		}
		return nil
	}
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if !a.batch {
			return single(cmd, paths)
		}
		return a.serve(cmd.Context(), givenFlags(cmd.Flags(), a.arguments))
	}
	return cmd
}

// givenFlags returns the flags of a command line that was parsed before, less --batch.
func givenFlags(flags *pflag.FlagSet, arguments []string) (given []string) {
	_ = flags.ParseAll(arguments, func(flag *pflag.Flag, value string) error {
		if flag.Name != "batch" {
			given = append(given, "--"+flag.Name+"="+value)
		}
		return nil
	})
	return given
}

// serve answers requests in order until its input ends. The exit status is the gravest of theirs.
func (a *app) serve(ctx context.Context, defaults []string) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if a.ownsProcess {
		memory.CollectRarely()
		go cancelWhenUnread(cancel)
	}
	gravity := []int{0, int(statusUndecided), int(statusFailed), int(statusBadInput)}
	var gravest int
	longest := min(longestRequest, memory.Budget(max(a.available().Limit(int64(a.maxMemory)), memory.Least))/2)
	done := make(chan error, 1)
	go func() {
		in := bufio.NewReaderSize(a.stdin, 1<<16)
		for ctx.Err() == nil {
			line, err := readRequestLine(in, int(longest))
			if err != nil && !errors.Is(err, errLongRequest) {
				done <- err
				return
			}
			if err == nil && len(bytes.TrimSpace(line)) == 0 {
				continue
			}
			status, err := a.answer(ctx, line, err, defaults)
			if err != nil {
				done <- err
				return
			}
			gravest = max(gravest, slices.Index(gravity, status))
		}
		done <- context.Cause(ctx)
	}()
	select {
	case err := <-done:
		if !errors.Is(err, io.EOF) {
			return err
		}
		return exitStatus(gravity[gravest])
	case <-ctx.Done():
	}
	// A request in progress gets its answer, but a read or a write may wait for ever.
	if a.answering.Load() {
		select {
		case err := <-done:
			if !errors.Is(err, io.EOF) {
				return err
			}
		case <-time.After(2 * reportGrace):
		}
	}
	return context.Cause(ctx)
}

// answer runs one request as a command of its own, and prints the reply. It returns the exit status of that command.
func (a *app) answer(ctx context.Context, line []byte, fault error, defaults []string) (int, error) {
	a.answering.Store(true)
	defer a.answering.Store(false)
	var r request
	if fault == nil {
		fault = r.parse(line)
	}
	if fault != nil {
		return int(statusBadInput), r.reply(a.stdout, int(statusBadInput), nil, fault.Error())
	}
	var stdout, stderr lockedBuffer
	one := &app{stdout: &stdout, stderr: &stderr, ownsProcess: a.ownsProcess, available: a.available, request: &r}
	status := one.runRequest(ctx, slices.Concat(defaults, r.Arguments))
	complaint := strings.TrimSpace(strings.TrimPrefix(string(stderr.bytes()), "wcfl-check: "))
	err := r.reply(a.stdout, status, stdout.bytes(), complaint)
	if r.ended != nil {
		select {
		case <-r.ended:
		case <-ctx.Done():
		case <-time.After(windDown):
		}
	}
	if one.release != nil {
		one.release()
	}
	return status, err
}

// runRequest is [app.run] for equiv alone. Building the other commands would cost more than a small check.
func (a *app) runRequest(ctx context.Context, arguments []string) int {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	cmd := a.equivCommand()
	work := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		defer close(a.request.ended)
		return work(cmd, paths)
	}
	cmd = a.supervised(cmd, reportGrace)
	cmd.SetContext(ctx)
	cmd.SetOut(io.Discard)
	a.addSharedFlags(cmd.Flags())
	err := cmd.Flags().Parse(arguments)
	if err == nil && cmd.Flags().NArg() > 0 {
		err = fmt.Errorf("arguments takes only flags, not %q", cmd.Flags().Arg(0))
	}
	if err == nil {
		err = a.start(cmd, cancel)
	}
	if err == nil {
		a.json, a.request.ended = true, make(chan struct{})
		err = cmd.RunE(cmd, a.request.paths[:])
	}
	return a.status(ctx, err)
}

// lockedBuffer can be read while abandoned work still writes to it.
type lockedBuffer struct {
	lock sync.Mutex
	text []byte
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.text = append(b.text, p...)
	return len(p), nil
}

func (b *lockedBuffer) bytes() []byte {
	b.lock.Lock()
	defer b.lock.Unlock()
	return b.text
}
