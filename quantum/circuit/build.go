package circuit

import "math"

// New returns an empty circuit. Its methods add gates and return it, so calls chain:
//
//	bell := circuit.New(2).H(0).CX(0, 1)
//
// They check nothing; [Circuit.Validate] does.
func New(qubits int) *Circuit { return &Circuit{Qubits: qubits} }

// Append adds gates of any form.
func (c *Circuit) Append(gates ...Gate) *Circuit {
	c.Gates = append(c.Gates, gates...)
	return c
}

// Controlled adds a one-qubit gate that acts where all the controls are 1.
// The angle is zero for a kind that has none.
func (c *Circuit) Controlled(kind Kind, angle Angle, controls []int, target int) *Circuit {
	g := Gate{Kind: kind, Target: index(target), Angle: angle}
	for _, q := range controls {
		g.Controls = append(g.Controls, Control{Qubit: index(q)})
	}
	return c.Append(g)
}

// index narrows i so that what is out of range stays out of range.
func index(i int) int32 { return int32(max(math.MinInt32, min(i, math.MaxInt32))) }

// X adds a NOT gate.
func (c *Circuit) X(q int) *Circuit { return c.Controlled(X, Angle{}, nil, q) }

// Y adds a Pauli Y gate.
func (c *Circuit) Y(q int) *Circuit { return c.Controlled(Y, Angle{}, nil, q) }

// Z adds a Pauli Z gate.
func (c *Circuit) Z(q int) *Circuit { return c.Controlled(Z, Angle{}, nil, q) }

// H adds a Hadamard gate.
func (c *Circuit) H(q int) *Circuit { return c.Controlled(H, Angle{}, nil, q) }

// SX adds the square root of X.
func (c *Circuit) SX(q int) *Circuit { return c.Controlled(SX, Angle{}, nil, q) }

// S adds a phase of π/2.
func (c *Circuit) S(q int) *Circuit { return c.Phase(Pi(1, 2), q) }

// Sdg adds a phase of -π/2.
func (c *Circuit) Sdg(q int) *Circuit { return c.Phase(Pi(-1, 2), q) }

// T adds a phase of π/4.
func (c *Circuit) T(q int) *Circuit { return c.Phase(Pi(1, 4), q) }

// Tdg adds a phase of -π/4.
func (c *Circuit) Tdg(q int) *Circuit { return c.Phase(Pi(-1, 4), q) }

// Phase adds diag(1, e^(iθ)).
func (c *Circuit) Phase(theta Angle, q int) *Circuit { return c.Controlled(Phase, theta, nil, q) }

// RX adds a rotation about the X axis.
func (c *Circuit) RX(theta Angle, q int) *Circuit { return c.Controlled(RX, theta, nil, q) }

// RY adds a rotation about the Y axis.
func (c *Circuit) RY(theta Angle, q int) *Circuit { return c.Controlled(RY, theta, nil, q) }

// RZ adds a rotation about the Z axis.
func (c *Circuit) RZ(theta Angle, q int) *Circuit { return c.Controlled(RZ, theta, nil, q) }

// CX adds a controlled NOT.
func (c *Circuit) CX(control, target int) *Circuit { return c.MCX([]int{control}, target) }

// CCX adds a Toffoli gate.
func (c *Circuit) CCX(first, second, target int) *Circuit {
	return c.MCX([]int{first, second}, target)
}

// MCX adds a NOT with any number of controls.
func (c *Circuit) MCX(controls []int, target int) *Circuit {
	return c.Controlled(X, Angle{}, controls, target)
}

// CZ adds a controlled Z.
func (c *Circuit) CZ(control, target int) *Circuit {
	return c.Controlled(Z, Angle{}, []int{control}, target)
}

// CPhase adds a controlled phase.
func (c *Circuit) CPhase(theta Angle, control, target int) *Circuit {
	return c.Controlled(Phase, theta, []int{control}, target)
}

// Swap exchanges two qubits.
func (c *Circuit) Swap(a, b int) *Circuit {
	return c.Append(Gate{Kind: Swap, Target: index(a), Other: index(b)})
}

// GlobalPhase multiplies the circuit by e^(iθ).
func (c *Circuit) GlobalPhase(theta Angle) *Circuit {
	return c.Append(Gate{Kind: GlobalPhase, Angle: theta})
}

// Reset sets a qubit to |0⟩.
func (c *Circuit) Reset(q int) *Circuit { return c.Append(Gate{Kind: Reset, Target: index(q)}) }

// Measure measures a qubit into a classical bit. If the registers do not reach
// that bit the last one grows, and if there is none it is a new one named c.
func (c *Circuit) Measure(q, bit int) *Circuit {
	if missing := int(index(bit)) - c.Bits() + 1; missing > 0 {
		if len(c.Registers) == 0 {
			c.Registers = []Register{{Name: "c"}}
		}
		c.Registers[len(c.Registers)-1].Bits += missing
	}
	return c.Append(Gate{Kind: Measure, Target: index(q), Other: index(bit)})
}

// Bits returns the number of classical bits.
func (c *Circuit) Bits() int {
	bits := 0
	for _, r := range c.Registers {
		bits += r.Bits
	}
	return bits
}
