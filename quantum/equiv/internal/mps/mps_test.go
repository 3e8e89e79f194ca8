package mps

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/mitertest"
)

func TestChainsStayWithinTheirBound(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		m := miter.Miter{Qubits: 1 + r.IntN(6)}
		for range 1 + r.IntN(30) {
			wires := r.Perm(m.Qubits)
			g := circuit.Gate{Kind: circuit.RX + circuit.Kind(r.IntN(3)), Target: int32(wires[0])}
			g.Angle = circuit.Radians(big.NewRat(r.Int64N(4)*1000+r.Int64N(2), 1000))
			for _, q := range wires[1:min(m.Qubits, 1+r.IntN(4))] {
				g.Controls = append(g.Controls, circuit.Control{Qubit: int32(q), Negative: r.IntN(2) == 0})
			}
			if r.IntN(2) == 0 {
				m.A = append(m.A, g)
			} else {
				m.B = append(m.B, g)
			}
		}
		index, input := r.IntN(1<<m.Qubits), make([]bool, m.Qubits)
		for q := range input {
			input[q] = index>>q&1 == 1
		}
		negligible := [2]float64{1e-12, 1e-3}[seed%2]
		c, err := Simulator(m, negligible, 8)(input, nil)
		require.NoError(t, err)
		want, rest := mitertest.Matrix(m), 0.0
		for row := range want {
			if row != index {
				rest = math.Hypot(rest, cmplx.Abs(want[row][index]))
			}
		}
		require.Less(t, c.Error, 1e-9+100*negligible)
		require.LessOrEqual(t, cmplx.Abs(c.Diagonal-want[index][index]), c.Error)
		require.LessOrEqual(t, c.Rest-c.Error, rest)
		require.InDelta(t, rest, c.Rest, c.Error+1e-5)
	}
}
