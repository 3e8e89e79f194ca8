package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func savedState(t *testing.T, gates string, flags ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "state.wcfl")
	got := execute(t, pictureCircuit(gates), append([]string{"simulate", "-", "--save", path}, flags...)...)
	require.Zero(t, got.status, got.stderr)
	return path
}

func TestDrawReadsWhatSimulateSaves(t *testing.T) {
	// Qubit 0 is the first variable, wherever swaps have taken it.
	want := drawn(t, "", "1/sqrt2,0,i/sqrt2,0")
	assert.Equal(t, want, drawn(t, "", savedState(t, "h q[0]; s q[0]; measure q -> c;")))
	path := savedState(t, "h q[1]; s q[1]; swap q[0], q[1];")
	assert.Equal(t, want, drawn(t, "", path))
	file, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, want, drawn(t, string(file), "-"))

	for _, field := range []string{"cyclotomic", "float", "bigfloat", "decimal"} {
		// Either outcome leaves the same state, which is saved with a norm of one.
		picture := execute(t, "", "draw", savedState(t, "h q[0]; measure q[0] -> c[0]; reset q[0]; h q[1];", "--field", field)).stdout
		assert.Regexp(t, `<b>(1/√2|0\.70710678118654)`, picture, field)
	}
}

func TestDrawReadsAFileOfEveryNumberSystem(t *testing.T) {
	files, err := filepath.Glob("../../core/testdata/v1/*.wcfl")
	require.NoError(t, err)
	require.Len(t, files, 11)
	for _, file := range files {
		got := execute(t, "", "draw", "--json", file)
		require.Zero(t, got.status, got.stderr)
		system, _, _ := strings.Cut(strings.TrimSuffix(filepath.Base(file), ".wcfl"), "-")
		assert.Contains(t, got.stdout, `"field": "`+system+`"`)
	}
}

func TestBadSavedFilesAreBadInput(t *testing.T) {
	path := savedState(t, "h q[0];")
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	file := string(data)
	for _, c := range []struct{ stdin, line, want string }{
		{file[:len(file)-1], "draw -", "<stdin>: over cyclotomic: cannot load the diagram: it is cut short"},
		{file[:len(file)-1] + string([]byte{^data[len(data)-1]}), "draw -", "checksum"},
		{"wcfl diagram 2\n", "draw -", `version "2"`},
		{"wcfl diagram 1\nminplus\n", "draw -", "not one of those built in"},
		{"wcfl diagram 1\nfloat precision=3\n", "draw -", "<stdin>: "},
		{"wcfl diagram 1\nbigfloat\n", "draw -", "has a setting"},
		{"wcfl diagram 1\nmodular prime=15 order=2 root=14\n", "draw -", "not prime"},
		{file, "draw - --unitary", "needs a circuit"},
		{file, "draw - --field float", "cannot change"},
		{pictureCircuit(""), "simulate - --save -", "needs the name of a file"},
		{"", "simulate " + path + " --save " + path, "would overwrite the input"},
		{pictureCircuit(""), "simulate - --save " + filepath.Join(path, "inside"), "there is no folder"},
	} {
		got := execute(t, c.stdin, strings.Fields(c.line)...)
		assert.Equal(t, 2, got.status, c.line)
		assert.Contains(t, got.stderr, c.want)
	}
}
