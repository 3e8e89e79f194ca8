package dense

import (
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// Branch is one way that a run can go. Its state has the chance of that way as its squared norm.
type Branch struct {
	State []complex128
	Bits  []bool
	holds []bool // by condition
}

// Branches runs any circuit on a state, which may have further qubits, and follows
// both outcomes of each measurement and reset.
func Branches(c *circuit.Circuit, state []complex128) []Branch {
	branches := []Branch{{slices.Clone(state), make([]bool, c.Bits()), make([]bool, len(c.Conditions))}}
	for i, g := range c.Gates {
		var next []Branch
		for _, b := range branches {
			for k, condition := range c.Conditions {
				if condition.At == i {
					b.holds[k] = b.test(condition)
				}
			}
			next = append(next, b.step(g)...)
		}
		branches = next
	}
	return branches
}

func (b Branch) test(c circuit.Condition) bool {
	equal := true
	for i, bit := range c.Bits {
		equal = equal && b.Bits[bit] == c.Values[i]
	}
	return equal != c.Negated && (c.Within == 0 || b.holds[c.Within-1])
}

func (b Branch) step(g circuit.Gate) (next []Branch) {
	if g.If != 0 && !b.holds[g.If-1] {
		return []Branch{b}
	}
	if g.If = 0; g.Kind.IsUnitary() {
		Apply(b.State, g)
		return []Branch{b}
	}
	target := bit(b.State, g.Target)
	for _, outcome := range []int{0, target} {
		part, weight := Branch{make([]complex128, len(b.State)), slices.Clone(b.Bits), slices.Clone(b.holds)}, 0.0
		for i, amplitude := range b.State {
			if i&target == outcome {
				if weight += cmplx.Abs(amplitude); g.Kind == circuit.Reset {
					i &^= target
				}
				part.State[i] = amplitude
			}
		}
		if g.Kind == circuit.Measure {
			part.Bits[g.Other] = outcome != 0
		}
		if weight > 1e-14 {
			next = append(next, part)
		}
	}
	return next
}

// Density returns the joint state of some bits and qubits, in the runs where other
// qubits end as 0: a matrix for each value of the bits, by [bits][row][column].
func Density(branches []Branch, bits, qubits, zeros []int) [][][]complex128 {
	joint := make([][][]complex128, 1<<len(bits))
	for i := range joint {
		joint[i] = square(1 << len(qubits))
	}
	gather := func(index int, of []int) (part int) {
		for k, q := range of {
			part |= index >> q & 1 << k
		}
		return part
	}
	scatter := func(part int) (index int) {
		for k, q := range qubits {
			index |= part >> k & 1 << q
		}
		return index
	}
	for _, b := range branches {
		value := 0
		for k, bit := range bits {
			if b.Bits[bit] {
				value |= 1 << k
			}
		}
		for i, amplitude := range b.State {
			if amplitude == 0 || gather(i, zeros) != 0 {
				continue
			}
			row := gather(i, qubits)
			for column := range joint[value][row] {
				joint[value][row][column] += amplitude * cmplx.Conj(b.State[i^scatter(row^column)])
			}
		}
	}
	return joint
}
