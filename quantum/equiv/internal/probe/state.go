package probe

import (
	"slices"

	"github.com/wcflobdd/wcfl/semifield"
)

// classical marks a wire that is in no cluster.
const classical = -1

// place says where a wire is. The slot of a classical wire is its value.
type place struct{ cluster, slot int32 }

// State is the result of a [Run]. Its methods do arithmetic, so in a field with
// a limit on size they belong inside [semifield.Guard].
type State[W any] struct {
	field     semifield.Field[W]
	zero, one W
	// The state is scalar/divisor times the product of the clusters. A finished
	// run has folded the divisor into the scalar.
	scalar, divisor W
	wires           []place
	clusters        []*cluster[W]
	gates           int
	bound           float64
}

func newState[W any](field semifield.Field[W], input []bool) *State[W] {
	one := field.One()
	s := &State[W]{field: field, zero: field.Zero(), one: one, scalar: one, divisor: one, wires: make([]place, len(input))}
	for wire, value := range input {
		s.wires[wire] = place{classical, int32(bit(value))}
	}
	return s
}

// ErrorBound bounds the distance from the true state, and so the error of any
// amplitude, of a run in [Complex]. It is 0 in every other field.
func (s *State[W]) ErrorBound() float64 { return s.bound }

// Amplitude returns the amplitude of a basis state.
func (s *State[W]) Amplitude(bits []bool) W {
	for wire, at := range s.wires {
		if at.cluster == classical && int(at.slot) != bit(bits[wire]) {
			return s.zero
		}
	}
	amplitude := s.scalar
	for _, c := range s.clusters {
		i := c.find(bits)
		if i < 0 {
			return s.zero
		}
		amplitude = s.field.Mul(amplitude, c.amps[i])
	}
	return amplitude
}

// Basis returns the one basis state with a non-zero amplitude, or false if there are more.
func (s *State[W]) Basis() ([]bool, bool) {
	if slices.ContainsFunc(s.clusters, func(c *cluster[W]) bool { return len(c.amps) > 1 }) {
		return nil, false
	}
	return s.Peak(), true
}

// Peak returns a basis state with a non-zero amplitude: the greatest, in a field
// with a [semifield.Magnitude].
func (s *State[W]) Peak() []bool {
	bits := make([]bool, len(s.wires))
	for wire, at := range s.wires {
		bits[wire] = at.slot == 1
	}
	for _, c := range s.clusters {
		c.write(bits, s.greatest(c, -1))
	}
	return bits
}

// Other is like Peak among the basis states other than bits. It reports false if
// all of those have amplitude zero.
func (s *State[W]) Other(bits []bool) ([]bool, bool) {
	peak := s.Peak()
	if !slices.Equal(peak, bits) {
		return peak, true
	}
	// The runner-up differs from the peak in the cluster where that costs least.
	size, sized := s.field.(semifield.Magnitude[W])
	var best *cluster[W]
	var bestFirst, bestSecond int
	for _, c := range s.clusters {
		first := s.greatest(c, -1)
		second := s.greatest(c, first)
		if second >= 0 && (best == nil || sized && size.CompareAbs(
			s.field.Mul(c.amps[second], best.amps[bestFirst]),
			s.field.Mul(best.amps[bestSecond], c.amps[first])) > 0) {
			best, bestFirst, bestSecond = c, first, second
		}
	}
	if best == nil {
		return nil, false
	}
	best.write(peak, bestSecond)
	return peak, true
}

// greatest returns the largest entry of a cluster other than skip, or -1.
func (s *State[W]) greatest(c *cluster[W], skip int) int {
	size, sized := s.field.(semifield.Magnitude[W])
	best := -1
	for i, a := range c.amps {
		if i != skip && (best < 0 || sized && size.CompareAbs(a, c.amps[best]) > 0) {
			best = i
		}
	}
	return best
}

// keyOf returns the key that a basis state has in a cluster.
func (c *cluster[W]) keyOf(bits []bool) []uint64 {
	key := make([]uint64, c.words)
	for slot, wire := range c.wires {
		key[slot>>6] |= uint64(bit(bits[wire])) << (slot & 63)
	}
	return key
}

// find returns the entry of a list that agrees with bits, or -1.
func (c *cluster[W]) find(bits []bool) int {
	key := c.keyOf(bits)
	for i := range c.amps {
		if slices.Equal(c.key(i), key) {
			return i
		}
	}
	return -1
}

// write sets the cluster's wires in bits to their values in an entry.
func (c *cluster[W]) write(bits []bool, i int) {
	for slot, wire := range c.wires {
		bits[wire] = c.bit(i, int32(slot)) == 1
	}
}
