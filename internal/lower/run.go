package lower

import (
	"context"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// StateOrder makes qubit 0 the least significant bit of a state's index.
func StateOrder(qubits int) func(qubit int32) int {
	return func(qubit int32) int { return qubits - 1 - int(qubit) }
}

// Apply returns a new handle on d after the gates.
func Apply[W any](ctx context.Context, m *core.Manager[W], d core.Diagram[W], gates []core.Gate[W]) (core.Diagram[W], error) {
	d, err := d.Clone()
	for i := 0; err == nil && i < len(gates); i++ {
		before := d
		d, err = m.Apply(ctx, before, gates[i])
		before.Release()
	}
	return d, err
}

// Job is a unitary circuit to build.
type Job struct {
	Qubits int
	Gates  []circuit.Gate
	// Matrix asks for the circuit's matrix, not the state that it makes of all zeros.
	Matrix   bool
	Progress func(done, total int)
}

// Build returns the job's state or matrix.
func Build[W any](ctx context.Context, m *core.Manager[W], job Job) (d core.Diagram[W], err error) {
	variable := StateOrder(job.Qubits)
	if job.Matrix {
		bit := variable
		variable = func(qubit int32) int { return 2 * bit(qubit) }
		d, err = m.Identity(job.Qubits)
	} else {
		d, err = m.Basis(ctx, make([]bool, job.Qubits))
	}
	matrices := unitary.New(m.Field(), unitary.PhaseIn(m.Field()))
	for i := 0; err == nil && i < len(job.Gates); i++ {
		var gates []core.Gate[W]
		before := d
		if gates, err = Gate(matrices, job.Gates[i], variable); err == nil {
			d, err = Apply(ctx, m, before, gates)
		}
		before.Release()
		if job.Progress != nil {
			job.Progress(i+1, len(job.Gates))
		}
	}
	return d, err
}
