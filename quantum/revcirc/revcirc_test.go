package revcirc_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/qasm"
	"github.com/wcflobdd/wcfl/quantum/revcirc"
)

func ExampleParseReal() {
	const text = ".variables a b sum\n.constants --1\n.begin\nt3 a -b sum\n.end"
	c, err := revcirc.ParseReal(context.Background(), "example", text, revcirc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Ancillas, c.Gates)
	// Output: [2] [x q[2] ctrl @ negctrl @ x q[0], q[1], q[2]]
}

// read takes | for a line end.
func read(t *testing.T, text string) (*circuit.Circuit, error) {
	parse := revcirc.ParseQC
	if strings.Contains(strings.ToLower(text), ".variables") {
		parse = revcirc.ParseReal
	}
	return parse(t.Context(), "f", strings.ReplaceAll(text, "|", "\n"), revcirc.Options{MaxMemory: 16 << 20})
}

func TestGatesMatchOpenQASM(t *testing.T) {
	qc := func(body string) string { return ".v a b c|BEGIN|" + body + "|END" }
	rev := func(body string) string { return ".numvars 3|.variables a b c|.begin|" + body + "|.end" }
	for text, twin := range map[string]string{
		qc("H a|X b|Y c|Z a|P a|S* b|P* c|T a|T* b # no"):              "h a; x b; y c; z a; s a; sdg b; sdg c; t a; tdg b;",
		qc("tof a|tof c a b|cnot b,a|X a' -b c"):                       "x a; ccx c,a,b; cx b,a; negctrl(2) @ x a,b,c;",
		qc("Z a b c|Zd a b c|cz a b|swap c a|swap a b c"):              "ccz a,b,c; ccz a,b,c; cz a,b; swap c,a; cswap a,b,c;",
		qc("Rz(3pi/2^4) a|Rz( -pi / 8 )* b|Rz(0.3)^2 a c"):             "p(3*pi/16) a; p(pi/8) b; cp(0.6) a,c;",
		"num bits: 3|.v a b c|.ov a|BEGIN|Rx(pi/2^2) a|Ry(0.3)* b|END": "rx(pi/4) a; gphase(pi/8); gphase(-0.15); ry(-0.3) b;",
		qc("T^3 a|H^2 b|Rz(0.785398163397448) c"):                      "p(3*pi/4) a; t c;",

		".v a b c|BEGIN g(x y)|H x|tof x c y|END g|BEGIN k|g*(b a)|END|BEGIN|g^2 a b|k|END": "h a; ccx a,c,b; h a; ccx a,c,b; ccx b,c,a; h b;",

		rev("t1 a|T3 c -a b|f2 a b|f3 a b c"): "x a; ctrl @ negctrl @ x c,a,b; swap a,b; cswap a,b,c;",
		rev("p a b c|pi3 a b c"):              "ccx a,b,c; cx a,b; cx a,b; ccx a,b,c;",
		rev("v a b|v+2 b c|h1 a"):             "csx a,b; csxdg b,c; h a;",
		rev("q1:4 a|q2:-2 a b|rz1:8 c"):       "t a; cp(-pi/2) a,b; rz(pi/8) c;",
	} {
		got, err := read(t, text)
		require.NoError(t, err, text)
		require.NoError(t, got.Validate())
		want, err := qasm.Parse(t.Context(), "twin", "qubit a; qubit b; qubit c;"+twin, qasm.Options{})
		require.NoError(t, err)
		assert.Equal(t, fmt.Sprint(want.Gates), fmt.Sprint(got.Gates), text)
		assert.Equal(t, want.Rounded, got.Rounded, text)
	}
}

func TestHeaders(t *testing.T) {
	for text, want := range map[string]string{
		".v 3 2 1|BEGIN|END":                   "[] [] []",
		".v 3 2 1|.i|.o|BEGIN|END":             "[0 1 2] [] []",
		".o 1|.v 3 2 1|.i 2|.c 0 1|begin|end|": "[0 2] [0 1] [x q[2]]",

		".version 2.0|.variables a b c|.constants 1-0|.garbage -1-|.define g|t1 a|.enddefine|.BEGIN|.END": "[0 2] [1] [x q[0]]",
	} {
		c, err := read(t, text)
		require.NoError(t, err, text)
		assert.Equal(t, want, fmt.Sprint(c.Ancillas, c.Garbage, c.Gates), text)
	}
}

