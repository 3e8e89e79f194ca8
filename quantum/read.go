// Package quantum loads quantum circuits from files: OpenQASM 2 and 3, .qc and
// RevLib's .real, in whatever encoding they were saved. The format is told from
// the content, never from the name.
//
// The result is a flat [circuit.Circuit] whose angles and phases are exact.
// docs/formats.md says what each construct means, and lists the limits.
package quantum

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
	"github.com/wcflobdd/wcfl/quantum/qasm"
	"github.com/wcflobdd/wcfl/quantum/revcirc"
)

// ErrMemory ends a reading that would take more than [Options.MaxMemory].
var ErrMemory = source.ErrMemory

// Options tunes reading. The zero value is the default.
type Options struct {
	// LiteralAngles takes every decimal as exact at its face value: none is
	// read as a multiple of π, and none as rounded.
	LiteralAngles bool
	// MaxMemory bounds the bytes that the text and the circuit take, roughly. 0 is no bound.
	MaxMemory int64
	// Phases is "qiskit", "spec" or "", as in [qasm.Options].
	Phases string
}

// ReadFile reads the circuit in a file, as [Read] does.
func ReadFile(ctx context.Context, path string, o Options) (*circuit.Circuit, error) {
	open := func() (*os.File, error) { return os.Open(path) }
	info, err := os.Stat(path)
	var file *os.File
	switch {
	case err != nil || info.Mode().IsRegular():
		file, err = open()
	case info.IsDir():
		return nil, fmt.Errorf("%s is a folder, not a circuit file", path)
	default: // opening a named pipe waits for its writer
		file, err = source.Await(ctx, open)
	}
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(ctx, path, file, o)
}

// Read reads a circuit to the end of r. The name is used in messages, and
// included files are looked for beside it.
//
// A fault in the file is a [*circuit.Error]. If the context ends first, the
// error is the context's, and one call of r.Read may still be waiting.
func Read(ctx context.Context, name string, r io.Reader, o Options) (*circuit.Circuit, error) {
	if err := source.CheckPhases(o.Phases); err != nil {
		return nil, err
	}
	var text string
	if err := source.Run(ctx, o.MaxMemory, func(job *source.Job) { text = job.Load(name, r) }); err != nil {
		return nil, err
	}
	if o.MaxMemory > 0 {
		o.MaxMemory = max(1, o.MaxMemory-int64(len(text)))
	}
	c, err := parse(ctx, name, text, o)
	if fault, ok := errors.AsType[*circuit.Error](err); ok {
		fault.Message += likelyCause(text)
	}
	return c, err
}

// likelyCause looks for what a circuit picks up on its way into a file.
func likelyCause(text string) string {
	start := strings.TrimLeftFunc(text, source.IsSpace)
	switch {
	case strings.Contains(text, "\x1b["):
		return " (the file has a terminal's colour codes in it)"
	case strings.HasPrefix(start, "```") || strings.Contains(text, "\n```"):
		return " (the file has a Markdown fence in it: keep only the lines between the ``` marks)"
	case strings.HasPrefix(start, `{"`) || strings.HasPrefix(start, `"OPENQASM`):
		return " (the file looks like JSON: save the program's text itself)"
	default:
		return ""
	}
}

func parse(ctx context.Context, name, text string, o Options) (*circuit.Circuit, error) {
	options := revcirc.Options{LiteralAngles: o.LiteralAngles, MaxMemory: o.MaxMemory}
	switch word := strings.ToLower(firstWord(text)); {
	case slices.Contains([]string{".v", ".i", ".o", ".ol", ".ov", ".c", "begin"}, word):
		return revcirc.ParseQC(ctx, name, text, options)
	case strings.HasPrefix(word, "."):
		return revcirc.ParseReal(ctx, name, text, options)
	}
	return qasm.Parse(ctx, name, text, qasm.Options{
		LiteralAngles: o.LiteralAngles, MaxMemory: o.MaxMemory, Includes: folder(filepath.Dir(name)), Phases: o.Phases,
	})
}

// firstWord returns the start of the first word that is not in a # comment, or in the line that T-par prints first.
func firstWord(text string) string {
	for {
		if text = strings.TrimLeftFunc(text, source.IsSpace); !strings.HasPrefix(text, "#") && !strings.HasPrefix(text, "num bits:") {
			break
		}
		_, text, _ = strings.Cut(text, "\n")
	}
	const enough = 16
	text = text[:min(len(text), enough)]
	if end := strings.IndexFunc(text, source.IsSpace); end >= 0 {
		return text[:end]
	}
	return text
}
