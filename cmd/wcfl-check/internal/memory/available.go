// Package memory finds how much memory the process may have, and holds it to a limit.
package memory

import (
	"io/fs"
	"math"
	"path"
	"runtime"
	"strconv"
	"strings"
)

// Available is what the system allows the process, in bytes.
type Available struct {
	// Physical is the memory of the machine or container, or 8 GiB where the system does not tell.
	Physical int64
	// Virtual is what is left under the caps of ulimit -v and -d, or [math.MaxInt64].
	Virtual int64
}

// Survey reads /proc and /sys under the root of a file system.
func Survey(root fs.FS) Available {
	read := func(name string) string {
		text, _ := fs.ReadFile(root, name) // what is missing sets no limit
		return string(text)
	}
	a := Available{Physical: 8 << 30, Virtual: math.MaxInt64}
	if kibibytes, ok := numberAfter(read("proc/meminfo"), "MemTotal:"); ok {
		a.Physical = kibibytes << 10
	}
	for _, name := range cgroupLimits(read("proc/self/cgroup")) {
		if limit, ok := numberAfter(read(name), ""); ok {
			a.Physical = min(a.Physical, limit)
		}
	}
	limits := read("proc/self/limits")
	if limit, ok := numberAfter(limits, "Max resident set"); ok {
		a.Physical = min(a.Physical, limit)
	}
	// Go has reserved much address space before main starts, and that counts against these caps.
	for _, c := range []struct {
		limit, used string
		toCome      int64
	}{{"Max address space", "VmSize:", threadAddresses()}, {"Max data size", "VmData:", 0}} {
		if limit, ok := numberAfter(limits, c.limit); ok {
			kibibytes, _ := numberAfter(read("proc/self/status"), c.used)
			a.Virtual = min(a.Virtual, max(limit-kibibytes<<10-c.toCome, 0))
		}
	}
	return a
}

// threadAddresses is what threads will yet reserve: the C library gives each a stack and a heap.
func threadAddresses() int64 { return int64(runtime.GOMAXPROCS(0)+2) * (8 + 64) << 20 }

// cgroupLimits lists the files that may cap the process: those of its control
// group and of each one above. In a container, its own group is often the root.
func cgroupLimits(membership string) (names []string) {
	for line := range strings.Lines(membership) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 {
			continue
		}
		mount, file := "sys/fs/cgroup", "memory.max"
		if strings.Contains(","+parts[1]+",", ",memory,") {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if parts[1] != "" {
			continue
		}
		for group := path.Clean("/" + parts[2]); ; group = path.Dir(group) {
			if names = append(names, path.Join(mount, group, file)); group == "/" {
				break
			}
		}
	}
	return names
}

// numberAfter reads the positive number that follows a label. Words such as "unlimited" are none.
func numberAfter(text, label string) (int64, bool) {
	_, rest, _ := strings.Cut(text, label)
	for word := range strings.FieldsSeq(rest) {
		n, err := strconv.ParseInt(word, 10, 64)
		return n, err == nil && n > 0
	}
	return 0, false
}

// Limit returns the limit that was asked for, or for 0 the default: three quarters of the memory.
//
// Past a cap on address space Go dies with no report, so that lowers any limit. Only
// half of it counts, since a freed table keeps its addresses.
func (a Available) Limit(asked int64) int64 {
	if asked == 0 {
		asked = a.Physical / 4 * 3
	}
	return min(asked, max(a.Virtual/2, Least))
}
