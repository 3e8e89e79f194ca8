package equiv

import (
	"errors"
	"sync"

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
		c := *s.checker
		c.ctx, c.Jobs, c.outerPoll = turn.Context(), 1, func() error {
			mutex.Lock()
			defer mutex.Unlock()
			if over {
				return turn.Context().Err()
			}
			return turn.Poll()
		}
		g, err := c.newGuesser(l, likely(c.gates()))
		if err != nil || !g.suspects() {
			return nil //nolint:nilerr // the search itself goes on
		}
		turn.Share = 8
		r := retrier{checker: &c, purse: brief(c.gates())}
		// The layout in force is the search's own business.
		asked := trial{checker: &c, layout: l, findings: findings{bounds: distance.Unknown()}, err: errMisplaced}
		found, ok := r.amongLayouts(asked, g)
		s.locked(func() {
			if ok && turn.Context().Err() == nil {
				s.advice = &advice{found, r.misplaced}
				s.undecided = errMisplaced
				s.race.Allow(s.race.Spent() + brief(c.gates()))
			}
		})
		return nil
	}})
}
