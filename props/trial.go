package props

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

// trial is one execution of one case. A check that fails ends it with a panic,
// so that checks read as straight-line code.
type trial[W any] struct {
	*kit[W]
	property string
	// notes are formatted only if the trial fails.
	notes []func() string
	tally Report
	// err is a *Failure, or the limit that stopped the trial.
	err error
}

type (
	mismatch struct{ message string }
	stop     struct{ err error }
)

func (k *kit[W]) attempt(check func(*trial[W])) (t *trial[W]) {
	t = &trial[W]{kit: k}
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stop:
			t.err = cause.err
		case *semifield.LimitError:
			t.err = cause
		case mismatch:
			t.err = t.failure(cause.message)
		default:
			t.err = t.failure(fmt.Sprint("panic: ", cause))
		}
	}()
	k.watch()
	check(t)
	return t
}

func (t *trial[W]) failure(message string) *Failure {
	f := &Failure{Property: t.property, Message: message}
	for _, note := range t.notes {
		f.Steps = append(f.Steps, note())
	}
	return f
}

// note records a step of the case. Values go through show.
func (t *trial[W]) note(format string, arguments ...any) {
	t.notes = append(t.notes, func() string { return fmt.Sprintf(format, arguments...) })
}

func (t *trial[W]) require(holds bool, format string, arguments ...any) {
	if !holds {
		panic(mismatch{fmt.Sprintf(format, arguments...)})
	}
}

// succeed ends the trial at an error: undecided at a limit, and failed otherwise.
func (t *trial[W]) succeed(err error) {
	if err == nil {
		return
	}
	t.watch()
	if _, tooLarge := errors.AsType[*semifield.LimitError](err); tooLarge || errors.Is(err, core.ErrMemory) {
		panic(stop{err})
	}
	panic(mismatch{strings.ReplaceAll(err.Error(), "\n", "; ")})
}

// refuse requires an operation to have failed in a certain way.
func (t *trial[W]) refuse(want, got error) {
	if !errors.Is(got, want) {
		t.succeed(got)
		t.require(false, "there was no error, and it should be: %v", want)
	}
}

// watch ends the trial once the context is cancelled.
func (a arithmetic[W]) watch() {
	if a.ctx.Err() != nil {
		panic(stop{context.Cause(a.ctx)})
	}
}

// text is formatted when it is printed. Package fmt catches a Format method that panics.
type text func() string

func (t text) String() string { return t() }

// maxShown keeps a failure that would not shrink readable.
const maxShown = 64

// show writes one value as itself, and several as a list.
func (a arithmetic[W]) show(values ...W) text {
	return func() string {
		if len(values) == 1 {
			return a.field.Format(values[0])
		}
		var parts []string
		for _, value := range values[:min(len(values), maxShown)] {
			parts = append(parts, a.field.Format(value))
		}
		if len(values) > maxShown {
			parts = append(parts, fmt.Sprintf("and %d more", len(values)-maxShown))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	}
}
