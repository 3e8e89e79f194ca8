package channeltest

import "github.com/wcflobdd/wcfl/quantum/circuit"

// Rotations turns one qubit so many times, about X and Z by turns.
func Rotations(rounds int, angle circuit.Angle) *circuit.Circuit {
	c := circuit.New(1)
	for range rounds {
		c.H(0).Phase(angle, 0)
	}
	return c
}

// Teleported is [Rotations], with the qubit teleported before each turn.
func Teleported(rounds int, angle circuit.Angle) *circuit.Circuit {
	c := circuit.New(3)
	for range rounds {
		c.H(1).CX(1, 2).CX(0, 1).H(0).Measure(0, 0).Measure(1, 1)
		ifSet(c, 1, circuit.Gate{Kind: circuit.X, Target: 2})
		ifSet(c, 0, circuit.Gate{Kind: circuit.Z, Target: 2})
		c.Reset(0).Reset(1).Swap(0, 2).H(0).Phase(angle, 0)
	}
	return c
}

// Corrected runs rounds of the repetition code on three qubits, each after a small
// rotation of one of them. It corrects by conditions, or else by Toffoli gates before it measures.
func Corrected(rounds int, angle circuit.Angle, byConditions bool) *circuit.Circuit {
	c := circuit.New(5)
	c.Ancillas = []int{3, 4}
	for round := range rounds {
		c.RX(angle, round%3).CX(0, 3).CX(1, 3).CX(1, 4).CX(2, 4)
		if byConditions {
			c.Measure(3, 0).Measure(4, 1)
		}
		for q, syndrome := range [3][]bool{{true, false}, {true, true}, {false, true}} {
			fix := circuit.Gate{Kind: circuit.X, Target: int32(q)}
			if byConditions {
				fix.If = when(c, circuit.Condition{Bits: []int32{0, 1}, Values: syndrome})
			} else {
				fix.Controls = []circuit.Control{{Qubit: 3, Negative: !syndrome[0]}, {Qubit: 4, Negative: !syndrome[1]}}
			}
			c.Append(fix)
		}
		if !byConditions {
			c.Measure(3, 0).Measure(4, 1)
		}
		c.Reset(3).Reset(4)
	}
	return c
}
