package equiv

import (
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/race"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// search is the race for the answer to one question. Rows report to it
// (record.go), and after each it steers (portfolio.go).
type search struct {
	*checker
	// asker has the options as they were given, which a detour must keep to.
	asker            *checker
	question         question
	race             *race.Race
	exact, numerical goal
	detour           *race.Group
	polls            atomic.Int64
	stuck, doubt     sync.Once

	// mutex guards all below. Once over is set, nothing changes them.
	mutex sync.Mutex
	over  bool
	findings
	// settled says that the findings hold a verdict. A stronger one may replace it.
	settled bool
	lead    *lead
	// differsExactly says that the circuits differ at face value.
	differsExactly bool
	// undecided is why the bounds so far decide nothing.
	undecided error
	// whole are the subjects that the search began with.
	whole []*subject
	// inserted are the subjects that [search.insert] has made.
	inserted []*subject
	// numericalEntered says that the numerical rows have been let in.
	numericalEntered bool
}

// goal is the rows that seek an exact answer, or those that seek a numerical one.
type goal struct {
	*race.Group
	byRole [roles]*race.Group
}

func newGoal(r *race.Race) (g goal) {
	g.Group = r.Sub()
	for role := range g.byRole {
		g.byRole[role] = g.Sub()
	}
	return g
}

func (g *goal) stop(list ...role) {
	for _, role := range list {
		g.byRole[role].Stop()
	}
}

func (g *goal) idle(list ...role) bool {
	return !slices.ContainsFunc(list, func(role role) bool { return !g.byRole[role].Idle() })
}

func (c *checker) newSearch(q question) *search {
	if c.Field == fields.ComplexRat {
		q.Miter, q.whole = q.WithoutRootTwo(), q.whole.WithoutRootTwo()
	}
	s := &search{checker: c, question: q, race: race.New(c.ctx, c.Jobs)}
	s.exact, s.numerical, s.detour = newGoal(s.race), newGoal(s.race), s.race.Sub()
	s.rounding, s.bounds, s.smallest = c.roundingOf(q.Miter), distance.Unknown(), rewrite.Residue{Miter: q.Miter}
	s.race.Retry = func(err error) bool { return errors.Is(err, core.ErrMemory) }
	s.race.AfterEach = func() { s.locked(s.afterEach) }
	if c.effort > 0 {
		s.race.Allow(c.effort)
	}
	add := func(t subject) {
		t.rewritable, t.symbolic = true, s.symbolic
		t.failed = new(atomic.Bool)
		s.whole = append(s.whole, &t)
	}
	if q.channels != nil {
		for _, t := range s.channelSubjects() {
			add(t)
		}
		return s
	}
	add(subject{Residue: s.smallest, measured: q.measured, proves: true, refutes: true, favour: 1})
	if q.measured != nil {
		// Equivalent circuits have the same outcomes, and so do those whose light cones are equivalent.
		add(subject{Residue: rewrite.Residue{Miter: q.whole}, base: q.baseOfWhole(), proves: true, favour: 0.5})
		cone := q.LightCone(q.measured)
		if s.tolerant && q.measuresAll() {
			// The first circuit's cone may be what was compiled. That of the second would also lose parts of gates.
			cone.B = q.B
		}
		if cone.Gates() < q.Gates() {
			add(subject{Residue: rewrite.Residue{Miter: cone}, base: cone.A, proves: true, favour: 0.25})
		}
	}
	return s
}

// run returns nil if the search has a verdict or a lead.
func (s *search) run() error {
	s.locked(func() {
		for _, t := range s.whole {
			if t.Gates() == 0 && t.channels == nil {
				s.nothingLeft(t)
			} else if !s.inexact() {
				s.enterExact(t)
			}
		}
		if s.tolerant || s.opaque {
			s.stuck.Do(s.enterWholeNumerical)
		}
		if s.question.layout != nil {
			s.enterDetour(s.question.layout)
		}
		s.steer()
	})
	err := s.race.Wait()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	switch s.over = true; {
	case s.settled && s.guarantee != Numerical:
		s.lead = nil
		return nil
	case s.settled && s.lead != nil && s.ctx.Err() != nil:
		s.lead = nil
		return nil
	case s.settled || s.lead != nil:
		return nil
	case s.differsExactly && s.opaque && !s.tolerant:
		return errors.Join(errOpaque, err)
	}
	return errors.Join(s.undecided, err, attempt.ErrInconclusive)
}

// locked runs a change to the findings, unless the search is over.
func (s *search) locked(change func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.over {
		s.race.Atomically(change)
	}
}

func (s *search) afterEach() {
	if s.exact.Idle() {
		s.unstick()
	}
	s.steer()
}

// unstick lets floating point look for a difference that exact arithmetic does not reach.
func (s *search) unstick() {
	if !s.settled && s.lead == nil && s.effort == 0 {
		s.stuck.Do(s.enterWholeNumerical)
	}
}

func (s *search) enterWholeNumerical() {
	if !s.tolerant && s.Field != fields.Auto {
		return
	}
	s.numericalEntered = true
	for _, t := range slices.Concat(s.whole, s.inserted) {
		if t.proves && s.tolerant || t.refutes {
			s.enterNumerical(t)
		}
	}
	if s.symbolic {
		// Where the circuits differ for some values, they do for almost all.
		t := *s.whole[0]
		t.values = sampleValues(t.Miter, 1000, rand.New(rand.NewPCG(s.Seed, 0x76616c75)))
		t.Miter, t.proves, t.symbolic, t.favour = t.Miter.Bind(t.values), false, false, 0.5
		s.enterNumerical(&t)
	}
}

func (s *search) enterExact(t *subject) {
	g, favour := s.exact, t.favour
	if t.Error > 0 {
		g = s.numerical
	} else if s.tolerant && s.toleranceGiven {
		favour /= 16 // the user has asked for no proof
	} else if s.tolerant {
		favour /= 4 // so that on one core the numerical answer is not held back
	}
	t.exactAttempts = g.byRole[deciding].Sub()
	g.byRole[deciding] = t.exactAttempts
	s.enter(t, g, favour, s.exactRows(t))
}

func (s *search) enterNumerical(t *subject) { s.enter(t, s.numerical, t.favour, s.numericalRows(t)) }

// enter starts the first row of each run of rows that follow one another.
func (s *search) enter(t *subject, g goal, favour float64, rows []row) {
	for len(rows) > 0 {
		end := 1
		for end < len(rows) && rows[end].delay == next {
			end++
		}
		delay := rows[0].delay
		if favour < 1 {
			delay /= max(favour, 0.25)
		}
		if s.tolerant && s.toleranceGiven && g.Group == s.exact.Group {
			delay += 2
		}
		if s.question.channels != nil && t.channels == nil && t.depth == 0 && g.Group == s.exact.Group {
			delay += afterPathSums(t.Miter)
		}
		s.start(t, g, favour, delay, slices.DeleteFunc(rows[:end:end], func(r row) bool { return !r.when }))
		rows = rows[end:]
	}
}

// start enters the first of some rows, which enters the next when it ends.
func (s *search) start(t *subject, g goal, favour, delay float64, rows []row) {
	if len(rows) == 0 {
		return
	}
	r := rows[0]
	g.byRole[r.role].Go(race.Task{Share: favour * r.share, Delay: delay, Run: func(turn *race.Turn) error {
		record, err := s.perform(t, r, turn)
		s.locked(func() {
			if turn.Context().Err() != nil {
				return
			}
			if err == nil {
				record()
			}
			s.start(t, g, favour, 0, rows[1:])
			s.afterEach()
		})
		if errors.Is(err, rewrite.ErrNotApplicable) || !t.refutes && t.measured == nil && !errors.Is(err, core.ErrMemory) {
			return nil
		}
		return err
	}})
}

// perform does the work of a row, and returns how to record it.
func (s *search) perform(t *subject, r row, turn *race.Turn) (record func(), err error) {
	favoured, limit := linear(r, t.Gates()), int64(stuckAfter(s.question))
	w := s.worker(turn.Context(), func() error {
		if favoured--; favoured == 0 {
			turn.Share *= min(ordinaryShare/r.share, 1)
		}
		if t.failed != nil && t.failed.Load() && (r.role != locating || s.tolerant) {
			return attempt.ErrInconclusive
		}
		if s.polls.Add(1) == limit {
			s.locked(s.unstick)
		}
		if err := turn.Poll(); err != nil || s.outerPoll == nil {
			return err
		}
		return s.outerPoll()
	})
	// Starting costs something too.
	if err := w.Poll(); err != nil {
		return nil, err
	}
	if r.step.rewrite != nil {
		left, err := r.step.rewrite.Apply(t.Miter, w.Limits())
		return func() { s.recordResidue(t, r.step.rewrite, left) }, err
	}
	found, err := r.step.attempt.Try(w, t.question(s))
	return func() { s.recordFinding(t, found) }, err
}
