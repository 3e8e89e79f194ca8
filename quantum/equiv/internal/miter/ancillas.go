package miter

import (
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// markAncillas also warns where one circuit takes inputs away from the other: a
// stray reset, or a qubit that a compiler lost, hides every fault that needs it to be 1.
func (l *Layout) markAncillas(circuits [2]*circuit.Circuit, r Request) {
	asked := slices.Repeat([]bool{r.AllAncillas}, l.Width)
	for _, k := range r.Ancillas {
		asked[k] = true
	}
	l.Ancilla = slices.Clone(asked)
	var marked [2][]bool // by wire
	for side, c := range circuits {
		marked[side] = make([]bool, l.Width)
		for _, wire := range c.Ancillas {
			marked[side][wire] = true
		}
		for k, wire := range l.In[side] {
			l.Ancilla[k] = l.Ancilla[k] || marked[side][wire] || wire >= l.padding(c)
		}
	}
	for side, c := range circuits {
		var lost, used []bool
		for k, wire := range l.In[side] {
			if !l.Ancilla[k] || asked[k] || wire >= c.Qubits || marked[side][wire] {
				continue
			}
			if lost == nil {
				lost, used = make([]bool, l.Width), usedWires(c)
			}
			// A second circuit that is wider than the first is on a device, and that is no surprise.
			lost[k] = marked[1-side][l.In[1-side][k]] && (used[wire] || !c.Physical) || side == 0 && used[wire]
		}
		if list := Ranges(lost); list != "" {
			l.warn(fmt.Sprintf("%s makes ancillas of logical qubits that %s takes as inputs, so they are compared only as |0⟩: %s",
				Called(circuits, 1-side), Called(circuits, side), list))
		}
	}
}

// FewerInputs reports whether l makes more ancillas than another layout of the same circuits.
func (l *Layout) FewerInputs(other *Layout) bool {
	return l.Width-count(l.Ancilla) < other.Width-count(other.Ancilla)
}

// FewerOutcomes reports whether l calls more outputs garbage than another layout of the same circuits.
func (l *Layout) FewerOutcomes(other *Layout) bool { return count(l.Kept) < count(other.Kept) }

func count(marks []bool) (marked int) {
	for _, is := range marks {
		if is {
			marked++
		}
	}
	return marked
}

// ResetsAll reports whether b resets every qubit that a uses, as a program for a device may.
func (l *Layout) ResetsAll(a, b *circuit.Circuit) bool {
	used, reset := usedWires(a), Wires(b.Ancillas).Marks(l.Width)
	for k, wire := range l.In[0] {
		if wire < a.Qubits && used[wire] && !reset[l.In[1][k]] {
			return false
		}
	}
	return true
}

func usedWires(c *circuit.Circuit) []bool {
	used := make([]bool, c.Qubits)
	var qubits []int32
	for i := range c.Gates {
		qubits = c.Gates[i].AppendQubits(qubits[:0])
		for _, q := range qubits {
			used[q] = true
		}
	}
	return used
}

// Ranges lists the marked indices, as in "0, 3-7".
func Ranges(marked []bool) string {
	var text []byte
	for first := 0; first < len(marked); first++ {
		if !marked[first] {
			continue
		}
		last := first
		for last+1 < len(marked) && marked[last+1] {
			last++
		}
		if text != nil {
			text = append(text, ", "...)
		}
		if text = fmt.Append(text, first); last > first {
			text = fmt.Appendf(text, "-%d", last)
		}
		first = last
	}
	return string(text)
}
