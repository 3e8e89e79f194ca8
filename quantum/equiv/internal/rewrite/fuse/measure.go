package fuse

import (
	"errors"
	"math/rand/v2"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Measure bounds the measure of a miter, with more and more effort until Upper is
// at most the tolerance or Lower is above it. If neither holds on return, the
// question is open. The result depends only on the arguments. Poll may be nil.
func Measure(m miter.Miter, tolerance float64, seed uint64, poll work.Poll) (Bounds, error) {
	if !(tolerance >= 0) {
		return unknown(), errors.New("fuse: the tolerance must be a number that is not negative")
	}
	g, err := load(m, &work.Meter{Poll: poll})
	if err != nil {
		return unknown(), err
	}
	s := search{graph: g, best: unknown(), tolerance: tolerance, random: rand.New(rand.NewPCG(seed, 0)), subject: m}
	// Rounding lies well below the tolerance, and the threshold between the two.
	threshold := min(max(tolerance/10, 1e-12), 1e-3)
	usual := Options{Threshold: threshold}.complete()
	wide := Options{Threshold: 5 * threshold, Width: MaxWidth - 2}.complete()
	for _, attempt := range []func(){
		func() { s.cancel(usual) },
		func() { s.sample(round{inputs: 8, amplitudes: 1 << 12, polls: 1 << 8}) },
		func() { s.sample(round{inputs: 16, bond: 16, polls: 1 << 10}) },
		func() { s.project(usual) },
		func() { s.cancel(wide) },
		func() { s.sample(round{inputs: 64, amplitudes: 1 << 16, polls: 1 << 13}) },
		s.multiplyOut,
		func() { s.project(Options{Threshold: threshold, Width: MaxWidth, Keep: 4}) },
		func() { s.cancel(Options{Threshold: threshold, Width: MaxWidth, Keep: 2}) },
		func() { s.sample(round{inputs: 64, bond: 64, polls: 1 << 14}) },
		func() { s.sample(round{inputs: 256, amplitudes: 1 << 22, polls: 1 << 16, whole: true}) },
	} {
		if attempt(); s.over() || s.exact {
			break
		}
	}
	if g.Err() != nil {
		return unknown(), g.Err()
	}
	return s.best, nil
}

// search is the state of [Measure].
type search struct {
	*graph
	best      Bounds
	tolerance float64
	random    *rand.Rand
	// subject is the smallest miter to simulate, and deviation its distance from the real one.
	subject   miter.Miter
	deviation float64
	// finished says that some plan took every gate, so wider blocks would not help.
	finished bool
	// exact says that the bounds are as close as floating point can make them.
	exact bool
}

func (s *search) over() bool {
	return s.Err() != nil || s.best.Upper <= s.tolerance || s.best.Lower > s.tolerance
}

func (s *search) cancel(o Options) {
	if s.finished || o.Width > 6 && len(s.wires) <= o.Width {
		return
	}
	p := s.plan(o)
	s.finished = p.finished
	for _, keep := range []int{o.Keep, 4, 6} {
		result, _ := s.follow(p, keep) // the meter keeps the error
		if s.Err() != nil {
			return
		}
		s.best.tighten(result.Bounds)
		if !p.finished && result.Residue.Gates() < s.subject.Gates() && result.Deviation < 4*s.tolerance {
			s.subject, s.deviation = result.Residue, result.Deviation
		}
		// Errors that meet in one block partly cancel, which gains only a small factor.
		if !p.finished || s.over() || keep >= len(s.wires) || result.Deviation > 2*s.tolerance {
			return
		}
	}
}

func (s *search) project(o Options) {
	if b := s.projectedBounds(o); s.Err() == nil {
		s.best.tighten(b)
	}
}

// multiplyOut finds the measure itself, if the matrix is small enough.
func (s *search) multiplyOut() {
	if len(s.wires) > MaxWidth {
		return
	}
	if result, err := s.follow(s.inOrder(), MaxWidth); err == nil {
		s.best.tighten(result.Bounds)
		s.exact = true
	}
}
