package clifford

import "math/rand/v2"

// Superposed returns k, where C|0…0⟩ has 2^k amplitudes that are not zero. They are equal in size.
func (f *Frame) Superposed() int { return len(f.state.variables) - len(f.state.unused) }

// Sample measures C|0…0⟩.
func (f *Frame) Sample(random *rand.Rand) []bool {
	values := make([]bool, len(f.wires))
	for v := range values {
		values[v] = random.IntN(2) == 1
	}
	output := make([]bool, len(f.wires))
	for q, b := range f.state.bits {
		output[q] = f.parity(b.parity, values) != b.flipped
	}
	return output
}

// Amplitude returns the angle of ⟨output|C|0…0⟩ in eighths of a turn, or false if that is zero.
func (f *Frame) Amplitude(output []bool) (eighths int, ok bool) {
	s, values := &f.state, make([]bool, len(f.wires))
	for q, b := range s.bits {
		if b.pivotOf != none {
			values[b.pivotOf] = output[q] != b.flipped
		}
	}
	for q, b := range s.bits {
		if f.parity(b.parity, values) != b.flipped != output[q] {
			return 0, false
		}
	}
	eighths = int(s.eighths)
	for v, set := range values {
		if !set {
			continue
		}
		eighths += 2 * int(s.variables[v].turns)
		for u := range s.variables[v].edges.all() {
			if f.meter.Add(1); values[u] && int(u) < v {
				eighths += 4
			}
		}
	}
	return eighths & 7, true
}

func (f *Frame) parity(of set, values []bool) (odd bool) {
	f.meter.Add(4)
	for v := range of.all() {
		f.meter.Add(1)
		odd = odd != values[v]
	}
	return odd
}
