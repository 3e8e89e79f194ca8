// Package miter lines two circuits up on common wires, so that comparing them
// becomes a question about one matrix, A†·B.
package miter

import (
	"iter"
	"math/rand/v2"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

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

// All visits the gates of A, and then those of B.
func (m Miter) All() iter.Seq[*circuit.Gate] {
	return func(yield func(*circuit.Gate) bool) {
		for _, gates := range [2][]circuit.Gate{m.A, m.B} {
			for i := range gates {
				if !yield(&gates[i]) {
					return
				}
			}
		}
	}
}

// At returns the i-th gate of the matrix in time order: one of B, or the inverse of one of A.
func (m Miter) At(i int) circuit.Gate {
	if i < len(m.B) {
		return m.B[i]
	}
	return m.A[m.Gates()-1-i].Inverse()
}

// Inputs returns a source of basis states with the ancillas 0. The first is all
// zeros. Later ones vary in density, since a fault may lie behind many controls.
func (m Miter) Inputs(seed uint64) func() []bool {
	random, drawn := rand.New(rand.NewPCG(seed, 0x696e7075)), 0
	return func() []bool {
		density := [...]float64{0.5, 0.5, 0.9, 0.5, 0.1}[max(drawn-1, 0)%5]
		input := make([]bool, m.Qubits)
		for wire := range input {
			input[wire] = drawn > 0 && !m.Ancilla[wire] && random.Float64() < density
		}
		drawn++
		return input
	}
}
