package equiv_test

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// maker draws random circuits, and rewrites and breaks them.
type maker struct {
	*rand.Rand
	angle func() circuit.Angle
	// classical keeps to X gates.
	classical bool
}

func newMaker(seed uint64) *maker {
	m := &maker{Rand: rand.New(rand.NewPCG(seed, 7))}
	denominator := []int64{2, 4, 4, 8, 3, 12}[m.IntN(6)]
	m.angle = func() circuit.Angle { return circuit.Pi(m.Int64N(4*denominator)-2*denominator, denominator) }
	m.classical = m.IntN(8) == 0
	return m
}

func (m *maker) gate(qubits int) circuit.Gate {
	wires := m.Perm(qubits)
	kinds := []circuit.Kind{circuit.X, circuit.X, circuit.X, circuit.Y, circuit.Z, circuit.H, circuit.H, circuit.SX, circuit.SXdg,
		circuit.Phase, circuit.Phase, circuit.RX, circuit.RY, circuit.RZ, circuit.Swap, circuit.GlobalPhase}
	g := circuit.Gate{Kind: kinds[m.IntN(len(kinds))], Target: int32(wires[0])}
	if m.classical || g.Kind == circuit.Swap && qubits < 2 {
		g.Kind = circuit.X
	}
	switch wires = wires[1:]; g.Kind {
	case circuit.GlobalPhase:
		return circuit.Gate{Kind: g.Kind, Angle: m.angle()}
	case circuit.Swap:
		g.Other, wires = int32(wires[0]), wires[1:]
	case circuit.Phase, circuit.RX, circuit.RY, circuit.RZ:
		g.Angle = m.angle()
	default:
	}
	controls := []int{0, 0, 0, 1, 1, 2, 3}[m.IntN(7)]
	if g.Kind == circuit.X {
		controls = []int{0, 1, 1, 1, 2, 3}[m.IntN(6)]
	}
	for _, wire := range wires[:min(controls, len(wires))] {
		g.Controls = append(g.Controls, circuit.Control{Qubit: int32(wire), Negative: m.IntN(6) == 0})
	}
	return g
}

func (m *maker) circuit(qubits, gates int) *circuit.Circuit {
	c := circuit.New(qubits)
	for range gates {
		c.Append(m.gate(qubits))
	}
	return c
}

func decomposeToffoli(c *circuit.Circuit, a, b, t int) {
	c.H(t).CX(b, t).Tdg(t).CX(a, t).T(t).CX(b, t).Tdg(t).CX(a, t).T(b).T(t).H(t).CX(a, b).T(a).Tdg(b).CX(a, b)
}

// rewrite respells gates as a compiler would, keeping the matrix up to a phase.
// Wires from c.Qubits up to width are clean ancillas that it may borrow.
func (m *maker) rewrite(c *circuit.Circuit, width int) *circuit.Circuit {
	out := circuit.New(width)
	for _, g := range c.Gates {
		t, plain := int(g.Target), !slices.ContainsFunc(g.Controls, func(c circuit.Control) bool { return c.Negative })
		with := func(kind circuit.Kind, angle circuit.Angle) circuit.Gate {
			return circuit.Gate{Kind: kind, Target: g.Target, Controls: g.Controls, Angle: angle}
		}
		switch {
		case m.IntN(4) == 0:
			out.Append(g)
		case len(g.Controls) >= 1 && width > c.Qubits && m.IntN(2) == 0:
			compute := circuit.Gate{Kind: circuit.X, Target: int32(c.Qubits + m.IntN(width-c.Qubits)), Controls: g.Controls}
			g.Controls = []circuit.Control{{Qubit: compute.Target}}
			out.Append(compute, g, compute)
		case m.classical:
			// Two controlled gates of opposite polarity make one without that control.
			free := m.IntN(c.Qubits)
			if slices.Contains(g.AppendQubits(nil), int32(free)) {
				out.Append(g)
				break
			}
			for _, negative := range []bool{true, false} {
				out.Append(circuit.Gate{Target: g.Target, Controls: append(slices.Clip(g.Controls), circuit.Control{Qubit: int32(free), Negative: negative})})
			}
		case g.Kind == circuit.X && len(g.Controls) == 2 && plain:
			decomposeToffoli(out, int(g.Controls[0].Qubit), int(g.Controls[1].Qubit), t)
		case g.Kind == circuit.X:
			out.H(t).Append(with(circuit.Z, circuit.Angle{})).H(t)
		case g.Kind == circuit.RX:
			out.H(t).Append(with(circuit.RZ, g.Angle)).H(t)
		case g.Kind == circuit.RY:
			out.SX(t).Append(with(circuit.RZ, g.Angle), circuit.Gate{Kind: circuit.SXdg, Target: g.Target})
		case g.Kind == circuit.RZ && len(g.Controls) == 0:
			out.Phase(g.Angle, t)
		case g.Kind == circuit.Phase:
			half := with(g.Kind, g.Angle.Scale(big.NewRat(1, 2)))
			out.Append(half, half)
		case g.Kind == circuit.H && len(g.Controls) == 0:
			out.RZ(circuit.Pi(1, 2), t).SX(t).RZ(circuit.Pi(1, 2), t)
		case g.Kind == circuit.Swap && len(g.Controls) == 0:
			out.CX(t, int(g.Other)).CX(int(g.Other), t).CX(t, int(g.Other))
		default:
			extra := m.gate(c.Qubits)
			out.Append(extra, extra.Inverse(), g)
		}
	}
	return out
}

// mutate makes one change, which usually alters the matrix.
func (m *maker) mutate(c *circuit.Circuit) {
	at := m.IntN(len(c.Gates) + 1)
	if at < len(c.Gates) && m.IntN(2) == 0 {
		c.Gates = slices.Delete(c.Gates, at, at+1)
	} else {
		c.Gates = slices.Insert(c.Gates, at, m.gate(c.Qubits))
	}
}

// route places the qubits at random and moves them about. It returns where they start and end.
func (m *maker) route(c *circuit.Circuit) (routed *circuit.Circuit, in, out []int) {
	routed, in = circuit.New(c.Qubits), m.Perm(c.Qubits)
	out = slices.Clone(in)
	for _, g := range c.Gates {
		if c.Qubits > 1 && m.IntN(3) == 0 {
			pair := m.Perm(c.Qubits)
			x, y := out[pair[0]], out[pair[1]]
			if out[pair[0]], out[pair[1]] = y, x; m.IntN(2) == 0 {
				routed.Swap(x, y)
			} else {
				routed.CX(x, y).CX(y, x).CX(x, y)
			}
		}
		g.Controls = slices.Clone(g.Controls)
		for i, control := range g.Controls {
			g.Controls[i].Qubit = int32(out[control.Qubit])
		}
		if g.Kind == circuit.Swap {
			g.Other = int32(out[g.Other])
		}
		if g.Kind != circuit.GlobalPhase {
			g.Target = int32(out[g.Target])
		}
		routed.Append(g)
	}
	return routed, in, out
}
