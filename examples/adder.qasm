// A two-bit ripple-carry adder: b becomes a + b + carry[0], and carry[1] takes the overflow.
OPENQASM 2.0;
include "qelib1.inc";

gate majority c, b, a { cx a, b; cx a, c; ccx c, b, a; }
gate sum c, b, a { ccx c, b, a; cx a, c; cx c, b; }

qreg a[2];
qreg b[2];
qreg carry[2];

majority carry[0], b[0], a[0];
majority a[0], b[1], a[1];
cx a[1], carry[1];
sum a[0], b[1], a[1];
sum carry[0], b[0], a[0];
