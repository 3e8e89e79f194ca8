package qasm_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/qasm"
)

func listing(c *circuit.Circuit) string {
	lines := make([]string, len(c.Gates))
	for i, g := range c.Gates {
		lines[i] = strings.ReplaceAll(g.String(), "ctrl @ ", "c")
	}
	return strings.Join(lines, "; ")
}

func TestStatements(t *testing.T) {
	for _, test := range [][2]string{
		{"qreg a[2]; qreg b[2]; cx a,b; cz a[1],b;", "cx q[0], q[2]; cx q[1], q[3]; cz q[1], q[2]; cz q[1], q[3]"},
		{"qreg q[2]; gate a(t) x { rz(t/2) x; } gate b(t) x,y { barrier x; a(-t) y; } b(1) q[1],q[0];", "rz(-0.5) q[0]"},
		{"qreg q[2]; swap q[0],q[1]; gate swap a,b { h a; } swap q[0],q[1];", "swap q[0], q[1]; h q[0]"},
		{"qreg q[2]; gate box a { h a; } gate inv() a { x a; } box q[0]; inv() q[1];", "h q[0]; x q[1]"},
		{"qreg x[1]; creg h[1]; x x[0]; h x; measure x -> h;", "x q[0]; h q[0]; measure q[0] -> c[0]"},
		{"qreg q[1]; opaque delay(t) a; delay(5) q[0]; delay(5) q[0];", ""},
		{"qubit a; qubit[1] b; h a; h a; /* h a; */ h b[0]; h // c\n b [ 0 ] ; delay[10ns] a; barrier;", "h q[0]; h q[0]; h q[1]; h q[1]"},
		{"qubit[2] q; bit[2] c; c = measure q; c[0] = measure q[-1]; bit b = measure q[0];",
			"measure q[0] -> c[0]; measure q[1] -> c[1]; measure q[1] -> c[0]; measure q[0] -> c[2]"},
		{"h $2; h $1; h $3;", "h q[2]; h q[1]; h q[3]"},
		{"qubit[6] q; let a = q[5:-2:0] ++ q[{0, 2}]; let b = a[1:3]; x b; h a[-1]; z q[4:];", "x q[3]; x q[1]; x q[0]; h q[2]; z q[4]; z q[5]"},
		{"const uint[8] n = 7/2; qubit[n] q; for int i in [0:n-1] for j in [i+1:n-1] cp(pi/2**(j-i)) q[j], q[i];",
			"cp(pi/2) q[1], q[0]; cp(pi/4) q[2], q[0]; cp(pi/2) q[2], q[1]"},
		{"qubit[4] q; for int i in {3, 0} { const int j = i % 2; if (j == 1 && i > 0) x q[i]; else { let r = q[i]; h r; } }", "x q[3]; h q[0]"},
		{"qubit q; for float t in {0.5, 1} rx(t/2) q; for int i in [1:0] x q;", "rx(0.25) q[0]; rx(0.5) q[0]"},
		{"qubit q; gate g(t) a { rx(t/2) a; } g(1) q; rx(1/2) q; rx(-7/2) q; rx(float(1)/2) q; rx(int(-2.5)) q;",
			"rx(0.5) q[0]; rx(0) q[0]; rx(-3) q[0]; rx(0.5) q[0]; rx(-2) q[0]"},
		{"OPENQASM 2.0; qreg q[1]; rx(1/2) q; rx(-2^2^-1^3*0) q; rx(-2^2) q; rx(2^3^2) q;", "rx(0.5) q[0]; rx(0) q[0]; rx(-4) q[0]; rx(512) q[0]"},
		{"qubit q; rx(tau) q; rx(tau) q; const float tau = 1; rx(tau) q; const angle[4] θ = -π/2; rx(θ) q;",
			"rx(2*pi) q[0]; rx(2*pi) q[0]; rx(1) q[0]; rx(3*pi/2) q[0]"},
		{"input float[64] a; input array[float[64], 2] b; qubit q; rx(a/2 + b[1]*pi - 1) q; rx(a/pi*pi - a) q;",
			"rx(-1 + a/2 + pi*b[1]) q[0]; rx(0) q[0]"},
		{"qreg q[2]; creg c[1]; if(c==2) x q;", ""},
	} {
		assert.Equal(t, test[1], listing(parse(t, test[0])), test[0])
	}
}

