package families

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/baseline"
	"github.com/wcflobdd/wcfl/internal/cputime"
	"github.com/wcflobdd/wcfl/quantum/sim"
)

// Report is the outcome of a benchmark.
type Report struct {
	// Time covers building and running the circuit with its shots, or building and
	// combining the matrices. It leaves out the check, and the counting of sizes.
	Time time.Duration
	// CPUTime is the processor time of the whole process over the same spans.
	// Outside Unix it is the clock's.
	CPUTime time.Duration
	// Size is counted as in the paper, whose code stores a state as a matrix.
	// VectorSize is that of the simulator's own diagram. For a [WBDD] both count decision nodes.
	Size, VectorSize int
	// WBDDNodes is the decision nodes of a weighted BDD of the same function, or -1
	// if that was skipped, did not fit in memory, or the diagram is not a [WCFLOBDD].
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
	options, err := options.forDiagram(name)
	if err != nil {
		return nil, err
	}
	if !slices.Contains(Names(), name) {
		return benchSynthetic(ctx, name, n, options)
	}
	r := new(Report)
	stop := r.startClocks()
	instance, err := Generate(name, n, options)
	if stop(); err == nil {
		err = instance.bench(ctx, options, r)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

func (instance *Instance) bench(ctx context.Context, options Options, r *Report) error {
	t := &trial{ctx: ctx, instance: instance, options: options, simulator: options.simulator(), report: r}
	r.Qubits, r.Gates = instance.Circuit.Qubits, len(instance.Circuit.Gates)
	// A run that does not end unwinds its check, and is not a wrong answer.
	return baseline.Guard(func() {
		r.conclude(instance.verify(t))
		baseline.Stop(context.Cause(ctx))
		if r.Field, r.Exact = t.last.Field, t.last.Exact; options.isBaseline() {
			r.Size, r.VectorSize, r.WBDDNodes = t.baseline.StateSize(t.baseline.state), t.baseline.Size(t.baseline.state), -1
			return
		}
		r.Size, r.VectorSize = must(t.last.MatrixSize(ctx)), t.last.Size
		r.countWBDD(options, func() (int, error) { return t.last.WBDDNodes(ctx) })
	})
}

// startClocks adds to the report's times until stop is called.
func (r *Report) startClocks() (stop func()) {
	start, spent := time.Now(), cputime.Now()
	return func() { r.Time, r.CPUTime = r.Time+time.Since(start), r.CPUTime+cputime.Now()-spent }
}

func (r *Report) conclude(checked string, failure error) {
	if r.Checked, r.Check = failure == nil, checked; failure != nil {
		r.Check = strings.ReplaceAll(failure.Error(), "\n", "; ")
	}
}

func (r *Report) countWBDD(options Options, count func() (int, error)) {
	if r.WBDDNodes = -1; options.SkipWBDD {
		return
	}
	if nodes, err := count(); !errors.Is(err, core.ErrMemory) {
		r.WBDDNodes = must(nodes, err)
	}
}

// trial is a benchmark of a circuit in progress.
type trial struct {
	ctx       context.Context
	instance  *Instance
	options   Options
	simulator sim.Options
	report    *Report
	// last is the latest result, and baseline its state if it was not the simulator's.
	last     *sim.Result
	baseline *baselineRun
}

func (t *trial) run(shots int, amplitudes ...string) *sim.Result {
	t.simulator.Shots, t.simulator.Amplitudes, t.last, t.baseline = shots, amplitudes, nil, nil
	defer t.report.startClocks()()
	if t.report.Runs++; t.options.isBaseline() {
		t.last, t.baseline = runBaseline(t.ctx, t.instance.Circuit, t.options, t.simulator)
	} else if t.last = must(sim.Run(t.ctx, t.instance.Circuit, t.simulator)); t.last.Fallback != "" {
		t.report.Fallback, t.simulator.Field = t.last.Fallback, t.last.Field
	}
	return t.last
}
