package pauli_test

import (
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pauli"
)

func decimal(kind circuit.Kind, radians float64, q, digits int) circuit.Gate {
	return rounded(turn(kind, circuit.Radians(new(big.Rat).SetFloat64(radians)), q), digits)
}

// euler returns rounded Euler angles for a run of gates on wire 0, placed on wire q.
func euler(run gates, q, digits int) gates {
	u := dense.Unitary(run, 1)
	sum, difference := cmplx.Phase(u[1][1]), cmplx.Phase(u[1][0])
	return gates{
		decimal(circuit.RZ, sum-difference, q, digits),
		decimal(circuit.RY, 2*math.Atan2(cmplx.Abs(u[1][0]), cmplx.Abs(u[0][0])), q, digits),
		decimal(circuit.RZ, sum+difference, q, digits),
	}
}

// resynthesised pairs runs of rotations between CX gates with their Euler forms.
// An RZ at the end of a control's run moves to the other side of the CX.
func (s *source) resynthesised(layers, digits int) miter.Miter {
	var a, b gates
	for range layers {
		wires := s.Perm(s.qubits)
		moved := decimal(circuit.RZ, s.Float64(), 0, digits)
		for i, q := range wires[:2] {
			var run gates
			for range 1 + s.IntN(8) {
				kind, radians := circuit.RX+circuit.Kind(s.IntN(3)), 6*s.Float64()-3
				run, a = append(run, decimal(kind, radians, 0, digits)), append(a, decimal(kind, radians, q, digits))
			}
			if i == 0 {
				run = append(run, moved)
			}
			b = append(b, euler(run, q, digits)...)
		}
		moved.Target = int32(wires[0])
		a, b = append(a, cx(wires[0], wires[1]), moved), append(b, cx(wires[0], wires[1]))
	}
	if s.IntN(2) == 0 {
		a, b = b, a
	}
	return pair(s.qubits, a, b)
}

func TestResynthesisedRunsCancel(t *testing.T) {
	forSeeds(t, 100, func(seed uint64) bool {
		s := newSource(seed, 100)
		s.qubits++
		r := cancel(t, s.resynthesised(40, 9), 1e-7)
		return assert.Zero(t, r.Miter.Gates()) && assert.Less(t, r.Error, 1e-6)
	})
}

func TestCollapsedRunsKeepTheDeviation(t *testing.T) {
	forSeeds(t, 400, func(seed uint64) bool {
		s := newSource(seed, 3)
		s.qubits++
		digits := 2 + s.IntN(5)
		m := s.resynthesised(1+s.IntN(4), digits)
		if s.IntN(2) == 0 {
			m.B[s.IntN(len(m.B))] = s.gate()
		}
		r, err := s.cancelSpread(t, m, pauli.Rewrite{Snap: 10 * math.Pow10(-digits)})
		return assert.NoError(t, err) && assert.LessOrEqual(t, distance(m, r.Miter), r.Error+noise)
	})
}
