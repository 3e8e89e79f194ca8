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

func pictureCircuit(gates string) string {
	return "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[2];\ncreg c[2];\n" + gates
}

// drawn returns a picture without its title.
func drawn(t *testing.T, stdin string, arguments ...string) string {
	t.Helper()
	got := execute(t, stdin, append([]string{"draw"}, arguments...)...)
	require.Zero(t, got.status, got.stderr)
	_, nodes, found := strings.Cut(got.stdout, "n1[")
	require.True(t, found, got.stdout)
	return nodes
}

func TestDrawReadsValuesInEveryForm(t *testing.T) {
	want := drawn(t, "", "-1,1/2,-i,0")
	assert.Contains(t, want, "<b>-1/2</b>")
	for _, form := range []string{"-1 1/2 -i 0", "-- -1 1/2 -i 0", "[-1, 1/2, -i, 0]", "[ -1 0.5 -i 0 ]", "-1 1/2 --field complexrat -i 0"} {
		assert.Equal(t, want, drawn(t, "", strings.Fields(form)...), form)
	}
	assert.Contains(t, drawn(t, "", "1", "zeta16"), "<b>ζ16</b>")
}

func TestDrawInEveryField(t *testing.T) {
	for field, weight := range map[string]string{
		"cyclotomic": "-1/2", "complexrat": "-1/2", "modular": "-2", "float": "0.25", "bigfloat": "0.25",
		"decimal": "0.1", "nonneg": "1/3", "boolean": "0", "maxplus": "-7", "logprob": "e^-2",
	} {
		one := "1"
		if field == "maxplus" {
			one = "0"
		}
		assert.Contains(t, drawn(t, "", "--field", field, one, weight), "<b>"+weight+"</b>", field)
	}
}

func TestDrawCircuits(t *testing.T) {
	assert.Equal(t, drawn(t, "", "1/sqrt2,i/sqrt2,0,0"), drawn(t, pictureCircuit("h q[0]; s q[0]; measure q -> c;"), "-"))
	// Row and column bits interleave, qubit 1 first.
	assert.Equal(t, drawn(t, "", "0,-i,i,0, 0,0,0,0, 0,0,0,0, 0,-i,i,0"), drawn(t, pictureCircuit("y q[0];"), "-", "--unitary"))

	var got drawReport
	require.NoError(t, json.Unmarshal([]byte(execute(t, pictureCircuit("rx(0.3) q[0];"), "draw", "--json", "-").stdout), &got))
	assert.Equal(t, "float", got.Field)
	assert.Equal(t, 2, got.Variables)
	assert.Contains(t, got.DOT, "0.98877107793604") // cos 0.15

	// The exact inverse of this cosine has 2^49 terms.
	assert.Contains(t, execute(t, pictureCircuit("ry(pi/2^50) q[0];"), "draw", "-").stdout, "over float")
}

func TestDrawWritesFiles(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	path := filepath.Join(t.TempDir(), "v.dot")
	assert.Contains(t, execute(t, "", "draw", "1,2", "-o", path).stdout, "wrote "+path)
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, execute(t, "", "draw", "1,2").stdout, string(text))

	got := execute(t, "", "draw", "1,2", "-o", path+".png")
	assert.Equal(t, 2, got.status)
	assert.Contains(t, got.stderr, "need Graphviz")
	assert.NoFileExists(t, path+".png")
}

func TestDrawRefusals(t *testing.T) {
	for line, want := range map[string]string{
		"":                     "needs values or a circuit",
		"1 2 3":                "power of two of values, not 3",
		"1,x":                  `value 2, "x"`,
		"1,,2,3":               `value 2, ""`,
		"1 -1 --field nonneg":  `value 2, "-1"`,
		"1 2 --field none":     `no field "none"`,
		"1 2 --unitary":        "needs one circuit file",
		"1 2 -o v.pdf":         "must end in",
		"1 2 -o nowhere/v.dot": "no folder",
		"1 2 --colour":         "unknown flag",
		"1 2 --timeout=-1s":    "must not be negative",
		"missing.qasm":         "missing.qasm",
		"- --field boolean":    "needs complex numbers",
		"- --field cyclotomic": "no exact field",
	} {
		got := execute(t, pictureCircuit("rx(0.3) q[0];"), strings.Fields("draw "+line)...)
		assert.Equal(t, 2, got.status, line)
		assert.Contains(t, got.stderr, want, line)
	}
	assert.Contains(t, execute(t, "", "draw", "--help").stdout, "--unitary")
}

func TestDrawNamesAParameterWithNoValue(t *testing.T) {
	got := execute(t, "input float theta; qubit q; rx(theta) q;", "draw", "-")
	assert.Equal(t, 2, got.status)
	assert.Contains(t, got.stderr, "the parameter theta has no value")
}
