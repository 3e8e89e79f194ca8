package probe

import (
	"math"
	"slices"
)

// Rest returns the norm of what a state in [Complex] has outside one basis state.
// It subtracts nothing, so a tiny rest keeps its digits.
func Rest(s *State[complex128], bits []bool) float64 {
	within, rest := absSquared(s.scalar), 0.0
	for wire, at := range s.wires {
		if at.cluster == classical && int(at.slot) != bit(bits[wire]) {
			within, rest = 0, rest+within
		}
	}
	for _, c := range s.clusters {
		home, here, elsewhere := c.find(bits), 0.0, 0.0
		for i, amplitude := range c.amps {
			if i == home {
				here = absSquared(amplitude)
			} else {
				elsewhere += absSquared(amplitude)
			}
		}
		within, rest = within*here, rest*(here+elsewhere)+within*elsewhere
	}
	return math.Sqrt(rest)
}

// Distribution returns the probabilities of the outcomes on a few wires of a state
// in [Complex], scaled to norm 1. Wire k is bit k of an outcome.
func Distribution(s *State[complex128], wires []int) []float64 {
	outcomes := map[int]float64{0: 1}
	var met []int32
	for k, wire := range wires {
		at, part, total := s.wires[wire], map[int]float64{}, 0.0
		switch {
		case at.cluster == classical:
			part[int(at.slot)<<k], total = 1, 1
		case slices.Contains(met, at.cluster):
			continue
		default:
			met = append(met, at.cluster)
			c, marginal := s.clusters[at.cluster], make([]float64, 1<<len(wires))
			for i, amplitude := range c.amps {
				outcome := 0
				for j, other := range wires {
					if place := s.wires[other]; place.cluster == at.cluster {
						outcome |= c.bit(i, place.slot) << j
					}
				}
				marginal[outcome], total = marginal[outcome]+absSquared(amplitude), total+absSquared(amplitude)
			}
			for outcome, p := range marginal {
				if p > 0 {
					part[outcome] = p
				}
			}
		}
		joint := make(map[int]float64, len(outcomes)*len(part))
		for x, p := range outcomes {
			for y, q := range part {
				joint[x|y] = p * q / total
			}
		}
		outcomes = joint
	}
	all := make([]float64, 1<<len(wires))
	for outcome, p := range outcomes {
		all[outcome] = p
	}
	return all
}

// Probability returns that of one outcome on the marked wires, as [Distribution] would.
func Probability(s *State[complex128], marked, bits []bool) float64 {
	for wire, at := range s.wires {
		if marked[wire] && at.cluster == classical && int(at.slot) != bit(bits[wire]) {
			return 0
		}
	}
	p := 1.0
	for _, c := range s.clusters {
		mask, want, part, total := c.keyOf(marked), c.keyOf(bits), 0.0, 0.0
		for i, amplitude := range c.amps {
			agrees := true
			for w, word := range c.key(i) {
				agrees = agrees && (word^want[w])&mask[w] == 0
			}
			if total += absSquared(amplitude); agrees {
				part += absSquared(amplitude)
			}
		}
		p *= part / total
	}
	return p
}

// Size returns the number of amplitudes that a state holds.
func (s *State[W]) Size() (amplitudes int) {
	for _, c := range s.clusters {
		amplitudes += len(c.amps)
	}
	return amplitudes
}

// Leaves reports whether some amplitude that is not zero differs from bits on a marked wire.
func (s *State[W]) Leaves(bits, marked []bool) bool {
	for wire, at := range s.wires {
		if marked[wire] && at.cluster == classical && int(at.slot) != bit(bits[wire]) {
			return true
		}
	}
	for _, c := range s.clusters {
		mask, want := c.keyOf(marked), c.keyOf(bits)
		for i, amplitude := range c.amps {
			for w, word := range c.key(i) {
				if (word^want[w])&mask[w] != 0 && !s.field.Equal(amplitude, s.zero) {
					return true
				}
			}
		}
	}
	return false
}
