package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/cmd/wcfl-check/internal/chart"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/props/roundoff"
)

type roundoffReport struct {
	Seed uint64 `json:"seed"`
	File string `json:"file,omitempty"`
	*roundoff.Report
}

func (a *app) roundoffCommand() *cobra.Command {
	var programs roundoff.Programs
	var plot string
	cmd := &cobra.Command{
		Use:   "roundoff [FILE]",
		Short: "Run the same work in exact and inexact numbers, and report how they part",
		Long: "roundoff runs random programs, or a circuit whose angles are rational multiples of π, in an exact field,\n" +
			"in float with and without a tolerance, in bigfloat, in decimal, and on a dense float64 array.\n\n" +
			"--field keeps one inexact system, or chooses complexrat as the exact one. --tolerance defaults to 1e-12.\n" +
			"--precision is bigfloat's bits, which decimal then matches, or digits with --field decimal.\n" +
			fmt.Sprintf("The limits are %d qubits, %d gates, %d bits and %d digits.", roundoff.MaxQubits, roundoff.MaxDepth, roundoff.MaxBits, roundoff.MaxDigits),
		Example: "  wcfl-check roundoff --seed 1 --plot roundoff.svg\n  wcfl-check roundoff circuit.qasm --field decimal --precision 12",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, arguments []string) error {
			format, err := a.pictureFormat(plot, arguments, "svg", "png")
			if err != nil {
				return fmt.Errorf("--plot: %w", err)
			}
			result, err := a.measureRoundoff(cmd, arguments, programs)
			if err != nil {
				return err
			}
			if err := report(a, result, result.write); err != nil || plot == "" {
				return err
			}
			var picture bytes.Buffer
			if err := result.chart().Write(&picture, format); err != nil {
				return err
			}
			return writeFile(plot, picture.Bytes())
		},
	}
	cmd.Flags().IntVar(&programs.Count, "programs", 4, "the number of random programs")
	cmd.Flags().IntVar(&programs.Qubits, "qubits", 6, "the width of a random program")
	cmd.Flags().IntVar(&programs.Depth, "depth", 200, "the gates of a random program; its second half undoes the first")
	cmd.Flags().StringVar(&plot, "plot", "", "also plot error and size against depth, to an .svg or .png `file`")
	return cmd
}

func (a *app) measureRoundoff(cmd *cobra.Command, arguments []string, programs roundoff.Programs) (result roundoffReport, err error) {
	options := roundoff.Options{Tolerance: a.toleranceOr(cmd, fields.PictureTolerance), MaxMemory: int64(a.maxMemory)}
	if system, _ := fields.Lookup(a.field); system.Exact && system.Complex {
		options.Exact = a.field
	} else if a.field != fields.Auto {
		options.Only = a.field
	}
	if options.Digits = a.precision; a.field != fields.Decimal {
		options.Bits, options.Digits = a.precision, uint(math.Ceil(float64(a.precision)*math.Ln2/math.Ln10))
	}
	var finish func()
	options.Progress, finish = a.progress("roundoff")
	defer finish()
	result.Seed, programs.Seed = a.seed, a.seed
	if len(arguments) == 0 {
		result.Report, err = roundoff.Random(cmd.Context(), programs, options)
		return result, err
	}
	if flags := cmd.Flags(); flags.Changed("programs") || flags.Changed("qubits") || flags.Changed("depth") {
		return result, errors.New("--programs, --qubits and --depth describe random programs, and do not go with a file")
	}
	c, err := a.readCircuit(cmd.Context(), arguments[0], false)
	if err != nil {
		return result, err
	}
	result.File = c.Name
	result.Report, err = roundoff.Circuit(cmd.Context(), c, options)
	return result, err
}

func (r roundoffReport) title() string {
	if r.File != "" {
		return fmt.Sprintf("%s: qubits %d, depth %d", r.File, r.Qubits, r.Depth)
	}
	return fmt.Sprintf("Random programs: %d, qubits %d, depth %d, seed %d", r.Programs, r.Qubits, r.Depth, r.Seed)
}

func (r roundoffReport) write(w io.Writer) {
	fmt.Fprintf(w, "%s\n\n", r.title())
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "numbers\tabs error\trel error\tpeak size\tswelling\tsplit\tmerged\tparted at")
	errorText := func(e float64) string {
		if e == 0 {
			return "0"
		}
		return fmt.Sprintf("%.1e", e)
	}
	for _, f := range r.Fields {
		size, parted := "-\t-", "never"
		if f.MaxSize > 0 {
			size = fmt.Sprintf("%d\t%.2f×", f.MaxSize, f.Swelling)
		}
		if f.Parted != nil {
			parted = "step " + strconv.Itoa(*f.Parted)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%d\t%d\t%s\n", f.Label, errorText(f.MaxAbsError), errorText(f.MaxRelError), size, f.Split, f.Merged, parted)
	}
	_ = table.Flush() // report sees any failure of w
	fmt.Fprintf(w, "\nswelling:  the greatest ratio of the diagram's size to the exact one's\n"+
		"split:     of %d functions equal to an earlier one, those that got a different diagram\n"+
		"merged:    of %d different functions, some made close on purpose, those that got another's diagram\n"+
		"parted at: where the diagram's shape, or the array's zeros, first differed from the exact run's\n", r.Repeats, r.Distinct)
}

func (r roundoffReport) chart() chart.Chart {
	c := chart.Chart{Title: r.title(), XLabel: "depth (gates applied)"}
	errorPanel, sizePanel := chart.Panel{Title: "Greatest absolute error (not drawn where it is 0)"}, chart.Panel{Title: "Size of the diagram"}
	if r.Programs > 1 {
		sizePanel.Title = "Mean size of the diagram"
	}
	for _, f := range r.Fields {
		c.Lines = append(c.Lines, f.Label)
		errorPanel.Values, sizePanel.Values = append(errorPanel.Values, f.Errors), append(sizePanel.Values, f.Sizes)
	}
	c.Panels = []chart.Panel{errorPanel, sizePanel}
	return c
}
