package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/equiv"
)

func examplePath(name string) string { return filepath.Join("..", "..", "examples", name+".qasm") }

func circuitFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "circuit.qasm")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func equivReport(t *testing.T, status int, arguments ...string) equiv.Result {
	t.Helper()
	got := execute(t, "", append([]string{"equiv", "--json"}, arguments...)...)
	require.Equal(t, status, got.status, got.stdout+got.stderr)
	var result equiv.Result
	require.NoError(t, json.Unmarshal([]byte(got.stdout), &result))
	return result
}

func TestEquivOnTheExamples(t *testing.T) {
	for _, c := range []struct {
		a, b      string
		flags     []string
		status    int
		verdict   equiv.Verdict
		guarantee equiv.Guarantee
	}{
		{"adder", "adder_compiled", nil, 0, equiv.Equivalent, equiv.Proof},
		{"adder", "adder_compiled", []string{"--no-rewrite"}, 0, equiv.Equivalent, equiv.Proof},
		{"adder", "adder_compiled", []string{"--field", "modular"}, 0, equiv.Equivalent, equiv.Probabilistic},
		{"adder", "adder_compiled", []string{"--field", "bigfloat", "--precision", "200"}, 0, equiv.Equivalent, equiv.Numerical},
		{"adder", "adder_compiled", []string{"--field", "decimal"}, 0, equiv.Equivalent, equiv.Numerical},
		{"adder", "adder_broken", nil, 1, equiv.NotEquivalent, equiv.Proof},
		{"adder", "adder_broken", []string{"--partial"}, 0, equiv.Equivalent, equiv.Proof},
		{"bell", "tiny_rotation", nil, 1, equiv.NotEquivalent, equiv.Proof},
		{"bell", "tiny_rotation", []string{"--field", "float"}, 0, equiv.Equivalent, equiv.Numerical},
		{"ansatz", "ansatz_compiled", nil, 0, equiv.EquivalentUpToPhase, equiv.Proof},
		{"ansatz", "ansatz_compiled", []string{"--strict-phase"}, 1, equiv.NotEquivalent, equiv.Proof},
	} {
		t.Run(fmt.Sprint(c.b, c.flags), func(t *testing.T) {
			result := equivReport(t, c.status, append([]string{examplePath(c.a), examplePath(c.b)}, c.flags...)...)
			assert.Equal(t, c.verdict, result.Verdict)
			assert.Equal(t, c.guarantee, result.Guarantee)
			assert.Equal(t, c.verdict == equiv.NotEquivalent, result.Counterexample != nil)
		})
	}
}

func TestEquivTextReport(t *testing.T) {
	got := execute(t, "qreg q[2]; h q[0]; cx q[0],q[1]; swap q[0],q[1]; s q[0];",
		"equiv", circuitFile(t, "qreg q[2]; h q[0]; cx q[0],q[1]; s q[1];"), "-", "--seed", "5", "--jobs", "1")
	assert.Equal(t, 1, got.status)
	lines := strings.Split(got.stdout, "\n")
	assert.Equal(t, "not equivalent: proof (simulation, modular)", lines[0])
	assert.Regexp(t, `^distance: at least 1.41, at most 1.4[23]$`, lines[1])
	assert.Contains(t, got.stdout, "\ncounterexample: the input |")
	assert.Contains(t, got.stdout, "1/√2")
	assert.Contains(t, got.stdout, "hint: equivalent with --layout-out 1,0\nseed: 5\n")
	assert.Regexp(t, `\n  wcfl-check equiv \S+ - --jobs 1 --seed 5 --layout-out 1,0\n--layout-out trusts .*\n$`, got.stdout)
}

