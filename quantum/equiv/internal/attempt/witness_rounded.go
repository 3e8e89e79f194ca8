package attempt

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
)

// ShowRounded is ShowExactly in floating point. It is inconclusive where the
// difference is too small to see in the printed digits.
func ShowRounded(w Worker, c Claim) (Evidence, error) {
	rows, err := roundedRows(w, c)
	return Evidence{Amplitudes: rows}, err
}

func roundedRows(w Worker, c Claim) ([]Amplitudes, error) {
	u := unitary.New(probe.Complex{}, probe.Complex{}.Phase)
	all, err := samples(w, u, c, roundedAmplitudes)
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
		return allOutputs(len(s.input))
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

func allOutputs(wires int) [][]bool {
	outputs := make([][]bool, 1<<wires)
	for index := range outputs {
		outputs[index] = make([]bool, wires)
		for wire := range wires {
			outputs[index][wire] = index>>wire&1 == 1
		}
	}
	return outputs
}

// ShowOutcome returns the outcome whose probabilities differ most. On many wires
// it needs both circuits to end in basis states.
func ShowOutcome(w Worker, c Claim) (shown Evidence, err error) {
	const fewWires, visible = 14, 1e-9
	u := unitary.New(probe.Complex{}, probe.Complex{}.Phase)
	all, err := samples(w, u, c, roundedAmplitudes)
	if err != nil {
		return shown, err
	}
	outputs := allOutputs(min(c.Miter.Qubits, fewWires))
	if c.Miter.Qubits > fewWires {
		x, basisA := all[0].states[0].Basis()
		y, basisB := all[0].states[1].Basis()
		if !basisA || !basisB || len(all) > 1 || slices.Equal(x, y) {
			return shown, ErrInconclusive
		}
		outputs = [][]bool{x, y}
	}
	coefficients := [2]complex128{1, 1}
	if c.Imaginary {
		coefficients[1] = 1i
	}
	outcomes, places := []Evidence{}, map[string]int{}
	for _, output := range outputs {
		key := make([]byte, len(output))
		for wire, set := range output {
			if set && c.Measured[wire] {
				key[wire] = 1
			}
		}
		if _, known := places[string(key)]; !known {
			places[string(key)], outcomes = len(outcomes), append(outcomes, Evidence{Outcome: output})
		}
		for side := range 2 {
			var amplitude complex128
			for i, s := range all {
				amplitude += coefficients[i] * s.states[side].Amplitude(output)
			}
			outcomes[places[string(key)]].Probabilities[side] += real(amplitude*cmplx.Conj(amplitude)) / float64(len(all))
		}
	}
	gap := func(e Evidence) float64 { return math.Abs(e.Probabilities[0] - e.Probabilities[1]) }
	for _, outcome := range outcomes {
		if gap(outcome) > max(gap(shown), visible) {
			shown = outcome
		}
	}
	if shown.Outcome == nil {
		err = ErrInconclusive
	}
	return shown, err
}
