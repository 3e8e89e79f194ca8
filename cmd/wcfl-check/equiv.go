package main

import (
	"context"
	"errors"
	"io"
	"math"
	"sync"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv"
)

func (a *app) equivCommand() *cobra.Command {
	var options equiv.Options
	var literalAngles bool
	cmd := &cobra.Command{
		Use:   "equiv A B",
		Short: "Decide whether two circuits do the same",
		Long: "Prove two circuits equivalent, or show an input on which they differ.\n" +
			"Each is OpenQASM 2 or 3, .qc or .real, and one may be - for standard input.",
		Example: "  wcfl-check equiv source.qasm compiled.qasm\n  wcfl-check equiv source.qasm routed.qasm --layout-out 1,0,2 --timeout 1m --json",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, paths []string) error {
			options.Field, options.Precision, options.Seed, options.MaxMemory = a.field, a.precision, a.seed, int64(a.maxMemory)
			options.NoTolerance, options.Tolerance = literalAngles, a.toleranceOr(cmd, equiv.DefaultTolerance)
			if options.Tolerance == 0 {
				options.NoTolerance, options.Tolerance = true, math.SmallestNonzeroFloat64
			}
			result, err := a.checkFiles(cmd.Context(), paths, literalAngles, options)
			if err != nil {
				return err
			}
			if result.Tolerance == math.SmallestNonzeroFloat64 {
				result.Tolerance = 0
			}
			if err := report(a, result, func(w io.Writer) { writeVerdict(w, result, paths) }); err != nil {
				return err
			}
			switch result.Verdict {
			case equiv.NotEquivalent:
				return statusFailed
			case equiv.Undecided:
				return statusUndecided
			default:
				return nil
			}
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&options.StrictPhase, "strict-phase", false, "count a global phase as a difference")
	flags.BoolVar(&options.Partial, "partial", false, "compare only the outcomes on the measured or non-garbage qubits")
	flags.IntSliceVar(&options.LayoutIn, "layout-in", nil, "the wire of B on which each logical qubit starts, such as 2,0,1")
	flags.IntSliceVar(&options.LayoutOut, "layout-out", nil, "the wire of B on which each logical qubit ends")
	flags.BoolVar(&literalAngles, "literal-angles", false, "take decimals at face value: never as multiples of π, and with no tolerance")
	flags.BoolVar(&options.NoRewrite, "no-rewrite", false, "do not cancel rotations first, so that diagrams do all the work")
	flags.IntVar(&options.Jobs, "jobs", 0, "use at most this many cores (default all); 1 with --seed repeats a run exactly")
	return cmd
}

func (a *app) checkFiles(ctx context.Context, paths []string, literalAngles bool, options equiv.Options) (equiv.Result, error) {
	if paths[0] == "-" && paths[1] == "-" {
		return equiv.Result{}, errors.New("only one of the circuits can come from standard input")
	}
	var circuits [2]*circuit.Circuit
	var errs [2]error
	var reading sync.WaitGroup
	reading.Go(func() { circuits[0], errs[0] = a.readCircuit(ctx, paths[0], literalAngles) })
	if options.Jobs == 1 {
		reading.Wait()
	}
	circuits[1], errs[1] = a.readCircuit(ctx, paths[1], literalAngles)
	reading.Wait()
	for _, err := range errs {
		if stoppedEarly(err) {
			return equiv.Result{Verdict: equiv.Undecided, Reason: stopReason(ctx, err) + " while reading", Seed: a.seed}, nil
		}
		if err != nil {
			return equiv.Result{}, err
		}
	}
	update, finish := a.progress("checking")
	defer finish()
	options.Progress = update
	return equiv.Check(ctx, circuits[0], circuits[1], options)
}
