package fuse

import (
	"errors"
	"math/cmplx"
	"math/rand/v2"

	"github.com/wcflobdd/wcfl/internal/miter"
	"github.com/wcflobdd/wcfl/internal/probe"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// effort limits a round of simulation.
type effort struct {
	inputs, amplitudes int
	// polls limits the work of the whole round, in units of [miter.PollWork].
	polls int
}

type round int

const (
	glance round = iota
	survey
	census
)

func (r round) effort() effort {
	return [...]effort{
		glance: {inputs: 16, amplitudes: 1 << 12, polls: 1 << 9},
		survey: {inputs: 64, amplitudes: 1 << 16, polls: 1 << 14},
		census: {inputs: 256, amplitudes: 1 << 22, polls: 1 << 17},
	}[r]
}

var errSpent = errors.New("the round has used its share of work")

// sample raises Lower by simulating some columns of the subject.
func (s *search) sample(r round) {
	m, deviation, limits := s.subject, s.deviation+s.rounding, r.effort()
	if r == census {
		m, deviation = s.miter, s.rounding
	}
	field := probe.Complex{Negligible: s.tolerance * 1e-4}
	gates := unitary.New(field, field.Phase)
	forward, err := probe.Compile(gates, m.B, false)
	backward, backwardErr := probe.Compile(gates, m.A, true)
	if s.err = errors.Join(err, backwardErr); s.err != nil {
		return
	}
	radians, _ := m.Phase.Float64()
	phase := cmplx.Rect(1, radians)
	// Long circuits get the work of a few plain runs on top.
	polls := limits.polls + m.Gates()/256
	poll := func() error {
		if s.tick(miter.PollWork); s.err != nil {
			return s.err
		}
		if polls--; polls < 0 {
			return errSpent
		}
		return nil
	}
	wires, random := inputWires(m), rand.New(rand.NewPCG(s.seed, uint64(r)))
	var diagonal []observation
	for i := 0; i < min(limits.inputs, 1<<min(len(wires), 30)) && polls >= 0 && !s.over(); i++ {
		input := chooseInput(m.Qubits, wires, i, limits.inputs, random)
		state, err := probe.Run(input, limits.amplitudes, poll, forward, backward)
		if s.tick(m.Qubits + m.Gates()); err != nil {
			continue // too entangled, or out of work
		}
		observe := func(output []bool) observation {
			return observation{input, output, phase * state.Amplitude(output), deviation + state.ErrorBound()}
		}
		if other, ok := state.Other(input); ok {
			s.best.see(observe(other))
		}
		same := observe(input)
		s.best.see(same)
		for _, earlier := range diagonal {
			s.best.compare(earlier, same)
		}
		if len(diagonal) < 8 {
			diagonal = append(diagonal, same)
		}
	}
}

// inputWires lists the wires that are not ancillas and have a gate.
func inputWires(m miter.Miter) []int32 {
	use := make([]bool, m.Qubits)
	var qubits []int32
	for _, list := range [2][]circuit.Gate{m.A, m.B} {
		for _, g := range list {
			qubits = g.AppendQubits(qubits[:0])
			for _, q := range qubits {
				use[q] = true
			}
		}
	}
	var wires []int32
	for q, used := range use {
		if used && !m.Ancilla[q] {
			wires = append(wires, int32(q))
		}
	}
	return wires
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
