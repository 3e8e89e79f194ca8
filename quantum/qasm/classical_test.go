package qasm_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/qasm"
)

// Each program ends with a value in v. Many are the specification's own examples.
func TestTypes(t *testing.T) {
	const angles = "angle[4] a = 7*(pi/8); angle[4] b = pi/8; angle[4] c = 5*(pi/4); uint[4] two = 2;"
	for text, want := range map[string]string{
		angles + "angle[4] v = a + b;":   "pi",
		angles + "angle[4] v = b - a;":   "5*pi/4",
		angles + "float v = a / two;":    "3*pi/8",
		angles + "float v = two * c;":    "pi/2",
		angles + "uint[4] v = c / b;":    "10",
		angles + "float v = -b;":         "15*pi/8",
		angles + "float v = c + pi;":     "pi/4",
		angles + "float v = c * 0.5;":    "5*pi/8",
		angles + "float v = ~a | b;":     "9*pi/8",
		angles + "int v = bit[4](a);":    "7",
		angles + "float v = (a+b+b)<<2;": "pi/2",

		"angle a = 3*pi/2; bool v = 2*a == pi;":                      "1",
		"angle[8] v = 2*pi*127.0/512;":                               "pi/2",
		"angle[8] v = 2*pi*125.0/512;":                               "31*pi/64",
		"angle[3] v = 1;":                                            "pi/4",
		"angle[3] v = -0.1;":                                         "0",
		"angle[20] v = 0.785398163397448;":                           "pi/4",
		"uint[4] v = 15; v += 3;":                                    "2",
		"uint[4] a = 3; uint[4] v = 2*a - 7;":                        "15",
		"uint[4] a = 12; uint[4] b = 7; int v = a + b;":              "3",
		"uint[4] a = 12; int v = a << 1;":                            "8",
		"uint[4] a = 12; int v = int[4](a);":                         "-4",
		"uint[3] n = 5; int v = 2**n + (1 << n);":                    "64",
		"uint[6] b = 37; int v = 100*popcount(b) + int(rotl(b, 3));": "344",
		"uint[6] b = 37; int v = rotr(b, -3) ^ 1;":                   "45",
		"int[8] a = 100; int v = a + a;":                             "200",
		"int[4] v = 7; v[3] = 1;":                                    "-1",
		"uint[8] v = 0xF0; v[0:1] = \"01\"; v[7] ^= true;":           "113",
		"bool b = true; int v = b + b + (6 & 3);":                    "4",
		"const bit[4] s = \"0110\"; int v = s[1:3];":                 "3",
		"float[32] v = 0.1;":                                         "13421773.0/2^27",
		"float[32] a = 16777216; float v = a + 1;":                   "16777216",
		"float[64] v = 0.1;":                                         "0.1",
		"float v = mod(5.2, 2.5) + (9*pi/4) % tau;":                  "pi/4 + 0.2",
		"int v = popcount(78);":                                      "4",
		"float v = 3; v /= 2; v **= 2;":                              "2.25",
	} {
		got := parse(t, "OPENQASM 3; qubit q;"+text+"rz(v) q;").Gates[0].Angle.String()
		assert.Equal(t, want, got, text)
	}
	assert.True(t, parse(t, "qubit q; const float[32] v = pi; rz(v) q;").Rounded)
}

