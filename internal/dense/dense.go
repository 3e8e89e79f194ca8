// Package dense runs circuits on plain arrays of complex128, as the reference
// for tests. It shares no arithmetic with the code that it checks.
//
// Qubit 0 is the least significant bit of an index. A gate that has no matrix
// (a measurement, a reset, a classical condition or an unbound parameter) or
// that lies outside the state is a mistake in the test, and panics.
package dense

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Matrix2 returns the matrix, by [row][column], that g applies to its target.
// That of a GlobalPhase is the phase times the identity.
func Matrix2(g circuit.Gate) [2][2]complex128 {
	theta := radians(g.Angle)
	cos, sin := complex(math.Cos(theta/2), 0), complex(math.Sin(theta/2), 0)
	const h = 1 / math.Sqrt2
	switch g.Kind {
	case circuit.X:
		return [2][2]complex128{{0, 1}, {1, 0}}
	case circuit.Y:
		return [2][2]complex128{{0, -1i}, {1i, 0}}
	case circuit.Z:
		return [2][2]complex128{{1, 0}, {0, -1}}
	case circuit.H:
		return [2][2]complex128{{h, h}, {h, -h}}
	case circuit.SX:
		return [2][2]complex128{{0.5 + 0.5i, 0.5 - 0.5i}, {0.5 - 0.5i, 0.5 + 0.5i}}
	case circuit.SXdg:
		return [2][2]complex128{{0.5 - 0.5i, 0.5 + 0.5i}, {0.5 + 0.5i, 0.5 - 0.5i}}
	case circuit.Phase:
		return [2][2]complex128{{1, 0}, {0, cmplx.Rect(1, theta)}}
	case circuit.RX:
		return [2][2]complex128{{cos, -1i * sin}, {-1i * sin, cos}}
	case circuit.RY:
		return [2][2]complex128{{cos, -sin}, {sin, cos}}
	case circuit.RZ:
		return [2][2]complex128{{cos - 1i*sin, 0}, {0, cos + 1i*sin}}
	case circuit.GlobalPhase:
		return [2][2]complex128{{cmplx.Rect(1, theta), 0}, {0, cmplx.Rect(1, theta)}}
	default:
		panic(fmt.Sprintf("dense: gate kind %d has no 2×2 matrix", g.Kind))
	}
}

// Apply multiplies the state by a unitary gate, in place.
func Apply(state []complex128, g circuit.Gate) {
	if g.If != 0 {
		panic("dense: a gate under a classical condition has no matrix")
	}
	var controls, wanted int
	for _, c := range g.Controls {
		controls |= bit(state, c.Qubit)
		if !c.Negative {
			wanted |= bit(state, c.Qubit)
		}
	}
	switch g.Kind {
	case circuit.GlobalPhase:
		phase := Matrix2(g)[0][0]
		for i := range state {
			if i&controls == wanted {
				state[i] *= phase
			}
		}
	case circuit.Swap:
		both := bit(state, g.Target) | bit(state, g.Other)
		mask, pattern := controls|both, wanted|bit(state, g.Target)
		for i := range state {
			if i&mask == pattern {
				state[i], state[i^both] = state[i^both], state[i]
			}
		}
	default:
		m, target := Matrix2(g), bit(state, g.Target)
		for i := range state {
			if i&(controls|target) == wanted {
				low, high := state[i], state[i|target]
				state[i], state[i|target] = m[0][0]*low+m[0][1]*high, m[1][0]*low+m[1][1]*high
			}
		}
	}
}

// Run returns the state that the gates make of the basis state input.
func Run(gates []circuit.Gate, qubits, input int) []complex128 {
	state := make([]complex128, 1<<qubits)
	state[input] = 1
	for _, g := range gates {
		Apply(state, g)
	}
	return state
}

// Unitary returns the matrix of the gates, by [row][column].
func Unitary(gates []circuit.Gate, qubits int) [][]complex128 {
	matrix := square(1 << qubits)
	for column := range matrix {
		for row, amplitude := range Run(gates, qubits, column) {
			matrix[row][column] = amplitude
		}
	}
	return matrix
}

// Miter returns the matrix e^(i·angle)·A†·B, by [row][column]. It takes the
// adjoint of A's matrix, so it does not rely on [circuit.Gate.Inverse].
func Miter(qubits int, first, second []circuit.Gate, angle circuit.Angle) [][]complex128 {
	a, b := Unitary(first, qubits), Unitary(second, qubits)
	phase := cmplx.Rect(1, radians(angle))
	product := square(len(a))
	for k := range a {
		for row, entry := range a[k] {
			if entry == 0 {
				continue
			}
			factor := phase * cmplx.Conj(entry)
			for column, other := range b[k] {
				product[row][column] += factor * other
			}
		}
	}
	return product
}

func square(size int) [][]complex128 {
	matrix := make([][]complex128, size)
	for row := range matrix {
		matrix[row] = make([]complex128, size)
	}
	return matrix
}

func bit(state []complex128, qubit int32) int {
	if qubit < 0 || len(state)>>qubit < 2 {
		panic(fmt.Sprintf("dense: a state of %d amplitudes has no qubit %d", len(state), qubit))
	}
	return 1 << qubit
}

func radians(angle circuit.Angle) float64 {
	theta, ok := angle.Float64()
	if !ok {
		panic("dense: an angle has no numeric value")
	}
	return theta
}

// Apart approaches the operator norm of a − b from below, by power iteration, on
// the columns whose index has none of the bits in zeros.
func Apart(a, b [][]complex128, zeros int) float64 {
	const rounds = 60
	v, norm := make([]complex128, len(a)), 1.0
	for i := range v {
		v[i] = cmplx.Rect(1/math.Sqrt(float64(len(v))), float64(i*i))
	}
	for round := 0; round < rounds && norm > 0; round++ {
		next := make([]complex128, len(v))
		for i := range a {
			for j, x := range v {
				if round%2 == 0 && j&zeros == 0 {
					next[i] += (a[i][j] - b[i][j]) * x
				} else if round%2 == 1 && i&zeros == 0 {
					next[i] += cmplx.Conj(a[j][i]-b[j][i]) * x
				}
			}
		}
		norm = 0
		for _, x := range next {
			norm = math.Hypot(norm, cmplx.Abs(x))
		}
		for i := range v {
			v[i] = next[i] / complex(norm, 0)
		}
	}
	return norm
}
