package miter

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// measurements maps each circuit's classical bits to the wires measured into them.
// Compilers drop, rename and reorder registers, so those that nothing is measured
// into are not counted, and the rest match by name where their names and sizes agree.
func measurements(a, b *circuit.Circuit) (measured [2]map[int]int) {
	var used [2][]usedRegister
	for side, c := range [2]*circuit.Circuit{a, b} {
		used[side] = usedRegisters(c)
	}
	place := map[circuit.Register]int{}
	for i, r := range used[0] {
		place[r.Register] = i + 1
	}
	if len(place) == len(used[0]) && !slices.ContainsFunc(used[1], func(r usedRegister) bool { return place[r.Register] == 0 }) {
		matched := make([]usedRegister, len(used[0]))
		for i, r := range used[0] {
			matched[i].Register = r.Register
		}
		for _, r := range used[1] {
			matched[place[r.Register]-1] = r
		}
		used[1] = matched
	}
	for side, registers := range used {
		measured[side] = map[int]int{}
		start := 0
		for _, r := range registers {
			for bit, wire := range r.wires {
				measured[side][start+bit] = wire
			}
			start += r.Bits
		}
	}
	return measured
}

type usedRegister struct {
	circuit.Register
	wires map[int]int // by bit; the last measurement counts
}

func usedRegisters(c *circuit.Circuit) []usedRegister {
	registers, ends, end := make([]usedRegister, len(c.Registers)), make([]int, len(c.Registers)), 0
	for i, r := range c.Registers {
		end += r.Bits
		registers[i].Register, ends[i] = r, end
	}
	for i := range c.Gates {
		if g := &c.Gates[i]; g.Kind == circuit.Measure {
			at, _ := slices.BinarySearch(ends, int(g.Other)+1)
			r := &registers[at]
			if r.wires == nil {
				r.wires = map[int]int{}
			}
			r.wires[int(g.Other)-(ends[at]-r.Bits)] = int(g.Target)
		}
	}
	return slices.DeleteFunc(registers, func(r usedRegister) bool { return r.wires == nil })
}
