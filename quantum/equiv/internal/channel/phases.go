package channel

import (
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
)

// Compilers keep a conditional block only up to its phase, which no one can see.
// In a dilation that becomes a phase gate on the bits, at which a miter stops
// cancelling. Any such gate may be added, so this file adds a guess at the right one.

// conditional is the gates of a dilation that one condition guards. Its controls are their last ones.
type conditional struct {
	when  []circuit.Control
	gates []int
}

// note adds the latest gate to those of its condition.
func (d *dilator) note(when []circuit.Control) {
	var name []byte
	for _, c := range when {
		name = fmt.Append(name, d.wires[c.Qubit].end, c.Negative)
	}
	if d.branches[string(name)] == nil {
		d.branches[string(name)] = &conditional{when: when}
	}
	c := d.branches[string(name)]
	c.gates = append(c.gates, len(d.Gates)-1)
}

// expectation returns ⟨ψ|U|ψ⟩ for the product U of its gates, or 0 if that is out of
// reach. All qubits of ψ are alike, so their order and any idle ones do not matter.
func (c *conditional) expectation(all []circuit.Gate, matrices *unitary.Gates[complex128]) complex128 {
	const mostWires = 8
	var wires []int32
	start, state := []complex128{1}, []complex128{1}
	bit := func(wire int32) int {
		if !slices.Contains(wires, wire) {
			qubit := []complex128{0.8, cmplx.Rect(0.6, 0.9)}
			wires, start, state = append(wires, wire), linalg.Product(qubit, start, 1), linalg.Product(qubit, state, 1)
		}
		return 1 << slices.Index(wires, wire)
	}
	for _, at := range c.gates {
		own := all[at].Controls[:len(all[at].Controls)-len(c.when)]
		matrix, err := matrices.Matrix(all[at])
		if err != nil || len(wires) > mostWires || len(own) > 2 {
			return 0
		}
		target, fixed, want := bit(all[at].Target), 0, 0
		for _, control := range own {
			if fixed |= bit(control.Qubit); !control.Negative {
				want |= bit(control.Qubit)
			}
		}
		linalg.Mix(state, target, fixed, want, &matrix)
	}
	return linalg.Inner(start, state)
}

// inPhase returns the gates of the second side, with a phase after each conditional block that brings it in line with the first's.
func (p *Pair) inPhase() []circuit.Gate {
	matrices, after := unitary.New(probe.Complex{}, probe.Complex{}.Phase), map[int][]circuit.Gate{}
	for _, name := range slices.Sorted(maps.Keys(p.Sides[1].branches)) {
		first, second := p.Sides[0].branches[name], p.Sides[1].branches[name]
		if first == nil {
			continue
		}
		a, b := first.expectation(p.Sides[0].Gates, matrices), second.expectation(p.Sides[1].Gates, matrices)
		if cmplx.Abs(a) < 1e-3 || math.Abs(cmplx.Abs(a)-cmplx.Abs(b)) > 1e-4 {
			continue
		}
		if turn := likelyAngle(cmplx.Phase(a * cmplx.Conj(b))); !turn.IsZero() {
			after[second.gates[len(second.gates)-1]] = phaseWhere(second.when, turn)
		}
	}
	if len(after) == 0 {
		return p.Sides[1].Gates
	}
	var gates []circuit.Gate
	for i, g := range p.Sides[1].Gates {
		gates = append(append(gates, g), after[i]...)
	}
	return gates
}

// likelyAngle prefers a multiple of π, with which exact rewrites can go on.
func likelyAngle(radians float64) circuit.Angle {
	const steps = 3 << 10
	if k := math.Round(radians / math.Pi * steps); math.Abs(radians-k*math.Pi/steps) < 1e-11 {
		return circuit.Pi(int64(k), steps)
	}
	return linalg.Radians(radians)
}

// phaseWhere returns gates that turn the phase where all of some controls hold, but for a global one.
func phaseWhere(when []circuit.Control, turn circuit.Angle) []circuit.Gate {
	g := circuit.Gate{Kind: circuit.Phase, Target: when[0].Qubit, Controls: when[1:], Angle: turn}
	if !when[0].Negative {
		return []circuit.Gate{g}
	}
	if g.Angle = turn.Neg(); len(when) == 1 {
		return []circuit.Gate{g}
	}
	return append(phaseWhere(when[1:], turn), g)
}
