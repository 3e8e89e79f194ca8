// bell.qasm with a rotation that is far below the precision of a float64.
OPENQASM 2.0;
include "qelib1.inc";
qreg q[2];
h q[0];
u1(pi/2^60) q[0];
cx q[0], q[1];
