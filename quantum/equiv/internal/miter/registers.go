package miter

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// span is a register with the number of its first bit or qubit.
type span struct {
	circuit.Register
	start int
}

func spans(registers []circuit.Register) (list []span, total int) {
	for _, r := range registers {
		list, total = append(list, span{r, total}), total+r.Bits
	}
	return list, total
}

// namesakes pairs the registers that have the same name and size, and returns the rest in order.
func namesakes(a, b []span) (pairs [][2]span, rest [2][]span) {
	waiting, paired := map[circuit.Register][]int{}, make([]bool, len(b))
	for i, r := range b {
		waiting[r.Register] = append(waiting[r.Register], i)
	}
	for _, r := range a {
		if queue := waiting[r.Register]; len(queue) > 0 {
			pairs, paired[queue[0]], waiting[r.Register] = append(pairs, [2]span{r, b[queue[0]]}), true, queue[1:]
		} else {
			rest[0] = append(rest[0], r)
		}
	}
	for i, r := range b {
		if !paired[i] {
			rest[1] = append(rest[1], r)
		}
	}
	return pairs, rest
}

// matchQubitRegisters gives the wire of b that has the name of each wire of a, if
// both declare the same registers in another order.
func matchQubitRegisters(a, b *circuit.Circuit) claim {
	malformed := func(r circuit.Register) bool { return r.Bits < 0 || r.Bits > a.Qubits }
	first, inA := spans(a.QubitRegisters)
	second, inB := spans(b.QubitRegisters)
	if inA != a.Qubits || inB != b.Qubits || slices.Equal(first, second) || slices.ContainsFunc(a.QubitRegisters, malformed) {
		return claim{}
	}
	pairs, rest := namesakes(first, second)
	if len(rest[0])+len(rest[1]) > 0 {
		return claim{}
	}
	wires := make([]int, 0, a.Qubits)
	for _, pair := range pairs {
		for i := range pair[1].Bits {
			wires = append(wires, pair[1].start+i)
		}
	}
	return claim{wires, "the names of the registers"}
}
