package main

import (
	"encoding/json"
	"os"
	"path/filepath"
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

func TestBenchOnOneKindOfDiagram(t *testing.T) {
	for diagram, size := range map[string]string{"wcflobdd": "138 as a matrix", "cflobdd": "136 as a matrix", "wbdd": "31 nodes"} {
		got := execute(t, "", "bench", "ghz", "16", "--diagram", diagram)
		require.Zero(t, got.status, got.stderr)
		assert.Contains(t, got.stdout, "diagram     "+diagram)
		assert.Contains(t, got.stdout, "size        "+size)
	}
	assert.Equal(t, 2, execute(t, "", "bench", "ghz", "16", "--diagram", "zdd").status)
	assert.Equal(t, 2, execute(t, "", "bench", "ghz", "16", "--plot", "p.svg").status)
	assert.Equal(t, 2, execute(t, "", "bench", "ghz", "0", "--diagram", "all").status)
}

func TestBenchComparesTheThree(t *testing.T) {
	plot := filepath.Join(t.TempDir(), "plot.svg")
	got := execute(t, "", "bench", "b3", "21", "--diagram", "all", "--plot", plot, "--json")
	require.Zero(t, got.status, got.stderr)
	var c comparison
	require.NoError(t, json.Unmarshal([]byte(got.stdout), &c))
	runs := c.Benchmarks[0].Diagrams
	assert.Equal(t, []int{259, 257}, []int{runs[0].Median.Size, runs[1].Median.Size})
	assert.Equal(t, comparedRun{Diagram: "wbdd", Unfinished: "too large"}, runs[2])
	picture, err := os.ReadFile(plot)
	require.NoError(t, err)
	assert.Contains(t, string(picture), "b3: size")
}

func TestAComparisonOutlivesATimeoutAndReportsAFailure(t *testing.T) {
	got := execute(t, "", "bench", "qft", "200", "--diagram", "all", "--limit", "20ms")
	require.Zero(t, got.status, got.stderr)
	assert.Contains(t, got.stdout, "timeout")
	got = execute(t, "", "bench", "shor", "7", "--diagram", "all", "--seed", "1")
	assert.Equal(t, 1, got.status)
	assert.Contains(t, got.stdout, "shor 7 on wbdd FAILED: 2^3 = 1 modulo 7")
}
