//go:build !race

package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const processArguments = "WCFL_TEST_ARGUMENTS"

// TestProcess is the program itself, when executeProcess starts it.
func TestProcess(t *testing.T) {
	line, started := os.LookupEnv(processArguments)
	if !started {
		t.Skip("other tests run this one")
	}
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, ownsProcess: true}
	status := a.run(t.Context(), strings.Split(line, "\n"))
	// The peak in getrusage would include the parent's.
	facts, _ := os.ReadFile("/proc/self/status")
	os.Stderr.Write(facts)
	os.Exit(status)
}

// executeProcess runs a command line in a process of its own, after a line of shell, and returns its peak memory.
func executeProcess(t *testing.T, shell string, arguments ...string) (out outcome, mebibytes float64) {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "sh", "-c", shell+` && exec "$0" -test.run='^TestProcess$'`, os.Args[0])
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), processArguments+"="+strings.Join(arguments, "\n")), &stdout, &stderr
	_ = cmd.Run() // the status is checked instead
	peak := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindStringSubmatch(stderr.String())
	require.NotNil(t, peak, "%.2000s", stderr.String())
	kibibytes, err := strconv.ParseFloat(peak[1], 64)
	require.NoError(t, err)
	return outcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}, kibibytes / 1024
}

// scrambledFile writes a random circuit on 40 qubits, whose state no diagram holds.
func scrambledFile(t *testing.T, seed uint64) string {
	t.Helper()
	const qubits, layers = 40, 30
	random, text := rand.New(rand.NewPCG(seed, 0)), fmt.Appendf(nil, "OPENQASM 2.0; include \"qelib1.inc\"; qreg q[%d];\n", qubits)
	for range layers {
		order := random.Perm(qubits)
		for i := 0; i < qubits; i += 2 {
			text = fmt.Appendf(text, "h q[%[1]d]; t q[%[1]d]; sx q[%[2]d]; t q[%[2]d]; cx q[%[1]d],q[%[2]d];\n", order[i], order[i+1])
		}
	}
	path := filepath.Join(t.TempDir(), "scrambled.qasm")
	require.NoError(t, os.WriteFile(path, text, 0o666))
	return path
}

func TestPeakMemoryStaysWithinATenthOfTheLimit(t *testing.T) {
	for name, arguments := range map[string][]string{
		"ops":      {"ops", "--vars", "16"},
		"equiv":    {"equiv", scrambledFile(t, 1), scrambledFile(t, 2)},
		"simulate": {"simulate", scrambledFile(t, 1)},
		// Only the watchdog sees the text grow.
		"generate": {"generate", "qft", "1400"},
	} {
		t.Run(name, func(t *testing.T) {
			out, peak := executeProcess(t, "true", append(arguments, "--max-memory", "100MiB", "--timeout", "4s", "--seed", "2", "--json")...)
			assert.Contains(t, []int{1, 3}, out.status, out.stderr)
			assert.True(t, json.Valid([]byte(out.stdout)), "%.200s", out.stdout)
			assert.LessOrEqual(t, peak, 110.0)
		})
	}
}

func TestTheDefaultLimitRespectsUlimit(t *testing.T) {
	for _, shell := range []string{"ulimit -v 2500000", "ulimit -d 400000"} {
		out, _ := executeProcess(t, shell, "generate", "qft", "8192")
		assert.Equal(t, 3, out.status, shell)
		assert.Contains(t, out.stderr, "memory limit", shell)
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "old.dot")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o666))
	out, _ := executeProcess(t, "ulimit -f 1", "draw", "1,2,3,4,5,6,7,9", "-o", path)
	assert.Equal(t, 2, out.status)
	assert.Contains(t, out.stderr, "cannot write "+path+": file too large")
	assert.Equal(t, map[string]string{"old.dot": "old"}, folderContents(t, filepath.Dir(path)))
}
