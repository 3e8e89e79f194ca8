// A variational layer with symbolic parameters.
OPENQASM 3.0;
include "stdgates.inc";
input float[64] theta;
input float[64] phi;
qubit[2] q;
ry(theta) q[0];
crz(phi) q[0], q[1];
