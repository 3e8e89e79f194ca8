package main

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const simulatedBell = "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[2];\nh q[0];\ncx q[0],q[1];\n"

func simulateJSON(t *testing.T, program string, arguments ...string) (s simulation) {
	t.Helper()
	got := execute(t, program, append([]string{"simulate", "-", "--json"}, arguments...)...)
	require.Zero(t, got.status, got.stderr)
	require.NoError(t, json.Unmarshal([]byte(got.stdout), &s))
	return s
}

func TestSimulateSaysThatItWentOnInAnArray(t *testing.T) {
	program := "OPENQASM 2.0; include \"qelib1.inc\"; qreg q[12];"
	for k := range 96 {
		program += fmt.Sprintf("ry(%d.1) q[%d]; cx q[%[2]d], q[%d];", k, k%12, (k+1+k/12%3)%12)
	}
	assert.Contains(t, execute(t, program, "simulate", "-", "--max-memory", "2MiB").stdout, "outgrew an array of 2^12 floats")
	assert.Contains(t, execute(t, program, "simulate", "-", "--max-memory", "2MiB", "--json").stdout, `"array": true`)
	assert.Equal(t, 3, execute(t, program, "simulate", "-", "--max-memory", "2MiB", "--no-array").status)
}

func TestSimulateJSON(t *testing.T) {
	got := execute(t, "qubit[2] q; x q[0]; s q[0];", "simulate", "-", "--json", "--seed", "5", "--shots", "3", "--amplitude", "01", "--amplitude", "10")
	assert.JSONEq(t, `{"qubits": 2, "gates": 2, "field": "cyclotomic", "exact": true, "size": 17, "seed": 5, "shots": 3, "counts": {"01": 3},
		"amplitudes": {
			"01": {"re": 0, "im": 1, "exact": "i", "log2_abs": 0, "phase": 1.5707963267948966, "probability": 1, "exact_probability": "1"},
			"10": {"re": 0, "im": 0, "exact": "0", "log2_abs": null, "phase": 0, "probability": 0, "exact_probability": "0"}}}`, got.stdout, got.stderr)
}

func TestSimulateText(t *testing.T) {
	got := execute(t, simulatedBell, "simulate", "-", "--seed", "5", "--amplitude", "11")
	assert.Contains(t, got.stdout, "field   cyclotomic (exact)\n")
	assert.Contains(t, got.stdout, "seed    5\nshots   1024\n")
	assert.Regexp(t, `\n00  \d+ +[45]\d\.\d%  █+\n11  \d+ `, got.stdout)
	assert.Contains(t, got.stdout, "11  1/√2 ≈ 0.707106781187+0i  probability 1/2 ≈ 0.5\n")
	assert.Contains(t, execute(t, simulatedBell+"rx(1) q[0];", "simulate", "-").stdout, "float (rounded, because an angle is not")
}

func TestSimulateHistogramShowsTheCommonest(t *testing.T) {
	got := execute(t, "qubit[8] q; ry(0.7) q;", "simulate", "-", "--top", "1", "--seed", "1")
	assert.Regexp(t, `\n\n00000000  \d+ .*\n\d+ more outcomes`, got.stdout)
}

func TestSimulateWideAmplitudes(t *testing.T) {
	s := simulateJSON(t, "qubit[40000] q; h q; z q[0];", "--amplitude", "0...1", "--shots", "0")
	assert.Equal(t, "-1/2^20000", s.Amplitudes["0...1"].Exact)
	assert.Equal(t, -20000.0, *s.Amplitudes["0...1"].Log2Abs)
	assert.Empty(t, s.Counts)
}

func TestSimulateParameters(t *testing.T) {
	const program = "input float theta; qubit q; x q; p(2*theta) q;"
	assert.Equal(t, "i", simulateJSON(t, program, "--param", "theta=pi/4", "--list", "1").Amplitudes["1"].Exact)
	assert.Equal(t, "1", simulateJSON(t, program, "--param", "theta=0", "--list", "1").Amplitudes["1"].Exact)
	assert.InDelta(t, 0.6, simulateJSON(t, program, "--param", "theta=0.3", "--list", "1").Amplitudes["1"].Phase, 1e-15)
	got := execute(t, program, "simulate", "-")
	assert.Equal(t, 2, got.status)
	assert.Contains(t, got.stderr, "add --param theta=VALUE")
}

func TestSimulateBadUsage(t *testing.T) {
	for message, arguments := range map[string][]string{
		"number of shots":    {"--shots", "-1"},
		"has 1 bits":         {"--amplitude", "0"},
		"has 3 bits":         {"--amplitude", "0...11"},
		"takes one file":     {"other.qasm"},
		"write name=angle":   {"--param", "theta"},
		`--param "a=pi/": `:  {"--param", "a=pi/"},
		"no parameter":       {"--param", "a=1"},
		"cannot simulate in": {"--field", "maxplus"},
		"--precision needs":  {"--precision", "80"},
		"--tolerance is for": {"--field", "decimal", "--tolerance", "1e-3"},
		"--top must":         {"--top", "-1"},
	} {
		got := execute(t, simulatedBell, append([]string{"simulate", "-"}, arguments...)...)
		assert.Equal(t, 2, got.status, message)
		assert.Contains(t, got.stderr, message)
	}
}

func TestSimulateStopsAtItsLimits(t *testing.T) {
	for _, limit := range [][]string{{"--timeout", "20ms"}, {"--max-memory", "4MiB"}} {
		got := execute(t, "qubit[20] q; h q;", append([]string{"simulate", "-", "--shots", "1000000000"}, limit...)...)
		assert.Equal(t, 3, got.status, got.stderr)
		assert.Empty(t, got.stdout)
	}
}

func TestSimulateShowsTheDigitsAskedFor(t *testing.T) {
	const root = "0.70710678118654752440084436210484903928483593768847"
	for field, precision := range map[string]string{"decimal": "60", "bigfloat": "200"} {
		arguments := []string{"--field", field, "--precision", precision, "--amplitude", "11"}
		assert.Contains(t, simulateJSON(t, simulatedBell, arguments...).Amplitudes["11"].Digits, root, field)
		assert.Contains(t, execute(t, simulatedBell, append([]string{"simulate", "-"}, arguments...)...).stdout, "11  "+root, field)
	}
	assert.Empty(t, simulateJSON(t, simulatedBell, "--field", "float", "--amplitude", "11").Amplitudes["11"].Digits)
}

func TestSimulateSuggestsAFieldThatHoldsTheGates(t *testing.T) {
	got := execute(t, simulatedBell, "simulate", "-", "--field", "complexrat")
	assert.Equal(t, 2, got.status)
	assert.Contains(t, got.stderr, "try the field auto")
}
