package main

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/sim"
)

const (
	savedMagic = "wcfl diagram "
	// maxSavedHeader has room for the longest name of a number system.
	maxSavedHeader = 1 << 17
)

func saveState(ctx context.Context, path string, result *sim.Result) error {
	var file bytes.Buffer
	if err := result.Save(ctx, &file); err != nil {
		return fmt.Errorf("cannot save the state: %w", err)
	}
	return writeFile(path, file.Bytes())
}

// savedDiagram is an input that starts as a saved diagram does.
type savedDiagram struct {
	name string
	*bufio.Reader
	io.Closer
}

// openSaved returns nil for any other input, and leaves that unread.
func (a *app) openSaved(path string) *savedDiagram {
	saved := &savedDiagram{name: path}
	if path == "-" {
		saved.name, saved.Reader, saved.Closer = "<stdin>", bufio.NewReaderSize(a.stdin, maxSavedHeader), io.NopCloser(nil)
		a.stdin = saved.Reader
	} else {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			return nil // a pipe cannot be opened twice
		}
		file, err := os.Open(path)
		if err != nil {
			return nil
		}
		saved.Reader, saved.Closer = bufio.NewReaderSize(file, maxSavedHeader), file
	}
	if start, _ := saved.Peek(len(savedMagic)); string(start) != savedMagic {
		saved.Close()
		return nil
	}
	return saved
}

// inSavedField draws a saved diagram in the number system that it names.
func (d drawing) inSavedField(cmd *cobra.Command) (drawReport, error) {
	defer d.saved.Close()
	header, _ := d.saved.Peek(maxSavedHeader)
	name, err := core.SavedSystem(bytes.NewReader(header))
	if err != nil {
		return drawReport{}, err
	}
	system, field, err := fields.FromName(cmd.Context(), name)
	if err != nil {
		return drawReport{}, err
	}
	flags := cmd.Flags()
	if d.app.field != fields.Auto && d.app.field != system.Name || flags.Changed("precision") || flags.Changed("tolerance") {
		return drawReport{}, fmt.Errorf("it is over %.60s, which --field, --precision and --tolerance cannot change", name)
	}
	if _, setting, tuned := strings.Cut(name, " "); tuned {
		d.title += fmt.Sprintf(" (%.100s)", setting)
	}
	return d.over(cmd.Context(), system.Name, field)
}
