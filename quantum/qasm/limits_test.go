package qasm_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/quantum/qasm"
)

// tower defines g0 with a body, and each next gate by a template of the one before.
func tower(body, template string, height int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "gate g0(t) a { %s }", body)
	for i := range height {
		fmt.Fprintf(&text, "gate g%d(t) a { %s }", i+1, strings.ReplaceAll(template, "G", fmt.Sprint("g", i)))
	}
	return fmt.Sprintf("%s g%d(1) q[0];", text.String(), height)
}

// calls defines subroutines that each call the one before twice.
func calls(height int) string {
	var text strings.Builder
	text.WriteString("def f0() { }")
	for i := range height {
		fmt.Fprintf(&text, "def f%d() { f%d(); f%[2]d(); }", i+1, i)
	}
	return fmt.Sprintf("%s f%d();", text.String(), height)
}

// The memory bound shows that each is refused before it is expanded.
func TestLimits(t *testing.T) {
	chain := strings.Repeat("/1", 44000)
	for name, text := range map[string]string{
		"qubits":           "qubit[10**12] r;",
		"bits":             "bit[2**24+1] c;",
		"a huge size":      "qubit[10**40] r;",
		"parameters":       "input array[float, 2**30] a;",
		"doubling":         tower("h a;", "G(t) a; G(t) a;", 60),
		"distinct angles":  tower("rz(t) a;", "G(2*t) a; G(2*t+1) a;", 27),
		"empty bodies":     tower("", "G(2*t) a; G(2*t+1) a;", 60),
		"nested powers":    tower("h a; s a;", "pow(1000) @ G(t) a;", 60),
		"looping gates":    tower("h a;", "for int i in [0:999] G(t) a;", 60),
		"squared angles":   tower("rz(t) a;", "G(t*t+1) a;", 60),
		"long names":       tower("rz(t) a;", "G(sin(t)*cos(t)) a;", 60),
		"deep gates":       tower("h a;", "G(t) a;", 2000),
		"broadcasts":       strings.Repeat("h q;", 100),
		"measurements":     "bit[2**20] c;" + strings.Repeat("c = measure q;", 100),
		"a loop":           "for int i in [0:100000000] rz(i) q[0];",
		"several loops":    strings.Repeat("for int i in [0:9999999] h q[0];", 7),
		"an empty loop":    "for int i in [0:10**15] {}",
		"nested loops":     strings.Repeat("for int i in [0:9999] ", 3) + "{}",
		"a triangle":       "for int i in [0:999999] for int j in [0:i] h q[j];",
		"an uneven loop":   "for int i in [0:10**8] if (i%2 == 0) h q[0]; else x q[0];",
		"idle bodies":      "gate e(t) a {" + strings.Repeat("barrier a;", 999) + "} for int i in [0:10**7] e(i) q[0];",
		"a power":          "pow(10**30) @ iswap q[0],q[1];",
		"modifiers":        strings.Repeat("inv @ ", 100) + "x q[0];",
		"parentheses":      "rz(" + strings.Repeat("(", 5000),
		"signs":            "rz(" + strings.Repeat("-", 5000),
		"blocks":           strings.Repeat("{", 5000),
		"a long sum":       "rz(" + strings.Repeat("1+", 70000) + "1) q[0];",
		"an exponent":      "rz(1e999999999999999999999) q[0];",
		"a tower":          "rz(9**9**9) q[0];",
		"a big base":       "rz((10**9999)**9999) q[0];",
		"an endless while": "while (true) {}",
		"a growing number": "int n = 3; while (true) n *= n;",
		"doubling calls":   calls(60),
		"deep calls":       calls(2000),
		"chains in calls":  "def f(int n) -> int { return n" + chain + "; } def g(int n) -> int { return f(n)" + chain + "; } int n = g(1)" + chain + ";",
		"an array":         "array[int, 2**20, 2**20] a;",
		"a type":           "uint[2**20] n = 0;",
		"a parity":         "bit[12] c; if ((popcount(c) & 1) == 1) x q[0];",
		"wide registers":   "bit[64] c; bit[64] d; if (c == d) x q[0];",
		"a polynomial":     "input float a; input float b; rz((a+b+1)**999) q[0];",
		"a degree":         "input float a; rz(a**60000) q[0];",
		"a long number":    "rz(0." + strings.Repeat("1", 30000) + ") q[0];",
	} {
		_, err := qasm.Parse(t.Context(), "f", "OPENQASM 3; qubit[2**20] q;\n"+text, qasm.Options{MaxMemory: 24 << 20})
		assert.Regexp(t, `^f:2:\d+: .*limit`, err, name)
	}
}

func TestEmptyGatesAreNotExpanded(t *testing.T) {
	assert.Empty(t, parse(t, "qreg q[1];"+tower("id a;", "G(2*t) a; G(2*t+1) a;", 24)).Gates)
}

func TestWideCircuit(t *testing.T) {
	c := parse(t, "qreg q[4194304]; creg c[4194304]; measure q[4194303] -> c[4194303];")
	assert.Equal(t, "measure q[4194303] -> c[4194303]", listing(c))
}

func TestLargeExpansionIsCountedFirst(t *testing.T) {
	c := parse(t, "// o 1\nqreg q[300000]; h q; h q; x q[0]; x q[1]; reset q[0];")
	assert.Len(t, c.Gates, 600003)
	assert.Equal(t, len(c.Gates), cap(c.Gates))
	assert.Equal(t, []int{1}, c.LayoutOut)
}

// impatient ends after it has been asked a number of times.
type impatient struct {
	context.Context
	polls *int
}

func (c impatient) Err() error {
	if *c.polls--; *c.polls < 0 {
		return context.Canceled
	}
	return nil
}

func TestLongWorkIsInterrupted(t *testing.T) {
	for _, text := range []string{
		strings.Repeat("h q[0];", 100000), "h q;", "for int i in [0:99999] barrier q;", "pow(99999) @ dcx q[0],q[1];",
		tower("rz(t) a;", "G(2*t) a; G(2*t+1) a;", 20), strings.Repeat("barrier;", 100000),
	} {
		_, err := qasm.Parse(impatient{t.Context(), new(100)}, "f", "qubit[100000] q;"+text, qasm.Options{})
		assert.ErrorIs(t, err, context.Canceled, text[:4])
	}
}
