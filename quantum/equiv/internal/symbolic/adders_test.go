package symbolic_test

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

type gates = []circuit.Gate

func gate(kind circuit.Kind, angle circuit.Angle, target int, controls ...int) circuit.Gate {
	g := circuit.Gate{Kind: kind, Target: int32(target), Angle: angle}
	for _, c := range controls {
		g.Controls = append(g.Controls, circuit.Control{Qubit: int32(c)})
	}
	return g
}

func not(target int, controls ...int) circuit.Gate {
	return gate(circuit.X, circuit.Angle{}, target, controls...)
}

func hadamard(target int) circuit.Gate { return gate(circuit.H, circuit.Angle{}, target) }

func piOver(halvings int) circuit.Angle {
	return circuit.Pi(1, 1).Scale(new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), uint(halvings))))
}

// adder adds a to b where the controls hold. If b is one wire longer, that takes the carry.
type adder struct {
	a, b, controls []int
	carry          int
	// constant, if set, is the addend. The wires a are then ancillas.
	constant []bool
}

func (d adder) under(wires ...int) []int { return slices.Concat(d.controls, wires) }

// ripple is the adder of Cuccaro, Draper, Kutin and Moulton.
func (d adder) ripple() gates {
	var load, up, down gates
	for i, set := range d.constant {
		if set {
			load = append(load, not(d.a[i]))
		}
	}
	c := d.carry
	for i, a := range d.a {
		b := d.b[i]
		up = append(up, not(b, a), not(c, a), not(a, c, b))
		down = slices.Concat(gates{not(a, c, b), not(b, a), not(c, a), not(b, d.under(c)...), not(b, d.under(a)...)}, down)
		c = a
	}
	if len(d.b) > len(d.a) {
		up = append(up, not(d.b[len(d.a)], d.under(c)...))
	}
	return slices.Concat(load, up, down, load)
}

// fourier is Draper's adder.
func (d adder) fourier() gates {
	var transform, add gates
	for j, b := range slices.Backward(d.b) {
		transform = append(transform, hadamard(b))
		for i := range j {
			transform = append(transform, gate(circuit.Phase, piOver(j-i), d.b[i], b))
		}
		for i, a := range d.a[:min(j+1, len(d.a))] {
			if d.constant == nil {
				add = append(add, gate(circuit.Phase, piOver(j-i), b, d.under(a)...))
			} else if d.constant[i] {
				add = append(add, gate(circuit.Phase, piOver(j-i), b, d.controls...))
			}
		}
	}
	return slices.Concat(transform, add, miter.Inverse(transform))
}

// compiled returns the gates as CX, RZ and SX, up to a global phase.
func compiled(list gates) (out gates) {
	for _, g := range list {
		t, n := int(g.Target), len(g.Controls)
		switch {
		case g.Kind == circuit.H:
			s := gate(circuit.RZ, piOver(1), t)
			out = append(out, s, gate(circuit.SX, circuit.Angle{}, t), s)
		case g.Kind == circuit.X && n > 1:
			g.Kind, g.Angle = circuit.Phase, piOver(0)
			out = append(out, compiled(gates{hadamard(t), g, hadamard(t)})...)
		case g.Kind == circuit.Phase && n > 0:
			c := int(g.Controls[0].Qubit)
			g.Controls, g.Angle = g.Controls[1:], g.Angle.Scale(big.NewRat(1, 2))
			back, control := g.Inverse(), g
			control.Target = int32(c)
			out = append(out, compiled(gates{control, not(t, c), back, not(t, c), g})...)
		case g.Kind == circuit.Phase:
			out = append(out, gate(circuit.RZ, g.Angle, t))
		default:
			out = append(out, g)
		}
	}
	return out
}

// kind is a variant of the adders.
type kind struct{ carryOut, controlled, constant, compiled bool }

func kindOf(bits int) kind { return kind{bits&1 != 0, bits&2 != 0, bits&4 != 0, bits&8 != 0} }

// pair returns a ripple-carry adder against a Fourier adder, on shuffled wires.
func (k kind) pair(bits int, random *rand.Rand) (miter.Miter, adder) {
	wires := random.Perm(2*bits + 3)
	d := adder{a: wires[:bits], b: wires[bits : 2*bits], carry: wires[2*bits+1]}
	m := miter.Miter{Qubits: len(wires), Ancilla: make([]bool, len(wires))}
	m.Ancilla[d.carry] = true
	if k.carryOut {
		d.b = wires[bits : 2*bits+1]
	}
	if k.controlled {
		d.controls = wires[2*bits+2:]
	}
	if k.constant {
		for _, a := range d.a {
			d.constant, m.Ancilla[a] = append(d.constant, random.IntN(2) == 1), true
		}
	}
	if m.A, m.B = d.ripple(), d.fourier(); k.compiled {
		m.A, m.B = compiled(m.A), compiled(m.B)
	}
	return m, d
}
