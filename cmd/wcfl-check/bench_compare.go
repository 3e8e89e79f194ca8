package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strconv"
	"text/tabwriter"
	"time"

	"github.com/wcflobdd/wcfl/cmd/wcfl-check/internal/chart"
	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/cputime"
	"github.com/wcflobdd/wcfl/quantum/families"
	"github.com/wcflobdd/wcfl/semifield"
)

const allDiagrams = "all"

func diagramKinds() []string { return []string{families.WCFLOBDD, families.CFLOBDD, families.WBDD} }

type comparisonFlags struct {
	limit time.Duration
	plot  string
}

// comparisonRows returns rows of the paper's two tables, or just the smallest of each benchmark.
func comparisonRows(smallest bool) (rows []benchRow) {
	add := func(name string, sizes ...int) {
		if smallest {
			sizes = sizes[:1]
		}
		for _, n := range sizes {
			rows = append(rows, benchRow{Name: name, N: n})
		}
	}
	for _, name := range []string{"b1", "b2", "b3", "b4", "b5"} {
		add(name, 12, 16, 20)
	}
	for _, name := range []string{"ghz", "bv", "dj"} {
		add(name, 16, 256, 4096, 65536)
	}
	add("simon", 16, 256, 4096)
	add("qft", 4, 16, 256, 2048)
	add("grover", 4, 8, 16)
	add("shor", 15, 21, 39)
	return rows
}

// comparison is the report of bench --diagram all.
type comparison struct {
	Seed         uint64        `json:"seed"`
	Checked      bool          `json:"checked"`
	LimitSeconds float64       `json:"limit_seconds"`
	Benchmarks   []comparedRow `json:"benchmarks"`
}

type comparedRow struct {
	Name string `json:"name"`
	N    int    `json:"n"`
	// Diagrams follows diagramKinds.
	Diagrams []comparedRun `json:"diagrams"`
}

// comparedRun has the median run of one kind of diagram, or says why there is none.
type comparedRun struct {
	Diagram    string    `json:"diagram"`
	Unfinished string    `json:"unfinished,omitempty"`
	Repeats    int       `json:"repeats,omitempty"`
	Median     *benchRow `json:"median,omitempty"`
}

func (a *app) compareDiagrams(ctx context.Context, rows []benchRow, options families.Options, f comparisonFlags) error {
	if f.limit <= 0 {
		return errors.New("--limit must be positive")
	}
	format, err := a.pictureFormat(f.plot, nil, "svg", "png")
	if err != nil {
		return err
	}
	options.SkipWBDD = true
	c := comparison{Seed: a.seed, Checked: true, LimitSeconds: f.limit.Seconds()}
	for i, row := range rows {
		runs := make([]comparedRun, len(diagramKinds()))
		for k, kind := range diagramKinds() {
			if runs[k].Diagram = kind; i > 0 && rows[i-1].Name == row.Name && c.Benchmarks[i-1].Diagrams[k].Median == nil {
				runs[k].Unfinished = "skipped"
			}
		}
		if err := a.interleave(ctx, row, row.options(options, len(rows)), f.limit, runs); err != nil {
			return err
		}
		for _, run := range runs {
			c.Checked = c.Checked && (run.Median == nil || run.Median.Checked)
		}
		c.Benchmarks = append(c.Benchmarks, comparedRow{row.Name, row.N, runs})
	}
	if err := report(a, c, c.write); err != nil {
		return err
	}
	if format != "" {
		var picture bytes.Buffer
		if err := c.chart().Write(&picture, format); err != nil {
			return err
		}
		if err := writeFile(f.plot, picture.Bytes()); err != nil {
			return err
		}
	}
	if !c.Checked {
		return statusFailed
	}
	return nil
}

