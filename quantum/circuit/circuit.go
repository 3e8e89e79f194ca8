// Package circuit describes quantum circuits: gates, exact angles and layouts.
// It knows nothing of diagrams or of file formats.
package circuit

import "fmt"

// Circuit is a sequence of gates, with what its file says about the wires.
type Circuit struct {
	// Name is the file that the circuit came from, for messages.
	Name   string
	Qubits int
	Gates  []Gate
	// Registers are the classical registers. Bits are numbered through them in order.
	Registers  []Register
	Conditions []Condition
	// Ancillas are the wires that start as |0⟩ and are not inputs, ascending.
	Ancillas []int
	// Garbage are the wires whose outputs the file disowns, ascending.
	Garbage []int
	// LayoutIn and LayoutOut give the wire on which each logical qubit starts
	// and ends. They are nil where the file does not say.
	LayoutIn, LayoutOut []int
	// Parameters names the symbolic inputs.
	Parameters []string
	// ReadAsPi counts the decimals that were read as multiples of π.
	ReadAsPi int
	// Rounded says that some angle is a decimal that is taken as rounded.
	Rounded bool
	// NotUnitary locates the first thing in the file that only a simulator can
	// run: a gate after a measurement of its qubit, a later reset, or classical control.
	NotUnitary *Error
}

// Register is a classical register.
type Register struct {
	Name string
	Bits int
}

// Condition holds when Bits have Values, or when they do not if Negated.
type Condition struct {
	Bits    []int32
	Values  []bool
	Negated bool
	// Within is 0, or k when Conditions[k-1] must hold too.
	Within int32
	// At is the number of gates before the point where the bits are read, so a
	// measurement inside a conditional block does not change its own condition.
	At int
}

// Error is a fault in a circuit file, with its place. Lines and columns count from 1.
type Error struct {
	File         string
	Line, Column int
	Message      string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
}
