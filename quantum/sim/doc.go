// Package sim runs quantum circuits from |0…0⟩ on a Weighted CFLOBDD, exactly
// where the angles allow it.
//
// # The model
//
// The state is a diagram with one variable for each qubit, and in front of each
// variable a 2×2 matrix that is not yet multiplied in. One-qubit gates change
// only those matrices, and a qubit that was never entangled lives in its matrix
// alone. A gate needs no diagram work if its controls are such qubits in a basis
// state, or its target is one in an eigenstate of the gate.
//
// Of the other gates, a run that shares its controls or its target is one step,
// a swap renames two variables, and a block that repeats is raised to its power
// by squaring. Each shortcut is found in the list of gates, and is given up if
// it costs more than the gates would one by one.
//
// A state with no structure is better off in an array. In floats it moves to one once
// the diagram has fallen far behind, and the matrices in front of it stay as they are.
//
// # Measurement
//
// A measurement that nothing later depends on is sampled from the last state. At
// any other, and at a reset, the shots split by a binomial draw, and each part
// goes on with its own state.
//
// Bit strings follow Qiskit: qubit 0 is the rightmost character.
package sim
