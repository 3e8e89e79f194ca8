package families

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/quantum/sim"
)

// Report is the outcome of a benchmark.
type Report struct {
	// Time covers building and running the circuit with its shots, or building and
	// combining the matrices. It leaves out the check, and the counting of sizes.
	Time time.Duration
	// Size is counted as in the paper, whose code stores a state as a matrix.
	// VectorSize is that of the simulator's own diagram.
	Size, VectorSize int
	// WBDDNodes is the decision nodes of a weighted BDD of the same function, or -1
	// if that was skipped or did not fit in memory.
	WBDDNodes int
	// Field, Exact and Fallback are as in [sim.Result].
	Field    string
	Exact    bool
	Fallback string
	// Qubits, Gates and Runs are 0 for the benchmarks that are not circuits. Only
	// shor runs its circuit more than once.
	Qubits, Gates, Runs int
	// Checked says that the answer is right. Check says what was compared, or what went wrong.
	Checked bool
	Check   string
}

// BenchNames returns the names of all benchmarks: the families, b1 to b5, and pop.
func BenchNames() []string { return append(Names(), "b1", "b2", "b3", "b4", "b5", "pop") }

// Bench runs a benchmark. For a family n is as in [Generate], and for the others
// it is log2 of the number of variables. A wrong answer is a report, not an error.
func Bench(ctx context.Context, name string, n int, options Options) (*Report, error) {
	if !slices.Contains(BenchNames(), name) {
		return nil, fmt.Errorf("there is no benchmark %q: use %s", name, strings.Join(BenchNames(), ", "))
	}
	if !slices.Contains(Names(), name) {
		return benchSynthetic(ctx, name, n, options)
	}
	start := time.Now()
	instance, err := Generate(name, n, options)
	if err != nil {
		return nil, err
	}
	return instance.bench(ctx, options, time.Since(start))
}

func (instance *Instance) bench(ctx context.Context, options Options, spent time.Duration) (*Report, error) {
	c := instance.Circuit
	t := &trial{ctx: ctx, instance: instance, options: options, simulator: options.simulator()}
	t.report = Report{Time: spent, Qubits: c.Qubits, Gates: len(c.Gates)}
	if err := t.verify(); err != nil {
		return nil, err
	}
	r := &t.report
	r.Field, r.Exact, r.VectorSize = t.last.Field, t.last.Exact, t.last.Size
	var err error
	if r.Size, err = t.last.MatrixSize(ctx); err != nil {
		return nil, err
	}
	if err := r.countWBDD(options, func() (int, error) { return t.last.WBDDNodes(ctx) }); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Report) conclude(checked string, failure error) {
	if r.Checked, r.Check = failure == nil, checked; failure != nil {
		r.Check = strings.ReplaceAll(failure.Error(), "\n", "; ")
	}
}

func (r *Report) countWBDD(options Options, count func() (int, error)) error {
	if r.WBDDNodes = -1; options.SkipWBDD {
		return nil
	}
	nodes, err := count()
	if err == nil {
		r.WBDDNodes = nodes
	} else if !errors.Is(err, core.ErrMemory) {
		return err
	}
	return nil
}

// trial is a benchmark of a circuit in progress.
type trial struct {
	ctx       context.Context
	instance  *Instance
	options   Options
	simulator sim.Options
	last      *sim.Result
	report    Report
}

// unfinished unwinds a check whose run did not end, which is not a wrong answer.
type unfinished struct{ err error }

func (t *trial) verify() (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			stop, ok := cause.(unfinished)
			if !ok {
				panic(cause)
			}
			err = stop.err
		}
	}()
	t.report.conclude(t.instance.verify(t))
	return context.Cause(t.ctx)
}

func (t *trial) run(shots int, amplitudes ...string) *sim.Result {
	t.simulator.Shots, t.simulator.Amplitudes, t.last = shots, amplitudes, nil
	start := time.Now()
	result, err := sim.Run(t.ctx, t.instance.Circuit, t.simulator)
	if err != nil {
		panic(unfinished{err})
	}
	t.report.Time += time.Since(start)
	t.report.Runs++
	if t.last = result; result.Fallback != "" {
		t.report.Fallback, t.simulator.Field = result.Fallback, result.Field
	}
	return result
}
