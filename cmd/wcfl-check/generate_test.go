package main

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestGeneratedCircuitGivesItsSecret(t *testing.T) {
	var g generated
	require.NoError(t, json.Unmarshal([]byte(execute(t, "", "generate", "bv", "40", "--seed", "9", "--json").stdout), &g))
	assert.Equal(t, g.QASM, execute(t, "", "generate", "bv", "40", "--seed", "9").stdout)
	assert.NotContains(t, execute(t, "", "generate", "bv", "40", "--seed", "10").stdout, g.Secret)
	assert.Contains(t, g.QASM, "// seed 9\n// secret "+g.Secret+"\nOPENQASM 2.0;\n")
	assert.Equal(t, map[string]int{g.Secret: 1024}, simulateJSON(t, g.QASM).Counts)
}

func TestGenerateBadUsage(t *testing.T) {
	for message, arguments := range map[string][]string{
		"takes a name and a number": {"generate", "ghz"},
		"whole number":              {"generate", "ghz", "1e3"},
		"no family":                 {"generate", "b1", "4"},
		"share the factor 3":        {"generate", "shor", "15", "--base", "3"},
		"--base must":               {"generate", "shor", "15", "--base", "0"},
	} {
		got := execute(t, "", arguments...)
		assert.Equal(t, 2, got.status, message)
		assert.Contains(t, got.stderr, message)
		assert.Empty(t, got.stdout)
	}
}