func TestConditions(t *testing.T) {
	c := parse(t, `qubit q; bit b; bit[2] c;
h q;
if (c == "10") { b = measure q; if (!b || c[0]) x q; } else z q;`)
	assert.Equal(t, "h q[0]; if (condition 1) measure q[0] -> c[0]; if (condition 3) x q[0]; if (condition 2) z q[0]", listing(c))
	assert.Equal(t, []circuit.Condition{
		{Bits: []int32{1, 2}, Values: []bool{false, true}, At: 1},
		{Bits: []int32{1, 2}, Values: []bool{false, true}, At: 1, Negated: true},
		{Bits: []int32{0, 1}, Values: []bool{true, false}, At: 2, Negated: true, Within: 1},
	}, c.Conditions)
	assert.Equal(t, []circuit.Register{{Name: "b", Bits: 1}, {Name: "c", Bits: 2}}, c.Registers)
	assert.Equal(t, 3, c.NotUnitary.Line)
}

func TestWhatIsUnitary(t *testing.T) {
	const header = "qreg q[3]; creg c[3]; cx q[0],q[1];\n"
	c := parse(t, header+"barrier q; reset q[2]; reset q[2]; measure q[0] -> c[0]; h q[1]; barrier q;")
	assert.Nil(t, c.NotUnitary)
	assert.Equal(t, []int{2}, c.Ancillas)
	assert.Len(t, c.Gates, 3)
	for text, want := range map[string]string{
		"measure q[0] -> c[0];\ncx q[0],q[2];": "test.qasm:3:1: a gate follows a measurement",
		"reset q[0];":                          "test.qasm:2:1: `reset` follows",
		"\nif(c==1) reset q[2];":               "test.qasm:3:1: `if`",
	} {
		c := parse(t, header+text)
		assert.ErrorContains(t, c.NotUnitary, want)
		assert.Empty(t, c.Ancillas)
	}
}

func TestLayoutComments(t *testing.T) {
	c := parse(t, "// i 0 2 1\n  //o 2 0 \n// i0 1\n// o is out\n// o\nqreg q[3]; // i 1 2\n/*\n// o 1\n*/")
	assert.Equal(t, [][]int{{0, 2, 1}, {2, 0}, {1}}, [][]int{c.LayoutIn, c.LayoutOut, c.Garbage})
}

func TestIncludes(t *testing.T) {
	read := func(name string) (*circuit.Circuit, error) {
		return qasm.Parse(t.Context(), "main.qasm", `include "`+name+`"; qreg q[1]; g q;`, qasm.Options{Includes: fstest.MapFS{
			"lib/a.inc": {Data: []byte(`include "b.inc"; include "qelib1.inc"; gate g a { f a; }`)},
			"lib/b.inc": {Data: []byte("\xef\xbb\xbf// o 5\r\ngate f a { h a; }")},
			"self.inc":  {Data: []byte(`include "./self.inc";`)},
			"bad.inc":   {Data: []byte("\ngate g a { rz(1/0) a; }")},
		}})
	}
	c, err := read("lib/a.inc")
	require.NoError(t, err)
	assert.Equal(t, "h q[0]", listing(c))
	for name, want := range map[string]string{
		"self.inc": "includes itself", "none.inc": "main.qasm:1:9: cannot include", "../a.inc": "circuit's folder",
		"lib": "not a regular file", "bad.inc": "bad.inc:2:16: division by zero (in the gate applied at main.qasm:1)",
	} {
		_, err := read(name)
		assert.ErrorContains(t, err, want)
	}
}

