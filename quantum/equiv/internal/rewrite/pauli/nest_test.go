package pauli_test

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pauli"
)

// templated pairs a circuit of Toffoli and Clifford gates with one in which some
// Toffoli gates have been moved past a CX on a control, which costs another.
func (s *source) templated(length int) miter.Miter {
	var a, b gates
	for range length {
		w := s.Perm(s.qubits)
		toffoli := gate(circuit.X, w[0], w[1], w[2])
		switch s.IntN(4) {
		case 0:
			a = append(a, cx(w[3], w[1]), toffoli)
			b = append(b, toffoli, gate(circuit.X, w[0], w[3], w[2]), cx(w[3], w[1]))
		case 1:
			a, b = append(a, toffoli), append(b, toffoli)
		default:
			g := s.gate()
			a, b = append(a, g), append(b, g)
		}
	}
	if s.IntN(2) == 0 {
		a, b = b, a
	}
	return pair(s.qubits, a, b)
}

func TestToffoliIdentitiesCancel(t *testing.T) {
	forSeeds(t, 200, func(seed uint64) bool {
		s := newSource(seed, 100)
		s.qubits, s.rich = s.qubits+3, 0
		r := cancel(t, s.templated(60), 0)
		return assert.Zero(t, r.Miter.Gates()) && assert.True(t, r.Miter.Phase.IsZero())
	})
}

// nest rotates by a about every product of Zs on the wires, with the sign of its size.
func nest(wires []int, a circuit.Angle) (c gates) {
	for subset := uint(1); subset < 1<<len(wires); subset++ {
		last := wires[bits.Len(subset)-1]
		var ladder gates
		for i, q := range wires {
			if subset>>i&1 != 0 && q != last {
				ladder = append(ladder, cx(q, last))
			}
		}
		signed := a
		if bits.OnesCount(subset)%2 == 0 {
			signed = a.Neg()
		}
		c = slices.Concat(c, ladder, gates{turn(circuit.Phase, signed, last)}, ladder)
	}
	return c
}

func TestNestsOfEverySize(t *testing.T) {
	for n := 4; n <= 7; n++ {
		wires := []int{0, 1, 2, 3, 4, 5, 6}[:n]
		r := cancel(t, pair(n, nil, nest(wires, circuit.Pi(4, 1<<n))), 0)
		assert.Zero(t, r.Miter.Gates(), "a whole turn on %d wires", n)
		assert.True(t, r.Miter.Phase.IsZero())

		half := pair(n, nil, nest(wires, circuit.Pi(2, 1<<n)))
		r = cancel(t, half, 0)
		assert.Positive(t, rotations(r.Miter))
		assert.Less(t, distance(half, r.Miter), noise, "half a turn on %d wires", n)
	}
}

func TestNestsKeepTheMatrix(t *testing.T) {
	forSeeds(t, 400, func(seed uint64) bool {
		s := newSource(seed, 2)
		s.qubits, s.rich = s.qubits+3, min(s.rich, 0.1)
		m := s.templated(s.IntN(10))
		for range s.IntN(3) {
			wires := s.Perm(s.qubits)[:4+s.IntN(s.qubits-3)]
			m.B = slices.Insert(m.B, s.IntN(len(m.B)+1), nest(wires, circuit.Pi(s.Int64N(9), 4<<s.IntN(2)))...)
		}
		if s.IntN(3) == 0 {
			m.B = slices.Insert(m.B, s.IntN(len(m.B)+1), s.gate())
		}
		r, err := s.cancelSpread(t, m, pauli.Rewrite{})
		return assert.NoError(t, err) && assert.Less(t, distance(m, r.Miter), noise)
	})
}

func TestToffolisWithRelativePhasesCancel(t *testing.T) {
	h, phase := gate(circuit.H, 2), turn(circuit.Phase, circuit.Pi(1, 4), 2)
	relative := gates{h, phase, cx(1, 2), phase.Inverse(), cx(0, 2), phase, cx(1, 2), phase.Inverse(), h}
	and, use := gates{gate(circuit.X, 2, 0, 1)}, gates{gate(circuit.X, 4, 2, 3)}
	r := cancel(t, pair(5, slices.Concat(and, use, and), slices.Concat(relative, use, relative)), 0)
	assert.Zero(t, r.Miter.Gates())
}
