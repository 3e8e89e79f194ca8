//go:build linux

package main

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEachMutantMeetsItsFate(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"go.mod": "module small\n\ngo 1.21\n",
		"small.go": `package small
func clamp(n int) int {
	if n > 9 && n != 99 { n = 9 }
	return n
}
func unused(n int) int { return n + 1 }
`,
		"small_test.go": `package small
import "testing"
func TestClamp(t *testing.T) { if clamp(3) != 3 || clamp(12) != 9 { t.Fail() } }
`,
	} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
	scratch := t.TempDir()
	overlay, mutants, err := instrument(".", scratch)
	require.NoError(t, err)
	tests, err := buildTests(scratch, overlay, []string{"."})
	require.NoError(t, err)
	got := map[string]string{}
	for id, description := range mutants {
		got[description] = outcome(id, tests)
	}
	assert.Equal(t, map[string]string{
		"small.go:3:7: > negated":            "killed",
		"small.go:3:7: > to >=":              "survived",
		"small.go:3:11: && and || exchanged": "killed",
		"small.go:3:16: != negated":          "killed",
		"small.go:3:24: statement dropped":   "killed",
		"small.go:6:35: + to -":              "not reached",
	}, got)
}
