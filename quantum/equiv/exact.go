package equiv

import (
	"context"
	"math"
	"sync"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// exact answers a question with every angle at its face value.
func (c *checker) exact(q question) (d decision, err error) {
	ctx, cancel := context.WithCancel(c.ctx)
	defer cancel()
	if c.Field == fieldRational {
		q.Miter = q.WithoutRootTwo()
	}
	switch {
	case q.measured != nil:
		d, err = c.race(c.outcomeRacers(q, c.systems(ctx, q.Miter))...)
	case q.Gates() == 0:
		d = c.nothingLeft(q.Miter)
	default:
		d, err = c.race(append(c.rewriters(ctx, q.Miter), c.exactRacers(q.Miter, c.systems(ctx, q.Miter), 1)...)...)
	}
	if err == nil && d.Equal && d.field == fieldModular {
		d, err = c.strengthen(d)
	}
	if err == nil && d.Equal && c.StrictPhase && !d.Phase.One {
		d.Equal, d.phaseOnly, d.Inputs = false, true, [][]bool{make([]bool, q.Qubits)}
		d.guarantee, d.errorBound, d.hint = Proof, 0, ""
	}
	return d, err
}

// systems are the number systems for one miter, made when they are first needed.
type systems struct {
	refute, compare func() (attempt.Exact, error)
}

// isSmall reports whether a diagram that stays near the identity is as quick in
// exact numbers as modulo a prime.
func isSmall(needs unitary.Needs) bool {
	const order = 24
	return len(needs.Variables) == 0 && needs.Order.IsInt64() && needs.Order.Int64() <= order
}

func (c *checker) systems(ctx context.Context, m miter.Miter) systems {
	modular := sync.OnceValues(func() (attempt.Exact, error) { return attempt.Modular(ctx, m, c.Seed) })
	chosen := sync.OnceValues(func() (attempt.Exact, error) {
		switch c.Field {
		case fieldRational:
			return attempt.Rational(), nil
		case fieldModular:
			return modular()
		}
		needs := attempt.Needs(m)
		if c.Field == fieldCyclotomic || isSmall(needs) {
			return attempt.Cyclotomic(needs)
		}
		return modular()
	})
	if c.Field == fieldAuto {
		return systems{modular, chosen}
	}
	return systems{chosen, chosen}
}

// exactRacer wraps an attempt in an exact number system.
func (c *checker) exactRacer(e entry, q question, method string, system func() (attempt.Exact, error),
	try func(attempt.Exact, attempt.Worker) (attempt.Finding, error),
) racer {
	return c.racer(e, func(_ *lane, w attempt.Worker) (decision, error) {
		s, err := system()
		if err != nil {
			return decision{}, err
		}
		found, err := try(s, w)
		return decision{Finding: found, guarantee: Proof, field: s.Name(), method: method, judged: q}, err
	})
}

// exactRacers returns the attempts on a miter, with their shares scaled by favour.
func (c *checker) exactRacers(m miter.Miter, s systems, favour float64) []racer {
	q := question{Miter: m}
	racers := []racer{
		c.exactRacer(entry{favour, 0}, q, bySimulation, s.refute,
			func(s attempt.Exact, w attempt.Worker) (attempt.Finding, error) { return s.Probe(w, m) }),
		c.exactRacer(entry{favour / 4, 256 + float64(m.Gates())/32}, q, bySimulation, s.refute,
			func(s attempt.Exact, w attempt.Worker) (attempt.Finding, error) { return s.Simulate(w, m) }),
	}
	for _, way := range strategies(m) {
		racers = append(racers, c.exactRacer(entry{favour * way.share, way.delay}, q, byDiagram, s.compare,
			func(s attempt.Exact, w attempt.Worker) (attempt.Finding, error) { return s.Compare(w, m, way.plan()) }))
	}
	return racers
}

func (c *checker) outcomeRacers(q question, s systems) []racer {
	cone := question{q.LightCone(q.measured), q.measured}
	racers := []racer{
		c.exactRacer(entry{1, 0}, cone, bySimulation, s.compare,
			func(s attempt.Exact, w attempt.Worker) (attempt.Finding, error) {
				return s.ProbeOutcomes(w, cone.Miter, q.measured)
			}),
		c.exactRacer(entry{2, 0}, cone, byDiagram, s.compare,
			func(s attempt.Exact, w attempt.Worker) (attempt.Finding, error) {
				return s.CompareOutcomes(w, cone.Miter, q.measured)
			}),
	}
	for _, way := range strategies(q.Miter)[:2] {
		racers = append(racers, c.exactRacer(way.entry, q, byDiagram, s.compare,
			func(s attempt.Exact, w attempt.Worker) (attempt.Finding, error) {
				return s.Commutes(w, q.Miter, q.measured, way.plan())
			}))
	}
	return racers
}

// strengthen turns equality modulo the search's prime into a proof where that is
// affordable, and else repeats it modulo a fresh prime that is wide enough for the bound.
func (c *checker) strengthen(lead decision) (decision, error) {
	q := lead.judged
	repeat := func(c *checker, system func() (attempt.Exact, error)) (decision, error) {
		return c.race(c.exactRacer(entry{}, q, lead.method, system, func(s attempt.Exact, w attempt.Worker) (attempt.Finding, error) {
			switch {
			case q.measured == nil:
				return s.Compare(w, q.Miter, lead.Replay)
			case lead.Replay.Schedule == nil:
				return s.CompareOutcomes(w, q.Miter, q.measured)
			default:
				return s.Commutes(w, q.Miter, q.measured, lead.Replay)
			}
		}))
	}
	unbounded := *c
	unbounded.effort = 0
	if c.Field == fieldAuto && q.measured == nil && !c.NoRewrite {
		// The rewrite proves what no field can, so losing the race must not weaken the guarantee.
		if residue, _, err := cancelRotations(c.alone(math.MaxInt), q.Miter); err == nil && residue.Gates() == 0 {
			return c.nothingLeft(residue), nil
		}
	}
	hint := ""
	if needs := attempt.Needs(q.Miter); c.Field == fieldAuto && len(needs.Variables) == 0 {
		// The same moves cost more only as the numbers grow. This allows for about twenty times the work.
		affordable := unbounded.within(1000 + int(lead.Steps/100))
		if d, err := repeat(affordable, func() (attempt.Exact, error) { return attempt.Cyclotomic(needs) }); err == nil {
			return d, nil
		}
		hint = "a proof would cost far more; --field cyclotomic insists on one"
	}
	// The lead says nothing of a fresh prime, so the bound holds whichever attempt won.
	system, bound, err := attempt.Certifying(c.ctx, q.Miter, c.Seed^0x9e3779b97f4a7c15)
	if err != nil {
		return decision{}, err
	}
	d, err := repeat(&unbounded, func() (attempt.Exact, error) { return system, nil })
	if d.Equal {
		d.guarantee, d.errorBound, d.hint = Probabilistic, bound, hint
	}
	return d, err
}
