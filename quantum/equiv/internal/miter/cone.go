package miter

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Spreads reports whether a gate touches a marked wire, and then marks all its wires.
func Spreads(g *circuit.Gate, marked []bool) bool {
	touches := marked[g.Target]
	for _, c := range g.Controls {
		touches = touches || marked[c.Qubit]
	}
	if touches {
		marked[g.Target] = true
		for _, c := range g.Controls {
			marked[c.Qubit] = true
		}
	}
	return touches
}

// Cone returns the gates of a list that can influence some wires at its end.
func Cone(gates []circuit.Gate, width int, wires Wires) (kept []circuit.Gate) {
	reached := wires.Marks(width)
	for i := len(gates) - 1; i >= 0; i-- {
		if Spreads(&gates[i], reached) {
			kept = append(kept, gates[i])
		}
	}
	slices.Reverse(kept)
	return kept
}

// LightCone returns m without the gates that cannot change the outcomes on the measured wires.
func (m Miter) LightCone(measured []bool) Miter {
	m.A, m.B = lightCone(m.A, measured), lightCone(m.B, measured)
	return m
}

func lightCone(gates []circuit.Gate, measured []bool) []circuit.Gate {
	return OutputCone(gates, slices.Clone(measured), make([]bool, len(measured)))
}

// OutputCone returns the gates that can change the final state of some wires. It
// changes its marks, which say that from a point on, a wire's value may matter
// (read), and its phases too (coherent).
func OutputCone(gates []circuit.Gate, read, coherent []bool) []circuit.Gate {
	needed, count := make([]bool, len(gates)), 0
	for i := len(gates) - 1; i >= 0; i-- {
		g := &gates[i]
		diagonal := g.Kind.IsDiagonal()
		underCoherent := slices.ContainsFunc(g.Controls, func(c circuit.Control) bool { return coherent[c.Qubit] })
		if (!read[g.Target] || diagonal && !coherent[g.Target]) && !underCoherent {
			continue
		}
		needed[i] = true
		count++
		// Phases stay unseen behind a NOT, unless it copies a wire whose phases matter.
		unseen := diagonal || g.Kind.IsPauli() && !underCoherent
		read[g.Target], coherent[g.Target] = true, coherent[g.Target] || !unseen
		for _, c := range g.Controls {
			read[c.Qubit] = true
		}
	}
	kept := make([]circuit.Gate, 0, count)
	for i := range gates {
		if needed[i] {
			kept = append(kept, gates[i])
		}
	}
	return kept
}
