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
	// Lines holds, for each gate, the line of the circuit's own file on which its
	// statement starts: the call of a defined gate or a subroutine, an include, or
	// a statement in a loop's body. Ignore it if its length is not that of Gates,
	// as in a circuit built in code.
	Lines []int32
	// QubitRegisters are the quantum registers, in formats that have them. Qubits are numbered through them in order.
	QubitRegisters []Register
	// Physical says that the file names physical qubits, such as $3, and so states no width.
	Physical bool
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
	// Rounding estimates how far the angles may be from what was meant, given
	// the digits of their rounded decimals. It is in radians, summed over the gates.
	Rounding float64
	// ReadingError bounds how far the angles were moved from their face values
	// by reading decimals as multiples of π, or by a power of a gate whose angle is
	// known only as a float. It is in radians, summed over the gates, with any
	// parameter taken to lie within ±2π.
	ReadingError float64
	// Warnings are a few readings of the file that its author may not have meant.
	Warnings []Error
	// AmbiguousPhase locates the first modifier that turns the disputed global
	// phase of U, u2 or u3 into a relative one, if no convention was chosen.
	AmbiguousPhase *Error
	// NotUnitary locates the first thing in the file that makes it
	// dynamic: a gate after a measurement of its qubit, a later reset, or classical control.
	NotUnitary *Error
}

// Register is a named run of classical bits, or of qubits.
type Register struct {
	Name string
	// Bits is its size.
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
