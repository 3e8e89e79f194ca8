package unitary

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Check reports why c is malformed, or is not unitary but for leading resets and
// final measurements. It returns c with the qubits of those resets among its ancillas.
func Check(c *circuit.Circuit) (*circuit.Circuit, error) {
	marked, dynamic, err := Classify(c)
	if err = cmp.Or(err, dynamic); err != nil {
		return nil, err
	}
	return marked, nil
}

// Classify is [Check], but also returns a circuit that is not unitary, with the reason in dynamic.
func Classify(c *circuit.Circuit) (marked *circuit.Circuit, dynamic, err error) {
	if err := c.Validate(); err != nil {
		return nil, nil, err
	}
	if c.NotUnitary != nil {
		dynamic = c.NotUnitary
	}
	// The readers have looked for these already, but nothing has in a circuit built in code.
	if !slices.ContainsFunc(c.Gates, func(g circuit.Gate) bool { return g.If != 0 || !g.Kind.IsUnitary() }) {
		return c, dynamic, nil
	}
	var reset []int
	var qubits []int32
	touched, measured := make([]bool, c.Qubits), make([]bool, c.Qubits)
	for i := range c.Gates {
		g := &c.Gates[i]
		unitary := g.If == 0 && (g.Kind != circuit.Reset || !touched[g.Target])
		qubits = g.AppendQubits(qubits[:0])
		for _, q := range qubits {
			unitary = unitary && (!measured[q] || g.Kind == circuit.Measure)
			touched[q], measured[q] = touched[q] || g.Kind != circuit.Reset || !unitary, g.Kind == circuit.Measure
		}
		if !unitary && dynamic == nil {
			dynamic = fmt.Errorf("%s is not unitary: gate %d is a late reset, is conditional or follows a measurement", cmp.Or(c.Name, "the circuit"), i+1)
		}
		if g.Kind == circuit.Reset && unitary {
			reset = append(reset, int(g.Target))
		}
	}
	if reset == nil {
		return c, dynamic, nil
	}
	copied := *c
	copied.Ancillas = slices.Compact(slices.Sorted(slices.Values(append(reset, c.Ancillas...))))
	return &copied, dynamic, nil
}

// SwapSteps writes a swap as three NOTs, of which only the middle one needs its controls.
func SwapSteps(g *circuit.Gate) [3]circuit.Gate {
	outer := circuit.Gate{Kind: circuit.X, Target: g.Target, Controls: []circuit.Control{{Qubit: g.Other}}}
	inner := circuit.Gate{Kind: circuit.X, Target: g.Other, Controls: append([]circuit.Control{{Qubit: g.Target}}, g.Controls...)}
	return [3]circuit.Gate{outer, inner, outer}
}
