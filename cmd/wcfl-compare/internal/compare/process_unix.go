//go:build unix

package compare

import (
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// isolate gives the command a process group of its own, for killGroup.
func isolate(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

// killGroup ends the descendants of a process that has exited. Mostly there are none.
func killGroup(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }

func peakBytes(state *os.ProcessState) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	unit := int64(1024)
	if runtime.GOOS == "darwin" || runtime.GOOS == "ios" {
		unit = 1
	}
	return unit * int64(usage.Maxrss) //nolint:unconvert // Maxrss has 32 bits on some systems
}

// memoryFloor is the least peak that a child can be seen to have. On Linux it
// shares our memory until exec, and so starts with our own high-water mark; a
// peak above that mark is the child's own.
func memoryFloor() int64 {
	const slack = 512 << 10 // the kernel sums its per-core counters lazily
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	number, _, _ := strings.Cut(rest, "kB")
	kib, err := strconv.ParseInt(strings.TrimSpace(number), 10, 64)
	if err != nil {
		return 0
	}
	return kib<<10 + slack
}
