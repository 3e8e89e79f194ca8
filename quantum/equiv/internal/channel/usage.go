package channel

import "github.com/wcflobdd/wcfl/quantum/circuit"

// Use says what a circuit has done with the state that ends on a qubit, swaps aside.
type Use uint8

// The uses.
const (
	Idle Use = iota
	Worked
	// Spent is a state that was last measured or reset.
	Spent
)

// Uses returns one for each qubit.
func Uses(c *circuit.Circuit) []Use {
	uses := make([]Use, c.Qubits)
	var qubits []int32
	for _, g := range withSwaps(c) {
		switch {
		case g.Kind == circuit.Swap && g.If == 0 && len(g.Controls) == 0:
			uses[g.Target], uses[g.Other] = uses[g.Other], uses[g.Target]
		case !g.Kind.IsUnitary():
			uses[g.Target] = Spent
		default:
			qubits = g.AppendQubits(qubits[:0])
			for _, q := range qubits {
				uses[q] = Worked
			}
		}
	}
	return uses
}
