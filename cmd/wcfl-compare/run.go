package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/cmd/wcfl-compare/internal/compare"
)

const runHelp = `Run each command on each pair, one process at a time, and print a Markdown report.

PAIRS.tsv has one pair a line, in tab-separated columns: a name, two files relative to
the list, the verdict (equivalent, equivalent_up_to_phase or not_equivalent) and,
optionally, flags to add to the first command. A line that starts with # is a comment.

A command has {a} and {b} where the files go. Quotes group words; no shell is involved.
It must exit with 0 for equivalent, up to a global phase, and 1 for not equivalent.
Any other status is a failure. The first command is compared with all the others.

Peak memory is known on Unix only. On Linux a process starts with its parent's peak, so
one that needs less than wcfl-compare itself is marked with ≤.`

type runOptions struct {
	race       compare.Race
	save, only string
}

func runCommand(plot *string) *cobra.Command {
	var o runOptions
	cmd := &cobra.Command{
		Use:   "run PAIRS.tsv NAME=COMMAND...",
		Short: "Run the checkers on a list of pairs",
		Long:  runHelp,
		Example: `  wcfl-compare run pairs.tsv 'wcfl=wcfl-check equiv {a} {b}' 'other=checker {a} {b}' \
      --save results.json --plot times.svg`,
		Args: cobra.MinimumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error { return o.run(cmd, args[0], args[1:], *plot) },
	}
	flags := cmd.Flags()
	flags.DurationVar(&o.race.Timeout, "timeout", 30*time.Second, "kill a command, and all that it started, after this long")
	flags.IntVar(&o.race.Repeats, "repeats", 5, "report the median of this many runs")
	flags.DurationVar(&o.race.Slow, "slow", 2*time.Second, "do not repeat a run that takes this long")
	flags.StringVar(&o.save, "save", "", "write the raw results to `FILE` as JSON, after every pair")
	flags.StringVar(&o.only, "only", "", "run only the pairs whose names match `REGEXP`")
	return cmd
}

func (o runOptions) run(cmd *cobra.Command, list string, commands []string, plot string) error {
	pairs, err := o.pairs(list)
	if err != nil {
		return err
	}
	if o.race.Commands, err = compare.ParseCommands(commands); err != nil {
		return err
	}
	results, err := o.race.Start()
	if err == nil && plot != "" {
		err = results.CheckPlot(plot)
	}
	if err != nil {
		return err
	}
	// What was measured before an interrupt or an error is still worth a report.
	err = o.measure(cmd, pairs, results)
	if len(results.Rows) == 0 {
		return err
	}
	return errors.Join(err, report(cmd.OutOrStdout(), results, plot))
}

func (o runOptions) pairs(list string) ([]compare.Pair, error) {
	only, err := regexp.Compile(o.only)
	if err != nil {
		return nil, fmt.Errorf("--only: %w", err)
	}
	pairs, err := compare.ReadPairs(list)
	if err != nil {
		return nil, err
	}
	pairs = slices.DeleteFunc(pairs, func(p compare.Pair) bool { return !only.MatchString(p.Name) })
	if len(pairs) == 0 {
		return nil, fmt.Errorf("%s: no name matches %q", list, o.only)
	}
	return pairs, nil
}

func (o runOptions) measure(cmd *cobra.Command, pairs []compare.Pair, results *compare.Results) error {
	for i, pair := range pairs {
		row, err := o.race.Measure(cmd.Context(), pair)
		if err != nil {
			return err
		}
		results.Rows = append(results.Rows, row)
		times := make([]string, len(row.Cells))
		for j, cell := range row.Cells {
			times[j] = results.Commands[j].Name + " " + strings.Trim(results.Describe(cell), "*")
		}
		cmd.PrintErrf("%d/%d %s: %s\n", i+1, len(pairs), pair.Name, strings.Join(times, ", "))
		if o.save != "" {
			if err := results.Save(o.save); err != nil {
				return err
			}
		}
	}
	return nil
}
