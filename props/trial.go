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
			t.err = t.failure(showPanic(cause))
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
