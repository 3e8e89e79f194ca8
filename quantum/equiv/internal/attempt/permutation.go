package attempt

import (
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
)

// GuessPermutation guesses where the miter sends each wire, supposing that it only
// permutes them. Each input spells out one bit of the wires' numbers.
func GuessPermutation(w Worker, m miter.Miter) ([]int, error) {
	backA, b, err := programs(w, unitary.New(probe.Complex{}, probe.Complex{}.Phase), m, true)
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
		state, err := probe.Run(input, min(1<<10, w.amplitudeLimit()), w.Poll, b, backA)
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
