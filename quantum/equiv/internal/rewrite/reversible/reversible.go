// Package reversible cancels classical runs of gates by their truth tables.
//
// Two unrelated syntheses of one reversible function never meet halfway, so no
// schedule keeps their matrix small. On few wires it is far quicker to fuse each
// run into its truth table, 64 inputs to a machine word.
package reversible

import (
	"cmp"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// MaxInputs is the most wires whose values a table enumerates.
const MaxInputs = 24

// Rewrite implements [rewrite.Rewrite].
type Rewrite struct{}

// Apply removes the runs of X gates, with any controls, that end both sides, if
// they compute the same function on every input whose ancillas are 0.
func (Rewrite) Apply(m miter.Miter, limits rewrite.Limits) (rewrite.Residue, error) {
	startA, startB := classicalSuffix(m.A), classicalSuffix(m.B)
	runs := miter.Miter{Qubits: m.Qubits, A: m.A[startA:], B: m.B[startB:]}
	if len(runs.A) == 0 && startA > 0 || len(runs.B) == 0 && startB > 0 || runs.Gates() == 0 {
		return rewrite.Residue{}, rewrite.ErrNotApplicable
	}
	rest := m
	rest.A, rest.B = m.A[:startA], m.B[:startB]
	// An ancilla is known to be 0 only if nothing acts on it before the runs.
	busy := rest.Active()
	inputs := slices.DeleteFunc(runs.Active(), func(wire int) bool {
		_, used := slices.BinarySearch(busy, wire)
		return m.Ancilla[wire] && !used
	})
	if len(inputs) > MaxInputs {
		return rewrite.Residue{}, rewrite.ErrNotApplicable
	}
	same, err := sameFunction(runs, inputs, limits.Poll)
	if !same {
		return rewrite.Residue{}, cmp.Or(err, rewrite.ErrNotApplicable)
	}
	// B's run is A's where it matters, and A† undoes that.
	return rewrite.Residue{Miter: rest}, nil
}

func classicalSuffix(gates []circuit.Gate) (start int) {
	for start = len(gates); start > 0 && gates[start-1].Kind == circuit.X; {
		start--
	}
	return start
}

// block holds one wire's values for 512 inputs.
type block [8]uint64

const blockInputs = 9

func sameFunction(runs miter.Miter, inputs []int, poll work.Poll) (bool, error) {
	tables, meter := [2][]block{make([]block, runs.Qubits), make([]block, runs.Qubits)}, work.Meter{Poll: poll}
	for high := range 1 << max(len(inputs)-blockInputs, 0) {
		clear(tables[0])
		for i, wire := range inputs {
			tables[0][wire] = inputBlock(i, high)
		}
		copy(tables[1], tables[0])
		for side, gates := range [2][]circuit.Gate{runs.A, runs.B} {
			for i := range gates {
				apply(tables[side], &gates[i])
				if err := meter.Spend(len(block{}) * (1 + len(gates[i].Controls))); err != nil {
					return false, err
				}
			}
		}
		if meter.Add(len(block{}) * runs.Qubits); !slices.Equal(tables[0], tables[1]) {
			return false, nil
		}
	}
	return true, nil
}

// inputBlock returns bit i of the inputs that begin with the bits of high.
func inputBlock(i, high int) (b block) {
	inWord := [...]uint64{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000}
	for word := range b {
		if i < len(inWord) {
			b[word] = inWord[i]
		} else {
			b[word] = -uint64((high*len(b) + word) >> (i - len(inWord)) & 1)
		}
	}
	return b
}

func apply(table []block, g *circuit.Gate) {
	var blocked block
	for _, c := range g.Controls {
		wanted := ^uint64(0)
		if c.Negative {
			wanted = 0
		}
		for word, bits := range &table[c.Qubit] {
			blocked[word] |= bits ^ wanted
		}
	}
	for word, bits := range &blocked {
		table[g.Target][word] ^= ^bits
	}
}
