// Package equiv decides whether two quantum circuits do the same.
//
// [Check] lines the circuits up, and asks whether U†V is a phase. Several ways
// race for the answer: exact rewrites that cancel what the circuits share, a
// matrix diagram that takes the gates of both so that it stays near the
// identity, and simulation, which finds a counterexample at once where there are
// many. Each of them is sound, so the verdict does not depend on which one wins.
//
// A [Result] states its [Guarantee], and never claims more than was shown.
package equiv

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Check compares two circuits, read from files or built in code. An error means
// bad input. When the context ends or memory runs out, the verdict is [Undecided].
func Check(ctx context.Context, a, b *circuit.Circuit, options Options) (Result, error) {
	options, err := options.withDefaults()
	if err == nil {
		var errA, errB error
		a, errA = unitary.Check(a)
		b, errB = unitary.Check(b)
		err = errors.Join(errA, errB)
	}
	if err != nil {
		return Result{}, err
	}
	// This covers the circuits, and the copies that lining them up makes.
	const bytesPerGate, bytesPerWire = 192, 96
	if bytesPerGate*int64(len(a.Gates)+len(b.Gates))+bytesPerWire*int64(max(a.Qubits, b.Qubits)) > options.MaxMemory {
		return Result{Verdict: Undecided, Reason: memoryReason(options.MaxMemory), Seed: options.Seed}, nil
	}
	layout, err := miter.Align(a, b, options.LayoutIn, options.LayoutOut)
	if err != nil {
		return Result{}, err
	}
	if options.Partial && layout.Mismatch != nil {
		return Result{}, fmt.Errorf("%w, so their outcomes cannot be compared", layout.Mismatch)
	}
	c := &checker{
		Options: options, ctx: ctx, circuits: [2]*circuit.Circuit{a, b},
		budget: core.NewBudget(options.MaxMemory), progress: &progress{report: options.Progress},
	}
	defer c.progress.stop()
	if _, err := c.inexactSystem(); err != nil {
		return Result{}, err
	}
	result, err := c.run(layout)
	var missing *unitary.MissingError
	if errors.As(err, &missing) && options.Field != fieldAuto && ctx.Err() == nil {
		return Result{}, fmt.Errorf("the field %s does not hold e^(i·(%v)), which the circuits need; try auto", options.Field, missing.Angle)
	}
	if err != nil {
		result = Result{Verdict: Undecided, Reason: c.reason(err)}
	}
	result.Assumptions, result.AnglesReadAsPi, result.Seed = c.assumptions(layout), a.ReadAsPi+b.ReadAsPi, options.Seed
	return result, nil
}

// checker is one check. It is copied to ask a side question under other options.
type checker struct {
	Options
	ctx      context.Context
	circuits [2]*circuit.Circuit
	budget   *core.Budget
	progress *progress
	// effort, if positive, bounds the polls of each attempt.
	effort int
	// slack widens numerical bounds.
	slack float64
	// doubted is set once a numerical attempt has ended close to the tolerance.
	doubted *atomic.Bool
}

func (c *checker) run(layout *miter.Layout) (Result, error) {
	a, b := c.circuits[0], c.circuits[1]
	pair, err := miter.NewPair(c.ctx, a, b, layout)
	if err != nil {
		return Result{}, err
	}
	d, err := c.decidePair(pair)
	if err != nil {
		return Result{}, err
	}
	result := c.report(d)
	if !d.Equal {
		d.values = c.allValues(d)
		shown, err := c.witness(pair, d)
		if err != nil {
			return Result{}, err
		}
		result.Counterexample = c.counterexample(pair, d, shown)
		if result.Hint == "" {
			result.Hint = c.hint(pair, d, shown.Amplitudes)
		}
	}
	return result, nil
}

// progress passes on the furthest point that any attempt has reached.
type progress struct {
	mutex    sync.Mutex
	report   func(done, total int)
	furthest float64
}

func (p *progress) update(done, total int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if fraction := float64(done) / float64(total); p.report != nil && fraction >= p.furthest {
		p.furthest = fraction
		p.report(done, total)
	}
}

func (p *progress) stop() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.report = nil
}
