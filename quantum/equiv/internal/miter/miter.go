// Package miter lines two circuits up on common wires, so that comparing them
// becomes a question about one matrix, A†·B.
package miter

import "github.com/wcflobdd/wcfl/quantum/circuit"

// Miter stands for the matrix e^(i·Phase)·A†·B. The circuits are equivalent when
// it acts as one phase on every input whose ancillas are 0.
//
// The seam is where the last gates of A and B meet. A rewrite returns a Miter
// for the same matrix, and leaves its argument unchanged.
type Miter struct {
	Qubits int
	// A and B are in time order. They hold no Swap, GlobalPhase, Measure or Reset.
	A, B  []circuit.Gate
	Phase circuit.Angle
	// Ancilla marks the wires that start as |0⟩. It has Qubits entries.
	Ancilla []bool
}

// Gates counts the gates on both sides.
func (m Miter) Gates() int { return len(m.A) + len(m.B) }

// Poll is how long work lets others run and learns that it should stop. The
// worker calls it about every PollWork simple steps, counted and never timed, so
// that a race on one core repeats exactly. An error ends the work and is returned.
type Poll func() error

// PollWork is about a tenth of a millisecond of arithmetic on machine words.
const PollWork = 1 << 16
