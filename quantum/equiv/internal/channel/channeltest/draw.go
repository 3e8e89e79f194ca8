package channeltest

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

const (
	sharedBits = 3
	// spare is the number of ancillas, and of bits, that only the second circuit has.
	spare = 2
)

type maker struct {
	*rand.Rand
	angles []circuit.Angle
	qubits int
	// gadgets is how many more may be drawn. Each doubles the work of the reference.
	gadgets int
}

// Draw returns a random dynamic circuit and a rewrite of it, which may then be broken.
// Its angles are among those given.
func Draw(seed uint64, angles []circuit.Angle, postselect bool) Case {
	m := &maker{Rand: rand.New(rand.NewPCG(seed, 0x64796e)), angles: angles, gadgets: 2}
	m.qubits = 1 + m.IntN(3)
	a := m.circuit(postselect && m.IntN(2) == 0)
	var c Case
	if m.IntN(3) == 0 {
		a.Ancillas = []int{m.IntN(m.qubits)}
	}
	b := m.rewrite(a)
	if postselect {
		c.Postselect = []int{m.qubits}
		m.hadamardGadget(b)
		if m.IntN(3) == 0 {
			c.Postselect = append(c.Postselect, m.IntN(m.qubits))
		}
	}
	for range m.IntN(3) {
		m.mutate(b)
	}
	if m.IntN(3) == 0 {
		c.Outputs = slices.DeleteFunc(m.Perm(m.qubits)[:1+m.IntN(m.qubits)], func(k int) bool { return slices.Contains(c.Postselect, k) })
	}
	// Under --partial the measurements overrule the layout, on which postselection depends.
	c.Partial = m.IntN(6) == 0 && !postselect && len(written(a)) > 0 && len(written(b)) > 0
	c.In, c.Out = m.route(b)
	c.Circuits = [2]*circuit.Circuit{a, b}
	return c
}

func (m *maker) angle() circuit.Angle { return m.angles[m.IntN(len(m.angles))] }

func (m *maker) gate(qubits int) circuit.Gate {
	wires := m.Perm(qubits)
	g := circuit.Gate{Kind: circuit.Kind(m.IntN(int(circuit.Swap) + 1)), Target: int32(wires[0])}
	if m.IntN(2) == 0 || qubits == 1 && g.Kind == circuit.Swap {
		g.Kind = []circuit.Kind{circuit.H, circuit.X}[m.IntN(2)]
	}
	if wires = wires[1:]; g.Kind == circuit.Swap {
		g.Other, wires = int32(wires[0]), wires[1:]
	} else if g.Kind.HasAngle() {
		g.Angle = m.angle()
	}
	for _, q := range wires[:min(len(wires), []int{0, 0, 1, 1, 2}[m.IntN(5)])] {
		g.Controls = append(g.Controls, circuit.Control{Qubit: int32(q), Negative: m.IntN(5) == 0})
	}
	return g
}

// when adds a condition that is read now, and returns its number.
func when(c *circuit.Circuit, condition circuit.Condition) int32 {
	condition.At = len(c.Gates)
	c.Conditions = append(c.Conditions, condition)
	return int32(len(c.Conditions))
}

func ifSet(c *circuit.Circuit, bit int, g circuit.Gate) {
	g.If = when(c, circuit.Condition{Bits: []int32{int32(bit)}, Values: []bool{true}})
	c.Append(g)
}

// circuit is unitary if asked, but for a gate that depends on a bit which is never written.
func (m *maker) circuit(unitary bool) *circuit.Circuit {
	c := circuit.New(m.qubits)
	c.Registers = []circuit.Register{{Name: "c", Bits: sharedBits}}
	for q := range m.qubits {
		if m.IntN(2) == 0 {
			c.H(q).Phase(m.angle(), q)
		}
	}
	ifSet(c, 0, m.gate(m.qubits))
	for steps, splits := m.IntN(10), 3; steps > 0; steps-- {
		g := m.gate(m.qubits)
		if kind := m.IntN(6); kind < 2 && splits > 0 && !unitary {
			g, splits = circuit.Gate{Kind: circuit.Measure, Target: g.Target, Other: m.Int32N(sharedBits)}, splits-1
			if m.IntN(4) == 0 {
				g.Kind, g.Other = circuit.Reset, 0
			}
		}
		switch m.IntN(8) {
		case 0, 1:
			condition := circuit.Condition{Negated: m.IntN(3) == 0}
			for _, bit := range m.Perm(sharedBits)[:1+m.IntN(2)] {
				condition.Bits, condition.Values = append(condition.Bits, int32(bit)), append(condition.Values, m.IntN(2) == 0)
			}
			if m.IntN(4) == 0 {
				condition.Within = 1 + m.Int32N(int32(len(c.Conditions)))
			}
			g.If = when(c, condition)
		case 2: // as in a block, whose condition was read some time ago
			g.If = int32(len(c.Conditions))
		}
		c.Append(g)
	}
	for _, q := range m.Perm(m.qubits)[:m.IntN(m.qubits+1)] {
		if !unitary {
			c.Measure(q, m.IntN(sharedBits))
		}
	}
	return c
}

