package main

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/equiv"
)

func TestTheArgumentsOfRetryWithPass(t *testing.T) {
	const start = `OPENQASM 3.0; include "stdgates.inc"; `
	source := circuitFile(t, start+"qubit[2] q; bit[2] c; h q[0]; cx q[0], q[1]; h q[0]; t q[1]; c = measure q;")
	compiled := start + "bit[2] c; h $7; ctrl @ U(pi, 0, pi) $7, $2; h $7; c[0] = measure $7; c[1] = measure $2;"
	arguments := []string{"equiv", source, "-", "--json", "--layout-in", "7"}

	got := execute(t, compiled, arguments...)
	var result equiv.Result
	require.NoError(t, json.Unmarshal([]byte(got.stdout), &result), got.stderr)
	assert.Equal(t, 1, got.status)
	assert.Equal(t, []string{"--phases", "qiskit", "--layout-in", "7,2", "--partial"}, result.RetryWith)
	assert.Equal(t, []int{7, 2}, result.LayoutOut)
	assert.Zero(t, execute(t, compiled, slices.Concat(arguments, result.RetryWith)...).status)
	assert.Zero(t, execute(t, compiled, "equiv", source, "-", "--layout", "auto", "--partial", "--phases", "qiskit").status)
	assert.Contains(t, execute(t, compiled, "equiv", source, "-", "--layout", "7,2").stderr, "takes only auto")
}

func TestAnyFileNameIsOneWordOfTheShell(t *testing.T) {
	for word, want := range map[string]string{"a/b-1.qasm": "a/b-1.qasm", "my file": "'my file'", "it's $x": `'it'\''s $x'`, "": "''"} {
		assert.Equal(t, want, shellQuoted(word))
	}
}
