package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/wcflobdd/wcfl/internal/bound"
	"github.com/wcflobdd/wcfl/quantum/equiv"
)

// writeVerdict is the text report of equiv.
func writeVerdict(w io.Writer, r equiv.Result, files circuitFiles) {
	switch r.Verdict {
	case equiv.Undecided:
		fmt.Fprintf(w, "undecided: %s\n", r.Reason)
	case equiv.EquivalentUpToPhase:
		fmt.Fprintf(w, "equivalent up to a global phase: %s\n", guaranteeText(r))
	default:
		fmt.Fprintf(w, "%s: %s\n", strings.ReplaceAll(string(r.Verdict), "_", " "), guaranteeText(r))
	}
	for _, warning := range r.Warnings {
		fmt.Fprintf(w, "warning: %s\n", warning)
	}
	if r.Phase != "" && r.Verdict != equiv.Equivalent {
		fmt.Fprintf(w, "phase: the second circuit is %s times the first\n", r.Phase)
	}
	if r.Probability != nil {
		fmt.Fprintf(w, "probability: the second circuit succeeds with a chance of %.10g on every input\n", *r.Probability)
	}
	if r.Distance != nil {
		fmt.Fprintf(w, "distance: %s\n", distanceText(r.Distance))
	}
	if r.Verdict == equiv.NotEquivalent && r.Phase == "" {
		writeLocation(w, r.Location, files)
	}
	if r.Counterexample != nil {
		writeCounterexample(w, r.Counterexample, files.paths)
	}
	if r.Hint != "" {
		fmt.Fprintf(w, "hint: %s\n", r.Hint)
	}
	writeScope(w, r, files.paths)
	for _, note := range r.Assumptions {
		fmt.Fprintf(w, "assumed: %s\n", note)
	}
	fmt.Fprintf(w, "seed: %d\n", r.Seed)
}

func guaranteeText(r equiv.Result) string {
	how := fmt.Sprintf("(%s, %s)", r.Method, r.Field)
	deviation := "a deviation"
	if r.Estimate {
		deviation = "an estimated deviation"
	}
	switch {
	case r.Guarantee == equiv.Probabilistic:
		return fmt.Sprintf("probabilistic, wrong with a chance of at most %s %s", bound.Above(r.ErrorBound), how)
	case r.Guarantee == equiv.Numerical && r.Equivalent():
		return fmt.Sprintf("numerical, with %s of at most %s and a tolerance of %g %s", deviation, bound.Above(*r.Deviation), r.Tolerance, how)
	case r.Guarantee == equiv.Numerical:
		return fmt.Sprintf("numerical, with %s of at least %s and a tolerance of %g %s", deviation, bound.Below(*r.Deviation), r.Tolerance, how)
	default:
		return "proof " + how
	}
}

func distanceText(d *equiv.Distance) string {
	var bounds []string
	if d.AtLeast != nil {
		bounds = append(bounds, "at least "+bound.Below(*d.AtLeast))
	}
	if d.AtMost != nil {
		bounds = append(bounds, "at most "+bound.Above(*d.AtMost))
	}
	return strings.Join(bounds, ", ")
}

func writeCounterexample(w io.Writer, example *equiv.Counterexample, paths []string) {
	if inputs := example.Inputs; len(inputs) == 1 {
		fmt.Fprintf(w, "counterexample: the input |%s⟩\n", inputs[0])
	} else {
		fmt.Fprintf(w, "counterexample: the input (|%s⟩ + %s|%s⟩)/√2\n", inputs[0], example.RelativePhase, inputs[1])
	}
	if example.Prepare != "" {
		fmt.Fprintln(w, "  after a circuit that prepares it; --save-counterexample FILE writes the whole")
	}
	for _, name := range slices.Sorted(maps.Keys(example.Values)) {
		fmt.Fprintf(w, "  with %s = %v\n", name, example.Values[name])
	}
	if o := example.Outcome; o != nil {
		fmt.Fprintf(w, "  the outcome %s has probability %.10g in %s, and %.10g in %s\n", outcomeText(o), o.First, paths[0], o.Second, paths[1])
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
