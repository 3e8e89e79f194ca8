//go:build unix

package cputime

import (
	"syscall"
	"time"
)

// Now returns the time that all threads have spent so far, in the program and in the kernel.
func Now() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
