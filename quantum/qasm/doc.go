// Package qasm reads and writes OpenQASM 2 and 3.
//
// One reader takes both versions. It parses a statement, counts what it will
// expand to, and only then runs it: loops are unrolled, gate definitions and
// modifiers are expanded, and every built-in gate becomes a few
// [circuit.Gate] values with its exact phase. Angles are never rounded.
//
// The classical part of a program is run as it is read. Variables, arrays,
// subroutines and loops leave nothing in the circuit but the gates that they
// reach, and what depends on measurements becomes the conditions of those gates.
//
// Most programs call quantum.ReadFile, which also decodes the text and knows the
// other formats. docs/formats.md lists the gates, the statements and the limits.
package qasm
