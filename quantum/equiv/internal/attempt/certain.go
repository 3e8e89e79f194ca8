package attempt

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/mps"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
)

// Basis states often hide a difference in the outcomes: after a Fourier transform
// all of them look alike. The input A†·|y⟩ does not. It makes A's outcome certain,
// so any other outcome from B is a difference. It is a valid input if A touches no ancilla.

// undoing is a miter that runs one side backwards and then the other, without the gates that meet and cancel.
type undoing struct {
	miter.Miter
	measured []bool
	// prepare is all of that one side, backwards.
	prepare []circuit.Gate
}

// undone reports false if both sides touch an ancilla, or nothing is left.
func undone(m miter.Miter, measured []bool) (u undoing, ok bool) {
	if m = m.LightCone(measured); len(m.A) > len(m.B) {
		m.A, m.B = m.B, m.A
	}
	for range 2 {
		if !slices.ContainsFunc(m.FirstActive(), func(wire int) bool { return m.Ancilla[wire] }) {
			m.Phase = circuit.Angle{}
			u = undoing{m.WithoutCommonStart().Forward(), measured, miter.Inverse(m.A)}
			return u, u.Gates() > 0
		}
		m.A, m.B = m.B, m.A
	}
	return u, false
}

// singly returns the undoings for single measured wires that are narrower than the whole,
// the narrowest first. Each has just the gates that lie between a difference and that wire.
func singly(q Question, width int, meter *work.Meter) (list []undoing) {
	const mostGates = 1 << 22
	wires := marked(q.Measured)
	if len(wires)*q.Gates() > mostGates {
		return nil
	}
	for _, wire := range wires {
		if meter.Spend(64*q.Gates()) != nil {
			return nil
		}
		if u, ok := undone(q.Miter, miter.Wires{wire}.Marks(q.Qubits)); ok && (len(u.Active()) < width || 2*u.Gates() < q.Gates()) {
			list = append(list, u)
		}
	}
	slices.SortStableFunc(list, func(a, b undoing) int {
		return cmp.Or(len(a.Active())-len(b.Active()), a.Gates()-b.Gates())
	})
	return list
}

// CertainOutcomes bounds the change in the outcomes from below on such inputs, in floating point.
type CertainOutcomes struct{}

// Try implements [Attempt].
func (CertainOutcomes) Try(w Worker, q Question) (Finding, error) {
	whole, ok := undone(q.Miter, q.Measured)
	if !ok {
		return Finding{}, ErrInconclusive
	}
	bounds, random, outer := distance.Unknown(), rand.New(rand.NewPCG(w.Seed, 0)), work.Meter{Poll: w.Poll}
	parts := sync.OnceValue(func() []undoing { return singly(q, len(whole.Active()), &outer) })
	done := func() bool { return bounds.Lower > q.Tolerance || outer.Err() != nil }
	// These inputs are superpositions, which a chain of tensors holds best.
	for _, r := range []round{
		{inputs: 16, amplitudes: 1 << 12, polls: 1 << 8},
		{inputs: 16, bond: 16, polls: 1 << 12},
		{inputs: 16, amplitudes: 1 << 16, polls: 1 << 12},
		{inputs: 16, amplitudes: 1 << 20, polls: 1 << 15},
		{inputs: 16, bond: 64, polls: 1 << 15},
		{inputs: 4, amplitudes: 1 << 24, polls: 1 << 18},
	} {
		budget := func() work.Poll {
			return work.Poll(func() error { return outer.Spend(work.Interval) }).AtMost(r.polls + whole.Gates()/256)
		}
		// Where the whole will not fit, a part that surely does comes first.
		fits := func(u undoing) bool { return len(u.Active()) < bits.Len(uint(r.amplitudes)) }
		tryParts := func() {
			few, poll := r, budget()
			few.inputs = 4
			for _, u := range parts() {
				if done() || r.bond == 0 && !fits(u) || poll() != nil {
					break
				}
				u.measure(&bounds, w, q.Tolerance, few, random, poll)
			}
		}
		partsFirst := r.amplitudes > 1<<12
		if partsFirst {
			tryParts()
		}
		if done() || !whole.measure(&bounds, w, q.Tolerance, r, random, budget()) || done() {
			break
		}
		if !partsFirst {
			tryParts()
		}
	}
	return rounded(bounds, BySimulation), nil
}

