package miter

import (
	"cmp"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Wires lists, for each wire of a smaller or reordered miter, the wire that it stands for.
type Wires []int

// Pick returns the values for these wires.
func (w Wires) Pick(values []bool) []bool {
	picked := make([]bool, len(w))
	for i, wire := range w {
		picked[i] = values[wire]
	}
	return picked
}

// Spread undoes Pick, with false for the wires that are not listed.
func (w Wires) Spread(picked []bool, width int) []bool {
	values := make([]bool, width)
	for i, wire := range w {
		values[wire] = picked[i]
	}
	return values
}

// Marks returns, for each wire up to a width, whether it is listed.
func (w Wires) Marks(width int) []bool { return w.Spread(slices.Repeat([]bool{true}, len(w)), width) }

// SpreadGates returns gates on the wires that theirs stand for.
func (w Wires) SpreadGates(gates []circuit.Gate) []circuit.Gate {
	if len(gates) == 0 {
		return nil
	}
	place := make([]int32, len(w))
	for i, wire := range w {
		place[i] = int32(wire)
	}
	return rewire(gates, place)
}

// Active returns the wires that some gate touches, ascending.
func (m Miter) Active() Wires {
	var wires Wires
	for wire, idle := range untouched(slices.Repeat([]bool{true}, m.Qubits), m.A, m.B) {
		if !idle {
			wires = append(wires, wire)
		}
	}
	return wires
}

// On returns m on the given wires, which include all the active ones.
func (m Miter) On(wires Wires) Miter {
	if len(wires) == m.Qubits && slices.IsSorted(wires) {
		return m
	}
	place := make([]int32, m.Qubits)
	for i, wire := range wires {
		place[wire] = int32(i)
	}
	return Miter{len(wires), rewire(m.A, place), rewire(m.B, place), m.Phase, wires.Pick(m.Ancilla)}
}

func rewire(gates []circuit.Gate, place []int32) []circuit.Gate {
	gates = slices.Clone(gates)
	controls := make([]circuit.Control, 0, len(gates))
	for i := range gates {
		g, start := &gates[i], len(controls)
		for _, c := range g.Controls {
			controls = append(controls, circuit.Control{Qubit: place[c.Qubit], Negative: c.Negative})
		}
		g.Target, g.Controls = place[g.Target], slices.Clip(controls[start:])
	}
	return gates
}

// Clean marks the ancillas that one side never touches. That side ends with them
// as |0⟩, so an equivalent other side must too. It takes the side with more of them.
func (m Miter) Clean() []bool {
	a, b := untouched(m.Ancilla, m.A), untouched(m.Ancilla, m.B)
	lead := 0
	for wire := range a {
		if a[wire] && !b[wire] {
			lead++
		} else if b[wire] && !a[wire] {
			lead--
		}
	}
	if lead >= 0 {
		return a
	}
	return b
}

// Clustered orders the wires so that those which share gates lie close. It
// starts from the order of first use, then moves each wire to the centre of its
// gates a few times (the FORCE heuristic of Aloul, Markov and Sakallah).
func (m Miter) Clustered() Wires {
	const rounds, sample = 12, 1 << 14
	position := make([]float64, m.Qubits)
	var edges [][]int32
	used := 0.0
	for _, gates := range [2][]circuit.Gate{m.A, m.B} {
		for i := range gates {
			if len(gates[i].Controls) == 0 {
				continue
			}
			edge := gates[i].AppendQubits(nil)
			if i%(1+len(gates)/sample) == 0 {
				edges = append(edges, edge)
			}
			for _, wire := range edge {
				if position[wire] == 0 {
					used++
					position[wire] = used
				}
			}
		}
	}
	order := make(Wires, m.Qubits)
	for wire := range order {
		order[wire] = wire
	}
	for range rounds {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(position[a], position[b]) })
		for rank, wire := range order {
			position[wire] = float64(rank)
		}
		pull, count := slices.Clone(position), slices.Repeat([]float64{1}, m.Qubits)
		for _, edge := range edges {
			centre := 0.0
			for _, wire := range edge {
				centre += position[wire] / float64(len(edge))
			}
			for _, wire := range edge {
				pull[wire], count[wire] = pull[wire]+centre, count[wire]+1
			}
		}
		for wire := range position {
			position[wire] = pull[wire] / count[wire]
		}
	}
	return order
}
