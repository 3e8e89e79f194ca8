package main

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/families"
)

func TestBenchOneRow(t *testing.T) {
	got := execute(t, "", "bench", "ghz", "256", "--json")
	require.Zero(t, got.status, got.stderr)
	var row struct {
		Name    string
		N, Size int
		Seconds float64
		Checked bool
		Nodes   int `json:"wbdd_nodes"`
	}
	require.NoError(t, json.Unmarshal([]byte(got.stdout), &row))
	assert.Equal(t, "ghz", row.Name)
	assert.Equal(t, []int{256, 250, 511}, []int{row.N, row.Size, row.Nodes})
	assert.True(t, row.Checked)
}

func TestBenchTableHasEveryBenchmark(t *testing.T) {
	got := execute(t, "", "bench", "--seed", "1")
	require.Zero(t, got.status, got.stderr)
	for _, name := range families.BenchNames() {
		assert.Regexp(t, `(?m)^`+name+` .* checked: `, got.stdout)
	}
}

func TestBenchFailsWithoutFactors(t *testing.T) {
	got := execute(t, "", "bench", "shor", "7", "--seed", "1")
	assert.Equal(t, 1, got.status)
	assert.Contains(t, got.stdout, "FAILED: 2^3 = 1 modulo 7")
	assert.NotContains(t, got.stdout, "checked")
}
