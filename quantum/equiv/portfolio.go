package equiv

import (
	"slices"
	"sync"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/channel"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/fuse"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pathsum"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pauli"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/peel"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/reversible"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/snap"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/schedule"
)

// Work is counted in polls, of about a tenth of a millisecond each.

// role says what a row is good for, and so when it stops mattering.
type role uint8

const (
	// locating rewrites shrink a miter, and say where the circuits differ.
	locating role = iota
	// proving rows show equality without a prime.
	proving
	// deciding rows are all others that give a rigorous answer.
	deciding
	// estimating diagrams round without a bound. They never end by themselves.
	estimating
	roles
)

// row is a rewrite or an attempt, with its standing in the race.
type row struct {
	when bool
	role role
	// share is its part of the time, and delay the polls by which it starts behind.
	share, delay float64
	step         step
}

// next, as a delay, starts a row when the one above it has ended.
const next = -1

// step is a rewrite or an attempt.
type step struct {
	rewrite rewrite.Rewrite
	attempt attempt.Attempt
}

func shrink(r rewrite.Rewrite) step { return step{rewrite: r} }
func try(a attempt.Attempt) step    { return step{attempt: a} }

// exactRows are for a subject whose angles are taken at face value.
func (s *search) exactRows(t *subject) []row {
	if t.channels != nil {
		return s.exactChannelRows(t)
	}
	operator, outcomes := t.measured == nil, t.measured != nil
	rewriting := t.rewritable && t.Error == 0 && !s.NoRewrite
	// What is left of a rotation may need a finer root of unity than the complex rationals have.
	rotations := rewriting && s.Field != fields.ComplexRat
	refute, compare := s.systems(t)
	plans, lap := plansFor(t.Miter), lapOf(t.Miter)
	paths := func(polls int) step {
		return shrink(pathsum.Rewrite{Context: s.race.Context(), Seed: s.Seed, Polls: polls})
	}
	diagram := func(plan int) step { return try(attempt.Diagram{System: compare, Plan: plans[plan]}) }
	afterRotations := 1.5 + float64(t.Gates())/12288
	if s.tolerant {
		afterRotations += lap / 8 // rounded angles seldom cancel exactly
	}
	return []row{
		{operator && rotations, locating, 24, 0, shrink(pauli.Rewrite{Seed: s.Seed})},
		{operator && rewriting, locating, 2, 0, shrink(peel.Rewrite{})},
		{operator && rewriting, proving, 2, 0, shrink(reversible.Rewrite{})},
		// Path sums start once the rotations have had the time in which they mostly end, and yield once their own is over.
		{operator && rotations, proving, 96, afterRotations, paths(t.Gates()/64 + 16)},
		{operator && rotations, proving, 1, next, paths(0)},
		{outcomes && rotations, proving, 24, 0, try(attempt.CommutingRotations{})},
		{operator, deciding, 1, 0, try(attempt.Probe{System: refute})},
		{outcomes && !s.tolerant, deciding, 1, 0, try(attempt.Probe{System: compare})},
		{outcomes && s.mayPrepare() && !s.tolerant, deciding, 1, 4, try(attempt.ProbeCertainOutcomes{System: refute})},
		{operator, deciding, 0.25, 256 + 4*lap, try(attempt.StateDiagram{System: refute})},
		{operator && s.proofField() == fields.Cyclotomic, deciding, 1, 64 + 2*lap, try(attempt.Symbolic{System: refute})},
		{operator && !t.symbolic && !s.tolerant && t.Miter.Qubits > fuse.MaxWidth, deciding, 12, 32 + lap/3, try(attempt.SweptDiagram{System: compare})},
		{outcomes, deciding, 2, 8, try(attempt.Effects{System: compare})},
		{true, deciding, 3, 8, diagram(likeliest)},
		{true, deciding, 1, lap, diagram(otherClustered)},
		{operator, deciding, 1, 2 * lap, diagram(likeliestClustered)},
		{operator, deciding, 1, 2 * lap, diagram(other)},
		{operator, deciding, 0.5, 4 * lap, diagram(greedy)},
		{operator, deciding, 0.5, 4 * lap, diagram(greedyClustered)},
	}
}