// rewrite respells gates by ways that measure. It has spare qubits and bits of its own.
func (m *maker) rewrite(a *circuit.Circuit) *circuit.Circuit {
	b := circuit.New(a.Qubits + spare)
	b.Registers, b.Conditions = append(slices.Clone(a.Registers), circuit.Register{Name: "m", Bits: spare}), slices.Clone(a.Conditions)
	one, two, first, second := a.Qubits, a.Qubits+1, sharedBits, sharedBits+1
	for i, g := range a.Gates {
		for k, condition := range a.Conditions {
			if condition.At == i {
				b.Conditions[k].At = len(b.Gates)
			}
		}
		t, gadget := int(g.Target), m.gadgets > 0 && m.IntN(3) == 0
		like := func(kind circuit.Kind, angle circuit.Angle) circuit.Gate {
			return circuit.Gate{Kind: kind, Target: g.Target, If: g.If, Controls: g.Controls, Angle: angle}
		}
		if gadget {
			m.gadgets--
		}
		switch {
		case gadget && g.Kind == circuit.Reset && g.If == 0:
			ifSet(b.Measure(t, first), first, circuit.Gate{Kind: circuit.X, Target: g.Target})
		case gadget && len(g.Controls) > 0:
			// The controls are computed, and then uncomputed by a measurement.
			b.Append(circuit.Gate{Kind: circuit.X, Target: int32(one), Controls: g.Controls})
			last := g.Controls[0]
			fix := circuit.Gate{Kind: circuit.Z, Target: last.Qubit, Controls: g.Controls[1:]}
			g.Controls = []circuit.Control{{Qubit: int32(one)}}
			b.Append(g).H(one).Measure(one, first).Reset(one)
			var flip []circuit.Gate
			if last.Negative {
				flip = append(flip, circuit.Gate{Kind: circuit.X, Target: last.Qubit})
			}
			ifSet(b.Append(flip...), first, fix)
			b.Append(flip...)
		case gadget:
			b.H(one).CX(one, two).CX(t, one).H(t).Measure(t, first).Measure(one, second)
			ifSet(b, second, circuit.Gate{Kind: circuit.X, Target: int32(two)})
			ifSet(b, first, circuit.Gate{Kind: circuit.Z, Target: int32(two)})
			b.Reset(t).Reset(one).Swap(t, two).Append(g)
		case m.IntN(3) == 0:
			b.Append(g)
		case !g.Kind.IsUnitary() && g.If == 0:
			b.Phase(m.angle(), t).Append(g)
		case g.Kind == circuit.RZ && len(g.Controls) == 0:
			b.Append(like(circuit.Phase, g.Angle))
		case g.Kind == circuit.Phase:
			half := like(g.Kind, g.Angle.Scale(big.NewRat(1, 2)))
			b.Append(half, half)
		case g.Kind == circuit.H && len(g.Controls) == 0:
			b.Append(like(circuit.RZ, circuit.Pi(1, 2)), like(circuit.SX, circuit.Angle{}), like(circuit.RZ, circuit.Pi(1, 2)))
		case g.Kind == circuit.X:
			b.H(t).Append(like(circuit.Z, circuit.Angle{})).H(t)
		default:
			b.Append(g)
		}
	}
	return b
}

func insert(c *circuit.Circuit, at int, gates ...circuit.Gate) {
	c.Gates = slices.Insert(c.Gates, at, gates...)
	for k := range c.Conditions {
		if c.Conditions[k].At > at {
			c.Conditions[k].At += len(gates)
		}
	}
}

// hadamardGadget ends a circuit with two H gates on qubit 0, of which the second needs the first spare qubit to end as 0.
func (m *maker) hadamardGadget(b *circuit.Circuit) {
	at := len(b.Gates)
	for at > 0 && b.Gates[at-1].Kind == circuit.Measure {
		at--
	}
	insert(b, at, circuit.New(b.Qubits).H(0).H(m.qubits).CZ(0, m.qubits).H(0).Swap(0, m.qubits).Gates...)
}

func (m *maker) mutate(b *circuit.Circuit) {
	at := m.IntN(len(b.Gates))
	switch g := &b.Gates[at]; m.IntN(5) {
	case 3: // the kind of fault that only a superposition shows
		phase := m.gate(m.qubits)
		phase.Kind, phase.Other, phase.Angle, phase.If = circuit.Phase, 0, m.angle(), g.If
		insert(b, at+1, phase)
	case 0:
		*g = circuit.Gate{Kind: circuit.GlobalPhase}
	case 1:
		g.If = 0
	case 2:
		insert(b, at+1, circuit.Gate{Kind: circuit.Measure, Target: m.Int32N(int32(b.Qubits)), Other: m.Int32N(sharedBits + spare)})
	default:
		insert(b, at, m.gate(b.Qubits))
	}
}

// route places the qubits at random, and swaps two at some point.
func (m *maker) route(b *circuit.Circuit) (in, out []int) {
	in = m.Perm(b.Qubits)
	out, pair, at := slices.Clone(in), m.Perm(b.Qubits), m.IntN(len(b.Gates)+1)
	insert(b, at, circuit.Gate{Kind: circuit.Swap, Target: int32(pair[0]), Other: int32(pair[1])})
	for i := range b.Gates {
		g := &b.Gates[i]
		g.Controls = slices.Clone(g.Controls)
		for j, control := range g.Controls {
			g.Controls[j].Qubit = int32(out[control.Qubit])
		}
		if g.Kind == circuit.Swap {
			g.Other = int32(out[g.Other])
		}
		if g.Kind != circuit.GlobalPhase {
			g.Target = int32(out[g.Target])
		}
		if i == at {
			out[pair[0]], out[pair[1]] = out[pair[1]], out[pair[0]]
		}
	}
	return in, out
}
