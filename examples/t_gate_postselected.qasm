// Consumes the state T|+⟩ on qubit 1. It applies T to qubit 0 if qubit 1 ends as 0.
OPENQASM 3.0;
include "stdgates.inc";
qubit[2] q;
h q[1];
t q[1];
cx q[0], q[1];
