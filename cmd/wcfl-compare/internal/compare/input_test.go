package compare

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// write puts text in a file of a new folder that also holds the files a and "b c".
func write(t *testing.T, text string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range map[string]string{"a": "", "b c": "", "input": text} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	return filepath.Join(dir, "input")
}

func TestReadPairs(t *testing.T) {
	list := write(t, "\uFEFF# comment\r\n\nsame\ta\tb c\tequivalent_up_to_phase\t\r\napart\tb c\ta\tnot_equivalent\t--x '1, 0'")
	pairs, err := ReadPairs(list)
	require.NoError(t, err)
	a, b := filepath.Join(filepath.Dir(list), "a"), filepath.Join(filepath.Dir(list), "b c")
	assert.Equal(t, []Pair{
		{Name: "same", A: a, B: b, Equivalent: true},
		{Name: "apart", A: b, B: a, Flags: []string{"--x", "1, 0"}},
	}, pairs)
}

func TestReadPairsRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"# nothing":                                "input: no pairs",
		"\nx a a equivalent":                       "input:2: want 4 or 5",
		"x\ta\ta\tequivalent\t-\t-":                "input:1: want 4 or 5",
		"x\ta\ta\tyes":                             `input:1: the verdict "yes"`,
		"x\tgone\ta\tequivalent":                   "input:1: .*gone",
		"x\ta\t\tequivalent":                       "input:1: .* is not a file",
		"x\ta\ta\tequivalent\t'":                   "input:1: a ' is not closed",
		"x\ta\ta\tequivalent\nx\ta\ta\tequivalent": `input:2: the name "x" is used twice`,
	} {
		_, err := ReadPairs(write(t, text))
		require.Error(t, err, text)
		assert.Regexp(t, want, err.Error())
	}
}

func TestParseCommands(t *testing.T) {
	self, err := os.Executable()
	require.NoError(t, err)
	good := `x="` + self + `"  --in={a} '' "it's" c:\d {b}`
	commands, err := ParseCommands([]string{good})
	require.NoError(t, err)
	assert.Equal(t, []string{self, "--in=$one {b}", "", "it's", `c:\d`, "two"}, commands[0].on(Pair{A: "$one {b}", B: "two"}))

	for want, specs := range map[string][]string{
		"used twice":        {good, good},
		"want NAME=PROGRAM": {"program {a} {b}"},
		"{a} and {b}":       {"x=program {a}"},
		"not closed":        {`x=program {a} "{b}`},
		"not found":         {"x=no-such-checker {a} {b}"},
	} {
		_, err := ParseCommands(specs)
		assert.ErrorContains(t, err, want)
	}
}

func TestLoadRefuses(t *testing.T) {
	const head = `{"timeout_seconds":1,"commands":[{}],"rows":[{"name":"x","cells":[`
	for text, want := range map[string]string{
		"name,time":   "invalid character",
		"{}":          "needs commands",
		head + `]}]}`: "0 cells for 1 commands",
		head + `{"outcome":"fine","seconds":[1]}]}]}`:  "unknown outcome",
		head + `{"outcome":"right"}]}]}`:               "impossible time",
		head + `{"outcome":"right","seconds":[0]}]}]}`: "impossible time",
	} {
		_, err := Load(write(t, text))
		assert.ErrorContains(t, err, want)
	}
}
