package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv"
	"github.com/wcflobdd/wcfl/quantum/qasm"
)

func (a *app) equivCommand() *cobra.Command {
	var options equiv.Options
	var reading quantum.Options
	var savePath, layout string
	cmd := &cobra.Command{
		Use:   "equiv A B",
		Short: "Decide whether two circuits do the same",
		Long: "Prove two circuits equivalent, or show an input on which they differ.\n" +
			"Each is OpenQASM 2 or 3, .qc or .real, and one may be - for standard input.",
		Example: "  wcfl-check equiv source.qasm compiled.qasm\n  wcfl-check equiv source.qasm routed.qasm --layout auto --timeout 1m --json",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, paths []string) error {
			options.Field, options.Precision, options.Seed, options.MaxMemory = a.field, a.precision, a.seed, int64(a.maxMemory)
			options.Tolerance = a.toleranceOr(cmd, 0)
			options.NoTolerance = options.Tolerance == 0 && (reading.LiteralAngles || cmd.Flags().Changed("tolerance"))
			if options.Tolerance == 0 && cmd.Flags().Changed("tolerance") {
				options.Tolerance = math.SmallestNonzeroFloat64
			}
			if options.AutoLayout = layout == "auto"; !options.AutoLayout && cmd.Flags().Changed("layout") {
				return fmt.Errorf("--layout takes only auto, not %q; lists go to --layout-in and --layout-out", layout)
			}
			if err := a.checkOutput(savePath, paths); err != nil {
				return err
			}
			files := circuitFiles{paths: paths, request: a.request}
			result, err := a.checkFiles(cmd.Context(), &files, reading, options)
			if err != nil {
				return err
			}
			result.Reason = a.inTermsOfLimit(result.Reason)
			if result.Tolerance == math.SmallestNonzeroFloat64 {
				result.Tolerance = 0
			}
			text := func(w io.Writer) {
				if writeVerdict(w, result, files); result.RetryWith != nil {
					writeRetry(w, result.RetryWith, cmd.Flags(), paths)
				}
			}
			if err := report(a, result, text); err != nil {
				return err
			}
			if savePath != "" && result.Counterexample != nil {
				if err := saveCounterexample(cmd.Context(), savePath, result.Counterexample); err != nil {
					return err
				}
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
	flags.StringVar(&layout, "layout", "", "`auto` finds where the logical qubits start and end in B")
	flags.Var(qubitList{list: &options.LayoutIn}, "layout-in", "the wire of B on which each logical qubit starts, such as 2,0,1")
	flags.Var(qubitList{list: &options.LayoutOut}, "layout-out", "the wire of B on which each logical qubit ends")
	flags.Var(qubitList{list: &options.Ancillas, all: &options.AllAncillas}, "ancillas", "further logical qubits that start as |0⟩, such as 3,4 or 14-23 or all")
	flags.BoolVar(&a.partialIfMeasured, "partial-if-measured", false, "--partial if both circuits measure, and only at the end, which is what a compiler promises")
	flags.Var(qubitList{list: &options.Outputs}, "outputs", "compare only these logical qubits, and discard the others")
	flags.Var(qubitList{list: &options.Postselect}, "postselect", "keep only the runs in which these logical qubits end as 0")
	flags.BoolVar(&reading.LiteralAngles, "literal-angles", false, "take decimals at face value: never as multiples of π, and with no default tolerance")
	flags.StringVar(&reading.Phases, "phases", "", "what U, u2 and u3 mean under ctrl @: `qiskit|spec`")
	flags.StringVar(&savePath, "save-counterexample", "", "write a circuit that prepares the counterexample to this `file`, as OpenQASM")
	flags.BoolVar(&options.NoRewrite, "no-rewrite", false, "do not cancel rotations first, so that diagrams do all the work")
	flags.IntVar(&options.Jobs, "jobs", 0, "use at most this many cores (default all); 1 with --seed repeats a run exactly")
	return cmd
}

// circuitFiles are the two arguments of equiv, and what was read from them.
type circuitFiles struct {
	paths    []string
	circuits [2]*circuit.Circuit
	// request, in a batch, may hold the text that a path stands for.
	request *request
}

// endsInMeasurements leaves out dynamic circuits, whose point is often the qubit that they do not measure.
func endsInMeasurements(c *circuit.Circuit) bool {
	_, dynamic, _ := unitary.Classify(c) // the check reports what is wrong with it
	return dynamic == nil && slices.ContainsFunc(c.Gates, func(g circuit.Gate) bool { return g.Kind == circuit.Measure })
}

func saveCounterexample(ctx context.Context, path string, example *equiv.Counterexample) error {
	// The verdict is out, so a time limit that has just passed should not cost the file.
	c, err := example.Circuit(context.WithoutCancel(ctx))
	if err != nil {
		return err
	}
	var text bytes.Buffer
	if err := qasm.Write(&text, c); err != nil {
		return err
	}
	return writeFile(path, text.Bytes())
}

func (a *app) checkFiles(ctx context.Context, files *circuitFiles, how quantum.Options, options equiv.Options) (equiv.Result, error) {
	paths, circuits := files.paths, &files.circuits
	if paths[0] == "-" && paths[1] == "-" {
		return equiv.Result{}, errors.New("only one of the circuits can come from standard input")
	}
	// Standard input is kept, in case the circuits must be read again.
	var piped bytes.Buffer
	if a.stdin != nil {
		defer func(stdin io.Reader) { a.stdin = stdin }(a.stdin)
		a.stdin = io.TeeReader(a.stdin, &piped)
	}
	options.Reread = func(ctx context.Context, phases string) (first, second *circuit.Circuit, err error) {
		how := how
		how.Phases, a.stdin = phases, bytes.NewReader(piped.Bytes())
		if first, err = a.readAgain(ctx, paths[0], circuits[0], how); err == nil {
			second, err = a.readAgain(ctx, paths[1], circuits[1], how)
		}
		return first, second, err
	}
	var errs [2]error
	var reading sync.WaitGroup
	reading.Go(func() { circuits[0], errs[0] = a.readCircuitWith(ctx, paths[0], how) })
	if options.Jobs == 1 {
		reading.Wait()
	}
	circuits[1], errs[1] = a.readCircuitWith(ctx, paths[1], how)
	reading.Wait()
	for _, err := range errs {
		if stoppedEarly(err) {
			return equiv.Result{Verdict: equiv.Undecided, Reason: stopReason(ctx, err) + " while reading", Seed: a.seed}, nil
		}
		if err != nil {
			return equiv.Result{}, err
		}
	}
	options.Partial = options.Partial || a.partialIfMeasured && endsInMeasurements(circuits[0]) && endsInMeasurements(circuits[1])
	update, finish := a.progress("checking")
	defer finish()
	options.Progress = update
	return equiv.Check(ctx, circuits[0], circuits[1], options)
}

// readAgain reads a circuit under other phases, if they matter to it. A named pipe cannot be.
func (a *app) readAgain(ctx context.Context, path string, read *circuit.Circuit, how quantum.Options) (*circuit.Circuit, error) {
	if read.AmbiguousPhase == nil {
		return read, nil
	}
	_, isText := a.request.text(path)
	if info, err := os.Stat(path); !isText && path != "-" && (err != nil || !info.Mode().IsRegular()) {
		return nil, fmt.Errorf("%s cannot be read again", path)
	}
	return a.readCircuitWith(ctx, path, how)
}
