//go:build unix

package main

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	exact = "exact=cmp -s {a} {b}"
	eager = "eager=true {a} {b}"
)

func call(ctx context.Context, args ...string) (status int, stdout, stderr string) {
	var out, errs strings.Builder
	status = execute(ctx, args, &out, &errs)
	return status, out.String(), errs.String()
}

func enterFolder(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"h": "h", "x": "x",
		"pairs.tsv": "same\th\th\tequivalent\napart\th\tx\tnot_equivalent\n",
	} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
}

func TestRunThenReport(t *testing.T) {
	enterFolder(t)
	status, table, progress := call(t.Context(), "run", "pairs.tsv", exact, eager, "--save", "r.json", "--plot", "run.svg")
	require.Zero(t, status, progress)
	assert.Contains(t, table, "| exact | 2 | 0 | 0 | 0 |")
	assert.Contains(t, table, "| eager | 1 | 1 | 0 | 0 |")
	assert.Regexp(t, `2/2 apart: exact .*s, eager wrong`, progress)
	assert.FileExists(t, "run.svg")

	status, again, _ := call(t.Context(), "report", "r.json", "--plot", "report.png")
	assert.Zero(t, status)
	assert.Equal(t, table, again)
	assert.FileExists(t, "report.png")
}

func TestOnly(t *testing.T) {
	enterFolder(t)
	_, table, _ := call(t.Context(), "run", "pairs.tsv", exact, "--only", "^ap")
	assert.Contains(t, table, "| apart |")
	assert.NotContains(t, table, "| same |")
}

func TestBadUsageRunsNothing(t *testing.T) {
	enterFolder(t)
	for flag, want := range map[string]string{
		"--timeout=0":  "above zero",
		"--repeats=0":  "from 1 to",
		"--plot=r.gif": ".svg or .png",
		"--only=(":     "--only",
		"--only=none":  "no name matches",
		"peer":         "want NAME=PROGRAM",
	} {
		status, table, message := call(t.Context(), "run", "pairs.tsv", exact, eager, flag)
		assert.Equal(t, exitUsage, status)
		assert.Empty(t, table)
		assert.Contains(t, message, want)
	}
}

func TestInterrupted(t *testing.T) {
	enterFolder(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	status, _, _ := call(ctx, "run", "pairs.tsv", exact)
	assert.Equal(t, exitInterrupted, status)
}
