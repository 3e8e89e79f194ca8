package miter

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Layout says where each logical qubit is in each of two circuits, the narrower
// of which is padded with idle wires.
type Layout struct {
	Width int
	// In and Out give, for each circuit, the wire on which a logical qubit starts and ends.
	In, Out [2][]int
	// InSource and OutSource say what fixed them, or are empty.
	InSource, OutSource [2]string
	// Ancilla marks the logical qubits that start as |0⟩.
	Ancilla []bool
	// Kept marks the logical qubits that are measured, or else not garbage.
	Kept []bool
	// Mismatch is set when the circuits' outcomes cannot be compared bit for bit.
	Mismatch error
	// Measures says that a circuit measures, or disowns some output.
	Measures bool
}

// Align finds the layout. Lists that are not nil override what the second circuit says.
func Align(a, b *circuit.Circuit, in, out []int) (*Layout, error) {
	l := &Layout{Width: max(a.Qubits, b.Qubits)}
	if err := errors.Join(checkWires("input", in, l.Width), checkWires("output", out, l.Width)); err != nil {
		return nil, err
	}
	circuits := [2]*circuit.Circuit{a, b}
	for side, c := range circuits {
		l.In[side], l.Out[side] = complete(l.Width, c.LayoutIn), complete(l.Width, c.LayoutOut)
		if c.LayoutIn != nil {
			l.InSource[side] = "its `// i` comment"
		}
		if c.LayoutOut != nil {
			l.OutSource[side] = "its `// o` comment"
		}
	}
	measured := measurements(a, b)
	l.followMeasurements(circuits, measured, out != nil)
	if in != nil {
		l.In[1], l.InSource[1] = complete(l.Width, in), "--layout-in"
	}
	if out != nil {
		l.Out[1], l.OutSource[1] = complete(l.Width, out), "--layout-out"
	}
	l.markAncillas(circuits)
	return l, l.markKept(circuits, measured, out != nil)
}

func checkWires(which string, wires []int, width int) error {
	seen := make(map[int]bool, len(wires))
	for _, w := range wires {
		if w < 0 || w >= width {
			return fmt.Errorf("the %s layout names wire %d, but the wires are 0 to %d", which, w, width-1)
		}
		if seen[w] {
			return fmt.Errorf("the %s layout names wire %d twice", which, w)
		}
		seen[w] = true
	}
	return nil
}

// complete makes a permutation of lists that give some logical qubits a wire, the
// strongest first, with -1 for no opinion. What is left over pairs up in ascending order.
func complete(width int, lists ...[]int) []int {
	wires, taken := slices.Repeat([]int{-1}, width), make([]bool, width)
	for _, list := range lists {
		for k, w := range list {
			if w >= 0 && wires[k] < 0 && !taken[w] {
				wires[k], taken[w] = w, true
			}
		}
	}
	free := 0
	for k, w := range wires {
		if w < 0 {
			for taken[free] {
				free++
			}
			wires[k], taken[free] = free, true
		}
	}
	return wires
}

// Invert returns the inverse of a permutation.
func Invert(permutation []int) []int {
	inverse := make([]int, len(permutation))
	for from, to := range permutation {
		inverse[to] = from
	}
	return inverse
}

func (l *Layout) followMeasurements(circuits [2]*circuit.Circuit, measured [2]map[int]int, overridden bool) {
	const source = "the final measurements"
	if len(measured[0]) > 0 && len(measured[1]) > 0 {
		if overridden {
			return
		}
		logical, wires := Invert(l.Out[0]), slices.Repeat([]int{-1}, l.Width)
		for _, bit := range slices.Sorted(maps.Keys(measured[0])) {
			if wire, ok := measured[1][bit]; ok && wires[logical[measured[0][bit]]] < 0 {
				wires[logical[measured[0][bit]]] = wire
			}
		}
		l.Out[1], l.OutSource[1] = complete(l.Width, wires, circuits[1].LayoutOut), source
		return
	}
	for side, bits := range measured {
		if len(bits) > 0 && len(bits) == circuits[1-side].Qubits {
			var wires []int
			for _, bit := range slices.Sorted(maps.Keys(bits)) {
				wires = append(wires, bits[bit])
			}
			l.Out[side], l.OutSource[side] = complete(l.Width, wires, circuits[side].LayoutOut), source
		}
	}
}

func (l *Layout) markAncillas(circuits [2]*circuit.Circuit) {
	l.Ancilla = make([]bool, l.Width)
	for side, c := range circuits {
		logical := Invert(l.In[side])
		for _, wire := range c.Ancillas {
			l.Ancilla[logical[wire]] = true
		}
		for _, k := range logical[c.Qubits:] {
			l.Ancilla[k] = true
		}
	}
}

func (l *Layout) markKept(circuits [2]*circuit.Circuit, measured [2]map[int]int, overridden bool) error {
	logical := [2][]int{Invert(l.Out[0]), Invert(l.Out[1])}
	if l.Measures = len(measured[0])+len(measured[1]) > 0; !l.Measures {
		l.Kept = slices.Repeat([]bool{true}, l.Width)
		for side, c := range circuits {
			for _, k := range logical[side][c.Qubits:] {
				l.Kept[k] = false
			}
			for _, wire := range c.Garbage {
				l.Kept[logical[side][wire]], l.Measures = false, true
			}
		}
		if l.Width > 0 && !slices.Contains(l.Kept, true) {
			l.Mismatch = errors.New("every qubit is garbage in one circuit or the other")
		}
		return nil
	}
	l.Kept = make([]bool, l.Width)
	agree := len(measured[0]) == len(measured[1])
	for side, bits := range measured {
		for bit, wire := range bits {
			l.Kept[logical[side][wire]] = true
			other, ok := measured[1-side][bit]
			if agree = agree && ok; ok && !overridden && logical[1-side][other] != logical[side][wire] {
				return fmt.Errorf("%s and %s cannot be lined up by their measurements: one measures a qubit into two bits that the other keeps apart",
					circuits[0].Name, circuits[1].Name)
			}
		}
	}
	if !agree && !overridden && len(measured[0]) > 0 && len(measured[1]) > 0 {
		l.Mismatch = fmt.Errorf("%s and %s do not measure into the same classical bits", circuits[0].Name, circuits[1].Name)
	}
	return nil
}
