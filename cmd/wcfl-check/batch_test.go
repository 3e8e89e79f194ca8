package main

import (
	"context"
	"encoding/json"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/equiv"
)

type batchReply struct {
	equiv.Result
	ID          json.RawMessage
	Status      int
	Error, Text string
}

func parseReplies(t *testing.T, stdout string) (replies []batchReply) {
	t.Helper()
	for line := range strings.Lines(stdout) {
		var reply batchReply
		require.NoError(t, json.Unmarshal([]byte(line), &reply), line)
		replies = append(replies, reply)
	}
	return replies
}

const (
	soundRequest  = `"a": "../../examples/adder.qasm", "b": "../../examples/adder_compiled.qasm"`
	phasedRequest = `"a_text": "qreg q[1];\nrz(pi) q[0];", "b_text": "qreg q[1];\nz q[0];"`
)

func TestBatchGoesOnAfterBadRequests(t *testing.T) {
	bad := [][2]string{
		{`not JSON`, "bad request"},
		{`[1]`, "one JSON object"},
		{`{` + soundRequest + `} {}`, "one JSON object"},
		{`{"a": "x"}`, `"b" or "b_text"`},
		{`{"a": "x", ` + phasedRequest + `}`, `"a" or "a_text"`},
		{`{"a": "-", "b": "x"}`, "standard input"},
		{`{"a": "missing", "b": "missing"}`, "no such file"},
		{`{"a": "x", "b_text": "", "b_name": "x"}`, "both circuits"},
		{`{"a_text": "qreg q[1];\nfoo q;", "a_name": "mine", "b_text": "qreg q[1];"}`, "mine:2:1: "},
		{`{` + soundRequest + `, "argument": []}`, `"argument"`},
		{`{` + soundRequest + `, "arguments": "--partial"}`, `"arguments" cannot hold a JSON string`},
		{`{` + soundRequest + `, "arguments": ["--batch"]}`, "unknown flag"},
		{`{` + soundRequest + `, "arguments": ["--help"]}`, "help"},
		{`{` + soundRequest + `, "arguments": ["third"]}`, "only flags"},
		{`{` + soundRequest + `, "arguments": ["--timeout=-1s"]}`, "negative"},
	}
	var input strings.Builder
	for _, c := range bad {
		input.WriteString(c[0] + "\n\r\n")
	}
	out := execute(t, input.String()+`{"id": {"n": 12345678901234567890}, `+soundRequest+`}`, "equiv", "--batch")
	assert.Equal(t, 2, out.status)
	assert.Empty(t, out.stderr)
	replies := parseReplies(t, out.stdout)
	require.Len(t, replies, len(bad)+1)
	for i, c := range bad {
		assert.Contains(t, replies[i].Error, c[1])
		assert.Empty(t, replies[i].Verdict)
	}
	assert.Equal(t, `{"n":12345678901234567890}`, string(replies[len(bad)].ID))
	assert.True(t, replies[len(bad)].Equivalent())
}

func TestBatchFlagsAreDefaultsAndDoNotLeak(t *testing.T) {
	out := execute(t, `{"id": 1, `+phasedRequest+`, "arguments": ["--strict-phase", "--seed", "5"]}`+"\n"+`{"id": 2, `+phasedRequest+`}`,
		"--seed", "7", "equiv", "--batch")
	replies := parseReplies(t, out.stdout)
	require.Len(t, replies, 2)
	assert.Equal(t, []int{1, 1, 0}, []int{out.status, replies[0].Status, replies[1].Status})
	assert.Equal(t, []uint64{5, 7}, []uint64{replies[0].Seed, replies[1].Seed})
	assert.Equal(t, equiv.EquivalentUpToPhase, replies[1].Verdict)
}

func TestBatchTextIsTheReportOfTheCommand(t *testing.T) {
	const a, b = "../../examples/adder.qasm", "../../examples/adder_broken.qasm"
	single := execute(t, "", "equiv", a, b, "--seed=1", "--jobs=1")
	out := execute(t, `{"a": "`+a+`", "b": "`+b+`", "text": true}`, "equiv", "--batch", "--seed=1", "--jobs=1")
	assert.Equal(t, single.stdout, parseReplies(t, out.stdout)[0].Text)

	out = execute(t, `{"a_text": "qreg q[1];\nh q; // here", "b_text": "qreg q[1];", "text": true}`, "equiv", "--batch")
	assert.Contains(t, parseReplies(t, out.stdout)[0].Text, "h q; // here")
}

func TestBatchLimitsHoldForEachRequest(t *testing.T) {
	const long = `"a_text": "qubit[2] q; for int i in [0:3000000] { h q[0]; t q[0]; cx q[0], q[1]; }", "b_text": "qubit[2] q;", "text": true`
	out := execute(t, strings.Join([]string{
		`{` + long + `, "arguments": ["--timeout=1ms"]}`,
		`{` + long + `, "arguments": ["--max-memory=1MiB"]}`,
		`{"a_text": "` + strings.Repeat(" ", 7<<20) + `"}`,
		`{` + soundRequest + `}`,
	}, "\n"), "equiv", "--batch", "--max-memory=32MiB")
	replies := parseReplies(t, out.stdout)
	require.Len(t, replies, 4)
	assert.Equal(t, equiv.Undecided, replies[0].Verdict)
	assert.Contains(t, replies[1].Text, "memory")
	assert.Contains(t, replies[2].Error, "longer than the limit")
	assert.True(t, replies[3].Equivalent())
}

func TestInterruptEndsAWaitingBatch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	requests, feed := io.Pipe()
	defer feed.Close()
	go func() {
		_, _ = feed.Write([]byte("\n"))
		cancel()
	}()
	a := &app{stdin: requests, stdout: io.Discard, stderr: io.Discard}
	assert.Equal(t, 3, a.run(ctx, []string{"equiv", "--batch"}))
}

func TestPartialIfMeasuredAsksForOutcomesOnlyOfMeasuredPairs(t *testing.T) {
	const pair = `{"a_text": "qreg q[1]; creg c[1]; t q; END", "b_text": "qreg q[1]; creg c[1]; END"}` + "\n"
	input := strings.ReplaceAll(pair, "END", "measure q -> c;") + strings.ReplaceAll(pair, "END", "")
	replies := parseReplies(t, execute(t, input, "equiv", "--batch", "--partial-if-measured").stdout)
	require.Len(t, replies, 2)
	assert.Equal(t, []int{0, 1}, []int{replies[0].Status, replies[1].Status})
}
