package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type propertyOutput struct {
	propertyReport
	Trees, Cases int
}

func executeProperties(t *testing.T, status int, line string) (output propertyOutput) {
	t.Helper()
	out := execute(t, "", strings.Fields(line+" --json")...)
	require.Equal(t, status, out.status, "%s\n%s%s", line, out.stdout, out.stderr)
	require.NoError(t, json.Unmarshal([]byte(out.stdout), &output))
	return output
}

func TestEveryListedFieldPassesOps(t *testing.T) {
	var listing struct{ Fields []fieldRow }
	require.NoError(t, json.Unmarshal([]byte(execute(t, "", "fields", "--json").stdout), &listing))
	require.Len(t, listing.Fields, 10)
	text := execute(t, "", "fields").stdout
	for _, field := range listing.Fields {
		assert.Contains(t, text, "\n"+field.Name+" ")
		got := executeProperties(t, 0, "ops --first 1 --cases 10 --vars 4 --seed 7 --field "+field.Name)
		assert.Equal(t, []any{field.Name, uint64(7), 10, 0}, []any{got.Field, got.Seed, got.Cases, got.Failures})
		assert.Equal(t, field.Exact, got.Rounding == nil, field.Name)
		if field.Exact {
			assert.Equal(t, 10, executeProperties(t, 0, "canonicity --trees 10 --vars 4 --field "+field.Name).Trees)
		}
	}
}

func TestCanonicityPrintsItsSettings(t *testing.T) {
	out := execute(t, "", "canonicity", "--trees", "5", "--order", "7", "--vars", "3", "--seed", "9")
	assert.Equal(t, outcome{0, "passed: 5 trees with --field cyclotomic --order 7 --vars 3 --seed 9\n" +
		"  compared 20 diagrams with the folds of their trees\n", ""}, out)
}

func TestFloatsFailCanonicityAndTheFailureReplays(t *testing.T) {
	got := executeProperties(t, 1, "canonicity --field float --trees 60 --vars 4 --seed 1")
	require.NotEmpty(t, got.Details)
	assert.GreaterOrEqual(t, got.Failures, len(got.Details))
	for _, failure := range got.Details {
		again := executeProperties(t, 1, strings.TrimPrefix(failure.Replay, "wcfl-check "))
		assert.Equal(t, []propertyFailure{failure}, again.Details)
	}
	text := execute(t, "", strings.Fields(got.Details[0].Replay)[1:]...).stdout
	assert.Contains(t, text, "FAILED: 1 of 1 tree with")
	assert.Contains(t, text, "replay: "+got.Details[0].Replay)

	executeProperties(t, 0, "canonicity --field float --tolerance 1e-10 --trees 60 --vars 4 --seed 1")
}

func TestPropertiesStopAtLimits(t *testing.T) {
	assert.Contains(t, executeProperties(t, 3, "ops --cases 1000000000 --timeout 30ms").Undecided, "time limit")
	assert.Contains(t, executeProperties(t, 3, "canonicity --seed 1 --max-memory 1KiB").Undecided, "memory limit")
}

func TestPropertiesRefuseBadFlags(t *testing.T) {
	for line, want := range map[string]string{
		"canonicity --trees 0":                   "--trees must be from 1",
		"ops --cases -1":                         "--cases must be from 1",
		"ops --first -1":                         "--first must be from 0",
		"ops --vars 0":                           "--vars must be from 1 to 16",
		"canonicity --vars 17":                   "--vars must be from 1 to 16",
		"ops --field octonion":                   `no field "octonion"`,
		"ops --order 0":                          "--order must be from 1 to 128",
		"ops --field float --order 8":            "--order does not apply to --field float",
		"ops --tolerance 0.1":                    "--tolerance does not apply to --field cyclotomic",
		"ops --field bigfloat --precision 0":     "must be positive",
		"ops --field bigfloat --precision 4":     "tell faults from rounding",
		"canonicity --field float --precision 9": "--precision does not apply",
	} {
		out := execute(t, "", strings.Fields(line)...)
		assert.Equal(t, 2, out.status, line)
		assert.Contains(t, out.stderr, want, line)
	}
}
