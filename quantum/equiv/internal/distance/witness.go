package distance

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Witness is a state that the two sides of a miter treat differently.
type Witness struct {
	// Inputs is a basis state, or two in equal superposition.
	Inputs [][]bool
	// Imaginary says that the second of them has the coefficient i.
	Imaginary bool
	// Prepare, if there is any, turns them into the state.
	Prepare []circuit.Gate
	// Gap is the lower bound on the distance that it shows, or 0 if it was not measured.
	Gap float64
}

// Then returns the witness with more gates after its preparation.
func (w Witness) Then(gates []circuit.Gate) Witness {
	if w.Inputs != nil && len(gates) > 0 {
		w.Prepare = slices.Concat(w.Prepare, gates)
	}
	return w
}

// Circuit returns a basis state, and gates that turn it into the witness.
func (w Witness) Circuit() (start []bool, gates []circuit.Gate) {
	start, pivot := slices.Clone(w.Inputs[0]), -1
	for wire, set := range w.Inputs[len(w.Inputs)-1] {
		target := int32(wire)
		switch {
		case set == start[wire]:
		case pivot < 0:
			// The pivot starts as 0 for the first input, and is put right at the end.
			pivot, start[wire] = wire, false
			if gates = append(gates, circuit.Gate{Kind: circuit.H, Target: target}); w.Imaginary {
				gates = append(gates, circuit.Gate{Kind: circuit.Phase, Target: target, Angle: circuit.Pi(1, 2)})
			}
		default:
			gates = append(gates, circuit.Gate{Kind: circuit.X, Target: target, Controls: []circuit.Control{{Qubit: int32(pivot)}}})
		}
	}
	if pivot >= 0 && w.Inputs[0][pivot] {
		gates = append(gates, circuit.Gate{Kind: circuit.X, Target: int32(pivot)})
	}
	return start, append(gates, w.Prepare...)
}

// Spread returns the witness for a miter of that width, given the one for its part on some wires.
func (w Witness) Spread(wires miter.Wires, width int) Witness {
	w.Inputs, w.Prepare = slices.Clone(w.Inputs), wires.SpreadGates(w.Prepare)
	for i, input := range w.Inputs {
		w.Inputs[i] = wires.Spread(input, width)
	}
	return w
}

// On undoes [Witness.Spread]. It reports false if there is no witness, or it needs other wires.
func (w Witness) On(wires miter.Wires, width int) (Witness, bool) {
	prepare := miter.Miter{Qubits: width, A: w.Prepare, Ancilla: make([]bool, width)}
	outside := func(wire int) bool { _, found := slices.BinarySearch(wires, wire); return !found }
	if w.Inputs == nil || slices.ContainsFunc(prepare.Active(), outside) {
		return w, false
	}
	w.Inputs, w.Prepare = slices.Clone(w.Inputs), prepare.On(wires).A
	for i, input := range w.Inputs {
		if w.Inputs[i] = wires.Pick(input); !slices.Equal(wires.Spread(w.Inputs[i], width), input) {
			return w, false
		}
	}
	return w, true
}
