package layout

import (
	"math"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// decomposition writes a CCZ gate on the qubits 0, 1 and 2. Each step is a CX,
// unless it has no control, and then a phase of so many times π/4 on its target.
type decomposition []struct{ control, target, eighths int }

// decompositions are those that compilers use.
var decompositions = [...]decomposition{
	// With six CX gates.
	{{1, 2, -1}, {0, 2, 1}, {1, 2, -1}, {0, 2, 1}, {0, 1, -1}, {0, 1, 1}, {none, 0, 1}},
	// With three controlled square roots.
	{{none, 0, 1}, {none, 1, 1}, {1, 2, -1}, {1, 2, 0}, {0, 1, -1}, {1, 2, 1}, {1, 2, 0}, {0, 1, 0}, {0, 2, -1}, {0, 2, 1}},
	// For qubits in a line.
	{{none, 0, 1}, {none, 1, 1}, {none, 2, 1}, {0, 1, -1}, {1, 2, 1}, {0, 1, 0}, {1, 2, -1}, {0, 1, 0}, {1, 2, -1}, {0, 1, 0}, {1, 2, 0}},
}

// multiplyControlled writes a Toffoli gate as a compiler would. For any other gate
// it only records which qubits meet.
func (n *network) multiplyControlled(g *circuit.Gate) {
	if len(g.Controls) > 2 || g.Kind != circuit.X && g.Kind != circuit.Z {
		n.approximate = true
		for _, wire := range g.AppendQubits(nil) {
			if n.close(wire); n.top[n.track[wire]] < 0 {
				n.crowded[int(n.track[wire])] = true
			}
		}
		for _, control := range g.Controls {
			n.meter.Add(gateWork)
			n.controlled(n.matrix(g), control, g.Target)
		}
		return
	}
	n.hasToffoli = true
	not, wires := matrixOf(circuit.X, 0), [3]int32{g.Controls[0].Qubit, g.Controls[1].Qubit, g.Target}
	changeBasis := func() {
		for _, control := range g.Controls {
			if control.Negative {
				n.local(not, control.Qubit)
			}
		}
		if g.Kind == circuit.X {
			n.local(matrixOf(circuit.H, 0), g.Target)
		}
	}
	changeBasis()
	for _, step := range n.toffoli {
		if n.meter.Add(2 * gateWork); step.control != none {
			n.controlled(not, circuit.Control{Qubit: wires[step.control]}, wires[step.target])
		}
		n.local(matrixOf(circuit.Phase, float64(step.eighths)*math.Pi/4), wires[step.target])
	}
	changeBasis()
}
