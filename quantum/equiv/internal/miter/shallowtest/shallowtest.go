// Package shallowtest gives tests shallow circuits on a line of qubits, and
// resyntheses of their blocks that share no gate with them.
package shallowtest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Brickwork returns layers of CX gates between neighbours, each after a random
// unitary on every qubit. If exact is set, that is a power of T and mostly an H.
func Brickwork(random *rand.Rand, qubits, depth int, exact bool) (gates []circuit.Gate) {
	for layer := range depth {
		for q := range int32(qubits) {
			switch {
			case !exact:
				for _, kind := range [3]circuit.Kind{circuit.RZ, circuit.RY, circuit.RZ} {
					gates = append(gates, circuit.Gate{Kind: kind, Target: q, Angle: linalg.Radians(2 * math.Pi * random.Float64())})
				}
			default:
				gates = append(gates, circuit.Gate{Kind: circuit.Phase, Target: q, Angle: circuit.Pi(1+random.Int64N(3), 4)})
				if random.IntN(4) > 0 {
					gates = append(gates, circuit.Gate{Kind: circuit.H, Target: q})
				}
			}
		}
		for q := int32(layer % 2); int(q)+1 < qubits; q += 2 {
			up := random.Int32N(2)
			gates = append(gates, not(q+up, q+1-up))
		}
	}
	return gates
}

func not(target, control int32) circuit.Gate {
	return circuit.Gate{Kind: circuit.X, Target: target, Controls: []circuit.Control{{Qubit: control}}}
}

// Resynthesise cuts a brickwork into blocks on that many neighbours, at boundaries
// that depend on shift, and makes each block anew from its matrix alone.
func Resynthesise(gates []circuit.Gate, qubits, width, shift int, exact bool) (out []circuit.Gate) {
	for shift %= width; len(gates) > 0; shift = (shift + width/2) % width {
		blocks, stopped := make([][]circuit.Gate, qubits/width+2), make([]bool, qubits)
		var later []circuit.Gate
		for _, g := range gates {
			window := (int(g.Target) + shift) / width
			if len(g.Controls) > 0 && (int(g.Controls[0].Qubit)+shift)/width != window {
				stopped[g.Target] = true
			}
			if miter.Spreads(&g, stopped) {
				later = append(later, g)
			} else {
				blocks[window] = append(blocks[window], g)
			}
		}
		for _, block := range slices.DeleteFunc(blocks, func(b []circuit.Gate) bool { return b == nil }) {
			m := miter.Miter{Qubits: qubits, A: block, Ancilla: make([]bool, qubits)}
			wires, synthesise := m.Active(), givens
			if exact {
				synthesise = columnReduction
			}
			out = append(out, wires.SpreadGates(synthesise(m.On(wires).A, len(wires)))...)
		}
		gates = later
	}
	return out
}
