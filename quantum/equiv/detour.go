package equiv

import (
	"errors"
	"slices"
	"sync"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/race"
)

// errMisplaced ends a search that another layout has made pointless.
var errMisplaced = errors.New("no input was found that shows a difference, and the search was cut short, since the circuits are equivalent in another layout")

// enterDetour enters the retry in the race of a search that takes long. Under a
// wrong layout nothing cancels, and wide circuits may never be told apart, while
// under the right one they pass at once.
func (s *search) enterDetour(l *miter.Layout) {
	s.detour.Go(race.Task{Share: 1, Delay: lapOf(s.question.Miter), Run: func(turn *race.Turn) error {
		// Its trials are races of their own, which run on this one turn.
		var mutex sync.Mutex
		over := false
		defer func() { mutex.Lock(); over = true; mutex.Unlock() }()
		c := *s.asker
		c.ctx, c.Jobs, c.outerPoll = turn.Context(), 1, func() error {
			mutex.Lock()
			defer mutex.Unlock()
			if over {
				return turn.Context().Err()
			}
			return turn.Poll()
		}
		g, err := c.newGuesser(l, likely(c.gates()), true)
		if err != nil || !g.suspects() {
			return nil //nolint:nilerr // the search itself goes on
		}
		turn.Share = 24
		r := retrier{checker: &c, purse: brief(c.gates())}
		// The layout in force is the search's own business.
		asked := trial{checker: &c, layout: l, findings: findings{bounds: distance.Unknown()}, err: errMisplaced}
		found, ok := r.amongLayouts(asked, g)
		if !ok || turn.Context().Err() != nil {
			return nil
		}
		s.locked(func() { s.advice, s.undecided = &advice{found, r.misplaced}, errMisplaced })
		turn.Share = 64
		difference, refuted := c.refuteThrough(found, s.question, s.tolerant)
		s.locked(func() {
			switch whole := (&subject{refutes: true}); {
			case !refuted:
			case difference.Proof != nil:
				s.recordDifference(whole, difference)
			default:
				s.recordBounds(whole, difference)
			}
			// Where circuits differ under a wrong layout is not worth finding.
			s.race.Allow(s.race.Spent() + 8*moment)
		})
		return nil
	}})
}

// refuteThrough seeks a difference under the layout of q, given that the circuits
// pass under another. The second circuit is then the first with its wires renamed,
// up to the deviation, and the first has neither routing nor as much rounding.
func (c *checker) refuteThrough(passed trial, q question, tolerant bool) (attempt.Finding, bool) {
	a := c.circuits[0]
	if c.Field != fields.Auto || passed.asChannels() || passed.symbolic || passed.errorBound > 0 || passed.layout.Width != q.layout.Width {
		return attempt.Finding{}, false
	}
	layout, shown := q.layout.Substituted(passed.layout)
	// The wires that the question has left out cannot be part of its witness.
	asked := q.wires.Spread(slices.Repeat([]bool{true}, len(q.wires)), layout.Width)
	for k := range shown {
		layout.Ancilla[k] = layout.Ancilla[k] || !asked[k]
		shown[k] = (shown[k] || !passed.Partial) && (layout.Kept[k] || !c.Partial)
	}
	pair, err := miter.NewPair(c.ctx, a, a, layout)
	if err != nil {
		return attempt.Finding{}, false
	}
	// The first circuit's angles are read twice now.
	margin := passed.deviation + 2*c.roundingOf(pair.Whole()).slack
	side := c.within(2 * brief(len(a.Gates)))
	side.Tolerance, side.toleranceGiven, side.StrictPhase = 2*(c.Tolerance+margin), tolerant || passed.guarantee != Proof, false
	found := findings{verdict: verdict{guarantee: Numerical, field: fields.Float, method: attempt.BySimulation}}
	found.witness = attempt.Marginals(side.alone(side.effort), pair, shown, side.Tolerance).Plain
	if (found.witness.Gap <= side.Tolerance || !side.toleranceGiven) && !passed.Partial {
		whole := operatorQuestion(pair.Miter())
		if f, err := side.decide(whole); err == nil && !f.equal {
			found, found.witness = f, f.witness.Spread(whole.wires, whole.width)
		}
	}
	witness, ok := found.witness.On(q.wires, layout.Width)
	if ok && found.guarantee == Proof && passed.guarantee == Proof {
		witness.Gap = 0
		return attempt.Finding{Proof: &witness, Field: found.field, Method: found.method}, true
	}
	bounds := distance.Unknown()
	bounds.Show(witness)
	bounds = bounds.Widen(margin)
	return attempt.Finding{Bounds: &bounds, Field: fields.Float, Method: found.method}, ok && bounds.Lower > c.Tolerance
}