func TestFaults(t *testing.T) {
	const header = "OPENQASM 3; include \"stdgates.inc\"; input float a; qubit[2] q; qubit[3] r; bit[2] c; cx q[0],q[1];\n"
	for text, want := range map[string]string{
		"cx q[0],q[2];":                    "2:11: index 2 is out of range",
		"cx q[1],q[1];":                    "2:9: `cx` is given the same qubit twice",
		"cx q[0],q;":                       "same qubit twice",
		"cx q[0];":                         "2:1: `cx` takes 2 qubits, not 1",
		"cx q[0],c[1];":                    "`c` is not a qubit",
		"cx q[0],q[1]\nh q;":               "2:13: expected `;`, found `h`",
		"cx q,r;":                          "sizes 2 and 3",
		"ctrl(2) @ x q[0],q[1];":           "takes 3 qubits, not 2",
		"ctrl(0) @ x q[0];":                "must be positive",
		"ctrl(2**50) @ x q[0];":            "not 1",
		"inv @ x q[0],q[1];":               "takes 1 qubit, not 2",
		"/* π */ hadamard q;":              "2:9: unknown gate `hadamard`",
		"rz q;":                            "takes 1 parameter, not 0",
		"rz(2pi) q;":                       "`2pi` is not a number",
		"rz(pi/2^3) q;":                    "a power is written `**`",
		"rz(2**a) q;":                      "2:5: an expression that is not a polynomial",
		"rz(sin(a)) q;":                    "not a polynomial",
		"rz(1/a) q;":                       "not a polynomial",
		"rz(a*sqrt(2)) q;":                 "must be rational",
		"rz(arccos(2)) q;":                 "outside the domain",
		"rz(sqrt(-1)) q;":                  "outside the domain",
		"rz(log(0)) q;":                    "outside the domain",
		"rz(tan(pi/2)) q;":                 "division by zero",
		"rz(1/(sin(1)**2+cos(1)**2-1)) q;": "cannot be told from zero",
		"rz(1e20*sqrt(2)) q;":              "limit of precision",
		"pow(0.5) @ dcx q[0],q[1];":        "fractional `pow` is not supported",
		"pow(0.5) @ p(3*pi/2) q;":          "ambiguous",
		"pow(0.5) @ rz(a) q;":              "ambiguous",
		"pow(a) @ x q;":                    "not a rational constant",
		"gate g b { g b; }":                "in terms of itself",
		"gate h b { }":                     "already defined by stdgates.inc",
		"gate g b { h q[0]; }":             "not a qubit of the gate",
		"gate g b { reset b; }":            "cannot be in a gate",
		"gate g b, b { }":                  "already declared",
		"opaque g b; g q;":                 "opaque",
		"gate ecr b { } cecr q[0],q[1];":   "unknown gate",
		"h $0;":                            "cannot be mixed",
		"c = measure r;":                   "3 qubits cannot be measured into 2 bits",
		"measure q[0] -> c[2];":            "2:19: index 2 is out of range",
		"measure q[0] -> q[1];":            "`q` is not a classical bit",
		"c[0] = measure q[0]; c[1] = 1;":   "2:22: the register `c` ends with an assigned value",
		"const int n = 1; n += 1;":         "`n` cannot be assigned to",
		"const int[2] n = 2;":              "does not fit",
		"for int i in [0:0:1] x q;":        "cannot be zero",
		"for int i in [0:1] { qubit w; }":  "must be outside",
		"defcal x $0 {}":                   "2:1: `defcal` is not supported",
		"/* open":                          "never closed",
		"// o 0 5":                         "2:1: the layout comment names wire `5`",
		"// i 1 1":                         "wire 1 twice",
		"// i 1\n// i 0":                   "contradicts",
	} {
		_, err := qasm.Parse(t.Context(), "f", header+text, qasm.Options{})
		var fault *circuit.Error
		if assert.ErrorAs(t, err, &fault, text) {
			assert.ErrorContains(t, fault, want, text)
		}
	}
}

func TestLinesAndRegisters(t *testing.T) {
	c, err := qasm.Parse(t.Context(), "f", `qreg a[1]; qreg b[2];
gate g p {
  h p; t p; }
g a;
h a[0]; h a[0];
h
  a[0];
include "more.inc";
for int i in [0:1] {
  x b[i];
  z b[i];
}
bit c =
  measure a;
measure b[0] -> c;
reset a;`, qasm.Options{Includes: fstest.MapFS{"more.inc": {Data: []byte(strings.Repeat("\n", 999) + "h a[0];\nfor i in [0:0]\ny a;")}}})
	require.NoError(t, err)
	assert.Equal(t, []int32{4, 4, 5, 5, 6, 8, 8, 10, 11, 10, 11, 13, 15, 16}, c.Lines)
	assert.Equal(t, []circuit.Register{{Name: "a", Bits: 1}, {Name: "b", Bits: 2}}, c.QubitRegisters)
	assert.False(t, c.Physical)
	assert.True(t, parse(t, "h $3;").Physical)
}

func TestIntegerDivisionWarns(t *testing.T) {
	for text, warnings := range map[string]int{
		"rx(1/2*pi) q;":                                  1,
		"const float t = 3/2; rx(t) q; ry(t) q;":         1,
		"gate g(t) a { rx(t*(1/2)) a; } g(1) q; g(2) q;": 1,
		"for int i in [0:99] rx(i/2) q;":                 1,
		strings.Repeat("for i in [1:1] rx(i/2) q;", 99):  5,
		"rx(4/2*pi) q; rx(pi/2) q; pow(1/2) @ x q;":      0,
		"const int k = 3/2; rx(k*pi) q[1/2];":            0,
	} {
		c := parse(t, "OPENQASM 3; qubit[1] q;\n"+text)
		if assert.Len(t, c.Warnings, warnings, text) && warnings > 0 {
			assert.Regexp(t, `^test.qasm:2:\d+: .*integer`, c.Warnings[0].Error())
		}
	}
}
