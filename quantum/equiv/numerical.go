package equiv

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/wcflobdd/wcfl/internal/fuse"
	"github.com/wcflobdd/wcfl/internal/judge"
	"github.com/wcflobdd/wcfl/internal/miter"
	"github.com/wcflobdd/wcfl/internal/pauli"
)

// doubtError says that the bounds on the deviation lie on both sides of the tolerance.
type doubtError struct{ lower, upper, tolerance float64 }

func (e *doubtError) Error() string {
	return fmt.Sprintf("rounding leaves it in doubt: the deviation is between %.3g and %.3g, and the tolerance is %g", e.lower, e.upper, e.tolerance)
}

// numerical asks whether the deviation is within the tolerance. suspects, if
// any, are inputs on which the circuits differ exactly.
func (c *checker) numerical(q question, suspects [][]bool) (decision, error) {
	ctx, cancel := context.WithCancel(c.ctx)
	defer cancel()
	system, err := c.inexactSystem()
	if err != nil {
		return decision{}, err
	}
	rewrite := c.Field == fieldAuto && !c.NoRewrite && q.measured == nil
	if len(parameters(q.Miter)) > 0 {
		if rewrite {
			if d, err := c.race(c.snapRotations(q.Miter), c.snapAngles(ctx, q.Miter)); err == nil {
				return d, nil
			}
		}
		return c.refuteAtValues(q, func(bound question) (decision, error) { return c.numerical(bound, nil) })
	}
	if q.measured != nil {
		return c.race(c.racer(entry{}, func(_ *lane, w judge.Worker) (decision, error) {
			bounds, imaginary, err := system.MeasureOutcomes(w, q.LightCone(q.measured), q.measured)
			d, err := c.weigh(bounds, err, system.Name(), byDiagram)
			d.Imaginary = imaginary
			return d, err
		}))
	}
	d, err := c.race(c.numericalRacers(ctx, q.Miter, system, suspects, rewrite)...)
	if d.phaseOnly {
		d.Inputs = [][]bool{make([]bool, q.Qubits)}
	}
	return d, err
}

func (c *checker) numericalRacers(ctx context.Context, m miter.Miter, system judge.Inexact, suspects [][]bool, rewrite bool) (racers []racer) {
	behind := 0.0
	if rewrite {
		behind = 256
		racers = append(racers, c.racer(entry{4, 0}, func(_ *lane, w judge.Worker) (decision, error) {
			bounds, err := fuse.Measure(m, c.Tolerance, c.Seed, w.Poll)
			return c.weigh(bounds, err, fieldFloat, byRewriting)
		}), c.snapRotations(m), c.snapAngles(ctx, m))
	}
	if suspects != nil {
		racers = append(racers, c.racer(entry{1, 16}, func(_ *lane, w judge.Worker) (decision, error) { return c.weighInputs(w, m, suspects) }))
	}
	for _, way := range strategies(m)[:2] {
		racers = append(racers, c.racer(entry{way.share / 2, way.delay + behind}, func(_ *lane, w judge.Worker) (decision, error) {
			bounds, err := system.Measure(w, m, way.plan())
			return c.weigh(bounds, err, system.Name(), byDiagram)
		}))
	}
	return racers
}

func (c *checker) inexactSystem() (judge.Inexact, error) {
	switch c.Field {
	case fieldBigFloat:
		return judge.BigFloat(cmp.Or(c.Precision, 128))
	case fieldDecimal:
		return judge.Decimal(cmp.Or(c.Precision, 34))
	default:
		return judge.Float()
	}
}

func (c *checker) weighInputs(w judge.Worker, m miter.Miter, inputs [][]bool) (decision, error) {
	bounds, err := judge.MeasureInputs(w, m, inputs)
	if err != nil {
		return decision{}, judge.ErrInconclusive
	}
	return c.weigh(bounds, nil, fieldFloat, bySimulation)
}

