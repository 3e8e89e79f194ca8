// Package source is what all the readers stand on: it loads and decodes text,
// turns positions into lines and columns, and ends a reading that fails, is
// cancelled or outgrows its memory.
//
// A reader gives up by calling a method of its [Job], which panics with a
// private value that [Run] turns back into an error.
package source

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// ErrMemory ends a reading that needs more memory than it was given.
var ErrMemory = errors.New("the circuit does not fit in the memory limit")

// Pos is a place in any of a job's files. The zero value is no place.
type Pos int64

// File is a decoded text.
type File struct {
	Name, Text string
	base       Pos
}

// LineCounter finds the lines of ascending offsets in a text, in linear time overall.
type LineCounter struct {
	line int32
	next int // the offset of the next line
}

// Line returns the line of a byte of the text.
func (c *LineCounter) Line(text string, offset int) int32 {
	for c.next <= offset {
		length := strings.IndexByte(text[c.next:], '\n')
		if length < 0 {
			length = len(text)
		}
		c.line, c.next = c.line+1, c.next+length+1
	}
	return c.line
}

// Pos returns the place of a byte of the text.
func (f *File) Pos(offset int) Pos { return f.base + Pos(offset) }

// Job is one reading of a circuit and of the files that it includes.
type Job struct {
	// At is the place that errors name.
	At Pos
	// Caller is the statement whose gate is being expanded, if any.
	Caller Pos

	ctx         context.Context
	files       []*File
	used, limit int64
}

type bailout struct{ err error }

// Run calls read with a new job, and returns the error with which it gave up.
// A maxMemory of 0 is no limit.
func Run(ctx context.Context, maxMemory int64, read func(*Job)) (err error) {
	defer func() {
		if r := recover(); r != nil {
			b, ok := r.(bailout)
			if !ok {
				panic(r)
			}
			err = b.err
		}
	}()
	j := &Job{ctx: ctx, limit: maxMemory}
	j.Poll()
	read(j)
	return nil
}

// Add gives the bytes of a text their places.
func (j *Job) Add(name, text string) *File {
	file := &File{Name: name, Text: text, base: 1}
	if n := len(j.files); n > 0 {
		file.base = j.files[n-1].Pos(len(j.files[n-1].Text) + 1)
	}
	j.files = append(j.files, file)
	return file
}

// Stop ends the job with an error that has no place.
func (j *Job) Stop(err error) { panic(bailout{err}) }

// Fail ends the job with a fault at j.At.
func (j *Job) Fail(message string) { j.FailAt(j.At, message) }

// FailAt ends the job with a fault at the given place.
func (j *Job) FailAt(at Pos, message string) {
	fault := j.Describe(at, message)
	if j.Caller != 0 && j.Caller != at {
		caller := j.Describe(j.Caller, "")
		fault.Message += fmt.Sprintf(" (in the gate applied at %s:%d)", caller.File, caller.Line)
	}
	j.Stop(fault)
}

// Exceed ends the job because something is over a limit.
func (j *Job) Exceed(what string, limit int64) {
	j.Fail(fmt.Sprintf("%s is over the limit of %d", what, limit))
}

// Describe attaches a message to a place. It takes time linear in the text.
func (j *Job) Describe(at Pos, message string) *circuit.Error {
	file := j.files[0]
	for _, f := range j.files {
		if f.base <= at {
			file = f
		}
	}
	before := file.Text[:max(0, at-file.base)]
	return &circuit.Error{
		File:    file.Name,
		Line:    strings.Count(before, "\n") + 1,
		Column:  utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1,
		Message: message,
	}
}

// Poll ends the job if its context is done.
func (j *Job) Poll() {
	if err := j.ctx.Err(); err != nil {
		j.Stop(err)
	}
}

// Charge accounts for memory that is about to be taken, or if negative was given back.
func (j *Job) Charge(bytes int64) {
	if j.used += bytes; j.limit > 0 && j.used > j.limit {
		j.Stop(ErrMemory)
	}
}

// Scratch runs work whose memory is all garbage afterwards.
func (j *Job) Scratch(work func()) {
	used, at := j.used, j.At
	work()
	j.used, j.At = used, at
}

// Quote puts a piece of a file in a message: short, and safe for a terminal.
func Quote(text string) string {
	const longest = 40
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	quoted := fmt.Sprintf("%q", text)
	return "`" + strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`) + "`"
}

// Count writes a number of things, such as "1 qubit" or "2 qubits".
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// IsSpace reports whether a character is blank. A byte-order mark is, since joining files leaves them inside.
func IsSpace(c rune) bool { return unicode.IsSpace(c) || c == '\uFEFF' || c == '\u200B' }

// The conventions for the phases of U, u2 and u3.
const (
	QiskitPhases = "qiskit"
	SpecPhases   = "spec"
)

// CheckPhases refuses a name that is neither empty nor that of a convention.
func CheckPhases(name string) error {
	if name != "" && name != QiskitPhases && name != SpecPhases {
		return fmt.Errorf("the convention for phases must be %q or %q, not %q", QiskitPhases, SpecPhases, name)
	}
	return nil
}
