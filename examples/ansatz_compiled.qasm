// ansatz.qasm in rz, sx and cx.
OPENQASM 3.0;
include "stdgates.inc";
input float[64] theta;
input float[64] phi;
qubit[2] q;
sx q[0];
rz(theta + pi) q[0];
sx q[0];
rz(pi) q[0];
rz(phi/2) q[1];
cx q[0], q[1];
rz(-phi/2) q[1];
cx q[0], q[1];
