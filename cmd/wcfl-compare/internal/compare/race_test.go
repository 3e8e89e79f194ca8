//go:build unix

package compare

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// measure races shell scripts, which get the files as $1 and $2.
func measure(t *testing.T, race Race, pair Pair, scripts ...string) []Cell {
	t.Helper()
	for _, script := range scripts {
		race.Commands = append(race.Commands, Command{Words: []string{"sh", "-c", script, "sh", "{a}", "{b}"}})
	}
	row, err := race.Measure(t.Context(), pair)
	require.NoError(t, err)
	return row.Cells
}

func patient(repeats int) Race {
	return Race{Timeout: time.Minute, Slow: time.Minute, Repeats: repeats}
}

func TestOutcomes(t *testing.T) {
	cells := measure(t, patient(3), Pair{Equivalent: true}, "exit 0", "exit 1", "echo why >&2; exit 3", "kill -9 $$")
	for i, want := range []struct {
		outcome Outcome
		runs    int
		detail  string
	}{{Right, 3, ""}, {Wrong, 1, ""}, {Failed, 1, "exit status 3: why"}, {Failed, 1, "signal: killed"}} {
		assert.Equal(t, want.outcome, cells[i].Outcome)
		assert.Len(t, cells[i].Seconds, want.runs)
		assert.Equal(t, want.detail, cells[i].Detail)
	}
	cells = measure(t, patient(1), Pair{}, "exit 0", "head -c 1000000 /dev/zero >&2; exit 1")
	assert.Equal(t, Wrong, cells[0].Outcome)
	assert.Equal(t, Right, cells[1].Outcome)
}

func TestTurnsAndFlags(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log")
	pair := Pair{A: log, B: "b", Equivalent: true, Flags: []string{"--flag"}}
	measure(t, patient(2), pair, `echo us $2 $3 >>"$1"`, `echo peer $2 $3 >>"$1"`)
	text, err := os.ReadFile(log)
	require.NoError(t, err)
	assert.Equal(t, "us b --flag\npeer b\nus b --flag\npeer b\n", string(text))
}

func TestSlowRunsOnce(t *testing.T) {
	race := patient(5)
	race.Slow = time.Nanosecond
	assert.Len(t, measure(t, race, Pair{}, "exit 1")[0].Seconds, 1)
}

func TestOneWrongRunSpoilsTheCell(t *testing.T) {
	pair := Pair{A: filepath.Join(t.TempDir(), "seen"), Equivalent: true}
	cell := measure(t, patient(5), pair, `mkdir "$1" || exit 1`)[0]
	assert.Equal(t, Wrong, cell.Outcome)
	assert.Len(t, cell.Seconds, 2)
}

func TestTimeoutKillsDescendants(t *testing.T) {
	// The pipe reaches its end only when the descendant that holds it is dead.
	fifo := filepath.Join(t.TempDir(), "fifo")
	require.NoError(t, syscall.Mkfifo(fifo, 0o600))
	pipe, err := os.OpenFile(fifo, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	require.NoError(t, err)
	defer pipe.Close()

	race := Race{Timeout: 300 * time.Millisecond, Repeats: 2}
	cell := measure(t, race, Pair{A: fifo}, `(sleep 20; echo survived) >"$1" & wait`)[0]
	assert.Equal(t, TimedOut, cell.Outcome)
	require.NoError(t, syscall.SetNonblock(int(pipe.Fd()), false))
	text, err := io.ReadAll(pipe)
	require.NoError(t, err)
	assert.Empty(t, string(text))
}

func TestInterruptIsNoOutcome(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(50*time.Millisecond, cancel)
	race := patient(1)
	race.Commands = []Command{{Words: []string{"sleep", "20"}}}
	_, err := race.Measure(ctx, Pair{})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestPeakIsTheChilds(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the floor is Linux's")
	}
	cells := measure(t, patient(1), Pair{Equivalent: true}, "exec dd if=/dev/zero of=/dev/null bs=200M count=1", "exit 0")
	assert.InDelta(t, 200<<20, cells[0].PeakBytes, 16<<20)
	assert.False(t, cells[0].PeakIsBound)
	assert.Less(t, cells[1].PeakBytes, int64(200<<20))
	assert.True(t, cells[1].PeakIsBound)
}
