package miter

import (
	"maps"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

const byMeasurements = "the final measurements"

// readout says what two circuits measure.
type readout struct {
	// wires maps each circuit's classical bits to the wires last measured into them.
	// If both circuits measure, bits that correspond have the same number.
	wires [2]map[int]int
}

func measurements(a, b *circuit.Circuit) (r readout) {
	for side, c := range [2]*circuit.Circuit{a, b} {
		r.wires[side] = map[int]int{}
		for i := range c.Gates {
			if g := &c.Gates[i]; g.Kind == circuit.Measure {
				r.wires[side][int(g.Other)] = int(g.Target)
			}
		}
	}
	if !r.both() {
		return r
	}
	partner, renumbered := MatchBits(a, b), make(map[int]int, len(r.wires[1]))
	for bit, wire := range r.wires[1] {
		if partner[bit] == Open {
			renumbered[circuit.MaxBits+bit] = wire
		} else {
			renumbered[partner[bit]] = wire
		}
	}
	r.wires[1] = renumbered
	return r
}

func (r readout) both() bool { return len(r.wires[0]) > 0 && len(r.wires[1]) > 0 }
func (r readout) none() bool { return len(r.wires[0])+len(r.wires[1]) == 0 }

// alone takes the k-th measured bit for logical qubit k, if only that side
// measures, and reads a wire of its own into a bit for each of so many qubits.
func (r readout) alone(side, qubits int) claim {
	bits := r.wires[side]
	if r.both() || len(bits) != qubits || len(slices.Compact(slices.Sorted(maps.Values(bits)))) != qubits {
		return claim{}
	}
	wires := make([]int, 0, qubits)
	for _, bit := range slices.Sorted(maps.Keys(bits)) {
		wires = append(wires, bits[bit])
	}
	return claim{wires, byMeasurements}
}

// paired ends each logical qubit on the wire of the second circuit that goes into
// the same bit. out is the output layout of the first.
func (r readout) paired(out []int) claim {
	if !r.both() {
		return claim{}
	}
	logical, wires := Invert(out), slices.Repeat([]int{Open}, len(out))
	for _, bit := range slices.Sorted(maps.Keys(r.wires[0])) {
		if wire, ok := r.wires[1][bit]; ok && wires[logical[r.wires[0][bit]]] == Open {
			wires[logical[r.wires[0][bit]]] = wire
		}
	}
	return claim{wires, byMeasurements}
}

// MatchBits returns the classical bit of a that corresponds to each bit of b, or [Open].
//
// A register matches its namesake of the same size, and the rest match by position.
// Compilers drop registers that nothing is measured into, so those of the rest are
// not counted, unless the rest have the same sizes in both circuits.
func MatchBits(a, b *circuit.Circuit) []int {
	first, _ := spans(a.Registers)
	second, bits := spans(b.Registers)
	pairs, rest := namesakes(first, second)
	partner := slices.Repeat([]int{Open}, bits)
	for _, pair := range pairs {
		for i := range pair[0].Bits {
			partner[pair[1].start+i] = pair[0].start + i
		}
	}
	renamed := slices.EqualFunc(rest[0], rest[1], func(r, s span) bool { return r.Bits == s.Bits })
	var left [2][]int
	for side, c := range [2]*circuit.Circuit{a, b} {
		written := writtenBits(c)
		for _, r := range rest[side] {
			if renamed || slices.Contains(written[r.start:][:r.Bits], true) {
				for i := range r.Bits {
					left[side] = append(left[side], r.start+i)
				}
			}
		}
	}
	for i := range min(len(left[0]), len(left[1])) {
		partner[left[1][i]] = left[0][i]
	}
	return partner
}

func writtenBits(c *circuit.Circuit) []bool {
	written := make([]bool, c.Bits())
	for i := range c.Gates {
		if g := &c.Gates[i]; g.Kind == circuit.Measure {
			written[g.Other] = true
		}
	}
	return written
}
