package equiv

import (
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/channel"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/race"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// subject is a miter that rows work on: the question's own, or a residue of it.
type subject struct {
	rewrite.Residue
	measured []bool
	// channels, if set, makes it a pair of channels, of which Miter holds just the gates. blocks is their dilations' miter.
	channels *channel.Pair
	blocks   channel.Blocks
	// base, if set, is a circuit A such that A·M has the outcomes of the question's second side, and A those of its first.
	base []circuit.Gate
	// proves and refutes say whether its equality, and its difference, hold for the question too.
	proves, refutes bool
	// values were given to the question's parameters. symbolic says that it has some left.
	values   map[string]*big.Rat
	symbolic bool
	// depth counts the rewrites that made it. fused says that dense blocks were among them.
	depth             int
	fused, rewritable bool
	// favour scales the shares of its rows.
	favour float64

	// turn is a global phase that is kept out of Miter, where exact attempts would need a field for it.
	turn circuit.Angle
	// errorBound is that of its prime, if equality modulo that counts without a second one.
	errorBound float64
	// failed is shared by a subject that can only prove, and its residues. It is set once they are known not to.
	failed *atomic.Bool
	// exactAttempts end together when one of them has an answer.
	exactAttempts *race.Group
}

func (t *subject) Gates() int { return t.Miter.Gates() }

func (t *subject) fail(known bool) {
	if known && t.failed != nil {
		t.failed.Store(true)
	}
}

// tolerance returns the distance of the subject that decides the question, either way.
func (t *subject) tolerance(s *search) float64 {
	if margin := t.Error + s.slack; t.depth > 0 && t.refutes || !t.proves || margin >= s.Tolerance {
		return s.Tolerance + margin
	}
	return s.Tolerance - t.Error - s.slack
}

func (t *subject) question(s *search) attempt.Question {
	return attempt.Question{Miter: t.Miter, Measured: t.measured, Tolerance: t.tolerance(s)}
}

// isSmall reports whether a diagram that stays near the identity is as quick in
// exact numbers as modulo a prime.
func isSmall(needs unitary.Needs) bool {
	const order = 24
	return len(needs.Variables) == 0 && needs.Order.IsInt64() && needs.Order.Int64() <= order
}

// systems returns the number systems in which to refute and to compare a subject.
func (s *search) systems(t *subject) (refute, compare attempt.System) {
	ctx, m := s.race.Context(), t.Miter
	modular := sync.OnceValues(func() (attempt.Exact, error) { return attempt.Modular(ctx, m, s.Seed) })
	chosen := sync.OnceValues(func() (system attempt.Exact, err error) {
		switch s.Field {
		case fields.ComplexRat:
			return attempt.Rational(), nil
		case fields.Modular:
			if t.Error == 0 {
				return modular()
			}
		default:
			if needs := attempt.Needs(m); s.Field == fields.Cyclotomic || isSmall(needs) {
				return attempt.Cyclotomic(needs)
			}
		}
		if t.Error == 0 {
			return modular()
		}
		// A numerical verdict is not repeated, so its one prime must meet the bound,
		// together with those of the other subjects.
		system, t.errorBound, err = attempt.Certifying(ctx, m, float64(len(s.whole))*attempt.ChancesUnled(m), s.Seed)
		return system, err
	})
	if s.Field == fields.Auto {
		return modular, chosen
	}
	return chosen, chosen
}
