package fuse

import (
	"errors"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
)

// column is what a simulation shows of one column of A†·B: its diagonal entry,
// and a large other one in the row output, unless that is nil.
type column struct {
	diagonal, other complex128
	output          []bool
	error           float64
}

// A simulator fails if it is stopped or the state is too entangled for it.
type simulator func(input []bool, poll work.Poll) (column, error)

// probeSimulator runs a miter on clusters of up to limit amplitudes.
func (g *graph) probeSimulator(m miter.Miter, negligible float64, limit int) simulator {
	const piece = 1 << 16 // gates compiled between polls
	field := probe.Complex{Negligible: negligible}
	gates := unitary.New(field, field.Phase)
	compile := func(list []circuit.Gate, inverted bool) (programs []*probe.Program[complex128]) {
		for part := range slices.Chunk(list, piece) {
			if g.Spend(64 * len(part)); g.Err() != nil {
				break
			}
			program, err := probe.Compile(gates, part, inverted)
			g.Fail(err)
			programs = append(programs, program)
		}
		return programs
	}
	forward, backward := compile(m.B, false), compile(m.A, true)
	slices.Reverse(backward)
	programs := append(forward, backward...)
	return func(input []bool, poll work.Poll) (column, error) {
		state, err := probe.Run(input, limit, poll, programs...)
		if err != nil {
			return column{}, err
		}
		c := column{diagonal: state.Amplitude(input), error: state.ErrorBound()}
		if output, ok := state.Other(input); ok {
			c.output, c.other = output, state.Amplitude(output)
		}
		return c, nil
	}
}

// round limits some simulations, which use a chain if bond is set and a probe otherwise.
type round struct {
	inputs, amplitudes, bond int
	// polls limits the work of the whole round, in units of [work.Interval].
	polls int
	// whole asks for the miter itself, to be rid of the deviation of its residue.
	whole bool
}

var errSpent = errors.New("the round has used its share of work")

// sample raises Lower by simulating some columns.
func (s *search) sample(r round) {
	m, deviation := s.subject, s.deviation+s.rounding
	if r.whole {
		m, deviation = s.miter, s.rounding
	}
	if m.Gates() == 0 {
		return
	}
	var simulate simulator
	if r.bond > 0 {
		simulate = s.chainSimulator(m, max(s.tolerance*1e-2, noise), r.bond)
	} else {
		simulate = s.probeSimulator(m, s.tolerance*1e-4, r.amplitudes)
	}
	radians, _ := m.Phase.Float64()
	phase := cmplx.Rect(1, radians)
	// Long circuits get the work of a few plain runs on top.
	polls := r.polls + m.Gates()/256
	poll := func() error {
		if s.Spend(work.Interval); s.Err() != nil {
			return s.Err()
		}
		if polls--; polls < 0 {
			return errSpent
		}
		return nil
	}
	wires := slices.DeleteFunc(usedWires(m), func(q int32) bool { return m.Ancilla[q] })
	var diagonal []observation
	for i := 0; i < min(r.inputs, 1<<min(len(wires), 30)) && polls >= 0 && !s.over(); i++ {
		input := chooseInput(m.Qubits, wires, i, r.inputs, s.random)
		c, err := simulate(input, poll)
		if s.Spend(m.Qubits + m.Gates()); err != nil {
			continue // another input may do better
		}
		if c.output != nil {
			s.best.see(observation{input, c.output, phase * c.other, deviation + c.error})
		}
		same := observation{input, input, phase * c.diagonal, deviation + c.error}
		s.best.see(same)
		for _, earlier := range diagonal {
			s.best.compare(earlier, same)
		}
		if len(diagonal) < 8 {
			diagonal = append(diagonal, same)
		}
	}
}

// chooseInput returns input i of n. If it can, it goes through all. Otherwise it
// takes all zeros and all ones, and then by turns few ones, any, and few zeros:
// sparse inputs keep many circuits simple, and dense ones wake wide controls.
func chooseInput(qubits int, wires []int32, i, n int, random *rand.Rand) []bool {
	input := make([]bool, qubits)
	for k, wire := range wires {
		few := random.IntN(len(wires)) <= i/16
		switch {
		case len(wires) < 30 && 1<<len(wires) <= n:
			input[wire] = i>>k&1 == 1
		case i < 2:
			input[wire] = i == 1
		case i%2 == 0:
			input[wire] = random.IntN(2) == 1
		default:
			input[wire] = few == (i%8 != 7)
		}
	}
	return input
}
