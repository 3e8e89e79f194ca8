package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/props"
	"github.com/wcflobdd/wcfl/semifield"
)

// propertyRun is a run of canonicity or ops, which differ in little but their words.
type propertyRun struct {
	// unit is what the command counts, and the name of the flag for it.
	unit string
	// check is the command's part of the kit.
	check   func(context.Context, semifield.Field[fields.Value], props.Options, ...fields.Value) (props.Report, error)
	options props.Options
	order   int
}

func (r *propertyRun) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVar(&r.options.Cases, r.unit, props.DefaultCases, "how many "+r.unit+" to check")
	flags.IntVar(&r.options.Variables, "vars", props.DefaultVariables, fmt.Sprintf("the most variables of a tree, up to %d", props.MaxVariables))
	flags.IntVar(&r.options.First, "first", 0, "the number of the first of the "+r.unit+", to replay one")
	flags.IntVar(&r.order, "order", fields.DefaultOrder, "the order N of the root of unity in cyclotomic and modular")
}

// propertyReport holds the JSON keys that both commands have.
type propertyReport struct {
	Field     string            `json:"field"`
	Seed      uint64            `json:"seed"`
	Variables int               `json:"vars"`
	Failures  int               `json:"failures"`
	Details   []propertyFailure `json:"details"`
	Diagrams  int               `json:"diagrams"`
	Rounding  *propertyRounding `json:"rounding,omitempty"`
	// Undecided says why the run ended early.
	Undecided string `json:"undecided,omitempty"`

	found   props.Report
	setting string
}

type propertyFailure struct {
	Property string   `json:"property"`
	Message  string   `json:"message"`
	Steps    []string `json:"steps"`
	Replay   string   `json:"replay,omitempty"`
}

type propertyRounding struct {
	GreatestError float64 `json:"greatest_error"`
	AllowedError  float64 `json:"allowed_error"`
	Split         int     `json:"split"`
}

// checkProperties runs the kit. An error is bad usage: a run that stops at a limit has a report.
func (a *app) checkProperties(cmd *cobra.Command, r propertyRun) (result propertyReport, err error) {
	options := r.options
	switch {
	case options.Cases < 1 || options.Cases > props.MaxCases:
		return result, fmt.Errorf("--%s must be from 1 to %d", r.unit, props.MaxCases)
	case options.First < 0 || options.First > props.MaxCases:
		return result, fmt.Errorf("--first must be from 0 to %d", props.MaxCases)
	case options.Variables < 1 || options.Variables > props.MaxVariables:
		return result, fmt.Errorf("--vars must be from 1 to %d", props.MaxVariables)
	}
	field, err := a.choosePropertyField(cmd, r.order)
	if err != nil {
		return result, err
	}
	update, finish := a.progress(cmd.Name())
	options.Seed, options.MemoryLimit, options.Progress = a.seed, int64(a.maxMemory), update
	found, err := r.check(cmd.Context(), field.Field, options, field.weights...)
	finish()
	if err != nil && !stoppedEarly(err) {
		return result, err
	}
	result = propertyReport{Field: field.name, Seed: a.seed, Variables: options.Variables, Failures: found.Failures,
		Details: []propertyFailure{}, Diagrams: found.Diagrams, found: found, setting: field.setting}
	if err != nil {
		result.Undecided = a.inTermsOfLimit(stopReason(cmd.Context(), err))
	}
	if found.AllowedError > 0 {
		result.Rounding = &propertyRounding{found.GreatestError, found.AllowedError, found.Split}
	}
	for _, f := range found.Details {
		detail := propertyFailure{Property: f.Property, Message: f.Message, Steps: f.Steps}
		if o := f.Replay; o != nil {
			detail.Replay = fmt.Sprintf("%s --field %s%s --seed %d --vars %d --first %d --%s 1",
				cmd.CommandPath(), field.name, field.setting, o.Seed, o.Variables, o.First, r.unit)
		}
		result.Details = append(result.Details, detail)
	}
	return result, nil
}

// write prints the verdict, then the command's own lines, and then the failures.
func (r propertyReport) write(w io.Writer, unit string, lines ...string) {
	verdict := "passed: "
	if r.Failures > 0 {
		verdict = fmt.Sprintf("FAILED: %d of ", r.Failures)
	} else if r.Undecided != "" {
		verdict = "undecided: no failure in "
	}
	if r.found.Cases == 1 {
		unit = strings.TrimSuffix(unit, "s")
	}
	fmt.Fprintf(w, "%s%d %s with --field %s%s --vars %d --seed %d\n", verdict, r.found.Cases, unit, r.Field, r.setting, r.Variables, r.Seed)
	if r.Undecided != "" {
		lines = append(lines, "stopped early: "+r.Undecided)
	}
	if r.Rounding != nil {
		lines = append(lines, fmt.Sprintf("the greatest rounding error was %.2g, of %.2g allowed", r.Rounding.GreatestError, r.Rounding.AllowedError))
	}
	for _, line := range lines {
		fmt.Fprintln(w, " ", line)
	}
	for _, f := range r.Details {
		fmt.Fprintf(w, "\n%s: %s\n", f.Property, f.Message)
		for _, step := range f.Steps {
			fmt.Fprintln(w, " ", step)
		}
		fmt.Fprintln(w, "  replay:", cmp.Or(f.Replay, "the same command"))
	}
}

// conclude turns a report that has been printed into the command's error. A failure stands even if time ran out.
func (r propertyReport) conclude(printing error) error {
	switch {
	case printing != nil:
		return printing
	case r.Failures > 0:
		return statusFailed
	case r.Undecided != "":
		return statusUndecided
	}
	return nil
}
