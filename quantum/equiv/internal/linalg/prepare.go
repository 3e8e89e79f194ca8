package linalg

import (
	"math"
	"math/big"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Radians returns a finite float as an exact angle.
func Radians(x float64) circuit.Angle { return circuit.Radians(new(big.Rat).SetFloat64(x)) }

// Prepare returns gates on some wires that take |0…0⟩ to the unit vector u, up to
// a phase. If v is not nil it is orthogonal to u, and they take the state in
// which only the first wire is 1 to it. Wire k is bit k of an index.
//
// They undo Givens rotations, which gather all of u at index 0 and then all of v
// at index 1, leaving index 0 alone.
func Prepare(wires []int32, u, v []complex128) []circuit.Gate {
	vectors := [][]complex128{slices.Clone(u), slices.Clone(v)}
	var gates []circuit.Gate
	gather := func(which, from, bit int) {
		low, high := from&^(1<<bit), from|1<<bit
		x, y := vectors[which][low], vectors[which][high]
		if cmplx.Abs(vectors[which][from]) < Noise {
			return
		}
		turn, tilt := cmplx.Phase(x)-cmplx.Phase(y), -2*math.Atan2(cmplx.Abs(y), cmplx.Abs(x))
		if from == low {
			tilt += math.Pi
		}
		sin, cos := math.Sincos(tilt / 2)
		for _, w := range vectors {
			if w != nil {
				x, y := w[low], w[high]*cmplx.Rect(1, turn)
				w[low], w[high] = complex(cos, 0)*x-complex(sin, 0)*y, complex(sin, 0)*x+complex(cos, 0)*y
			}
		}
		var controls []circuit.Control
		for k, wire := range wires {
			if k != bit {
				controls = append(controls, circuit.Control{Qubit: wire, Negative: from>>k&1 == 0})
			}
		}
		gates = append(gates,
			circuit.Gate{Kind: circuit.Phase, Target: wires[bit], Controls: controls, Angle: Radians(-turn)},
			circuit.Gate{Kind: circuit.RY, Target: wires[bit], Controls: controls, Angle: Radians(-tilt)})
	}
	for i := len(u) - 1; i > 0; i-- {
		gather(0, i, bits.Len(uint(i))-1)
	}
	for i := 2; i < len(v); i += 2 {
		gather(1, i, 0)
	}
	for i := len(v) - 1; i > 1; i -= 2 {
		gather(1, i, bits.Len(uint(i))-1)
	}
	slices.Reverse(gates)
	return gates
}
