package memory

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// program is resident memory that Go does not count: code, constants and the C library.
	program = 14 << 20
	// Least is the lowest limit to which a process can be held. A lower one still lowers the [Budget].
	Least = 32 << 20
	// quietHeap is the memory up to which Go's collector stays off.
	quietHeap = 64 << 20
)

// Budget returns the share of a limit that the work may count as its own. The rest
// is for the program, for garbage, and for the old copy of a table that grows.
func Budget(limit int64) int64 { return min(limit, (max(limit, Least)-program)/3*2) }

// Hold keeps the resident memory of the process near or below a limit. It tunes
// Go's collector for good, so only a main package may call it, and only once.
//
// The work should stop itself at its [Budget], but not all memory is counted there.
// So a watchdog calls full when what is alive no longer fits, and then overflowed
// if the process still grows.
func Hold(limit int64, full, overflowed func()) {
	limit = max(limit, Least)
	// The collector aims below the point of alarm, so that garbage alone never raises it.
	alarm := limit - program
	aim := alarm - alarm/10
	debug.SetMemoryLimit(aim)
	spareShortRuns(aim)
	time.AfterFunc(lookAgain(alarm), func() { watch(aim, alarm, alarm+limit/25, full, overflowed) })
}

// spareShortRuns puts off the first collection, which most runs never reach.
//
// Its point is set only once the heap is halfway there. A fixed point would be far
// behind a program whose first act is to make room for millions of gates, and Go
// then holds up every goroutine that allocates, even one that keeps a time limit.
func spareShortRuns(aim int64) {
	percent := debug.SetGCPercent(-1)
	time.AfterFunc(lookAgain(quietHeap/2), func() {
		held, _ := usage()
		for start := time.Now(); held < min(quietHeap, aim)/2; held, _ = usage() {
			time.Sleep(max(lookAgain(quietHeap/2), time.Since(start)/16)) // an idle process should sleep
		}
		debug.SetMemoryLimit(min(2*held, aim))
		runtime.AddCleanup(new([64]byte), func(percent int) {
			debug.SetGCPercent(percent)
			debug.SetMemoryLimit(aim)
		}, percent)
	})
}

func watch(aim, alarm, brim int64, full, overflowed func()) {
	for stopping := false; ; {
		held, alive := usage()
		if !stopping && held > alarm {
			debug.FreeOSMemory()
			held, alive = usage()
		}
		if !stopping && (held > alarm || alive > aim-aim/10) {
			stopping = true
			full()
		}
		if held > brim {
			overflowed()
			return
		}
		time.Sleep(lookAgain(alarm - held))
	}
}

// lookAgain returns less time than a program needs to fill that many bytes.
func lookAgain(room int64) time.Duration {
	const bytesPerNanosecond = 8
	return min(max(time.Duration(room/bytesPerNanosecond), time.Millisecond), time.Second)
}

// usage returns the bytes that Go holds, and those that its last collection found alive.
func usage() (held, alive int64) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}, {Name: "/gc/heap/live:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64()), int64(samples[2].Value.Uint64())
}
