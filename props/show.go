package props

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
)

// text is formatted when it is printed. Package fmt catches a Format method that panics.
type text func() string

func (t text) String() string { return t() }

// maxListed is the most values that are written one by one.
const maxListed = 16

// show writes one value as itself, and a few as a list. Of more it writes those
// that are not zero by their index, and equal neighbours once.
func (a arithmetic[W]) show(values ...W) text {
	return func() string {
		texts := mapped(values, a.field.Format)
		switch {
		case len(values) == 1:
			return texts[0]
		case len(values) <= maxListed:
			return "[" + strings.Join(texts, ", ") + "]"
		}
		var parts []string
		zero := a.field.Format(a.field.Zero())
		for first, last := 0, 0; first < len(texts); first = last + 1 {
			for last = first; last+1 < len(texts) && texts[last+1] == texts[first]; {
				last++
			}
			switch {
			case texts[first] == zero:
			case first == last:
				parts = append(parts, fmt.Sprintf("%d: %s", first, texts[first]))
			default:
				parts = append(parts, fmt.Sprintf("%d to %d: %s", first, last, texts[first]))
			}
		}
		return fmt.Sprintf("[%d]{%s}", len(values), strings.Join(parts, ", "))
	}
}

// showPanic names the cause and the line of a panic, for a deferred function that
// has recovered it. The stack is still that of the panic, under any that passed it on.
func showPanic(cause any) string {
	callers := make([]uintptr, 256)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	place, next := "", false
	for more := true; more; {
		var frame runtime.Frame
		switch frame, more = frames.Next(); {
		case frame.Function == "runtime.gopanic":
			next = true
		case next && !strings.HasPrefix(frame.Function, "runtime.") && !strings.HasPrefix(frame.Function, "internal/"):
			folder, file := filepath.Split(frame.File)
			place, next = fmt.Sprintf(" at %s/%s:%d", filepath.Base(folder), file, frame.Line), false
		}
	}
	return fmt.Sprint("panic: ", cause, place)
}
