package equiv

import (
	"context"
	"math"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/fuse"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pauli"
)

// nearPhase returns the bounds of a miter that is within deviation of a phase, turned by shift.
func nearPhase(phase attempt.Phase, shift, deviation float64) fuse.Bounds {
	bounds := fuse.Bounds{Upper: deviation, Phase: math.NaN()}
	if phase.Radians != nil {
		bounds.Phase = math.Remainder(*phase.Radians+shift, 2*math.Pi)
	}
	return bounds
}

// snapRotations cancels rotations whose angles add up to almost a multiple of π/2.
func (c *checker) snapRotations(m miter.Miter) racer {
	return c.racer(entry{2, 16}, func(_ *lane, w attempt.Worker) (decision, error) {
		// A narrow snap first, since a wide one also pays for every true small rotation.
		for _, snap := range []float64{c.Tolerance / 50, c.Tolerance} {
			rewritten, err := pauli.Cancel(m, pauli.Options{MaxMemory: w.MaxMemory, Snap: snap}, w.Poll)
			if err != nil {
				break
			}
			if rewritten.Miter.Gates() == 0 {
				return c.weigh(nearPhase(attempt.PhaseOf(rewritten.Miter.Phase), 0, rewritten.Deviation), nil, fieldFloat, byRewriting)
			}
		}
		return decision{}, attempt.ErrInconclusive
	})
}

// snapAngles restores the multiples of π that were rounded, and enters the exact
// attempts on the result in the race. Their verdict is off by the sum of the changes at most.
func (c *checker) snapAngles(ctx context.Context, m miter.Miter) racer {
	return c.racer(entry{1, 16}, func(l *lane, _ attempt.Worker) (decision, error) {
		snapped, shift, deviation := m.Snap(c.Tolerance / 50)
		if deviation == 0 || deviation > spreadLimit*c.Tolerance {
			return decision{}, attempt.ErrInconclusive
		}
		var system attempt.Exact
		var errorBound float64
		var err error
		if needs := attempt.Needs(snapped); isSmall(needs) {
			system, err = attempt.Cyclotomic(needs)
		} else {
			system, errorBound, err = attempt.Certifying(ctx, snapped, c.Seed)
		}
		if err != nil {
			return decision{}, attempt.ErrInconclusive
		}
		s := systems{c.systems(ctx, snapped).refute, func() (attempt.Exact, error) { return system, nil }}
		for _, r := range c.exactRacers(snapped, s, 1) {
			l.Spawn(c.racer(entry{r.Share, r.Delay}, func(l *lane, w attempt.Worker) (decision, error) {
				d, err := r.Run(l)
				if err == nil && !d.Equal {
					return c.weighInputs(w, m, d.Inputs)
				}
				d, err = c.weigh(nearPhase(d.Phase, shift, deviation), err, d.field, d.method)
				d.errorBound = errorBound
				return d, err
			}))
		}
		return decision{}, attempt.ErrInconclusive
	})
}
