package dense_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

type gates = []circuit.Gate

func assertMatrix(t *testing.T, want, got [][]complex128) {
	t.Helper()
	assert.Len(t, got, len(want))
	for row := range want {
		for column := range want[row] {
			assert.InDelta(t, 0, cmplx.Abs(want[row][column]-got[row][column]), 1e-14, "[%d][%d]", row, column)
		}
	}
}

func cx(control, target int32) circuit.Gate {
	return circuit.Gate{Kind: circuit.X, Target: target, Controls: []circuit.Control{{Qubit: control}}}
}

func rotation(kind circuit.Kind, numerator, denominator int64) circuit.Gate {
	return circuit.Gate{Kind: kind, Angle: circuit.Pi(numerator, denominator)}
}

func TestIdentitiesPinEveryKind(t *testing.T) {
	x, y, z, h := circuit.Gate{Kind: circuit.X}, circuit.Gate{Kind: circuit.Y}, circuit.Gate{Kind: circuit.Z}, circuit.Gate{Kind: circuit.H}
	s, sdg := rotation(circuit.Phase, 1, 2), rotation(circuit.Phase, -1, 2)
	assertMatrix(t, [][]complex128{{0, 1i}, {1, 0}}, dense.Unitary(gates{s, x}, 1))
	for _, pair := range [][2]gates{
		{{z}, {s, s}},
		{{x}, {h, z, h}},
		{{y}, {sdg, x, s}},
		{{{Kind: circuit.SX}}, {h, s, h}},
		{{{Kind: circuit.SXdg}}, {h, sdg, h}},
		{{rotation(circuit.RZ, 2, 7)}, {rotation(circuit.Phase, 2, 7), rotation(circuit.GlobalPhase, -1, 7)}},
		{{rotation(circuit.RX, 2, 7)}, {h, rotation(circuit.RZ, 2, 7), h}},
		{{rotation(circuit.RY, 2, 7)}, {sdg, rotation(circuit.RX, 2, 7), s}},
		{{{Kind: circuit.Swap, Other: 1}}, {cx(0, 1), cx(1, 0), cx(0, 1)}},
	} {
		assertMatrix(t, dense.Unitary(pair[0], 2), dense.Unitary(pair[1], 2))
	}
}

func TestControlsAndBitOrder(t *testing.T) {
	toffoli := circuit.Gate{Kind: circuit.X, Target: 2, Controls: []circuit.Control{{Qubit: 0}, {Qubit: 1, Negative: true}}}
	fredkin := circuit.Gate{Kind: circuit.Swap, Target: 2, Other: 0, Controls: []circuit.Control{{Qubit: 1}}}
	for input := range 8 {
		assert.Equal(t, 1+0i, dense.Run(gates{toffoli}, 3, input)[[]int{0, 5, 2, 3, 4, 1, 6, 7}[input]])
		assert.Equal(t, 1+0i, dense.Run(gates{fredkin}, 3, input)[[]int{0, 1, 2, 6, 4, 5, 3, 7}[input]])
	}
}

func TestMiter(t *testing.T) {
	// i·S†·H
	const h = 1 / math.Sqrt2
	m := dense.Miter(1, gates{rotation(circuit.Phase, 1, 2)}, gates{{Kind: circuit.H}}, circuit.Pi(1, 2))
	assertMatrix(t, [][]complex128{{h * 1i, h * 1i}, {h, -h}}, m)

	both := gates{rotation(circuit.RY, 1, 3), cx(0, 1), rotation(circuit.Phase, 1, 5)}
	assertMatrix(t, dense.Unitary(nil, 2), dense.Miter(2, both, both, circuit.Angle{}))
}

func TestGatesWithoutAMatrixPanic(t *testing.T) {
	for _, g := range (gates{
		{Kind: circuit.Measure}, {Kind: circuit.Reset}, {Kind: circuit.X, If: 1}, {Kind: circuit.X, Target: 1}, cx(1, 0),
		{Kind: circuit.RZ, Angle: circuit.Parameter("t")},
	}) {
		assert.Panics(t, func() { dense.Run(gates{g}, 1, 0) })
	}
}
