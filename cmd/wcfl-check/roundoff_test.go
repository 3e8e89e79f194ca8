package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRoundoffReportsEverySystem(t *testing.T) {
	for flags, want := range map[string][]string{
		"":                              {"cyclotomic (exact)", "float", "float, tolerance 1e-12", "bigfloat, 128 bits", "decimal, 34 digits", "dense float64 array"},
		"--tolerance 0 --precision 64":  {"cyclotomic (exact)", "float", "bigfloat, 64 bits", "decimal, 20 digits", "dense float64 array"},
		"--field decimal --precision 7": {"cyclotomic (exact)", "decimal, 7 digits", "dense float64 array"},
	} {
		line := strings.Fields("roundoff --seed 9 --programs 1 --qubits 3 --depth 20 " + flags)
		var got roundoffReport
		require.NoError(t, json.Unmarshal([]byte(execute(t, "", append(line, "--json")...).stdout), &got))
		assert.EqualValues(t, 9, got.Seed)
		table := execute(t, "", line...).stdout
		assert.Contains(t, table, "seed 9")
		var labels []string
		for _, f := range got.Fields {
			labels = append(labels, f.Label)
			assert.Contains(t, table, "\n"+f.Label+"  ")
		}
		assert.Equal(t, want, labels)
	}
}

func TestRoundoffPlotsAFile(t *testing.T) {
	for name, mark := range map[string]string{"plot.svg": "&lt;stdin&gt;: qubits 2, depth 2", "plot.PNG": "\x89PNG"} {
		path := filepath.Join(t.TempDir(), name)
		got := execute(t, pictureCircuit("h q[0]; cx q[0], q[1]; measure q -> c;"), "roundoff", "-", "--plot", path)
		require.Zero(t, got.status, got.stderr)
		assert.Regexp(t, `\nfloat +4\.8e-17 +6\.8e-17 `, got.stdout)
		picture, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Contains(t, string(picture), mark)
	}
}

func TestRoundoffRefusals(t *testing.T) {
	for _, c := range []struct {
		line, gates string
		status      int
		want        string
	}{
		{"-", "rz(0.3) q[0];", 2, "no exact field holds the angle 0.3"},
		{"-", "measure q -> c;\nh q[0];", 2, "<stdin>:6:1: "},
		{"- --depth 5", "", 2, "do not go with a file"},
		{"--qubits 17", "", 2, "from 1 to 16"},
		{"--field maxplus", "", 2, `"maxplus" is none of them`},
		{"--plot out.pdf", "", 2, "must end in .svg or .png"},
		{"--seed 4 --depth 100000 --timeout 20ms", "", 3, "seed 4\nwcfl-check: undecided: reached the time limit"},
		{"--qubits 16 --max-memory 1MiB", "", 3, "memory limit"},
	} {
		got := execute(t, pictureCircuit(c.gates), strings.Fields("roundoff "+c.line)...)
		assert.Equal(t, c.status, got.status, c.line)
		assert.Contains(t, got.stderr, c.want, c.line)
		assert.Empty(t, got.stdout, c.line)
	}
}
