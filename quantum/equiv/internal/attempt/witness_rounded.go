package attempt

import (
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
	if !c.Strict {
		alignPhases(u, all, func(z complex128) complex128 { return cmplx.Rect(1, cmplx.Phase(z)) })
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
	for wire := range min(len(s.input), mostFlips, 1<<18/len(s.input)) {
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
