// Package layouttest routes circuits as a compiler would, for tests.
package layouttest

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Random returns layers of rotations and CX gates, in which no two qubits are alike.
func Random(random *rand.Rand, qubits, layers int) *circuit.Circuit {
	c := circuit.New(qubits)
	for range layers {
		order := random.Perm(qubits)
		for i, q := range order {
			c.RY(circuit.Radians(big.NewRat(1+random.Int64N(3000), 1000)), q).T(q)
			if i%2 == 1 {
				c.CX(order[i-1], q)
			}
		}
	}
	return c
}

// Route places c at random on a device and moves its qubits about, with swaps that
// are spelt in several ways or merged into a CX. It returns where they start and end.
func Route(random *rand.Rand, c *circuit.Circuit, width int) (routed *circuit.Circuit, in, out []int) {
	routed, in = circuit.New(width), random.Perm(width)[:c.Qubits]
	routed.Registers, out = c.Registers, slices.Clone(in)
	moved := func(v, w int) {
		for k, wire := range out {
			if wire == v || wire == w {
				out[k] = v + w - wire
			}
		}
	}
	for _, g := range c.Gates {
		g.Target, g.Controls = int32(out[g.Target]), slices.Clone(g.Controls)
		for i, control := range g.Controls {
			g.Controls[i].Qubit = int32(out[control.Qubit])
		}
		if g.Kind == circuit.Swap {
			g.Other = int32(out[g.Other])
		}
		v, w := int(g.Target), (int(g.Target)+1+random.IntN(width-1))%width
		switch way := random.IntN(5); {
		case len(g.Controls) != 1 || way == 0:
			routed.Append(g)
			continue
		case way == 1 && g.Kind == circuit.X:
			w = int(g.Controls[0].Qubit)
			routed.CX(v, w).H(v).CZ(w, v).H(v)
		case way == 2:
			routed.Append(g).Swap(v, w)
		default:
			routed.Append(g).CX(v, w).H(v).H(w).CX(v, w).H(v).H(w).CX(v, w)
		}
		moved(v, w)
	}
	return routed, in, out
}

// Measured returns c with those qubits measured, each into the next bit.
func Measured(c *circuit.Circuit, qubits ...int) *circuit.Circuit {
	m := *c
	m.Gates, m.Registers = slices.Clone(c.Gates), []circuit.Register{{Name: "c", Bits: len(qubits)}}
	for bit, q := range qubits {
		m.Measure(q, bit)
	}
	return &m
}
