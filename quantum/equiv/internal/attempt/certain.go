package attempt

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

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

// undone returns the miter that runs one side backwards and then the other, whose
// first gates prepare such inputs. It reports false if both sides touch an ancilla.
func undone(q Question) (m miter.Miter, ok bool) {
	m = q.LightCone(q.Measured)
	if len(m.A) > len(m.B) {
		m.A, m.B = m.B, m.A
	}
	for range 2 {
		if !slices.ContainsFunc(miter.Miter{Qubits: m.Qubits, A: m.A}.Active(), func(wire int) bool { return m.Ancilla[wire] }) {
			m.Phase = circuit.Angle{}
			return m.Forward(), m.Gates() > 0
		}
		m.A, m.B = m.B, m.A
	}
	return m, false
}

// CertainOutcomes bounds the change in the outcomes from below on such inputs, in floating point.
type CertainOutcomes struct{}

// Try implements [Attempt].
func (CertainOutcomes) Try(w Worker, q Question) (Finding, error) {
	m, ok := undone(q)
	if !ok {
		return Finding{}, ErrInconclusive
	}
	back, forth, err := programs(w, unitary.New(probe.Complex{}, probe.Complex{}.Phase), m, true)
	if err != nil {
		return Finding{}, err
	}
	bounds, random, outer := distance.Unknown(), rand.New(rand.NewPCG(w.Seed, 0)), work.Meter{Poll: w.Poll}
	// These inputs are superpositions, which a chain of tensors holds best.
	for _, r := range []round{{amplitudes: 1 << 12, polls: 1 << 8}, {bond: 16, polls: 1 << 14}, {amplitudes: 1 << 20, polls: 1 << 15}, {bond: 64, polls: 1 << 16}} {
		poll := work.Poll(func() error { return outer.Spend(work.Interval) }).AtMost(r.polls + m.Gates()/256)
		// moved returns a lower bound on the norm of the part of the output whose outcome is not y.
		moved := func(y []bool) (float64, error) {
			state, err := probe.Run(y, min(r.amplitudes, int(w.MaxMemory/128)), poll, forth, back)
			if err != nil {
				return 0, err
			}
			others := 1 - probe.Probability(state, q.Measured, y) - float64(state.Size()+m.Qubits)*distance.GateRounding
			return math.Sqrt(max(others, 0)) - 2*state.ErrorBound(), nil
		}
		if r.bond > 0 {
			simulate := mps.Moved(m, q.Measured, max(min(math.Sqrt(q.Tolerance), 1e-2)*1e-2, linalg.Noise), r.bond)
			moved = func(y []bool) (float64, error) { return simulate(y, poll) }
		}
		inputs, _ := Sample{}.inputs(m, 16, random)
		refusals := 0
		for _, y := range inputs {
			if norm, err := moved(y); err != nil {
				refusals++
			} else if norm > 0 {
				bounds.Show(distance.Witness{Inputs: [][]bool{y}, Prepare: m.B, Gap: norm * norm * (1 - 1e-9)})
			}
			if bounds.Lower > q.Tolerance || refusals > 1 || outer.Spend(16*m.Qubits) != nil {
				break
			}
		}
		if bounds.Lower > q.Tolerance || refusals == 0 || outer.Err() != nil {
			break
		}
	}
	return rounded(bounds, BySimulation), nil
}

// ProbeCertainOutcomes is [CertainOutcomes] in exact numbers.
type ProbeCertainOutcomes struct{ System System }

// Try implements [Attempt].
func (p ProbeCertainOutcomes) Try(w Worker, q Question) (Finding, error) {
	m, ok := undone(q)
	if !ok {
		return Finding{}, ErrInconclusive
	}
	// Wider superpositions are left to floating point.
	w.MaxMemory = min(w.MaxMemory, 16<<20)
	return p.System.try(BySimulation, func(s Exact) (Finding, error) { return s.ProbeMoves(w, m, q.Measured) })
}

// ProbeMoves needs one amplitude that is not zero, and one that is not zero modulo a prime is not.
func (s *system[W]) ProbeMoves(w Worker, m miter.Miter, measured []bool) (Finding, error) {
	return guard(func() (Finding, error) {
		back, forth, err := programs(w, unitary.New(s.field, s.phase), m, true)
		if err != nil {
			return Finding{}, err
		}
		return trials(w, m, func(y []bool, limit int) (Finding, error) {
			state, err := probe.Run(y, limit, w.Poll, forth, back)
			if err != nil || !state.Leaves(y, measured) {
				return Finding{}, cmp.Or(err, ErrInconclusive)
			}
			return Finding{Proof: &distance.Witness{Inputs: [][]bool{y}, Prepare: m.B}}, nil
		})
	})
}
