package equiv

import (
	"context"
	"errors"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/qasm"
)

// Circuit returns a circuit that turns |0…0⟩ into the counterexample, on the
// first circuit's qubits. Run either of the two after it to see them differ.
func (e *Counterexample) Circuit(ctx context.Context) (*circuit.Circuit, error) {
	w := distance.Witness{Imaginary: e.RelativePhase == "i"}
	for _, bits := range e.Inputs {
		if len(bits) != len(e.Inputs[0]) || strings.Trim(bits, "01") != "" {
			return nil, errors.New("the inputs of a counterexample must be bit strings of one length")
		}
		input := make([]bool, len(bits))
		for wire := range input {
			input[wire] = bits[len(bits)-1-wire] == '1'
		}
		w.Inputs = append(w.Inputs, input)
	}
	if len(w.Inputs) != 1 && len(w.Inputs) != 2 {
		return nil, errors.New("a counterexample has one input or two")
	}
	if e.Prepare != "" {
		prepare, err := qasm.Parse(ctx, "prepare", e.Prepare, qasm.Options{LiteralAngles: true})
		if err != nil {
			return nil, err
		}
		w.Prepare = prepare.Gates
	}
	start, gates := w.Circuit()
	c := circuit.New(len(start))
	for wire, set := range start {
		if set {
			c.X(wire)
		}
	}
	return c.Append(gates...), c.Validate()
}
