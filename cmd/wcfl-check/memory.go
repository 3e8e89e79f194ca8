package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"time"
)

// byteSize is a flag such as 512MiB or 4GB.
type byteSize int64

func (b *byteSize) Type() string { return "size" }

func (b *byteSize) String() string { return strconv.FormatInt(int64(*b), 10) }

func (b *byteSize) Set(text string) error {
	text = strings.ToLower(strings.TrimSpace(text))
	digits := strings.TrimRight(text, "kmgtib ")
	units := map[string]float64{
		"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
		"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40,
		"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	}
	number, err := strconv.ParseFloat(digits, 64)
	bytes := number * units[strings.TrimSpace(text[len(digits):])]
	if err != nil || !(bytes >= 1 && bytes <= 1<<60) {
		return errors.New("want a size such as 512MiB or 4GiB")
	}
	*b = byteSize(bytes)
	return nil
}

// machineMemory returns the memory of the machine or container, or 8 GiB where
// the system does not tell.
func machineMemory() int64 {
	total := int64(8 << 30)
	if text, err := os.ReadFile("/proc/meminfo"); err == nil {
		var kibibytes int64
		if _, err := fmt.Sscanf(string(text), "MemTotal: %d kB", &kibibytes); err == nil {
			total = kibibytes << 10
		}
	}
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		if text, err := os.ReadFile(path); err == nil {
			if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && limit > 0 {
				total = min(total, limit)
			}
		}
	}
	return total
}

const (
	// quietHeap is the memory up to which Go's collector stays off: most runs end before that.
	quietHeap = 64 << 20
	// shortRun is the time after which a run is likely to need more memory than it started with.
	shortRun = 4 * time.Millisecond
)

// tuneCollector spares short runs any collection, and makes long ones return
// garbage to the system before they pass the limit.
func tuneCollector(limit int64) {
	limit = max(limit, quietHeap)
	percent := debug.SetGCPercent(-1)
	time.AfterFunc(shortRun, func() {
		debug.SetMemoryLimit(quietHeap)
		runtime.AddCleanup(new([64]byte), func(limit int64) {
			debug.SetGCPercent(percent)
			debug.SetMemoryLimit(limit)
		}, limit)
	})
}