func TestFaults(t *testing.T) {
	doubling := ".v a|BEGIN g0|H a|END|"
	for i := range 60 {
		doubling += fmt.Sprintf("BEGIN g%d|g%d|g%[2]d|END|", i+1, i)
	}
	for text, want := range map[string]string{
		".v a b|BEGIN|tof a b a|END":                     "f:3:9: the wire `a` is named twice",
		".v a|BEGIN|H z|END":                             "f:3:3: the wire `z` is not declared",
		".v a|BEGIN|W a|END":                             "f:3:1: unknown gate `W`",
		".v a|BEGIN|swap a|END":                          "needs 2 wires",
		".v a|BEGIN|X -a|END":                            "only a control",
		".v a|BEGIN|Rz(pi/0) a|END":                      "division by zero",
		".v a|BEGIN|Rz(pi/2*3) a|END":                    "not a number",
		".v a|BEGIN|H^x a|END":                           "a whole number",
		".v a|BEGIN|H a|":                                "f:3:4: the file ends without `END`",
		".v a a|BEGIN|END":                               "declared twice",
		".v a|.v b|BEGIN|END":                            "given twice",
		".v a|.c 1|BEGIN|END":                            "`.c` has 1 value, for 0 wires",
		".v a|BEGIN g|g|END|BEGIN|END":                   "in terms of itself",
		".v a|BEGIN g(x)|tof x a|END|BEGIN|g a|END":      "also names itself",
		".v a|BEGIN g|END":                               "no main circuit",
		doubling + "BEGIN|g60|END":                       "f:246:1: the number of gates after expansion is over the limit",
		doubling + "BEGIN|g25|g25|g25|END":               "f:248:1: the number of gates after expansion is over the limit",
		".numvars 999999999999|.variables a|.begin|.end": "f:1:1: the number of qubits is over the limit",
		".numvars 2|.variables a|.begin|.end":            "`.numvars` says 2",
		".variables a b|.constants 0|.begin|.end":        "each of 2 wires",
		".variables a b|.begin|t3 a b|.end":              "f:3:1: `t3` is given 2 wires",
		".variables a b|.begin|p a b|.end":               "needs 3 wires",
		".variables a|.begin|t1 a":                       "without `.end`",
		".variables a|.begin|.end|t1 a":                  "more after",
		".variables a|.module m":                         "`.module` is not supported",
	} {
		_, err := read(t, text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestLines(t *testing.T) {
	for text, want := range map[string][]int32{
		".v a b|.i a|.c 1|BEGIN g|H a|T a|END|BEGIN||# note|g|X b|END": {3, 11, 11, 12},
		".variables a b c|.constants --1|.begin|p a b c|t1 a|.end":     {2, 4, 4, 5},
	} {
		c, err := read(t, text)
		require.NoError(t, err)
		assert.Equal(t, want, c.Lines)
	}
}

func TestMovedOutputsWarn(t *testing.T) {
	for header, warnings := range map[string]int{
		".inputs x y z|.outputs y x z": 1, ".outputs c a b": 1, ".inputs x y z|.outputs x y z": 0,
		".inputs x y 0|.outputs 0 y f": 0, ".inputs g x y|.outputs f g g|.garbage -11": 0,
	} {
		c, err := read(t, ".variables a b c|"+header+"|.begin|.end")
		require.NoError(t, err)
		assert.Len(t, c.Warnings, warnings, header)
	}
}

func TestRepeatsDoNotAmplifyAReading(t *testing.T) {
	c, err := read(t, ".v a|BEGIN|Rz(3.14159265358979)^1000000000000000 a|END")
	require.NoError(t, err)
	assert.Equal(t, "[p(3141592653589790) q[0]]", fmt.Sprint(c.Gates))
}
