package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheDynamicExamplesPrintWhatTheDocsShow(t *testing.T) {
	t.Chdir("../..")
	page, err := os.ReadFile("docs/dynamic.md")
	require.NoError(t, err)
	runs := strings.Split(string(page), "\n$ wcfl-check ")[1:]
	require.Len(t, runs, 3)
	for _, run := range runs {
		run, _, _ = strings.Cut(run, "```")
		command, shown, _ := strings.Cut(run, "\n")
		got := execute(t, "", append(strings.Fields(command), "--jobs", "1")...)
		assert.Zero(t, got.status, command)
		assert.True(t, strings.HasPrefix(got.stdout, shown), got.stdout)
	}
}

func TestAnOutcomeNamesItsBits(t *testing.T) {
	const start = "qreg q[1]; creg c[1]; measure q[0] -> c[0];"
	got := execute(t, "", "equiv", circuitFile(t, start+"x q[0]; measure q[0] -> c[0];"), circuitFile(t, start))
	assert.Equal(t, 1, got.status)
	assert.Regexp(t, `the outcome c\[0\]=[01] has probability [01] in .*\n(.*\n)*compared: bit c\[0\]\ndiscarded: qubit 0\n`, got.stdout)
}