// interleave lets the kinds of diagram take turns at one row, so that a change in the
// machine's load meets them all. Each repeats while it has used little of the limit.
func (a *app) interleave(ctx context.Context, row benchRow, options families.Options, limit time.Duration, runs []comparedRun) error {
	const rounds, repeatShare = 5, 10
	finished, spent := make([][]benchRow, len(runs)), make([]time.Duration, len(runs))
	for range rounds {
		for k := range runs {
			run, result := &runs[k], row
			if run.Unfinished != "" || spent[k] > limit/repeatShare {
				continue
			}
			runtime.GC() // nobody pays for another's garbage
			start := cputime.Now()
			limited, release := withCPULimit(ctx, limit)
			options.Diagram = run.Diagram
			err := a.benchOne(limited, &result, options)
			release()
			spent[k] += cputime.Now() - start
			if err == nil {
				finished[k] = append(finished[k], result)
			} else if run.Unfinished = limitMet(err); run.Unfinished == "" || ctx.Err() != nil {
				return err
			}
		}
	}
	for k, results := range finished {
		if len(results) > 0 {
			slices.SortFunc(results, func(x, y benchRow) int { return cmp.Compare(x.secondsPerRun(), y.secondsPerRun()) })
			runs[k] = comparedRun{Diagram: runs[k].Diagram, Repeats: len(results), Median: &results[len(results)/2]}
		}
	}
	return nil
}

// secondsPerRun allows for shor, which runs until it is lucky.
func (r benchRow) secondsPerRun() float64 { return r.CPUSeconds / float64(max(1, r.Runs)) }

var errCPULimit = errors.New("reached the limit on processor time")

// limitMet names the limit that ended a run, or is empty for any other error.
func limitMet(err error) string {
	switch _, tooLarge := errors.AsType[*semifield.LimitError](err); {
	case errors.Is(err, errCPULimit):
		return "timeout"
	case errors.Is(err, core.ErrMemory):
		return "out of memory"
	case tooLarge || errors.Is(err, core.ErrArgument):
		return "too large"
	default:
		return ""
	}
}

// withCPULimit is [context.WithTimeout] for processor time.
func withCPULimit(ctx context.Context, limit time.Duration) (limited context.Context, release func()) {
	limited, cancel := context.WithCancelCause(ctx)
	end := cputime.Now() + limit
	go func() {
		// Even with every core busy, what is left lasts that long.
		for left := limit; left > 0; left = end - cputime.Now() {
			select {
			case <-limited.Done():
				return
			case <-time.After(max(left/time.Duration(runtime.GOMAXPROCS(0)), time.Millisecond)):
			}
		}
		cancel(errCPULimit)
	}()
	return limited, func() { cancel(nil) }
}

func (c comparison) write(w io.Writer) {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(columns, "name\tn\t")
	for _, kind := range diagramKinds() {
		fmt.Fprintf(columns, "%s: ms\tsize\t", kind)
	}
	var failures []string
	for _, row := range c.Benchmarks {
		fmt.Fprintf(columns, "\n%s\t%d\t", row.Name, row.N)
		for _, run := range row.Diagrams {
			switch r := run.Median; {
			case r == nil:
				fmt.Fprintf(columns, "%s\t\t", run.Unfinished)
			case r.Checked:
				fmt.Fprintf(columns, "%.2f\t%d\t", 1000*r.secondsPerRun(), r.Size)
			default:
				fmt.Fprint(columns, "FAILED\t\t")
				failures = append(failures, fmt.Sprintf("%s %d on %s %s", r.Name, r.N, r.Diagram, r.verdict()))
			}
		}
	}
	fmt.Fprintln(columns)
	columns.Flush()
	for _, failure := range failures {
		fmt.Fprintln(w, failure)
	}
	fmt.Fprintf(w, "Times are processor time, and shor's is for one shot. Every finished run was checked; the limit was %g s.\nseed %d\n", c.LimitSeconds, c.Seed)
}

// chart has a panel of times and one of sizes for each benchmark.
func (c comparison) chart() chart.Chart {
	plot := chart.Chart{Title: "The paper's benchmarks on three kinds of diagram", XLabel: "N. A line ends at the last run that finished.", Lines: diagramKinds()}
	for i, row := range c.Benchmarks {
		if i == 0 || c.Benchmarks[i-1].Name != row.Name {
			for _, what := range []string{": processor seconds", ": size"} {
				plot.Panels = append(plot.Panels, chart.Panel{Title: row.Name + what, Values: make([][]float64, len(row.Diagrams))})
			}
		}
		pair := plot.Panels[len(plot.Panels)-2:]
		for p := range pair {
			pair[p].Labels = append(pair[p].Labels, strconv.Itoa(row.N))
			for k, run := range row.Diagrams {
				var values [2]float64
				if r := run.Median; r != nil && r.Checked {
					values = [2]float64{r.secondsPerRun(), float64(r.Size)}
				}
				pair[p].Values[k] = append(pair[p].Values[k], values[p])
			}
		}
	}
	plot.Columns = min(4, len(plot.Panels))
	return plot
}
