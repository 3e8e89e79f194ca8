package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const oneHadamard = "OPENQASM 2.0; include \"qelib1.inc\"; qreg q[1]; h q[0];\n"

func TestPrintableWriterHoweverTheTextIsCut(t *testing.T) {
	const text = "a\x1b[2J\r\x7f\u009b\x9b\u202e|0⟩\t√2 \uFFFD\xe2\x88\n"
	const want = `a\u001b[2J\u000d\u007f\u009b\x9b\u202e|0⟩` + "\t√2 \uFFFD" + `\xe2\x88` + "\n"
	for size := 1; size <= len(text); size++ {
		var out strings.Builder
		w := &printableWriter{out: &out}
		for rest := text; rest != ""; {
			n, err := w.Write([]byte(rest[:min(size, len(rest))]))
			require.NoError(t, err)
			rest = rest[n:]
		}
		require.Equal(t, want, out.String(), size)
	}
}

func TestEscapeCodesNeverReachTheTerminal(t *testing.T) {
	const code = "\x1b]0;x\a\u009b2J"
	t.Chdir(t.TempDir())
	good, bad := code+"good.qasm", code+"bad.qasm"
	require.NoError(t, os.WriteFile(good, []byte(oneHadamard), 0o666))
	require.NoError(t, os.WriteFile(bad, []byte("OPENQASM 2.0; nonsense"), 0o666))
	for _, line := range [][]string{
		{"simulate", bad}, {"simulate", code}, {"roundoff", good}, {"draw", "1,2", "-o", code + ".dot"}, {"equiv", good, "-"}, {"--" + code},
	} {
		out := execute(t, oneHadamard+"x q[0];", line...)
		assert.False(t, strings.ContainsAny(out.stdout+out.stderr, "\x1b\a\u009b"), "%q", out)
		assert.Contains(t, out.stdout+out.stderr, `\u001b]0;x\u0007\u009b2J`, "%q", line)
	}

	var report struct{ File string }
	text := execute(t, "", "roundoff", good, "--json").stdout
	require.NoError(t, json.Unmarshal([]byte(text), &report))
	assert.NotContains(t, text, "\u009b")
	assert.Equal(t, good, report.File, "JSON loses nothing")
}