// numericalRows bound the distance of a subject.
func (s *search) numericalRows(t *subject) []row {
	if t.channels != nil {
		return s.numericalChannelRows(t)
	}
	auto, constant := !s.inexact(), !t.symbolic
	operator, outcomes := auto && t.measured == nil, auto && t.measured != nil
	rewriting, whole := t.rewritable && !s.NoRewrite, t.depth == 0
	plans, lap, tolerance := plansFor(t.Miter), lapOf(t.Miter), t.tolerance(s)
	// Rounding lies well below the tolerance, and the threshold at which blocks separate between the two.
	blocks := func(threshold float64, width int) fuse.Rewrite {
		b := blocksOf(tolerance, threshold, width)
		b.Core = t.base != nil
		return b
	}
	narrow, fine, wide := blocks(min(tolerance/10, 1e-6), 3), blocks(min(tolerance/10, 1e-6), 6), blocks(tolerance/2, 8)
	loose := tolerance > 2*DefaultTolerance
	dense := fuse.Rewrite{Tolerance: tolerance, Width: fuse.MaxWidth, Whole: true}
	swept := blocks(max(fine.Threshold, tolerance/100), fuse.MaxWidth)
	swept.Sweep = true
	early, late := pauli.Rewrite{Snap: min(tolerance/50, 1e-6)}, pauli.Rewrite{Snap: tolerance, Late: true}
	diagram := func(plan int) step { return try(attempt.RoundedDiagram{System: s.rounded, Plan: plans[plan]}) }
	// Simulations start once the blocks have had the time in which they mostly end. Small states refute at once.
	afterBlocks, simulating := 1+float64(t.Gates())/2048, 2.0
	if t.Miter.Qubits <= 16 {
		simulating = 8
	}
	behind := 0.0
	if auto {
		behind = 256
	}
	return []row{
		{operator && constant && rewriting && !t.fused, locating, 16, 0, shrink(narrow)},
		{operator && constant && rewriting && whole && loose, locating, 16, next, shrink(blocks(tolerance/10, 3))},
		{operator && constant && rewriting && (whole || !t.fused), locating, 16, next, shrink(fine)},
		{operator && constant && rewriting && whole && loose, locating, 8, next, shrink(blocks(tolerance/10, 6))},
		{operator && constant && rewriting && whole && t.Miter.Qubits > fuse.MaxWidth, deciding, 2, next, shrink(wide)},
		{operator && constant, deciding, 2, next, shrink(dense)},
		{operator && constant && rewriting && whole && t.Miter.Qubits > fuse.MaxWidth, deciding, 1, next, shrink(blocks(tolerance/10, fuse.MaxWidth))},
		{operator && constant && rewriting && whole && t.Miter.Qubits > fuse.MaxWidth, locating, 32, 16 + lap/8, shrink(swept)},
		{operator && rewriting, locating, 1, 4, shrink(peel.Rewrite{Radius: tolerance / 10})},
		{operator && rewriting && whole, locating, 4, 2 + afterBlocks, shrink(early)},
		{operator && rewriting && whole, locating, 2, next, shrink(late)},
		{operator && whole, deciding, 1, 16, shrink(snap.Rewrite{Radius: tolerance / 50, Budget: closeEnough * tolerance})},
		{operator && whole, deciding, 1, next, shrink(snap.Rewrite{Radius: tolerance, Budget: tolerance})},
		{outcomes && constant && rewriting, deciding, 16, 0, try(attempt.CommutingBlocks{Rewrite: narrow})},
		{outcomes && constant && rewriting && loose, deciding, 16, next, try(attempt.CommutingBlocks{Rewrite: blocks(tolerance/10, 3)})},
		{outcomes && constant && t.Miter.Qubits <= 7, deciding, 8, next, try(attempt.DenseEffects{})},
		{outcomes && constant && rewriting, deciding, 4, next, try(attempt.CommutingBlocks{Rewrite: fine})},
		{outcomes && constant && t.Miter.Qubits > 7, deciding, 2, next, try(attempt.DenseEffects{})},
		{outcomes && constant && rewriting, deciding, 2, next, try(attempt.CommutingBlocks{Rewrite: wide})},
		{outcomes && rewriting, deciding, 2, 8, try(attempt.CommutingRotations{Rewrite: early})},
		{outcomes && rewriting, deciding, 2, next, try(attempt.CommutingRotations{Rewrite: late})},
		{auto && constant && t.refutes, deciding, simulating, afterBlocks, try(attempt.Sample{})},
		{outcomes && constant && s.mayPrepare(), deciding, 2 * simulating, afterBlocks, try(attempt.CertainOutcomes{})},
		{constant && whole && t.refutes, estimating, 1.5, behind + 8, diagram(likeliest)},
		{constant && whole && t.refutes && t.measured == nil, estimating, 0.5, behind + lap, diagram(otherClustered)},
	}
}

