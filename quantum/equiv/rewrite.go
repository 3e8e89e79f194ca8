package equiv

import (
	"context"
	"errors"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pauli"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/reversible"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/schedule"
)

// rewrite is an exact rewrite. It reports false if it does not apply.
type rewrite func(w attempt.Worker, m miter.Miter) (residue miter.Miter, applies bool, err error)

func cancelRotations(w attempt.Worker, m miter.Miter) (miter.Miter, bool, error) {
	rewritten, err := pauli.Cancel(m, pauli.Options{MaxMemory: w.MaxMemory, Conjugate: true}, w.Poll)
	if errors.Is(err, pauli.ErrNotApplicable) {
		return m, false, nil
	}
	return rewritten.Miter, err == nil, err
}

func cancelClassicalRuns(w attempt.Worker, m miter.Miter) (miter.Miter, bool, error) {
	return reversible.Cancel(m, w.Poll)
}

func (c *checker) rewriters(ctx context.Context, m miter.Miter) []racer {
	if c.NoRewrite {
		return nil
	}
	racers := []racer{c.rewriter(ctx, entry{2, 0}, m, cancelClassicalRuns)}
	if c.Field != fieldRational { // what is left of a rotation may need a finer root of unity
		rotations := c.rewriter(ctx, entry{8, 0}, m, cancelRotations)
		rotations.Limit *= 64 // a short search relies on it most, and it mostly ends by itself
		racers = append(racers, rotations)
	}
	return racers
}

// rewriter runs a rewrite, and enters what is left in the race.
func (c *checker) rewriter(ctx context.Context, e entry, m miter.Miter, apply rewrite) racer {
	return c.racer(e, func(l *lane, w attempt.Worker) (decision, error) {
		// A rewrite is favoured only while it takes time in proportion to the gates.
		favoured := 64 + m.Gates()/128
		w.Poll = func() error {
			if favoured--; favoured == 0 {
				l.Share = 1
			}
			return l.Poll()
		}
		residue, applies, err := apply(w, m)
		switch {
		case err != nil:
			return decision{}, err
		case !applies:
		case residue.Gates() == 0:
			return c.nothingLeft(residue), nil
		case 2*residue.Gates() <= m.Gates():
			l.Spawn(c.exactRacers(residue, c.systems(ctx, residue), 2)...)
		case residue.Gates() <= 2*m.Gates() && c.effort == 0:
			l.Spawn(c.exactRacers(residue, c.systems(ctx, residue), 0.25)...)
		}
		return decision{}, attempt.ErrInconclusive
	})
}

// nothingLeft decides a miter without gates: the identity, times its phase.
func (c *checker) nothingLeft(m miter.Miter) decision {
	d := decision{guarantee: Proof, field: c.Field, method: byRewriting, judged: question{Miter: m}}
	d.Finding = attempt.Finding{Equal: true, Phase: attempt.PhaseOf(m.Phase), Replay: attempt.Plan{Schedule: schedule.Proportional{}, Order: miter.Wires{0}}}
	if c.Field == fieldAuto {
		d.field = fieldCyclotomic
	}
	return d
}
