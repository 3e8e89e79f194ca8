package attempt

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/fuse"
)

// columns returns a function that computes columns of the miter, without its phase, in floating point.
func columns(w Worker, m miter.Miter, limit int) (func(input []bool) (*probe.State[complex128], error), error) {
	backA, b, err := programs(unitary.New(probe.Complex{}, probe.Complex{}.Phase), m, true)
	return func(input []bool) (*probe.State[complex128], error) {
		return probe.Run(input, limit, w.Poll, b, backA)
	}, err
}

// MeasureInputs bounds the miter's deviation from below, by the columns of one or two inputs.
func MeasureInputs(w Worker, m miter.Miter, inputs [][]bool) (fuse.Bounds, error) {
	bounds := fuse.Bounds{Upper: math.Inf(1)}
	column, err := columns(w, m, w.amplitudeLimit())
	if err != nil {
		return bounds, err
	}
	var entries []complex128
	noise := 0.0
	for _, input := range inputs {
		state, err := column(input)
		if err != nil {
			return bounds, err
		}
		entries, noise = append(entries, state.Amplitude(input)), noise+state.ErrorBound()
		deviation := 1 - cmplx.Abs(state.Amplitude(input))
		if other, ok := state.Other(input); ok {
			deviation = max(deviation, cmplx.Abs(state.Amplitude(other)))
		}
		if deviation -= state.ErrorBound(); deviation > bounds.Lower {
			bounds.Lower, bounds.Inputs = deviation, [][]bool{input}
		}
	}
	if gap := cmplx.Abs(entries[0]-entries[len(entries)-1])/2 - noise; gap > bounds.Lower {
		bounds.Lower, bounds.Inputs = gap, inputs
	}
	return bounds, nil
}

// GuessPermutation guesses where the miter sends each wire, supposing that it only
// permutes them. Each input spells out one bit of the wires' numbers.
func GuessPermutation(w Worker, m miter.Miter) ([]int, error) {
	column, err := columns(w, m, min(1<<10, w.amplitudeLimit()))
	if err != nil {
		return nil, err
	}
	ones := func(bits []bool) int {
		return len(slices.DeleteFunc(slices.Clone(bits), func(b bool) bool { return !b }))
	}
	source := make([]int, m.Qubits)
	for bit := range bits.Len(uint(max(m.Qubits, 1) - 1)) {
		input := make([]bool, m.Qubits)
		for wire := range input {
			input[wire] = wire>>bit&1 == 1
		}
		state, err := column(input)
		if err != nil {
			return nil, err
		}
		output := state.Peak()
		if cmplx.Abs(state.Amplitude(output)) < 0.999 || ones(output) != ones(input) {
			return nil, ErrInconclusive
		}
		for wire, set := range output {
			if set {
				source[wire] |= 1 << bit
			}
		}
	}
	for wire, from := range slices.Sorted(slices.Values(source)) {
		if wire != from {
			return nil, ErrInconclusive
		}
	}
	return miter.Invert(source), nil
}
