package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/quantum/families"
)

type benchRow struct {
	Name       string  `json:"name"`
	N          int     `json:"n"`
	Base       int     `json:"base,omitempty"`
	Diagram    string  `json:"diagram,omitempty"`
	Seconds    float64 `json:"seconds"`
	CPUSeconds float64 `json:"cpu_seconds"`
	Size       int     `json:"size"`
	Checked    bool    `json:"checked"`
	Check      string  `json:"check"`
	// VectorSize is that of the simulator's own diagram, where Size is the paper's count.
	VectorSize int    `json:"vector_size,omitempty"`
	WBDDNodes  *int   `json:"wbdd_nodes"`
	Field      string `json:"field"`
	Exact      bool   `json:"exact"`
	Fallback   string `json:"fallback,omitempty"`
	Qubits     int    `json:"qubits,omitempty"`
	Gates      int    `json:"gates,omitempty"`
	Runs       int    `json:"runs,omitempty"`
	Seed       uint64 `json:"seed"`
}

type benchTable struct {
	Seed       uint64     `json:"seed"`
	Checked    bool       `json:"checked"`
	Benchmarks []benchRow `json:"benchmarks"`
}

// shortBenchTable has a row of each benchmark that ends quickly.
func shortBenchTable() []benchRow {
	rows := []benchRow{
		{Name: "ghz", N: 65536}, {Name: "bv", N: 16384}, {Name: "dj", N: 16384}, {Name: "simon", N: 256},
		{Name: "qft", N: 256}, {Name: "grover", N: 16}, {Name: "shor", N: 15},
	}
	for _, name := range families.BenchNames()[len(rows):] {
		rows = append(rows, benchRow{Name: name, N: 16})
	}
	return rows
}

func (a *app) benchCommand() *cobra.Command {
	var options families.Options
	var comparing comparisonFlags
	cmd := &cobra.Command{
		Use:   "bench [NAME N]",
		Short: "Run one of the paper's benchmarks, or a short table of all",
		Long: "Runs a benchmark and checks its answer. The names are " + strings.Join(families.BenchNames(), ", ") + ".\n" +
			"N is as for generate. For b1 to b5 and pop it is log2 of the number of variables.",
		Example: "  wcfl-check bench\n  wcfl-check bench ghz 2097152\n  wcfl-check bench shor 95 --base 8\n" +
			"  wcfl-check bench qft 16 --diagram cflobdd\n  wcfl-check bench --diagram all --plot diagrams.svg",
		RunE: func(cmd *cobra.Command, arguments []string) (err error) {
			rows := shortBenchTable()
			if options.Diagram != "" {
				rows = comparisonRows(options.Diagram != allDiagrams)
			}
			if len(arguments) > 0 {
				name, n, err := familyArguments(cmd, arguments, options.Base)
				if err != nil {
					return err
				}
				rows = []benchRow{{Name: name, N: n}}
			}
			if options.Tolerance, err = a.simulatorTolerance(cmd); err != nil {
				return err
			}
			options.Field, options.Precision, options.Seed, options.MaxMemory = a.field, a.precision, a.seed, int64(a.maxMemory)
			if options.Diagram == allDiagrams {
				return a.compareDiagrams(cmd.Context(), rows, options, comparing)
			}
			if cmd.Flags().Changed("plot") || cmd.Flags().Changed("limit") {
				return errors.New("--plot and --limit need --diagram all")
			}
			return a.bench(cmd.Context(), rows, options)
		},
	}
	cmd.Flags().IntVar(&options.Base, "base", 0, baseUsage)
	cmd.Flags().BoolVar(&options.GateByGate, "gate-by-gate", false, gateByGateUsage)
	cmd.Flags().BoolVar(&options.SkipWBDD, "no-wbdd", false, "do not count the nodes of a weighted BDD")
	cmd.Flags().StringVar(&options.Diagram, "diagram", "", "run gate by gate on this `kind`: wcflobdd, cflobdd or wbdd; all compares the three")
	cmd.Flags().DurationVar(&comparing.limit, "limit", 3*time.Second, "with --diagram all, the processor `time` that one run may take")
	cmd.Flags().StringVar(&comparing.plot, "plot", "", "with --diagram all, draw times and sizes in this .svg or .png `file`")
	return cmd
}

