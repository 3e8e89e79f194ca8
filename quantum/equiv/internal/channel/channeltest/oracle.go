// Package channeltest draws pairs of dynamic circuits, and judges them with the
// dense reference. It reads the question for itself, and uses nothing of the checker.
package channeltest

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Case is a pair with its flags. The second circuit is the wider, and the first
// bits of both are one register, which is all that the first has.
type Case struct {
	Circuits [2]*circuit.Circuit
	// In and Out are the layouts of the second circuit.
	In, Out             []int
	Outputs, Postselect []int
	Partial             bool
}

// State is a matrix for each value of the compared bits.
type State [][][]complex128

func (c Case) width() int { return c.Circuits[1].Qubits }

// Inputs lists the logical qubits that are no ancillas.
func (c Case) Inputs() (inputs []int) {
	for k := range c.Circuits[0].Qubits {
		if !slices.Contains(c.Circuits[0].Ancillas, k) {
			inputs = append(inputs, k)
		}
	}
	return inputs
}

func (c Case) wire(side, k int, layout []int) int {
	if side == 0 {
		return k
	}
	return layout[k]
}

func written(c *circuit.Circuit) (bits []int) {
	for _, g := range c.Gates {
		if g.Kind == circuit.Measure {
			bits = append(bits, int(g.Other))
		}
	}
	slices.Sort(bits)
	return slices.Compact(bits)
}

func endsMeasured(c *circuit.Circuit, q int) bool {
	for _, g := range slices.Backward(c.Gates) {
		switch plain := g.If == 0 && len(g.Controls) == 0; {
		case !slices.Contains(g.AppendQubits(nil), int32(q)), g.Kind == circuit.Measure && !plain:
		case g.Kind == circuit.Swap && plain:
			q ^= int(g.Target ^ g.Other)
		default:
			return g.Kind == circuit.Measure
		}
	}
	return false
}

// Compared returns the bits and the logical qubits that count. It reports false for a pair that must be refused.
func (c Case) Compared() (bits, qubits []int, ok bool) {
	all := [2][]int{written(c.Circuits[0]), written(c.Circuits[1])}
	for side := range all {
		if len(all[side]) <= len(all[1-side]) {
			bits = append(bits, all[side]...)
		}
	}
	slices.Sort(bits)
	bits, qubits = slices.Compact(bits), c.Outputs
	for k := range c.width() {
		spent := (k >= c.Circuits[0].Qubits || endsMeasured(c.Circuits[0], k)) && endsMeasured(c.Circuits[1], c.Out[k])
		if c.Outputs == nil && !slices.Contains(c.Postselect, k) && !spent {
			qubits = append(qubits, k)
		}
	}
	if c.Partial {
		qubits = nil
	}
	unpaired := len(bits) > 0 && bits[len(bits)-1] >= c.Circuits[0].Bits()
	return bits, qubits, !unpaired && (len(bits)+len(qubits) > 0 || c.Postselect != nil && c.Inputs() != nil)
}

// Run returns what both circuits make of a state of the logical qubits, and of any further ones, which are kept.
func (c Case) Run(state []complex128) (outputs [2]State) {
	bits, qubits, _ := c.Compared()
	for side, circuit := range c.Circuits {
		placed := make([]complex128, len(state))
		for i, amplitude := range state {
			at := i >> c.width() << c.width()
			for k := range c.width() {
				at |= i >> k & 1 << c.wire(side, k, c.In)
			}
			placed[at] = amplitude
		}
		var kept, zeros []int
		for _, k := range qubits {
			kept = append(kept, c.wire(side, k, c.Out))
		}
		for q := c.width(); 1<<q < len(state); q++ {
			kept = append(kept, q)
		}
		for _, k := range c.Postselect {
			zeros = append(zeros, c.wire(side, k, c.Out))
		}
		outputs[side] = dense.Density(dense.Branches(circuit, placed), bits, kept, zeros)
	}
	return outputs
}

// Choi runs both on half of a maximally entangled state.
func (c Case) Choi() [2]State {
	inputs := c.Inputs()
	state := make([]complex128, 1<<(c.width()+len(inputs)))
	for x := range 1 << len(inputs) {
		at := x << c.width()
		for i, k := range inputs {
			at |= x >> i & 1 << k
		}
		state[at] = complex(math.Exp2(-float64(len(inputs))/2), 0)
	}
	return c.Run(state)
}

// Prepare returns a basis state or a superposition of two, after some gates.
func (c Case) Prepare(inputs []int, imaginary bool, gates []circuit.Gate) []complex128 {
	state, size := make([]complex128, 1<<c.width()), complex(math.Sqrt(1/float64(len(inputs))), 0)
	for i, x := range inputs {
		if state[x] = size; i == 1 && imaginary {
			state[x] *= 1i
		}
	}
	for _, g := range gates {
		dense.Apply(state, g)
	}
	return state
}

// Trace is the chance of success.
func (s State) Trace() (trace float64) {
	for _, matrix := range s {
		for i := range matrix {
			trace += real(matrix[i][i])
		}
	}
	return trace
}

// Apart encloses half the trace norm of a/scales[0] − b/scales[1].
func Apart(states [2]State, scales [2]float64) (least, most float64) {
	for value, matrix := range states[0] {
		square := 0.0
		for row := range matrix {
			column := 0.0
			for i, entry := range matrix[row] {
				column = math.Hypot(column, cmplx.Abs(entry/complex(scales[0], 0)-states[1][value][row][i]/complex(scales[1], 0)))
			}
			square, most = square+column*column, most+column/2
		}
		least += math.Sqrt(square) / 2
	}
	return least, most
}

// Noise is far above the rounding of the reference, and below any difference that the cases have.
const Noise = 1e-11

// Truth is what the reference says of a case.
type Truth struct {
	Refused, Equal bool
	// Success is the mean chance of each side, and AtLeast a lower bound on the distance.
	Success [2]float64
	AtLeast float64
}

// Truth compares the Choi states.
func (c Case) Truth() Truth {
	if _, _, ok := c.Compared(); !ok {
		return Truth{Refused: true}
	}
	choi := c.Choi()
	t := Truth{Success: [2]float64{choi[0].Trace(), choi[1].Trace()}}
	if t.Refused = max(t.Success[0], t.Success[1]) < Noise; min(t.Success[0], t.Success[1]) > Noise {
		t.AtLeast, _ = Apart(choi, t.Success)
		t.Equal = t.AtLeast < Noise
	}
	return t
}

// Shows bounds from above how far apart the scaled outputs on a state are. It is below [Noise] if they are the same.
func (c Case) Shows(state []complex128, t Truth) float64 {
	_, most := Apart(c.Run(state), [2]float64{max(t.Success[0], 1e-6), max(t.Success[1], 1e-6)})
	if c.Postselect != nil {
		return 2 * most
	}
	return most
}