// measure raises a lower bound, and reports whether some input was too much for the round.
func (u undoing) measure(bounds *distance.Bounds, w Worker, tolerance float64, r round, random *rand.Rand, poll work.Poll) (refused bool) {
	// moved returns a lower bound on the norm of the part of the output whose outcome is not y.
	var moved func(y []bool, poll work.Poll) (float64, error)
	if r.bond > 0 {
		moved = mps.Moved(u.Miter, u.measured, max(min(math.Sqrt(tolerance), 1e-2)*1e-2, linalg.Noise), r.bond)
	} else {
		w.Poll = poll
		matrices, limit := unitary.New(probe.Complex{}, probe.Complex{}.Phase), min(r.amplitudes, int(w.MaxMemory/128))
		back, forth, err := programs(w, matrices, u.Miter, true)
		if err != nil {
			return true
		}
		moved = func(y []bool, poll work.Poll) (float64, error) {
			state, err := probe.Run(y, limit, poll, forth, back)
			if err != nil {
				return 0, err
			}
			others := 1 - probe.Probability(state, u.measured, y) - float64(state.Size()+u.Qubits)*distance.GateRounding
			norm := math.Sqrt(max(others, 0)) - 2*state.ErrorBound()
			if other, ok := state.Other(y); ok && norm > max(tolerance, bounds.Lower) && norm < 0.5 {
				u.interfere(bounds, y, other, func(start []bool, gates []circuit.Gate) (*probe.State[complex128], error) {
					prepare, err := probe.Compile(matrices, gates, false, &work.Meter{Poll: poll})
					if err != nil {
						return nil, err
					}
					return probe.Run(start, limit, poll, prepare, forth, back)
				})
			}
			return norm, nil
		}
	}
	inputs, _ := Sample{}.inputs(u.Miter, r.inputs, random)
	refusals, meter := 0, work.Meter{Poll: poll}
	for _, y := range inputs {
		if norm, err := moved(y, poll); err != nil {
			refusals++
		} else if norm > 0 {
			bounds.Show(distance.Witness{Inputs: [][]bool{y}, Prepare: u.prepare, Gap: norm * norm * (1 - 1e-9)})
		}
		if bounds.Lower > tolerance || refusals > 1 || meter.Spend(16*u.Qubits+8*u.Gates()) != nil {
			break
		}
	}
	return refusals > 0 || meter.Err() != nil
}

// interfere shows a small difference in full. If B·A† moves an amplitude s from y to
// another outcome, the probability of y changes only by s². In an equal superposition
// of the two it is ½ under A, and changes by about s for the right relative phase.
func (u undoing) interfere(bounds *distance.Bounds, y, other []bool, run func([]bool, []circuit.Gate) (*probe.State[complex128], error)) {
	apart := false
	for wire, set := range other {
		if set && u.Ancilla[wire] {
			return
		}
		apart = apart || u.measured[wire] && set != y[wire]
	}
	if !apart {
		return
	}
	for _, imaginary := range [2]bool{false, true} {
		both := distance.Witness{Inputs: [][]bool{y, other}, Imaginary: imaginary}
		state, err := run(both.Circuit())
		if err != nil {
			return
		}
		both.Prepare = u.prepare
		both.Gap = math.Abs(probe.Probability(state, u.measured, y)-0.5) - 2*state.ErrorBound() - float64(state.Size()+u.Qubits)*distance.GateRounding
		bounds.Show(both)
	}
}

// ProbeCertainOutcomes is [CertainOutcomes] in exact numbers.
type ProbeCertainOutcomes struct{ System System }

// Try implements [Attempt].
func (p ProbeCertainOutcomes) Try(w Worker, q Question) (Finding, error) {
	u, ok := undone(q.Miter, q.Measured)
	if !ok {
		return Finding{}, ErrInconclusive
	}
	// Wider superpositions are left to floating point.
	w.MaxMemory = min(w.MaxMemory, 16<<20)
	return p.System.try(BySimulation, func(s Exact) (Finding, error) { return s.probeMoves(w, u) })
}

// probeMoves needs one amplitude that is not zero, and one that is not zero modulo a prime is not.
func (s *system[W]) probeMoves(w Worker, u undoing) (Finding, error) {
	return guard(func() (Finding, error) {
		back, forth, err := programs(w, unitary.New(s.field, s.phase), u.Miter, true)
		if err != nil {
			return Finding{}, err
		}
		return trials(w, u.Miter, func(y []bool, limit int) (Finding, error) {
			state, err := probe.Run(y, limit, w.Poll, forth, back)
			if err != nil || !state.Leaves(y, u.measured) {
				return Finding{}, cmp.Or(err, ErrInconclusive)
			}
			return Finding{Proof: &distance.Witness{Inputs: [][]bool{y}, Prepare: u.prepare}}, nil
		})
	})
}