func (a *app) bench(ctx context.Context, rows []benchRow, options families.Options) error {
	table := benchTable{Seed: a.seed, Checked: true, Benchmarks: rows}
	for i := range rows {
		if err := a.benchOne(ctx, &rows[i], rows[i].options(options, len(rows))); err != nil {
			return err
		}
		table.Checked = table.Checked && rows[i].Checked
	}
	var err error
	if len(rows) == 1 {
		err = report(a, rows[0], rows[0].write)
	} else {
		err = report(a, table, table.write)
	}
	if err == nil && !table.Checked {
		return statusFailed
	}
	return err
}

// options returns those for one of so many rows. In a table, --base is for the rows of shor that have none.
func (r benchRow) options(given families.Options, rows int) families.Options {
	if rows > 1 && r.Name != "shor" || r.Base != 0 {
		given.Base = r.Base
	}
	return given
}

func (a *app) benchOne(ctx context.Context, row *benchRow, options families.Options) error {
	var finish func()
	options.Progress, finish = a.progress(row.Name)
	r, err := families.Bench(ctx, row.Name, row.N, options)
	if finish(); err != nil {
		return err
	}
	*row = benchRow{
		Name: row.Name, N: row.N, Base: options.Base, Seconds: r.Time.Seconds(), Size: r.Size, Checked: r.Checked, Check: r.Check,
		Diagram: options.Diagram, CPUSeconds: r.CPUTime.Seconds(), VectorSize: r.VectorSize, Field: r.Field, Exact: r.Exact, Fallback: r.Fallback,
		Qubits: r.Qubits, Gates: r.Gates, Runs: r.Runs, Seed: options.Seed,
	}
	if r.WBDDNodes >= 0 {
		row.WBDDNodes = &r.WBDDNodes
	}
	return nil
}

func (r benchRow) nodes() string {
	if r.WBDDNodes == nil {
		return "not counted"
	}
	return strconv.Itoa(*r.WBDDNodes)
}

func (r benchRow) verdict() string {
	if r.Checked {
		return "checked: " + r.Check
	}
	return "FAILED: " + r.Check
}

func (r benchRow) write(w io.Writer) {
	fmt.Fprintf(w, "%s %d  %s\n", r.Name, r.N, r.verdict())
	if r.Diagram != "" {
		fmt.Fprintf(w, "diagram     %s\n", r.Diagram)
	}
	size := strconv.Itoa(r.Size)
	if r.Diagram == families.WBDD {
		size += " nodes"
	} else if r.Qubits > 0 {
		size += fmt.Sprintf(" as a matrix, %d as a vector", r.VectorSize)
	}
	if r.Qubits > 0 {
		fmt.Fprintf(w, "qubits      %d\ngates       %d\n", r.Qubits, r.Gates)
	}
	if r.Runs > 1 {
		fmt.Fprintf(w, "runs        %d\n", r.Runs)
	}
	fmt.Fprintf(w, "field       %s\nseconds     %.6f\nsize        %s\n", describeField(r.Field, r.Exact, r.Fallback), r.Seconds, size)
	if r.Diagram == "" || r.Diagram == families.WCFLOBDD {
		fmt.Fprintf(w, "WBDD nodes  %s\n", r.nodes())
	}
	fmt.Fprintf(w, "seed        %d\n", r.Seed)
}

func (t benchTable) write(w io.Writer) {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "name\tn\tseconds\tsize\tWBDD nodes\tfield\tanswer")
	for _, r := range t.Benchmarks {
		fmt.Fprintf(columns, "%s\t%d\t%.6f\t%d\t%s\t%s\t%s\n", r.Name, r.N, r.Seconds, r.Size, r.nodes(), r.Field, r.verdict())
	}
	columns.Flush()
	fmt.Fprintf(w, "seed %d\n", t.Seed)
}
