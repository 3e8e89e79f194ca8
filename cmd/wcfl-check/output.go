package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
)

// report prints value as JSON under --json, and calls text otherwise.
func report[T any](a *app, value T, text func(w io.Writer)) error {
	if a.request != nil {
		return writeBoth(a.request, a.stdout, value, text)
	}
	if a.json {
		return writeJSON(a.stdout, value)
	}
	w := bufio.NewWriter(a.stdout)
	text(w)
	return w.Flush()
}

// writeJSON makes one write, so that a stop cannot cut the object short.
func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// progressDelay keeps the bar away from work that ends at once.
const progressDelay = 500 * time.Millisecond

// progress returns a function that shows how far long work has come, on a
// terminal only, and one that wipes the bar. Any goroutine may call them.
func (a *app) progress(description string) (update func(done, total int), finish func()) {
	if a.terminal == nil {
		return func(int, int) {}, func() {}
	}
	const steps = 1000
	var reached atomic.Int64
	stop, stopped := make(chan struct{}), make(chan struct{})
	// The clock drives the bar, so it shows signs of life even while one step takes long.
	go func() {
		defer close(stopped)
		var bar *progressbar.ProgressBar
		for start, wait := time.Now(), progressDelay; ; wait = progressDelay / 2 {
			select {
			case <-stop:
				if bar != nil {
					_ = bar.Clear() // a failed redraw must not stop the work
				}
				return
			case <-time.After(wait):
			}
			if bar == nil {
				bar = progressbar.NewOptions(steps, progressbar.OptionSetWriter(a.terminal),
					progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false))
			}
			_ = bar.Set64(reached.Load())
			bar.Describe(fmt.Sprintf("%s, %v", description, time.Since(start).Round(time.Second)))
		}
	}()
	update = func(done, total int) {
		if total > 0 {
			reached.Store(min(int64(steps*float64(done)/float64(total)), steps-1))
		}
	}
	finish = sync.OnceFunc(func() {
		close(stop)
		<-stopped
	})
	a.wipeProgress.Store(&finish)
	return update, finish
}
