// adder_compiled.qasm with the cx that copies the overflow put on the wrong target.
OPENQASM 2.0;
include "qelib1.inc";
qreg q[6];

cx q[0],q[2]; cx q[0],q[4];
h q[0]; cx q[2],q[0]; tdg q[0]; cx q[4],q[0]; t q[0]; cx q[2],q[0]; tdg q[0]; cx q[4],q[0];
t q[2]; t q[0]; h q[0]; cx q[4],q[2]; t q[4]; tdg q[2]; cx q[4],q[2];
cx q[1],q[3]; cx q[1],q[0];
h q[1]; cx q[3],q[1]; tdg q[1]; cx q[0],q[1]; t q[1]; cx q[3],q[1]; tdg q[1]; cx q[0],q[1];
t q[3]; t q[1]; h q[1]; cx q[0],q[3]; t q[0]; tdg q[3]; cx q[0],q[3];
cx q[1],q[3];
h q[1]; cx q[3],q[1]; tdg q[1]; cx q[0],q[1]; t q[1]; cx q[3],q[1]; tdg q[1]; cx q[0],q[1];
t q[3]; t q[1]; h q[1]; cx q[0],q[3]; t q[0]; tdg q[3]; cx q[0],q[3];
cx q[1],q[0]; cx q[0],q[3];
h q[0]; cx q[2],q[0]; tdg q[0]; cx q[4],q[0]; t q[0]; cx q[2],q[0]; tdg q[0]; cx q[4],q[0];
t q[2]; t q[0]; h q[0]; cx q[4],q[2]; t q[4]; tdg q[2]; cx q[4],q[2];
cx q[0],q[4]; cx q[4],q[2];