// mayPrepare reports whether a counterexample may be one circuit run backwards. A
// search for a plain one leaves out the rewrites, and a channel cannot be run so.
func (s *search) mayPrepare() bool { return !s.NoRewrite && s.question.channels == nil }

func blocksOf(tolerance, threshold float64, width int) fuse.Rewrite {
	return fuse.Rewrite{Tolerance: tolerance, Threshold: min(max(threshold, 1e-12), 1e-3), Width: width}
}

// exactChannelRows are for channels. Overlaps are quick and can only prove; the Choi matrices decide.
func (s *search) exactChannelRows(t *subject) []row {
	exact := channel.Exact{Pair: t.channels, Field: s.Field, NoRules: s.NoRewrite}
	rows, lap := []row{{true, deciding, 3, 4, try(channel.Choi{Exact: exact})}}, lapOf(t.Miter)
	for i, how := range t.channels.Matchings() {
		rows = append(rows,
			row{true, proving, 4 / float64(1+3*i), float64(i) * lap, try(channel.Overlap{Exact: exact, Matching: how})},
			row{true, proving, 2 / float64(1+3*i), 4 + float64(i)*lap, try(channel.Overlap{Exact: exact, Matching: how, DropPhases: true})})
	}
	return rows
}

// numericalChannelRows bound the distance of channels. Postselection magnifies any change of a gate, so none is made there.
func (s *search) numericalChannelRows(t *subject) []row {
	constant, tolerance := !t.symbolic, t.tolerance(s)
	accepts, rewriting := t.proves && s.tolerant, !t.channels.Postselected && !s.NoRewrite
	blocks := func(threshold float64, width int) step {
		b := t.blocks
		b.Rewrite = blocksOf(tolerance, threshold, width)
		return try(b)
	}
	return []row{
		{constant && accepts, deciding, 16, 0, try(channel.Simulation{Pair: t.channels, Upper: true, Slack: s.slack})},
		{constant, deciding, 2, 0, try(channel.Simulation{Pair: t.channels, Slack: s.slack})},
		{constant && len(t.channels.Bits[0])+len(t.channels.Bits[1]) > 8 && !t.channels.Postselected, deciding, 2, moment, try(channel.Simulation{Pair: t.channels, Beam: 8})},
		{constant && accepts && rewriting, deciding, 4, 0, blocks(min(tolerance/10, 1e-6), 6)},
		{constant && accepts && rewriting, deciding, 2, next, blocks(tolerance/2, 8)},
		{t.proves && !t.channels.Postselected && !s.inexact(), deciding, 1, 4, shrink(snap.Rewrite{Radius: tolerance / 50, Budget: closeEnough * tolerance})},
	}
}

// The budgets, in polls.
const (
	// moment is a few milliseconds.
	moment = 32
	// closeEnough, times the tolerance, is an upper bound that more work is unlikely to bring within it.
	closeEnough = 30
)

// A row keeps a share above ordinaryShare only for linear work, which is what a rewrite that suits the miter takes.
const ordinaryShare = 4

// linear is that work. A sweep's is linear too, but in dense blocks or a diagram.
func linear(r row, gates int) int {
	blocks, _ := r.step.rewrite.(fuse.Rewrite)
	if _, swept := r.step.attempt.(attempt.SweptDiagram); swept || blocks.Sweep {
		return 4*moment + gates/2
	}
	return 4*moment + gates/64
}

// stuckAfter is the work after which an exact search also looks for a difference in floating point.
func stuckAfter(q question) int {
	switch {
	case q.channels != nil:
		return 16*moment + q.Gates()/4 // they have no quick exact simulation
	case q.measured != nil:
		return 64*moment + q.Gates()/4 // basis states often hide a difference in the outcomes
	}
	return 8192 + q.Gates()/4
}

// afterPathSums is how far the exact rows for dilations start behind those for their channels, whose cost is surer to be linear.
func afterPathSums(m miter.Miter) float64 { return moment + float64(m.Gates())/64 }

// asLong is the work that takes no longer than some has taken. A poll costs several times more once a diagram outgrows the caches.
func asLong(spent int) int { return min(spent, 32*moment+spent/8) }