func TestPrograms(t *testing.T) {
	for text, twin := range map[string]string{
		"int k = 0; float t = pi; while (k < 3) { t /= 2; p(t) q[k]; k += 1; }":                                                 "s q[0]; t q[1]; p(pi/8) q[2];",
		"float t = 1; rz(t) q[0]; rz(t) q[0]; t = 2; rz(t) q[0];":                                                               "rz(1) q[0]; rz(1) q[0]; rz(2) q[0];",
		"int n = 0; for int i in [0:9] { if (i == 1) continue; if (i == 3) break; n += i; x q[i]; } h q[n];":                    "x q[0]; x q[2]; h q[2];",
		"for int i in [0:1] { int k = 0; while (true) { if (k > i) break; x q[k]; k += 1; } }":                                  "x q[0]; x q[0]; x q[1];",
		"int a = 0; for int i in {a, a+1} { a += 1; x q[i]; i = 2; }":                                                           "x q[0]; x q[1];",
		"x q[0]; if (true) { end; } x q[0]; x q[1];":                                                                            "x q[0];",
		"int k = 2; switch (k) { case 0, 1 { x q[0]; } case 2 { y q[0]; } default { z q[0]; } } switch (7) { case 1 { x q; } }": "y q[0];",

		"array[float, 2, 2] a = {{1, 2}, {3, 4}}; a[1][0] += 4; rz(a[1, 0]) q[sizeof(a, 1)]; rz(a[0][-1]) q[0];": "rz(7) q[2]; rz(2) q[0];",
		"array[int, 2] a = {2, 0}; for int i in a { a[1] = 1; x q[i]; }":                                         "x q[2]; x q[0];",
		"bit[3] s = \"110\"; for int i in [0:2] if (s[i]) x q[i]; for bit b in s if (!b) h q[0];":                "x q[1]; x q[2]; h q[0];",
		"bit[2] s; s = \"01\"; s <<= 1; s[0] = s[1]; if (s == 3) x q[0];":                                        "x q[0];",

		"def f(float t, qubit a, qubit[2] b) { rz(t/2) a; cx a, b; } f(1, q[2], q[0:1]); f(3, q[0], q[{2, 1}]);":                            "rz(0.5) q[2]; cx q[2],q[0:1]; rz(1.5) q[0]; cx q[0],q[2]; cx q[0],q[1];",
		"def f(int n) -> int { int p = 1; for int i in [1:9] { if (i > n) return p; p *= i; } return 0; } rz(f(f(3)) + f(2)) q[0];":         "rz(722) q[0];",
		"def half(float t) -> float { return t/2; } gate g(t) a { rz(half(t)) a; } g(1) q[0]; g(3) q[0];":                                   "rz(0.5) q[0]; rz(1.5) q[0];",
		"def f(int k) { k += 1; x q[k]; } int k = 0; f(k); f(k);":                                                                           "x q[1]; x q[1];",
		"def f(qubit a) -> int { h a; return 1; } int k = f(q[0]) + f(q[1]); if (f(q[k]) == 1) x q[0];":                                     "h q; x q[0];",
		"def twice(mutable array[int, #dim = 1] a) { for int i in [0:sizeof(a)-1] a[i] *= 2; } array[int, 1] b = {1}; twice(b); x q[b[0]];": "x q[2];",

		"duration d = 2 * 10ns; stretch s; d += 1us; box[d] { x q[0]; delay[durationof({h q;})] q; nop q[1]; }":                               "x q[0];",
		"if (false)\n@label it's \"here\n#pragma braket verbatim\nx q[0];\n@a.b\npragma other\nh q[0];\n#pragma braket result sample z(q[0])": "h q[0];",

		"input angle a; input float f; p(a + pi*f) q[0];":            "input float a; input float f; p(a + pi*f) q[0];",
		"input angle a; cp(2*a + pi) q[0],q[1]; crz(a/2) q[0],q[1];": "input float a; cp(2*a + pi) q[0],q[1]; crz(a/2) q[0],q[1];",
	} {
		const header = "OPENQASM 3; qubit[3] q;"
		c := parse(t, header+text)
		assert.Equal(t, listing(parse(t, header+twin)), listing(c), text)
		assert.Nil(t, c.NotUnitary, text)
		assert.Empty(t, c.Registers, text)
	}
}

func TestSubroutinesThatMeasure(t *testing.T) {
	c := parse(t, `qubit[2] q; bit[2] c;
def direct(qubit a) -> bit { return measure a; }
def both(qubit[2] a) -> bit[2] { bit[2] m; m[0] = direct(a[1]);
  m[1] = measure a[0]; return m; }
def zero(qubit a) { bit m = measure a; if (m) x a; }
c = both(q);
c = both(q);
bit d = direct(q[0]);
zero(q[1]);`)
	twice := strings.Repeat("measure q[1] -> c[0]; measure q[0] -> c[1]; ", 2)
	assert.Equal(t, twice+"measure q[0] -> c[2]; measure q[1] -> c[3]; if (condition 1) x q[1]", listing(c))
	assert.Equal(t, []circuit.Register{{Name: "c", Bits: 2}, {Name: "d", Bits: 1}, {Name: "m.2", Bits: 1}}, c.Registers)
	assert.Equal(t, []int32{6, 6, 7, 7, 8, 9, 9}, c.Lines)
}

func TestAssignedRegistersAreLeftOut(t *testing.T) {
	c := parse(t, `OPENQASM 2.0; include "hqslib1.inc"; qreg q[2]; creg tk_SCRATCH_BIT[1]; creg sum[1]; creg c[2];
measure q -> c; tk_SCRATCH_BIT[0] = c[0] & c[1]; sum[0] = c[0] ^ c[1]; if(tk_SCRATCH_BIT[0]==1) x q[0]; if(sum==1) barrier q;`)
	assert.Equal(t, "measure q[0] -> c[0]; measure q[1] -> c[1]; if (condition 1) x q[0]", listing(c))
	assert.Equal(t, []circuit.Register{{Name: "c", Bits: 2}}, c.Registers)
	assert.Equal(t, []int32{0, 1}, c.Conditions[0].Bits)
	if assert.Len(t, c.Warnings, 1) {
		assert.Contains(t, c.Warnings[0].Message, "`sum` is computed")
	}
}