// weigh compares an attempt's bounds with the tolerance, and passes its error on.
// A phase that is NaN depends on parameters.
func (c *checker) weigh(b fuse.Bounds, err error, field, method string) (decision, error) {
	d := decision{guarantee: Numerical, field: field, method: method}
	turn := 2 * math.Abs(math.Sin(b.Phase/2)) // the distance from the phase to 1
	switch {
	case err != nil:
		return d, err
	case b.Lower > c.Tolerance:
		d.Inputs, d.deviation = b.Inputs, b.Lower
	case math.IsInf(b.Upper, 1):
		return d, judge.ErrInconclusive
	case b.Upper+turn <= c.Tolerance:
		d.Equal, d.Phase, d.deviation = true, judge.Phase{One: true}, b.Upper+turn
	case c.StrictPhase && turn-b.Upper > c.Tolerance:
		d.phaseOnly, d.Phase, d.deviation = true, roundedPhase(b.Phase), turn-b.Upper
	case !c.StrictPhase && b.Upper <= c.Tolerance:
		d.Equal, d.Phase, d.deviation = true, roundedPhase(b.Phase), b.Upper
	case c.StrictPhase:
		return d, &doubtError{max(b.Lower, turn-b.Upper), b.Upper + turn, c.Tolerance}
	default:
		return d, &doubtError{b.Lower, b.Upper, c.Tolerance}
	}
	return d, nil
}

func roundedPhase(radians float64) judge.Phase {
	if math.IsNaN(radians) {
		return judge.Phase{}
	}
	return judge.Phase{Text: "e^(i·(" + strconv.FormatFloat(radians, 'g', 7, 64) + "))", Radians: &radians}
}

// nearPhase returns the bounds of a miter that is within deviation of a phase, turned by shift.
func nearPhase(phase judge.Phase, shift, deviation float64) fuse.Bounds {
	bounds := fuse.Bounds{Upper: deviation, Phase: math.NaN()}
	if phase.Radians != nil {
		bounds.Phase = math.Remainder(*phase.Radians+shift, 2*math.Pi)
	}
	return bounds
}

// snapRotations cancels rotations whose angles add up to almost a multiple of π/2.
func (c *checker) snapRotations(m miter.Miter) racer {
	return c.racer(entry{2, 16}, func(_ *lane, w judge.Worker) (decision, error) {
		// A narrow snap first, since a wide one also pays for every true small rotation.
		for _, snap := range []float64{c.Tolerance / 50, c.Tolerance} {
			rewritten, err := pauli.Cancel(m, pauli.Options{MaxMemory: w.MaxMemory, Snap: snap}, w.Poll)
			if err != nil {
				break
			}
			if rewritten.Miter.Gates() == 0 {
				return c.weigh(nearPhase(judge.PhaseOf(rewritten.Miter.Phase), 0, rewritten.Deviation), nil, fieldFloat, byRewriting)
			}
		}
		return decision{}, judge.ErrInconclusive
	})
}

// snapAngles restores the multiples of π that were rounded, and enters the exact
// attempts on the result in the race. Their verdict is off by the sum of the changes at most.
func (c *checker) snapAngles(ctx context.Context, m miter.Miter) racer {
	return c.racer(entry{1, 16}, func(l *lane, _ judge.Worker) (decision, error) {
		snapped, shift, deviation := m.Snap(c.Tolerance / 50)
		if deviation == 0 || deviation > c.Tolerance {
			return decision{}, judge.ErrInconclusive
		}
		var system judge.Exact
		var errorBound float64
		var err error
		if needs := judge.Needs(snapped); isSmall(needs) {
			system, err = judge.Cyclotomic(needs)
		} else {
			system, errorBound, err = judge.Certifying(ctx, snapped, c.Seed)
		}
		if err != nil {
			return decision{}, judge.ErrInconclusive
		}
		s := systems{c.systems(ctx, snapped).refute, func() (judge.Exact, error) { return system, nil }}
		for _, r := range c.exactRacers(snapped, s, 1) {
			l.Spawn(c.racer(entry{r.Share, r.Delay}, func(l *lane, w judge.Worker) (decision, error) {
				d, err := r.Run(l)
				if err == nil && !d.Equal {
					return c.weighInputs(w, m, d.Inputs)
				}
				d, err = c.weigh(nearPhase(d.Phase, shift, deviation), err, d.field, d.method)
				d.errorBound = errorBound
				return d, err
			}))
		}
		return decision{}, judge.ErrInconclusive
	})
}
