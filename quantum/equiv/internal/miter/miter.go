// Package miter lines two circuits up on common wires, so that comparing them
// becomes a question about one matrix, A†·B.
package miter

import "github.com/wcflobdd/wcfl/quantum/circuit"

// Miter stands for the matrix e^(i·Phase)·A†·B. The circuits are equivalent when
// it acts as one phase on every input whose ancillas are 0.
//
// The seam is where the last gates of A and B meet. Its lists are never changed in place.
type Miter struct {
	Qubits int
	// A and B are in time order. They hold no Swap, GlobalPhase, Measure or Reset,
	// so the field Other of a gate is free, and holds its [Origin].
	A, B  []circuit.Gate
	Phase circuit.Angle
	// Ancilla marks the wires that start as |0⟩. It has Qubits entries.
	Ancilla []bool
}

// Gates counts the gates on both sides.
func (m Miter) Gates() int { return len(m.A) + len(m.B) }
