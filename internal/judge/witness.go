package judge

import (
	"errors"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/miter"
	"github.com/wcflobdd/wcfl/internal/probe"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
)

// ErrUnconfirmed says that exact simulation found no difference where one was claimed.
var ErrUnconfirmed = errors.New("a counterexample was not confirmed by simulation; please report this")

// Amplitudes are those of the two circuits, from one basis state to another.
type Amplitudes struct {
	Input, Output []bool
	Text          [2]string
}

// Claim is a counterexample that is to be shown by running both sides apart.
type Claim struct {
	Miter miter.Miter
	// Phases are the sides' own global phases.
	Phases [2]circuit.Angle
	Inputs [][]bool
	// Strict says that a common phase is a difference too.
	Strict bool
}

// sample is both sides' output states for one input.
type sample[W any] struct {
	input  []bool
	states [2]*probe.State[W]
	phases [2]W
}

func (s sample[W]) at(u *unitary.Gates[W], output []bool) (amplitudes [2]W) {
	for side, state := range s.states {
		amplitudes[side] = u.Field().Mul(s.phases[side], state.Amplitude(output))
	}
	return amplitudes
}

func (s sample[W]) rows(u *unitary.Gates[W], outputs ...[]bool) (rows []Amplitudes) {
	for _, output := range outputs {
		values := s.at(u, output)
		rows = append(rows, Amplitudes{s.input, output, [2]string{u.Field().Format(values[0]), u.Field().Format(values[1])}})
	}
	return rows
}

// withPeaks adds to an output that only one side reaches those that each side favours.
func (s sample[W]) withPeaks(output []bool) [][]bool {
	outputs := [][]bool{output}
	for _, state := range s.states {
		if peak := state.Peak(); !slices.ContainsFunc(outputs, func(o []bool) bool { return slices.Equal(o, peak) }) {
			outputs = append(outputs, peak)
		}
	}
	return outputs
}

func samples[W any](w Worker, u *unitary.Gates[W], c Claim) ([]sample[W], error) {
	a, b, err := programs(u, c.Miter, false)
	if err != nil {
		return nil, err
	}
	all := make([]sample[W], len(c.Inputs))
	for i, input := range c.Inputs {
		all[i].input = input
		for side, program := range [2]*probe.Program[W]{a, b} {
			if all[i].phases[side], err = u.Phase(c.Phases[side]); err != nil {
				return nil, err
			}
			if all[i].states[side], err = probe.Run(input, w.amplitudeLimit(), w.Poll, program); err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}

// ShowExactly returns exact amplitudes that no global phase reconciles.
func ShowExactly(w Worker, c Claim) ([]Amplitudes, error) {
	phases := []circuit.Gate{{Kind: circuit.GlobalPhase, Angle: c.Phases[0]}, {Kind: circuit.GlobalPhase, Angle: c.Phases[1]}}
	needs := unitary.Survey(c.Miter.A, c.Miter.B, phases)
	if len(needs.Variables) > 0 {
		return nil, ErrInconclusive
	}
	f, err := cyclotomic.NewBig(needs.Order)
	if err != nil {
		return nil, err
	}
	u := unitary.New(f, unitary.PhaseIn(f))
	return guard(func() ([]Amplitudes, error) {
		all, err := samples(w, u, c)
		if err != nil {
			return nil, err
		}
		var rows []Amplitudes
		for _, s := range all {
			if outputs := probe.Distinguish(s.states[0], s.states[1]); len(outputs) == 1 {
				return s.rows(u, s.withPeaks(outputs[0])...), nil
			} else if outputs != nil {
				return s.rows(u, outputs...), nil
			}
			rows = append(rows, s.rows(u, s.states[0].Peak())...)
		}
		last := len(all) - 1
		x, y := all[0].at(u, rows[0].Output), all[last].at(u, rows[last].Output)
		if c.Strict && !f.Equal(x[0], x[1]) || !f.Equal(f.Mul(x[0], y[1]), f.Mul(x[1], y[0])) {
			return rows, nil
		}
		return nil, ErrUnconfirmed
	})
}

// ShowRounded is ShowExactly in floating point. It is inconclusive where the
// difference is too small to see in the printed digits.
func ShowRounded(w Worker, c Claim) ([]Amplitudes, error) {
	u := unitary.New(probe.Complex{}, probe.Complex{}.Phase)
	all, err := samples(w, u, c)
	if err != nil {
		return nil, err
	}
	peak := all[0].states[0].Peak()
	x, noise := all[0].at(u, peak), 0.0
	for _, s := range all {
		noise += s.states[0].ErrorBound() + s.states[1].ErrorBound()
	}
	// Errors are relative to the whole state, whose greatest amplitude may be tiny.
	visible := 1e-5*cmplx.Abs(x[0]) + 4*noise
	if cmplx.Abs(x[0])-cmplx.Abs(x[1]) > visible || c.Strict && cmplx.Abs(x[0]-x[1]) > visible {
		return all[0].rows(u, all[0].withPeaks(peak)...), nil
	}
	var rows []Amplitudes
	for _, s := range all {
		for _, output := range outputsNearPeaks(s) {
			y := s.at(u, output)
			if gap := cmplx.Abs(y[1] - y[0]*x[1]/x[0]); gap > visible {
				visible, rows = gap, append(all[0].rows(u, peak), s.rows(u, output)...)
			}
		}
	}
	if rows == nil {
		return nil, ErrInconclusive
	}
	return rows, nil
}

// outputsNearPeaks returns the outputs that are likeliest to show a difference: all of them on few wires.
func outputsNearPeaks(s sample[complex128]) (outputs [][]bool) {
	const fewWires, mostFlips = 8, 128
	if len(s.input) <= fewWires {
		for index := range 1 << len(s.input) {
			output := make([]bool, len(s.input))
			for wire := range output {
				output[wire] = index>>wire&1 == 1
			}
			outputs = append(outputs, output)
		}
		return outputs
	}
	for _, state := range s.states {
		peak := state.Peak()
		outputs = append(outputs, peak)
		if other, ok := state.Other(peak); ok {
			outputs = append(outputs, other)
		}
	}
	for wire := range min(len(s.input), mostFlips) {
		flipped := slices.Clone(outputs[0])
		flipped[wire] = !flipped[wire]
		outputs = append(outputs, flipped)
	}
	return outputs
}
