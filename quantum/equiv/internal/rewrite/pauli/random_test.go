package pauli_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

type gates = []circuit.Gate

func gate(kind circuit.Kind, target int, controls ...int) circuit.Gate {
	g := circuit.Gate{Kind: kind, Target: int32(target)}
	for _, c := range controls {
		g.Controls = append(g.Controls, circuit.Control{Qubit: int32(c)})
	}
	return g
}

func turn(kind circuit.Kind, a circuit.Angle, target int, controls ...int) circuit.Gate {
	g := gate(kind, target, controls...)
	g.Angle = a
	return g
}

func pair(qubits int, a, b gates) miter.Miter {
	return miter.Miter{Qubits: qubits, A: a, B: b, Ancilla: make([]bool, qubits)}
}

// source draws circuits. Its angles come from a small pool, so that they meet.
type source struct {
	*rand.Rand
	qubits int
	angles []circuit.Angle
	// rich is the chance that a gate is not a plain Clifford gate.
	rich float64
}

func newSource(seed uint64, maxQubits int) *source {
	s := &source{Rand: rand.New(rand.NewPCG(seed, 1))}
	s.qubits = 1 + s.IntN(maxQubits)
	s.rich = []float64{0, 0.1, 0.4, 1}[s.IntN(4)]
	for range 3 {
		s.angles = append(s.angles, s.freshAngle())
	}
	return s
}

func (s *source) freshAngle() circuit.Angle {
	k := s.Int64N(41) - 20
	switch s.IntN(12) {
	case 0:
		return circuit.Pi(k, 3+s.Int64N(20))
	case 1:
		return circuit.Radians(big.NewRat(k, 7))
	case 2:
		return circuit.Parameter([]string{"a", "b"}[s.IntN(2)])
	case 3:
		return circuit.Multiple(big.NewRat(k, 2), circuit.Unit{Kind: circuit.OpaqueUnit, Name: "acos(1/3)", Value: math.Acos(1.0 / 3)})
	case 4:
		return circuit.Pi(s.Int64()-1<<62, 1<<(56+s.IntN(7)))
	case 5:
		return circuit.Pi(k*100_000_007, 1_000_000_007)
	case 6:
		return s.freshAngle().Add(s.freshAngle())
	default:
		return circuit.Pi(k, 1<<s.IntN(4))
	}
}

func (s *source) angle() circuit.Angle {
	a := s.angles[s.IntN(len(s.angles))]
	if s.IntN(2) == 0 {
		return a.Neg()
	}
	return a
}

func (s *source) gate() circuit.Gate {
	wires := s.Perm(s.qubits)
	g := gate(circuit.Kind(s.IntN(int(circuit.RZ)+1)), wires[0])
	controls := 0
	if s.Float64() < s.rich {
		controls = min(s.IntN(s.qubits), s.IntN(s.qubits), 5)
		g.Angle = s.angle()
	} else {
		if g.Kind.IsPauli() && s.IntN(4) != 0 {
			controls = min(1, s.qubits-1)
		}
		g.Angle = circuit.Pi(s.Int64N(17)-8, 2)
	}
	if !g.Kind.HasAngle() {
		g.Angle = circuit.Angle{}
	}
	for _, q := range wires[1 : 1+controls] {
		g.Controls = append(g.Controls, circuit.Control{Qubit: int32(q), Negative: s.IntN(3) == 0})
	}
	return g
}

func (s *source) circuit(length int) gates {
	c := make(gates, length)
	for i := range c {
		c[i] = s.gate()
	}
	return c
}

// respell returns other gates with the same matrix.
func (s *source) respell(c gates) gates {
	var out gates
	for _, g := range c {
		t, other := int(g.Target), g
		switch choice := s.IntN(4); {
		case choice == 0:
			extra := s.gate()
			out = append(out, extra, extra.Inverse(), g)
		case choice == 1 && g.Kind.HasAngle():
			other.Angle = s.angle()
			g.Angle = g.Angle.Add(other.Angle.Neg())
			out = append(out, other, g)
		case choice == 2 && (g.Kind == circuit.X || g.Kind == circuit.RX):
			other.Kind += 2
			out = append(out, gate(circuit.H, t), other, gate(circuit.H, t))
		default:
			out = append(out, g)
		}
	}
	for i := 1; i < len(out); i++ {
		if !slices.ContainsFunc(out[i].AppendQubits(nil), func(q int32) bool {
			return slices.Contains(out[i-1].AppendQubits(nil), q)
		}) {
			out[i-1], out[i] = out[i], out[i-1]
		}
	}
	return out
}

// miter returns two unrelated circuits, a circuit and its respelling, or a mutant of that.
func (s *source) miter() miter.Miter {
	a := s.circuit(s.IntN(30))
	b := s.respell(a)
	switch choice := s.IntN(3); {
	case choice == 0:
		b = s.circuit(s.IntN(30))
	case choice == 1 && len(b) > 0:
		b[s.IntN(len(b))] = s.gate()
	}
	m := pair(s.qubits, a, b)
	m.Phase = s.angle()
	return m
}

// mapGates returns m with every gate changed.
func mapGates(m miter.Miter, change func(circuit.Gate) circuit.Gate) miter.Miter {
	m.A, m.B = slices.Clone(m.A), slices.Clone(m.B)
	for _, side := range []gates{m.A, m.B} {
		for i, g := range side {
			side[i] = change(g)
		}
	}
	return m
}

func bind(m miter.Miter) miter.Miter {
	values := map[string]*big.Rat{"a": big.NewRat(37, 100), "b": big.NewRat(-19, 7)}
	m.Phase = m.Phase.Bind(values)
	return mapGates(m, func(g circuit.Gate) circuit.Gate {
		g.Angle = g.Angle.Bind(values)
		return g
	})
}

func relabel(m miter.Miter, qubits int, wire func(int32) int32) miter.Miter {
	m.Qubits, m.Ancilla = qubits, make([]bool, qubits)
	return mapGates(m, func(g circuit.Gate) circuit.Gate {
		g.Target, g.Controls = wire(g.Target), slices.Clone(g.Controls)
		for i, c := range g.Controls {
			g.Controls[i].Qubit = wire(c.Qubit)
		}
		return g
	})
}
