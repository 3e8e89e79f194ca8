package props

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand"
	randv2 "math/rand/v2"
	"slices"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

const (
	maxDetails = 5
	// maxAttempts bounds the smaller cases that are tried for one failure.
	maxAttempts = 4000
)

// kit is what the cases of one run share.
type kit[W any] struct {
	arithmetic[W]
	options Options
	palette []W
	// wrap lets the package's own tests break operations.
	wrap func(*core.Manager[W]) manager[W]
	// pollPeriod is the steps between two polls of a manager, once measured.
	pollPeriod uint64
}

// suite is a family of properties, and the way to draw a case for it.
type suite[W any] struct {
	// stream keeps the suite's random choices apart from those of the others.
	stream uint64
	// every says which cases the suite runs on: those whose number it divides.
	every int
	// attempts replaces maxAttempts in a suite whose cases are slow.
	attempts int
	draw     func(*choices) *sample[W]
	check    func(*trial[W], *sample[W])
}

func newKit[W any](ctx context.Context, field semifield.Field[W], options Options, values []W) (*kit[W], error) {
	options.Cases, options.Variables = cmp.Or(options.Cases, DefaultCases), cmp.Or(options.Variables, DefaultVariables)
	switch {
	case options.Cases < 0 || options.Cases > MaxCases || options.First < 0 || options.First > MaxCases:
		return nil, fmt.Errorf("%w: the count and the numbers of cases go up to %d", core.ErrArgument, MaxCases)
	case options.Variables < 0 || options.Variables > MaxVariables:
		return nil, fmt.Errorf("%w: trees have 1 to %d variables, not %d", core.ErrArgument, MaxVariables, options.Variables)
	case options.MemoryLimit < 0:
		return nil, fmt.Errorf("%w: the memory limit is negative", core.ErrArgument)
	}
	numbers, err := newArithmetic(ctx, field)
	if err != nil {
		return nil, err
	}
	k := &kit[W]{arithmetic: numbers, options: options, wrap: func(m *core.Manager[W]) manager[W] { return m }}
	return k, k.attempt(func(t *trial[W]) {
		t.property = "making weights"
		k.palette = paletteOf(field, values)
	}).err
}

func run[W any](ctx context.Context, field semifield.Field[W], options Options, values []W, suites func(*kit[W]) []suite[W]) (Report, error) {
	k, err := newKit(ctx, field, options, values)
	if failure, ok := errors.AsType[*Failure](err); ok {
		return Report{Failures: 1, Details: []*Failure{failure}}, nil
	} else if err != nil {
		return Report{}, err
	}
	return k.run(suites(k))
}

func (k *kit[W]) run(suites []suite[W]) (Report, error) {
	report := Report{Weights: len(k.palette), AllowedError: k.allowed}
	for report.Cases < k.options.Cases {
		index := k.options.First + report.Cases
		for _, s := range suites {
			if index%s.every != 0 {
				continue
			}
			failed, err := k.try(s, index, &report)
			if err != nil {
				return report, err
			}
			if failed {
				// What comes later rests on what just failed.
				report.Failures++
				break
			}
		}
		if report.Cases++; k.options.Progress != nil {
			k.options.Progress(report.Cases, k.options.Cases)
		}
	}
	return report, nil
}

// try runs one case of a suite, and shrinks it if it shows something new.
func (k *kit[W]) try(s suite[W], index int, report *Report) (failed bool, err error) {
	var smallest *Failure
	var drawing error // of the arithmetic that makes the case
	attempts, effort, news := 0, 0, false
	check := func(value any) (passed any, _ error) {
		t := &trial[W]{err: drawing}
		if drawing == nil {
			effort += k.effortOf(value.(*sample[W]))
			t = k.attempt(func(t *trial[W]) { s.check(t, value.(*sample[W])) })
		}
		failure, _ := errors.AsType[*Failure](t.err)
		switch attempts++; {
		case attempts > 1 && (failure == nil || failure.Property != smallest.Property):
			return true, nil
		case attempts > 1:
			failure.Shrinks = smallest.Shrinks + 1
		case failure == nil:
			err = t.err
			report.add(t.tally)
			return true, nil
		default:
			report.add(t.tally)
			news = len(report.Details) < maxDetails &&
				!slices.ContainsFunc(report.Details, func(f *Failure) bool { return f.Property == failure.Property })
		}
		smallest = failure
		return false, nil
	}
	draw := func(c *choices) (drawn *sample[W]) {
		drawing = k.attempt(func(t *trial[W]) {
			t.property = "making weights"
			drawn = s.draw(c)
		}).err
		return drawn
	}
	generator := k.generator(draw, func() bool {
		return news && drawing == nil && effort < cmp.Or(s.attempts, maxAttempts) && k.ctx.Err() == nil
	})
	source := pcgSource{randv2.NewPCG(k.options.Seed, s.stream<<32|uint64(index))}
	if result := prop.ForAll1(generator, check)(&gopter.GenParameters{MaxShrinkCount: maxAttempts, Rng: rand.New(source)}); result.Error != nil {
		return false, result.Error
	}
	if news {
		smallest.Replay = &Options{Seed: k.options.Seed, First: index, Cases: 1, Variables: k.options.Variables}
		report.Details = append(report.Details, smallest)
	}
	return smallest != nil, err
}

// effortOf counts a case with the tallest trees as 32 attempts, so that one which will not shrink ends soon.
func (k *kit[W]) effortOf(s *sample[W]) int {
	if len(s.trees) == 0 {
		return 1
	}
	return max(1, 32*len(s.trees[0])>>max(k.options.Variables, DefaultVariables))
}

func (r *Report) add(tally Report) {
	r.Diagrams += tally.Diagrams
	r.Split += tally.Split
	r.Cancelled += tally.Cancelled
	r.Large += tally.Large
	r.GreatestError = max(r.GreatestError, tally.GreatestError)
}

// pcgSource gives gopter a source that is quick to seed.
type pcgSource struct{ *randv2.PCG }

func (s pcgSource) Int63() int64    { return int64(s.Uint64() >> 1) }
func (s pcgSource) Seed(seed int64) { s.PCG.Seed(uint64(seed), 0) }

// fuzzVariables reaches level 3 with and without padding, and level 4 with it.
const fuzzVariables = 9

func fuzz[W any](ctx context.Context, field semifield.Field[W], data []byte, values []W, pick func(*kit[W]) suite[W]) error {
	k, err := newKit(ctx, field, Options{Variables: fuzzVariables}, values)
	if err != nil {
		return err
	}
	s := pick(k)
	return k.attempt(func(t *trial[W]) { s.check(t, s.draw(&choices{tape: data})) }).err
}
