package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"time"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/internal/fields"
)

// app is one run of the program: its streams, and the flags that all commands share.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	// ownsProcess allows tuning Go's collector, which tests must leave alone.
	ownsProcess bool

	json      bool
	timeout   time.Duration
	maxMemory byteSize
	seed      uint64
	field     string
	precision uint
	tolerance float64
}

// run executes a command line and returns the exit status.
func (a *app) run(ctx context.Context, arguments []string) int {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	root := &cobra.Command{
		Use:   "wcfl-check",
		Short: "Exact verification with Weighted CFLOBDDs",
		Long: "wcfl-check proves two quantum circuits equivalent, or shows an input on which they differ.\n" +
			"It also simulates circuits, and tests and draws the decision diagrams that it is built on.\n\n" +
			"Exit status: 0 equivalent or passed, 1 not equivalent or failed, 2 bad usage or input, 3 undecided.",
		SilenceErrors: true, SilenceUsage: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return a.start(cmd, cancel) },
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print one JSON object")
	flags.DurationVar(&a.timeout, "timeout", 0, "stop after this long, such as 30s or 5m")
	flags.Var(&a.maxMemory, "max-memory", "stop at this much memory, such as 4GiB (default half of the machine's)")
	flags.Uint64Var(&a.seed, "seed", 0, "repeat a random run (default a fresh seed, which is printed)")
	flags.StringVar(&a.field, "field", fields.Auto, "the number system; the fields command lists them")
	flags.UintVar(&a.precision, "precision", 0, "bits of bigfloat and logprob, or digits of decimal")
	flags.Float64Var(&a.tolerance, "tolerance", 0, "equiv: the deviation allowed for rounding (default 1e-5); elsewhere: when floats count as equal")
	root.AddCommand(a.equivCommand(), a.simulateCommand(), a.generateCommand(), a.benchCommand(),
		a.canonicityCommand(), a.opsCommand(), a.fieldsCommand(), a.roundoffCommand(), a.drawCommand())
	root.SetArgs(arguments)
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	return a.status(ctx, root.ExecuteContext(ctx))
}

// start checks the shared flags, fills in their defaults and starts the clock.
func (a *app) start(cmd *cobra.Command, cancel context.CancelCauseFunc) error {
	if a.timeout < 0 {
		return errors.New("--timeout must not be negative")
	}
	if !(a.tolerance >= 0 && a.tolerance < 1) {
		return errors.New("--tolerance must be at least 0 and less than 1")
	}
	if !cmd.Flags().Changed("seed") {
		// Short enough to retype, and exact in every JSON reader.
		a.seed = rand.Uint64N(1 << 48)
	}
	if a.maxMemory == 0 {
		a.maxMemory = byteSize(machineMemory() / 2)
	}
	if a.ownsProcess {
		tuneCollector(int64(a.maxMemory))
	}
	if a.timeout > 0 {
		time.AfterFunc(a.timeout, func() { cancel(timeLimitError{a.timeout}) })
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
