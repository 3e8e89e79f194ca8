package attempt

import (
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

// Sample bounds the distance from below by simulating basis states in floating
// point, with a rigorous bound on the error. It stops once that passes the tolerance.
type Sample struct {
	// Suspects, if set, are the only inputs that it tries.
	Suspects *distance.Witness
	// Brief keeps to a few inputs with small states.
	Brief bool
}

// round limits some simulations, which use a matrix product state if bond is set and a probe otherwise.
type round struct{ inputs, amplitudes, bond, polls int }

func (s Sample) rounds() []round {
	all := []round{
		{inputs: 8, amplitudes: 1 << 12, polls: 1 << 8},
		{inputs: 16, bond: 16, polls: 1 << 10},
		{inputs: 64, amplitudes: 1 << 16, polls: 1 << 13},
		{inputs: 64, bond: 64, polls: 1 << 14},
		{inputs: 256, amplitudes: 1 << 22, polls: 1 << 16},
	}
	if s.Brief {
		return all[:1]
	}
	return all
}

// Try implements [Attempt].
func (s Sample) Try(w Worker, q Question) (Finding, error) {
	// Each round has a budget of its own, which only ends that round.
	stop, outer := new(error), w.Poll
	w.Poll = func() error {
		if *stop == nil {
			*stop = outer()
		}
		return *stop
	}
	if q.Measured != nil {
		return s.outcomes(w, q, stop)
	}
	bounds, random := distance.Unknown(), rand.New(rand.NewPCG(w.Seed, 0))
	if q.Gates() == 0 {
		return Finding{}, ErrInconclusive
	}
	noise := min(q.Tolerance, 1e-5)
	backA, b, err := programs(w, unitary.New(probe.Complex{Negligible: noise * 1e-4}, probe.Complex{}.Phase), q.Miter, true)
	if err != nil {
		return Finding{}, err
	}
	for _, r := range s.rounds() {
		simulate := func(input []bool, poll work.Poll) (mps.Column, error) {
			state, err := probe.Run(input, min(r.amplitudes, int(w.MaxMemory/128)), poll, b, backA)
			if err != nil {
				return mps.Column{}, err
			}
			return mps.Column{Diagonal: state.Amplitude(input), Rest: probe.Rest(state, input) * (1 - 1e-6), Error: state.ErrorBound()}, nil
		}
		if r.bond > 0 {
			simulate = mps.Simulator(q.Miter, max(noise*1e-2, linalg.Noise), r.bond)
		}
		inputs, all := s.inputs(q.Miter, r.inputs, random)
		// Long circuits get the work of a few plain runs on top.
		refused := measureColumns(&bounds, q, inputs, simulate, w.Poll.AtMost(r.polls+q.Gates()/256))
		if *stop != nil || bounds.Plain.Gap > q.Tolerance || all && !refused {
			break
		}
	}
	return rounded(bounds, BySimulation), nil
}

// measureColumns raises a lower bound, and reports whether some input was too much for the simulator.
func measureColumns(bounds *distance.Bounds, q Question, inputs [][]bool, simulate func([]bool, work.Poll) (mps.Column, error), poll work.Poll) (refused bool) {
	type seen struct {
		input []bool
		mps.Column
	}
	var earlier []seen
	meter := work.Meter{Poll: poll}
	for _, input := range inputs {
		if bounds.Plain.Gap > q.Tolerance || meter.Spend(16*q.Qubits) != nil {
			return true
		}
		c, err := simulate(input, func() error { return meter.Spend(work.Interval) })
		if err != nil {
			refused = true // another input may do better
			continue
		}
		here := distance.Expectation{Value: c.Diagonal, Error: c.Error}
		bounds.Show(distance.Witness{Inputs: [][]bool{input}, Gap: max(c.Rest-c.Error, here.Leak())})
		for _, e := range earlier {
			apart := distance.Apart(distance.Expectation{Value: e.Diagonal, Error: e.Error}, here)
			// What each input leaks could make up for the difference in their superposition.
			bounds.Show(distance.Witness{Inputs: [][]bool{e.input, input}, Gap: apart - 2*max(c.Rest, e.Rest)})
			bounds.Lower = max(bounds.Lower, apart)
		}
		if len(earlier) < 8 {
			earlier = append(earlier, seen{input, c})
		}
	}
	return refused
}

// inputs returns about n inputs, and whether they are all that there is to try.
// After all zeros and all ones comes the input that wakes the widest gate. Then
// come by turns few ones, any, and few zeros: sparse inputs keep many circuits
// simple, and dense ones wake wide controls.
func (s Sample) inputs(m miter.Miter, n int, random *rand.Rand) (inputs [][]bool, all bool) {
	if s.Suspects != nil {
		return s.Suspects.Inputs, true
	}
	wires := slices.DeleteFunc(m.Active(), func(wire int) bool { return m.Ancilla[wire] })
	if all = len(wires) < 30 && 1<<len(wires) <= n; all {
		n = 1 << len(wires)
	}
	for i := range n {
		input := make([]bool, m.Qubits)
		for k, wire := range wires {
			switch few := random.IntN(len(wires)) <= i/16; {
			case all:
				input[wire] = i>>k&1 == 1
			case i < 3:
				input[wire] = i > 0
			case i%2 == 0:
				input[wire] = random.IntN(2) == 1
			default:
				input[wire] = few == (i%8 != 7)
			}
		}
		if i == 2 && !all {
			for _, c := range widest(m).Controls {
				input[c.Qubit] = !c.Negative && !m.Ancilla[c.Qubit]
			}
		}
		inputs = append(inputs, input)
	}
	return inputs, all
}

func widest(m miter.Miter) *circuit.Gate {
	found := &circuit.Gate{}
	for g := range m.All() {
		if len(g.Controls) > len(found.Controls) {
			found = g
		}
	}
	return found
}
