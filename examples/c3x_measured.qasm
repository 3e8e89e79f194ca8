// The same on one ancilla, which a measurement uncomputes without a T gate
// (Gidney, "Halving the cost of quantum addition", 2018).
OPENQASM 3.0;
include "stdgates.inc";
qubit[4] q;
qubit both;
bit m;
ccx q[0], q[1], both;
ccx both, q[2], q[3];
h both;
m = measure both;
if (m) cz q[0], q[1];
reset both;
