// Package equiv decides whether two quantum circuits do the same.
//
// [Check] takes four steps:
//
//  1. Line up the circuits U and V as a miter, which stands for U†V (lineup.go).
//  2. Shrink it by rewrites, which cancel what the circuits share.
//  3. Decide it, or what is left of it, by diagrams and simulation.
//  4. Explain a difference: by an input, a location and a distance (explain.go),
//     and by the flags with which the pair would pass (retry.go).
//
// The rewrites and attempts race (search.go). Each is sound, so the verdict does
// not depend on which one wins. portfolio.go is the table of who runs when, and
// for how long.
//
// Circuits that measure on their way, discard outputs or are postselected take the
// same steps as quantum channels (channels.go).
//
// A [Result] states its [Guarantee], and never claims more than was shown.
package equiv

import (
	"context"
	"errors"
	"fmt"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/channel"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Check compares two circuits, read from files or built in code. An error means
// bad input. When the context ends or memory runs out, the verdict is [Undecided].
func Check(ctx context.Context, a, b *circuit.Circuit, options Options) (Result, error) {
	c, err := newChecker(ctx, a, b, options)
	if err != nil {
		return Result{}, err
	}
	defer c.progress.stop()
	if !c.fits() {
		return Result{Verdict: Undecided, Reason: memoryReason(c.MaxMemory), Seed: c.Seed}, nil
	}
	layout, channels, err := c.lineUp()
	if err != nil {
		return Result{}, err
	}
	var result Result
	if channels == nil {
		result, layout, err = c.runBest(layout)
	} else if result, err = c.runChannels(channels); errors.Is(err, channel.ErrNeverSucceeds) {
		return Result{}, channel.ErrNeverSucceeds
	}
	if missing, ok := errors.AsType[*unitary.MissingError](err); ok && c.Field != fields.Auto && ctx.Err() == nil {
		return Result{}, fmt.Errorf("the field %s does not hold e^(i·(%v)), which the circuits need; try auto", c.Field, missing.Angle)
	}
	if err != nil {
		result.Verdict, result.Reason = Undecided, c.reason(err)
	}
	result.LayoutIn, result.LayoutOut = c.reported(layout, layout.In[1]), c.reported(layout, layout.Out[1])
	result.Warnings = append(c.warnings(layout), result.Warnings...)
	result.Assumptions, result.AnglesReadAsPi, result.Seed = c.assumptions(layout), a.ReadAsPi+b.ReadAsPi, c.Seed
	return result, nil
}

// runBest runs the check under a layout. If that is a guess which had the benefit of
// the doubt, and is refuted too, the likeliest one shows the fault better.
func (c *checker) runBest(layout *miter.Layout) (Result, *miter.Layout, error) {
	result, err := c.run(layout)
	if t := c.chosen; err == nil && t != nil && result.Verdict == NotEquivalent && result.RetryWith == nil && !t.guess.Same(c.guess) {
		likeliest := *c
		likeliest.guess = t.guess
		if better, err := likeliest.run(t.layout); err == nil {
			t.layout.Warnings = layout.Warnings
			return better, t.layout, nil
		}
	}
	return result, layout, err
}

// run returns with an error only what is known of the distance, and the flags that would pass.
func (c *checker) run(layout *miter.Layout) (Result, error) {
	pair, err := miter.NewPair(c.ctx, c.circuits[0], c.circuits[1], layout)
	if err != nil {
		return Result{}, err
	}
	q := c.ask(pair)
	q.layout = layout
	if t := c.chosen; t != nil && t.guess.Same(c.guess) && (!t.equal || t.guarantee == Proof || c.toleranceGiven && c.Field == fields.Auto) {
		// A trial seeks no proof beyond a numerical answer, but is otherwise the check.
		return c.explain(pair, q, t.findings)
	}
	found, err := c.decide(q)
	if err != nil {
		result := Result{Distance: distanceOf(found.bounds, c.Partial)}
		c.advise(&result, pair, found, err, nil)
		return result, err
	}
	return c.explain(pair, q, found)
}

// checker is one check. It is copied to ask a side question under other options.
type checker struct {
	Options
	ctx      context.Context
	circuits [2]*circuit.Circuit
	// dynamic says that one of them is not unitary but for leading resets and final measurements.
	dynamic  bool
	budget   *core.Budget
	progress *progress
	// rounded is the system of the diagrams that round.
	rounded attempt.Inexact
	// toleranceGiven says that Tolerance is not the default.
	toleranceGiven bool
	// guess fills in what the circuits and the options leave open of the layout.
	guess miter.Placement
	// chosen, if set, is the trial that passed, or else the one that refuted the likeliest guess.
	chosen *trial
	// effort, if positive, makes this a side question: it bounds the polls of a search, which locates nothing unless locates is set.
	effort  int
	locates bool
	// outerPoll, if set, is the turn in another race on which this check runs.
	outerPoll work.Poll
}

func newChecker(ctx context.Context, a, b *circuit.Circuit, options Options) (*checker, error) {
	c := &checker{ctx: ctx, progress: &progress{report: options.Progress}, toleranceGiven: options.Tolerance > 0}
	var err, errA, errB error
	if c.Options, err = options.withDefaults(); err != nil {
		return nil, err
	}
	var dynamic [2]error
	c.circuits[0], dynamic[0], errA = unitary.Classify(a)
	c.circuits[1], dynamic[1], errB = unitary.Classify(b)
	c.dynamic = dynamic[0] != nil || dynamic[1] != nil
	row, _ := fields.Lookup(c.Field)
	if !c.inexact() {
		row, _ = fields.Lookup(fields.Float)
	}
	c.budget = core.NewBudget(c.MaxMemory)
	c.rounded, err = attempt.NewInexact(row, c.Precision)
	return c, errors.Join(errA, errB, err)
}

// within returns a checker for a side question, which may take that many polls.
func (c *checker) within(effort int) *checker {
	bounded := *c
	if c.effort == 0 || effort < c.effort {
		bounded.effort = effort
	}
	return &bounded
}

func (c *checker) worker(ctx context.Context, poll work.Poll) attempt.Worker {
	w := attempt.Worker{Context: ctx, Poll: poll, Budget: c.budget, MaxMemory: c.MaxMemory / 4, Seed: c.Seed}
	if c.effort == 0 {
		w.Progress = c.progress.update
	}
	return w
}

// alone returns a worker for a task that runs outside any race, for at most that many polls.
func (c *checker) alone(effort int) attempt.Worker {
	return c.within(effort).worker(c.ctx, work.Poll(c.poll).AtMost(effort))
}

// poll is for work outside this check's own races.
func (c *checker) poll() error {
	if err := c.ctx.Err(); err != nil || c.outerPoll == nil {
		return err
	}
	return c.outerPoll()
}