// explaining is what may be spent on an explanation, once a verdict has taken that much.
func explaining(m miter.Miter, spent int) int { return 16*moment + m.Gates()/32 + spent }

// likely is for a trial under other flags that the circuits give a reason for: some seconds.
func likely(gates int) int { return 40_000 + gates }

// brief is for one that they give a weak reason for. It suffices if the rewrites do the work.
func brief(gates int) int { return 32*moment + gates/4 }

// unlikely is for all the others together, once the search has taken that much.
func unlikely(gates, worked int) int { return 4*moment + gates/32 + 2*asLong(worked) }

// steer stops all that the findings so far have made pointless, and bounds the rest.
// It is the only place where a search stops anything but its own failed attempts.
func (s *search) steer() {
	exact, numerical := &s.exact, &s.numerical
	if s.settled || s.lead != nil {
		s.detour.Stop()
	}
	switch {
	case s.settled && s.equal && (s.guarantee != Numerical || s.effort > 0):
		// Nothing is stronger, or only the answer is wanted.
		s.race.Stop()
	case s.settled && !s.equal && (s.guarantee == Proof || !s.exactDifferenceDecides()):
		// Only the location is still wanted.
		if s.effort > 0 && !s.locates || s.phaseOnly || s.isLocated() {
			s.race.Stop()
		}
		exact.stop(proving, deciding)
		numerical.stop(proving, deciding, estimating)
		s.race.Allow(s.spent + explaining(s.question.Miter, s.spent))
	case s.settled:
		// A numerical verdict stands, and an exact one may at most double the time.
		numerical.Stop()
		switch {
		case s.equal && (s.differsExactly || s.bounds.Lower > 0):
			exact.Stop()
		case s.Field != fields.Auto:
			// Naming an exact field asks for its answer.
		case s.equal && s.toleranceGiven:
			exact.Allow(moment/2 + asLong(numerical.Spent())/4) // the user has asked for no more
		case s.equal:
			exact.Allow(moment + min(s.Jobs, 2)*asLong(numerical.Spent()))
		default:
			s.race.Allow(moment + s.spent + asLong(s.spent))
		}
	case s.lead != nil:
		// A fresh prime will confirm it, and a proof may cost twenty times the work.
		numerical.Stop()
		exact.stop(deciding)
		if s.tolerant {
			s.race.Allow(moment + 2*s.spent)
		}
		s.race.Allow(s.spent + 1000 + int(s.lead.Steps/100))
	case s.differsExactly:
		// Exact attempts have no more to say, but a rewrite may still shrink the miter.
		exact.stop(proving, deciding)
		fallthrough
	default:
		if s.tolerant && s.bounds.Upper <= closeEnough*s.Tolerance && numerical.idle(locating, deciding) && !s.inexact() {
			// The difference is mere rounding, which swells the diagrams and will not be found to vanish.
			s.doubt.Do(func() { s.race.Allow(2*s.race.Spent() + 1024) })
		}
	}
}

// lapOf is about the polls after which a diagram that stays near the identity is done.
func lapOf(m miter.Miter) float64 { return 16 + float64(m.Gates())/128 }

// The ways to multiply a miter out. None is best for all circuits.
const (
	likeliest = iota
	likeliestClustered
	other
	otherClustered
	greedy
	greedyClustered
	plans
)

func plansFor(m miter.Miter) [plans]func() attempt.Plan {
	written := sync.OnceValue(func() miter.Wires {
		if wires := m.Active(); len(wires) > 0 {
			return wires
		}
		return miter.Wires{0}
	})
	clustered := sync.OnceValue(m.Clustered)
	with := func(s schedule.Schedule, order func() miter.Wires) func() attempt.Plan {
		return func() attempt.Plan { return attempt.Plan{Schedule: s, Order: order()} }
	}
	first, second := schedule.Schedule(schedule.Wirewise{}), schedule.Schedule(schedule.Proportional{})
	if slices.Contains(m.Ancilla, true) {
		// Work that moves onto ancillas makes the wires' own costs a poor guide.
		first, second = second, first
	}
	return [plans]func() attempt.Plan{
		likeliest: with(first, written), likeliestClustered: with(first, clustered),
		other: with(second, written), otherClustered: with(second, clustered),
		greedy: with(schedule.Lookahead{Width: 1}, written), greedyClustered: with(schedule.Lookahead{Width: 4}, clustered),
	}
}
