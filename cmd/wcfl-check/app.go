package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/wcflobdd/wcfl/cmd/wcfl-check/internal/memory"
	"github.com/wcflobdd/wcfl/internal/fields"
)

// app is one run of the program: its streams, and the flags that all commands share.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	// ownsProcess allows tuning Go's collector, which tests must leave alone.
	ownsProcess bool
	// terminal is standard error if that is one, with no filter before it. Only the progress bar may use it.
	terminal io.Writer
	// wipeProgress removes the latest progress bar.
	wipeProgress atomic.Pointer[func()]
	// processMemory is the limit in force for the whole process.
	processMemory int64
	// overflowed is closed when the process must end at once, to keep its limit on memory.
	overflowed chan struct{}
	// available surveys the system's memory, once.
	available func() memory.Available
	arguments []string

	// batch is equiv --batch, and answering says that it is at work on a request.
	batch     bool
	answering atomic.Bool
	// request is set in the app that runs one request of a batch, and release ends its limit on memory.
	request *request
	release func()

	json    bool
	timeout time.Duration
	// maxMemory is the flag until a command starts, and then the share of it that the work may count.
	maxMemory byteSize
	seed      uint64
	field     string
	precision uint
	tolerance float64
	// partialIfMeasured is a flag of equiv that waits for the circuits.
	partialIfMeasured bool
}

// run executes a command line and returns the exit status.
func (a *app) run(ctx context.Context, arguments []string) int {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	if file, ok := a.stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		a.terminal = file
	}
	a.stdout, a.stderr = &printableWriter{out: a.stdout}, &printableWriter{out: a.stderr}
	a.arguments, a.available = arguments, sync.OnceValue(func() memory.Available { return memory.Survey(os.DirFS("/")) })
	root := &cobra.Command{
		Use:   "wcfl-check",
		Short: "Exact verification with Weighted CFLOBDDs",
		Long: "wcfl-check proves two quantum circuits equivalent, or shows an input on which they differ.\n" +
			"It also simulates circuits, and tests and draws the decision diagrams that it is built on.\n\n" +
			"Exit status: 0 equivalent or passed, 1 not equivalent or failed, 2 bad usage or input, 3 undecided.",
		Version: version(), SilenceErrors: true, SilenceUsage: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return a.start(cmd, cancel) },
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	a.addSharedFlags(root.PersistentFlags())
	root.AddCommand(a.withBatch(a.supervised(a.equivCommand(), reportGrace)))
	for _, cmd := range []*cobra.Command{a.canonicityCommand(), a.opsCommand()} {
		root.AddCommand(a.supervised(cmd, reportGrace))
	}
	for _, cmd := range []*cobra.Command{a.simulateCommand(), a.generateCommand(), a.benchCommand(), a.fieldsCommand(), a.roundoffCommand(), a.drawCommand()} {
		root.AddCommand(a.supervised(cmd, tidyGrace))
	}
	root.SetArgs(arguments)
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	return a.status(ctx, root.ExecuteContext(ctx))
}

func (a *app) addSharedFlags(flags *pflag.FlagSet) {
	flags.BoolVar(&a.json, "json", false, "print one JSON object")
	flags.DurationVar(&a.timeout, "timeout", 0, "stop after this long, such as 30s or 5m")
	flags.Var(&a.maxMemory, "max-memory", "keep the process within this much memory, such as 4GiB (default three quarters of the machine's or container's)")
	flags.Uint64Var(&a.seed, "seed", 0, "repeat a random run (default a fresh seed, which is printed)")
	flags.StringVar(&a.field, "field", fields.Auto, "the number system; the fields command lists them")
	flags.UintVar(&a.precision, "precision", 0, "bits of bigfloat and logprob, or digits of decimal")
	flags.Float64Var(&a.tolerance, "tolerance", 0, "equiv: the deviation allowed for rounding (default 1e-5); elsewhere: when floats count as equal")
}

// start checks the shared flags, fills in their defaults and starts the clock.
func (a *app) start(cmd *cobra.Command, cancel context.CancelCauseFunc) error {
	if a.timeout < 0 {
		return errors.New("--timeout must not be negative")
	}
	if !(a.tolerance >= 0 && a.tolerance < 1) {
		return errors.New("--tolerance must be at least 0 and less than 1")
	}
	if a.batch { // each request has its own seed and limits
		return nil
	}
	if !cmd.Flags().Changed("seed") {
		// Short enough to retype, and exact in every JSON reader.
		a.seed = rand.Uint64N(1 << 48)
	}
	a.limitMemory(cancel)
	if a.timeout > 0 {
		timer := time.AfterFunc(a.timeout, func() { cancel(timeLimitError{a.timeout}) })
		context.AfterFunc(cmd.Context(), func() { timer.Stop() })
	}
	return nil
}

// toleranceOr returns --tolerance, or a command's default if it was not given.
func (a *app) toleranceOr(cmd *cobra.Command, fallback float64) float64 {
	if cmd.Flags().Changed("tolerance") {
		return a.tolerance
	}
	return fallback
}
