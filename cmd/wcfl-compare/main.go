// Command wcfl-compare times equivalence checkers against each other on a list
// of circuit pairs, and reports time, peak memory and the ratios.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/cmd/wcfl-compare/internal/compare"
)

// The exit statuses mean what those of wcfl-check do.
const (
	exitUsage       = 2
	exitInterrupted = 3
)

func main() {
	// A checker has its own process group, which the terminal's signals do not reach.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	status := execute(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:               "wcfl-compare",
		Short:             "Time equivalence checkers against each other",
		SilenceUsage:      true,
		SilenceErrors:     true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	plot := root.PersistentFlags().String("plot", "", "draw the times to `FILE`.svg or FILE.png")
	root.AddCommand(runCommand(plot), reportCommand(plot))
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	fmt.Fprintln(stderr, err)
	if ctx.Err() != nil {
		return exitInterrupted
	}
	return exitUsage
}

func reportCommand(plot *string) *cobra.Command {
	return &cobra.Command{
		Use:     "report RESULTS.json",
		Short:   "Make the table and the plot again from saved results",
		Example: "  wcfl-compare report results.json --plot times.svg",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			results, err := compare.Load(args[0])
			if err != nil {
				return err
			}
			return report(cmd.OutOrStdout(), results, *plot)
		},
	}
}

func report(w io.Writer, results *compare.Results, plot string) error {
	if _, err := io.WriteString(w, results.Markdown()); err != nil || plot == "" {
		return err
	}
	return results.Plot(plot)
}
