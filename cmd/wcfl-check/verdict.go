package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/wcflobdd/wcfl/quantum/equiv"
)

// writeVerdict is the text report of equiv.
func writeVerdict(w io.Writer, r equiv.Result, paths []string) {
	switch r.Verdict {
	case equiv.Undecided:
		fmt.Fprintf(w, "undecided: %s\n", r.Reason)
	case equiv.EquivalentUpToPhase:
		fmt.Fprintf(w, "equivalent up to a global phase: %s\n", guaranteeText(r))
	default:
		fmt.Fprintf(w, "%s: %s\n", strings.ReplaceAll(string(r.Verdict), "_", " "), guaranteeText(r))
	}
	if r.Phase != "" && r.Verdict != equiv.Equivalent {
		fmt.Fprintf(w, "phase: the second circuit is %s times the first\n", r.Phase)
	}
	if r.Counterexample != nil {
		writeCounterexample(w, r.Counterexample, paths)
	}
	if r.Hint != "" {
		fmt.Fprintf(w, "hint: %s\n", r.Hint)
	}
	for _, note := range r.Assumptions {
		fmt.Fprintf(w, "assumed: %s\n", note)
	}
	fmt.Fprintf(w, "seed: %d\n", r.Seed)
}

func guaranteeText(r equiv.Result) string {
	how := fmt.Sprintf("(%s, %s)", r.Method, r.Field)
	switch {
	case r.Guarantee == equiv.Probabilistic:
		return fmt.Sprintf("probabilistic, wrong with a chance of at most %.2g %s", r.ErrorBound, how)
	case r.Guarantee == equiv.Numerical && r.Equivalent():
		return fmt.Sprintf("numerical, with a deviation of at most %.2g and a tolerance of %g %s", *r.Deviation, r.Tolerance, how)
	case r.Guarantee == equiv.Numerical:
		return fmt.Sprintf("numerical, with a deviation of at least %.2g and a tolerance of %g %s", *r.Deviation, r.Tolerance, how)
	default:
		return "proof " + how
	}
}

func writeCounterexample(w io.Writer, example *equiv.Counterexample, paths []string) {
	if inputs := example.Inputs; len(inputs) == 1 {
		fmt.Fprintf(w, "counterexample: the input |%s⟩\n", inputs[0])
	} else {
		fmt.Fprintf(w, "counterexample: the input (|%s⟩ + %s|%s⟩)/√2\n", inputs[0], example.RelativePhase, inputs[1])
	}
	for _, name := range slices.Sorted(maps.Keys(example.Values)) {
		fmt.Fprintf(w, "  with %s = %v\n", name, example.Values[name])
	}
	if o := example.Outcome; o != nil {
		fmt.Fprintf(w, "  the outcome %s has probability %.10g in %s, and %.10g in %s\n", o.Bits, o.First, paths[0], o.Second, paths[1])
	}
	if len(example.Amplitudes) == 0 {
		return
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "  input\toutput\t%s\t%s\n", paths[0], paths[1])
	for _, row := range example.Amplitudes {
		fmt.Fprintf(table, "  %s\t%s\t%s\t%s\n", row.Input, row.Output, row.First, row.Second)
	}
	_ = table.Flush() // w keeps the error
}