func TestClassicalFaults(t *testing.T) {
	const header = "OPENQASM 3; qubit[2] q; bit[2] c; input angle a; input angle[8] b; c = measure q;\n"
	for text, want := range map[string]string{
		"uint[4] n = 15; if (n + 1 == 0) x q;":                   "machines differ",
		"uint[4] n = 1; rz(-n) q;":                               "machines differ",
		"int[4] n = 7; n += 1;":                                  "does not fit",
		"angle[4] t = pi/8; angle[2] u = t;":                     "round or truncate",
		"angle[4] t = pi; if (t < 2*pi) x q;":                    "cannot hold",
		"float[16] f = 1;":                                       "`float[32]`",
		"p((2*a)/2) q;":                                          "would wrap around",
		"crz(-a) q[0],q[1];":                                     "would wrap around",
		"p(b/2) q;":                                              "would wrap around",
		"rz(pi/(2^3)) q;":                                        "a power is written `**`",
		"int n; x q[n];":                                         "`n` has no value",
		"x q[c[0]];":                                             "depends on classical bits",
		"rz(pi*c[0]) q;":                                         "classical bits",
		"if (int[2](c) == 2) x q;":                               "cast them to `uint`",
		"bool v = c[0]; c = measure q; if (v) x q;":              "measured into since",
		"bool v = c[0]; gate g w { if (v) x w; } g q;":           "cannot depend on classical bits",
		"float f = 1; if (c[0]) f = 2;":                          "only an integer or a bit",
		"for int i in [0:1] { if (c[0]) break; }":                "not supported under a condition",
		"while (c[0]) c = measure q;":                            "no fixed length",
		"bit d = 1; if (c[0]) d = measure q[0];":                 "was assigned to",
		"bit d = !c[0];":                                         "ends with an assigned value",
		"output bit d; d = 1;":                                   "ends with an assigned value",
		"float f = 1; gate g w { rz(f) w; } f = 2;":              "after a gate or a subroutine has used it",
		"int n = 1; def f() { n = 2; }":                          "declared outside",
		"def f() { if (c[0]) x q; }":                             "declared outside",
		"def f(qubit w) { f(w); }":                               "calls itself",
		"def f(qubit w) { } f(q[0], q[1]);":                      "`f` takes 1 argument, not 2",
		"def f(qubit w) { } f(q);":                               "`w` is 1 qubit, not 2",
		"def f(qubit w) { } f q[0];":                             "in parentheses",
		"def f() -> int { } int n = f();":                        "without returning",
		"def f() -> int { x q; return 1; } rz(f()) q;":           "cannot be called in an argument",
		"def f() -> int { x q; return 1; } if (c[0] && f()) { }": "after a test of classical bits",
		"rz(sin(1, 2)) q;":                                       "`sin` takes 1 argument, not 2",
		"array[int, 2] n = {1};":                                 "expected 2 elements, not 1",
		"switch (1) { case 1 { } case 1 { } }":                   "no other has",
		"break;":                                                 "in no loop",
		"duration d = 1ns\nx q;":                                 "expected `;`, found `x`",
		"#pragma braket noise bit_flip(0.2) q[0]":                "2:1: `#pragma braket noise` is not supported",
		"#pragma braket unitary([[0, 1], [1, 0]]) q[0]":          "`#pragma braket unitary` is not supported",
		"@inject_noise\nx q;":                                    "may change the state",
		"# note":                                                 "does not start a comment",
		"cal { }":                                                "`cal` is not supported",
		"H q;":                                                   "this is written `h`",
	} {
		_, err := qasm.Parse(t.Context(), "f", header+text, qasm.Options{})
		assert.ErrorContains(t, err, want, text)
	}
}

func TestDirectivesWarn(t *testing.T) {
	assert.Contains(t, parse(t, "qubit q;\n@label x q;").Warnings[0].Message, "rest of its line")
	assert.Contains(t, parse(t, "qubit q;\npragma user 7").Warnings[0].Message, "is not known")
}

// With doubles, the first loop would run eleven times.
func TestTiesBetweenFloatsWarn(t *testing.T) {
	for text, warnings := range map[string]int{
		"float t = 0; while (t < 1) t += 0.1;":                                1,
		"float t = 0; while (t < pi) t += pi/10;":                             1,
		"int n = int(0.3/0.1);":                                               1,
		"float t = 0; while (t < 1) t += 0.25;":                               0,
		"float t = 0; while (t < 0.95) t += 0.1;":                             0,
		"float t = pi/2; if (t == pi/2) t = 0.3; if (t == 0.3) t = floor(t);": 0,
	} {
		assert.Len(t, parse(t, text).Warnings, warnings, text)
	}
}
