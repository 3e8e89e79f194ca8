package mps

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Arrange orders the wires in use so that gates span little: as they are numbered,
// or breadth first from a far end. Place is the inverse of order.
func Arrange(m miter.Miter) (order, place []int32) {
	neighbours := map[int32][]int32{}
	for g := range m.All() {
		for _, c := range g.Controls {
			neighbours[g.Target] = append(neighbours[g.Target], c.Qubit)
			neighbours[c.Qubit] = append(neighbours[c.Qubit], g.Target)
		}
	}
	place = make([]int32, m.Qubits)
	span := func(order []int32) (sum int) {
		for at, q := range order {
			place[q] = int32(at)
		}
		for q, others := range neighbours {
			for _, other := range others {
				sum += int(max(place[q]-place[other], 0))
			}
		}
		return sum
	}
	for _, wire := range m.Active() {
		order = append(order, int32(wire))
	}
	once := breadthFirst(order, neighbours, m.Qubits)
	slices.Reverse(once)
	if twice := breadthFirst(once, neighbours, m.Qubits); span(twice) < span(order) {
		order = twice
	}
	span(order)
	return order, place
}

func breadthFirst(starts []int32, neighbours map[int32][]int32, qubits int) []int32 {
	order, seen := make([]int32, 0, len(starts)), make([]bool, qubits)
	visit := func(q int32) {
		if !seen[q] {
			order, seen[q] = append(order, q), true
		}
	}
	for _, start := range starts {
		i := len(order)
		for visit(start); i < len(order); i++ {
			for _, q := range neighbours[order[i]] {
				visit(q)
			}
		}
	}
	return order
}
