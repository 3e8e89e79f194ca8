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
	m := marksOf(limit)
	debug.SetMemoryLimit(m.aim)
	spareShortRuns(m.aim)
	time.AfterFunc(lookAgain(m.alarm), func() { m.watch(nil, full, overflowed) })
}

// HoldAwhile is [Hold] for one piece of work after another. It lasts until release
// is called, which also gives back to the system what large work has left behind.
func HoldAwhile(limit int64, full, overflowed func()) (release func()) {
	m := marksOf(limit)
	if debug.SetMemoryLimit(-1) != m.aim {
		debug.SetMemoryLimit(m.aim)
		trim(m.aim / 2) // what was alive under another limit must not raise the alarm
	}
	released := make(chan struct{})
	timer := time.AfterFunc(lookAgain(m.alarm/2), func() { m.watch(released, full, overflowed) })
	return func() {
		timer.Stop()
		close(released)
		trim(min(m.aim/2, 2*quietHeap))
	}
}

func trim(allowed int64) {
	if held, _ := usage(); held > allowed {
		debug.FreeOSMemory()
	}
}

// CollectRarely lets a long-lived process make tens of mebibytes of garbage between
// collections while little is alive. By default Go would collect after every four.
func CollectRarely() {
	var adapt func(previous int)
	adapt = func(previous int) {
		_, alive := usage()
		percent := 100
		for percent < 800 && alive*int64(2*percent)/100 < quietHeap/2 {
			percent *= 2
		}
		if percent != previous {
			debug.SetGCPercent(percent)
		}
		runtime.AddCleanup(new([64]byte), adapt, percent) // runs after the next collection
	}
	adapt(0)
}

// marks are the levels of Go's own memory at which the collector works hardest, the work is stopped, and all is lost.
type marks struct{ aim, alarm, brim int64 }

func marksOf(limit int64) marks {
	limit = max(limit, Least)
	// The collector aims below the point of alarm, so that garbage alone never raises it.
	alarm := limit - program
	return marks{alarm - alarm/10, alarm, alarm + limit/25}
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

func (m marks) watch(released <-chan struct{}, full, overflowed func()) {
	for stopping := false; ; {
		held, alive := usage()
		if !stopping && held > m.alarm {
			debug.FreeOSMemory()
			held, alive = usage()
		}
		if !stopping && (held > m.alarm || alive > m.aim-m.aim/10) {
			stopping = true
			full()
		}
		if held > m.brim {
			overflowed()
			return
		}
		select {
		case <-released:
			return
		case <-time.After(lookAgain(m.alarm - held)):
		}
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