func TestEquivRefusesBadInput(t *testing.T) {
	bell := examplePath("bell")
	for message, arguments := range map[string][]string{
		"circuit.qasm:2:":               {bell, circuitFile(t, "qreg q[2];\nh q[2];")},
		"nothing is left to compare":    {bell, circuitFile(t, "qreg q[2]; creg c[1];\nmeasure q[0] -> c[0];\nh q[0];"), "--partial"},
		"missing.qasm":                  {bell, "missing.qasm"},
		"only one of the circuits":      {"-", "-"},
		"accepts 2 arg":                 {bell},
		"names wire 0 twice":            {bell, bell, "--layout-out", "0,0"},
		"names wire 2, but":             {bell, bell, "--layout-in", "2,0"},
		`in the field "boolean"`:        {bell, bell, "--field", "boolean"},
		"complexrat does not hold":      {bell, examplePath("tiny_rotation"), "--field", "complexrat"},
		"want a size":                   {bell, bell, "--max-memory", "lots"},
		"--tolerance must be at least":  {bell, bell, "--tolerance", "-1"},
		"--timeout must not be negativ": {bell, bell, "--timeout", "-1s"},
	} {
		got := execute(t, "", append([]string{"equiv"}, arguments...)...)
		assert.Equal(t, 2, got.status, message)
		assert.Contains(t, got.stderr, message)
		assert.Empty(t, got.stdout)
	}
}

// scrambled returns a circuit that no diagram or simulation can follow.
func scrambled(seed uint64) string {
	const qubits = 40
	random, text := rand.New(rand.NewPCG(seed, 1)), fmt.Sprintf("qreg q[%d];\n", qubits)
	for range 600 {
		wires := random.Perm(qubits)
		text += fmt.Sprintf("h q[%d]; t q[%d]; cx q[%d],q[%d];\n", wires[0], wires[0], wires[0], wires[1])
	}
	return text
}

func TestEquivStopsUndecided(t *testing.T) {
	a, b := circuitFile(t, scrambled(1)), circuitFile(t, scrambled(2))
	assert.Contains(t, equivReport(t, 3, a, b, "--timeout", "100ms").Reason, "time limit of 100ms")
	assert.Contains(t, equivReport(t, 3, a, b, "--max-memory", "2MiB").Reason, "memory limit")

	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	var stdout bytes.Buffer
	assert.Equal(t, 3, (&app{stdout: &stdout, stderr: &stdout}).run(interrupted, []string{"equiv", a, b}))
	assert.Contains(t, stdout.String(), "undecided: interrupted")
}

func TestByteSize(t *testing.T) {
	for text, want := range map[string]byteSize{"4GiB": 4 << 30, "1.5 mb": 1500000, "512M": 512 << 20, "100": 100} {
		var got byteSize
		require.NoError(t, got.Set(text))
		assert.Equal(t, want, got)
	}
	for _, text := range []string{"", "0", "-1GiB", "4XB", "NaN", "1e30", "4GiBB"} {
		assert.Error(t, new(byteSize).Set(text), text)
	}
}

func TestEquivShowsTheLinesThatDiffer(t *testing.T) {
	lines := strings.SplitAfter(scrambled(3), "\n")
	first := circuitFile(t, strings.ReplaceAll(strings.Join(lines, ""), "\n", "\r\n"))
	second := strings.Join(slices.Insert(lines, 300, "  y q[7]; // a slip\n"), "")
	for path, want := range map[string]string{circuitFile(t, second): "y q[7]; // a slip", "-": "y q[7]"} {
		got := execute(t, second, "equiv", first, path)
		assert.Equal(t, 1, got.status)
		assert.Contains(t, got.stdout, "\nlocation: qubit 7\n  --- "+first+"\n  +++ "+path+"\n  +    301  "+want+"\n")
	}
}

func TestEquivSavesACounterexampleThatSimulateRuns(t *testing.T) {
	const header = "qreg q[12]; creg c[12]; "
	wide := "mcphase(0.001) q[0],q[1],q[2],q[3],q[4],q[5],q[6],q[7],q[8],q[9],q[10],q[11];"
	a, b := circuitFile(t, header+"h q;"), circuitFile(t, header+"h q;"+wide)
	saved := filepath.Join(t.TempDir(), "input.qasm")
	result := equivReport(t, 1, a, b, "--tolerance", "1e-4", "--save-counterexample", saved)
	require.NotEmpty(t, result.Counterexample.Prepare, "no basis state shows more than 0.001/64")

	// After it, the first circuit leaves half of the state on the one input that the second turns.
	text, err := os.ReadFile(saved)
	require.NoError(t, err)
	got := execute(t, string(text)+"h q;", "simulate", "-", "--amplitude", "111111111111", "--json")
	assert.Contains(t, got.stdout, `"exact": "1/√2"`, got.stderr)

	refused := execute(t, "", "equiv", a, b, "--save-counterexample", b)
	assert.Equal(t, 2, refused.status)
	assert.Contains(t, refused.stderr, "would overwrite the input")
}
