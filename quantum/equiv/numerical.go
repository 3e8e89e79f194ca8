package equiv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"sync/atomic"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/fuse"
)

// doubtError says that the bounds on the deviation lie on both sides of the tolerance.
type doubtError struct{ lower, upper, tolerance float64 }

func (e *doubtError) Error() string {
	return fmt.Sprintf("rounding leaves it in doubt: the deviation is between %.3g and %.3g, and the tolerance is %g", e.lower, e.upper, e.tolerance)
}

// numerical asks whether the deviation is within the tolerance. suspects, if
// any, are inputs on which the circuits differ exactly.
func (c *checker) numerical(q question, suspects [][]bool) (decision, error) {
	loose := *c
	loose.slack, loose.doubted = opaqueSlack(q.Miter), new(atomic.Bool)
	d, err := loose.measure(q, suspects)
	switch {
	case d.spread:
		return decision{}, errSpread
	case d.phaseOnly:
		d.Inputs = [][]bool{make([]bool, q.Qubits)}
	}
	return d, err
}

// opaqueSlack bounds the effect of knowing opaque constants only as floats.
func opaqueSlack(m miter.Miter) (slack float64) {
	const perAngle = 1e-9 // the readers refuse an angle that they cannot compute so closely
	forEachAngle(m, func(a circuit.Angle) {
		if terms := a.Terms(); len(terms) > 0 && terms[len(terms)-1].Unit.Kind == circuit.OpaqueUnit {
			slack += perAngle
		}
	})
	return slack
}

func (c *checker) measure(q question, suspects [][]bool) (decision, error) {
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
		return c.race(c.racer(entry{}, func(_ *lane, w attempt.Worker) (decision, error) {
			found, err := system.MeasureOutcomes(w, q.LightCone(q.measured), q.measured)
			return c.weighDiagram(found, err, system)
		}))
	}
	return c.race(c.numericalRacers(ctx, q.Miter, system, suspects, rewrite)...)
}

func (c *checker) numericalRacers(ctx context.Context, m miter.Miter, system attempt.Inexact, suspects [][]bool, rewrite bool) (racers []racer) {
	behind := 0.0
	if rewrite {
		behind = 256
		racers = append(racers, c.racer(entry{4, 0}, func(_ *lane, w attempt.Worker) (decision, error) {
			bounds, err := fuse.Measure(m, c.Tolerance, c.Seed, w.Poll)
			return c.weigh(bounds, err, fieldFloat, byRewriting)
		}), c.snapRotations(m), c.snapAngles(ctx, m))
	}
	if suspects != nil {
		racers = append(racers, c.racer(entry{1, 16}, func(_ *lane, w attempt.Worker) (decision, error) { return c.weighInputs(w, m, suspects) }))
	}
	for _, way := range strategies(m)[:2] {
		racers = append(racers, c.racer(entry{way.share / 2, way.delay + behind}, func(_ *lane, w attempt.Worker) (decision, error) {
			// Where the difference is known to be mere rounding, a diagram that swells with it is given up.
			patience, poll := 8192+len(m.A)+len(m.B), w.Poll
			w.Poll = func() error {
				if patience--; patience < 0 && c.doubted.Load() {
					return attempt.ErrInconclusive
				}
				return poll()
			}
			found, err := system.Measure(w, m, way.plan())
			return c.weighDiagram(found, err, system)
		}))
	}
	return racers
}

func (c *checker) inexactSystem() (attempt.Inexact, error) {
	switch c.Field {
	case fieldBigFloat:
		return attempt.BigFloat(cmp.Or(c.Precision, 128))
	case fieldDecimal:
		return attempt.Decimal(cmp.Or(c.Precision, 34))
	default:
		return attempt.Float()
	}
}

func (c *checker) weighInputs(w attempt.Worker, m miter.Miter, inputs [][]bool) (decision, error) {
	bounds, err := attempt.MeasureInputs(w, m, inputs)
	if err != nil {
		return decision{}, attempt.ErrInconclusive
	}
	return c.weigh(bounds, nil, fieldFloat, bySimulation)
}

// spreadLimit, times the tolerance, is more than rounding makes of the operator norm.
const spreadLimit = 30

var errSpread = errors.New("no entry of U†V is off by more than the tolerance, but together they may be off by far more than rounding explains; --literal-angles compares them exactly")

func (c *checker) weighDiagram(found attempt.Measurement, err error, system attempt.Inexact) (decision, error) {
	d, err := c.weigh(found.Bounds, err, system.Name(), byDiagram)
	d.Imaginary, d.spread = found.Imaginary, d.Equal && found.Spread > spreadLimit*c.Tolerance
	return d, err
}

// weigh compares an attempt's bounds with the tolerance, and passes its error on.
// A phase that is NaN depends on parameters.
func (c *checker) weigh(b fuse.Bounds, err error, field, method string) (decision, error) {
	d := decision{guarantee: Numerical, field: field, method: method}
	turn := 2 * math.Abs(math.Sin(b.Phase/2)) // the distance from the phase to 1
	b.Lower, b.Upper = max(b.Lower-c.slack, 0), b.Upper+c.slack
	const phaseRounding = 1e-14
	switch {
	case err != nil:
		return d, err
	case b.Lower > c.Tolerance:
		d.Inputs, d.deviation = b.Inputs, b.Lower
	case math.IsInf(b.Upper, 1):
		return d, attempt.ErrInconclusive
	case b.Upper+turn <= c.Tolerance:
		d.Equal, d.Phase, d.deviation = true, attempt.PhaseOf(circuit.Angle{}), b.Upper+turn
	case c.StrictPhase && turn-b.Upper-phaseRounding > c.Tolerance:
		d.phaseOnly, d.Phase, d.deviation = true, roundedPhase(b.Phase), turn-b.Upper
	case !c.StrictPhase && b.Upper <= c.Tolerance:
		d.Equal, d.Phase, d.deviation = true, roundedPhase(b.Phase), b.Upper
	default:
		if b.Upper <= spreadLimit*c.Tolerance {
			c.doubted.Store(true)
		}
		if c.StrictPhase {
			b.Lower, b.Upper = max(b.Lower, turn-b.Upper), b.Upper+turn
		}
		return d, &doubtError{b.Lower, b.Upper, c.Tolerance}
	}
	return d, nil
}

func roundedPhase(radians float64) attempt.Phase {
	if math.IsNaN(radians) {
		return attempt.Phase{}
	}
	return attempt.Phase{Text: "e^(i·(" + strconv.FormatFloat(radians, 'g', 7, 64) + "))", Radians: &radians}
}
