// Package lower turns a circuit's gates into those that a diagram applies, one
// for one, with none of the simulator's or the checker's rewriting.
package lower

import (
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
)

// UnitaryPart returns c's gates without its leading resets and final
// measurements. Any other reset, measurement or condition is an error.
func UnitaryPart(c *circuit.Circuit) ([]circuit.Gate, error) {
	if _, err := unitary.Check(c); err != nil {
		return nil, err
	}
	if c.Qubits == 0 {
		return nil, fmt.Errorf("%s has no qubits", Name(c))
	}
	return slices.DeleteFunc(slices.Clone(c.Gates), func(g circuit.Gate) bool { return !g.Kind.IsUnitary() }), nil
}

// Name is what messages call c.
func Name(c *circuit.Circuit) string {
	if c.Name == "" {
		return "the circuit"
	}
	return c.Name
}

// Cyclotomic returns the least cyclotomic field with √2 that holds the gates' matrices.
func Cyclotomic(gates []circuit.Gate) (*cyclotomic.Field, error) {
	for _, g := range gates {
		if _, exact := g.Angle.OverPi(); !exact {
			return nil, fmt.Errorf("no exact field holds the angle %.60v, which is not a rational multiple of π", g.Angle)
		}
	}
	order := unitary.Survey(gates).Order
	if order.BitLen() > unitary.MaxOrderBits {
		return nil, fmt.Errorf("no exact field holds the angles: their common denominator has over %d bits", unitary.MaxOrderBits)
	}
	return cyclotomic.NewBig(order)
}

// Gate returns what g does to a diagram, given the variable of each qubit. That
// is three gates for a swap, and one otherwise.
func Gate[W any](matrices *unitary.Gates[W], g circuit.Gate, variable func(qubit int32) int) ([]core.Gate[W], error) {
	var controls []core.Control
	for _, c := range g.Controls {
		controls = append(controls, core.Control{Variable: variable(c.Qubit), Negative: c.Negative})
	}
	zero := matrices.Field().Zero()
	switch g.Kind {
	case circuit.GlobalPhase:
		phase, err := matrices.Phase(g.Angle)
		return []core.Gate[W]{{Matrix: [2][2]W{{phase, zero}, {zero, phase}}, Target: variable(0)}}, err
	case circuit.Swap:
		var gates []core.Gate[W]
		for _, step := range unitary.SwapSteps(&g) {
			lowered, err := Gate(matrices, step, variable)
			if err != nil {
				return nil, err
			}
			gates = append(gates, lowered...)
		}
		return gates, nil
	default:
		matrix, err := matrices.Matrix(g)
		return []core.Gate[W]{{Matrix: matrix, Target: variable(g.Target), Controls: controls}}, err
	}
}
