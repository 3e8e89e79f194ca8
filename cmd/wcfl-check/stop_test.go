package main

import (
	"context"
	"encoding/json"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// stuck is a stream whose other end does nothing until the test is over.
type stuck struct{ over context.Context }

func (s stuck) Read([]byte) (int, error) {
	<-s.over.Done()
	return 0, io.ErrClosedPipe
}

func (s stuck) Write(p []byte) (int, error) { return s.Read(p) }

func TestEveryStoppedCommandPrintsAnObject(t *testing.T) {
	for line, reason := range map[string]string{
		"equiv ../../examples/bell.qasm - --timeout 20ms": "time limit of 20ms",
		"simulate - --timeout 20ms":                       "time limit of 20ms",
		"draw - --timeout 20ms":                           "time limit of 20ms",
		"roundoff --depth 100000 --timeout 20ms":          "time limit of 20ms",
		"ops --cases 1000000000 --timeout 20ms":           "time limit of 20ms",
		"canonicity --trees 1000000000 --timeout 20ms":    "time limit of 20ms",
		"generate qft 1000 --timeout 1ms":                 "time limit of 1ms",
		"bench shor 4087 --timeout 20ms":                  "time limit of 20ms",
		"bench qft 8000 --max-memory 100MiB":              "memory limit of 104857600 bytes",
		"generate qft 8000 --max-memory 100MiB":           "memory limit of 104857600 bytes",
		"roundoff --qubits 16 --max-memory 1MiB":          "memory limit",
	} {
		var stdout strings.Builder
		a := &app{stdin: stuck{t.Context()}, stdout: &stdout, stderr: io.Discard}
		assert.Equal(t, 3, a.run(t.Context(), strings.Fields(line+" --json --seed 5")), line)
		var report struct {
			Undecided, Verdict, Reason string
			Seed                       int
		}
		require.NoError(t, json.Unmarshal([]byte(stdout.String()), &report), line)
		if strings.HasPrefix(line, "equiv") {
			assert.Equal(t, "undecided", report.Verdict)
			report.Undecided = report.Reason
		}
		assert.Contains(t, report.Undecided, reason, line)
		assert.Equal(t, 5, report.Seed, line)
	}
}

// The work here cannot end before the test does, so returning at all is the proof.
func TestTheTimeLimitHoldsForWorkThatIgnoresIt(t *testing.T) {
	for _, line := range []string{"generate ghz 3", "bench ghz 3", "bench ghz 3 --json"} {
		var stderr strings.Builder
		a := &app{stdout: stuck{t.Context()}, stderr: &stderr}
		assert.Equal(t, 3, a.run(t.Context(), strings.Fields(line+" --timeout 300ms")), line)
		assert.Contains(t, stderr.String(), "time limit", line)
	}
}

// interrupter cancels a context at its first write.
type interrupter struct {
	strings.Builder
	cancel func()
}

func (w *interrupter) Write(p []byte) (int, error) {
	w.cancel()
	return w.Builder.Write(p)
}

func TestCountsThatAreCutShortAreStillAnObject(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	stdout := &interrupter{cancel: cancel}
	a := &app{stdin: strings.NewReader("OPENQASM 2.0; include \"qelib1.inc\"; qreg q[30]; h q;"), stdout: stdout, stderr: io.Discard}
	assert.Equal(t, 3, a.run(ctx, strings.Fields("simulate - --shots 5000 --json")))
	var report struct {
		Counts    map[string]int
		Undecided string
	}
	require.NoError(t, json.Unmarshal([]byte(stdout.String()), &report))
	assert.Equal(t, "interrupted while printing the counts", report.Undecided)
	assert.Less(t, len(report.Counts), 4000)
}
