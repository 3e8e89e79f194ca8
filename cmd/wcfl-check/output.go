package main

import (
	"bufio"
	"encoding/json"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// report prints value as JSON under --json, and calls text otherwise.
func report[T any](a *app, value T, text func(w io.Writer)) error {
	w := bufio.NewWriter(a.stdout)
	if a.json {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(value); err != nil {
			return err
		}
	} else {
		text(w)
	}
	return w.Flush()
}

// progressDelay keeps the bar away from work that ends at once.
const progressDelay = 500 * time.Millisecond

// progress returns a function that shows how far long work has come, on a
// terminal only, and one that wipes the bar. Any goroutine may call them.
func (a *app) progress(description string) (update func(done, total int), finish func()) {
	if file, ok := a.stderr.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return func(int, int) {}, func() {}
	}
	const steps = 1000
	var mutex sync.Mutex
	var bar *progressbar.ProgressBar
	start, finished := time.Now(), false
	update = func(done, total int) {
		mutex.Lock()
		defer mutex.Unlock()
		if finished || total <= 0 || time.Since(start) < progressDelay {
			return
		}
		if bar == nil {
			bar = progressbar.NewOptions(steps, progressbar.OptionSetWriter(a.stderr), progressbar.OptionSetDescription(description),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetPredictTime(false))
		}
		_ = bar.Set(min(int(steps*float64(done)/float64(total)), steps-1)) // a failed redraw must not stop the work
	}
	finish = func() {
		mutex.Lock()
		defer mutex.Unlock()
		if finished = true; bar != nil {
			_ = bar.Clear()
		}
	}
	return update, finish
}
