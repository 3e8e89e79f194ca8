package draw

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

// ErrNoGraphviz says that Graphviz's dot program is not on the PATH.
var ErrNoGraphviz = errors.New("SVG and PNG need Graphviz, and its dot program is not on the PATH")

// Format is a kind of image.
type Format string

// The formats that [Render] writes.
const (
	SVG Format = "svg"
	PNG Format = "png"
)

// Render lays DOT text out with Graphviz's dot program, and returns the image.
func Render(ctx context.Context, text string, format Format) ([]byte, error) {
	arguments := []string{"-T" + string(format)}
	switch format {
	case SVG:
	case PNG:
		// At most 8,000 pixels a side, so that a large picture does not take gigabytes.
		arguments = append(arguments, "-Gdpi=100", "-Gsize=80,80")
	default:
		return nil, fmt.Errorf("an image is svg or png, not %q", format)
	}
	program, err := exec.LookPath("dot")
	if err != nil {
		return nil, ErrNoGraphviz
	}
	var complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, program, arguments...)
	cmd.Stdin, cmd.Stderr, cmd.WaitDelay = strings.NewReader(text), &complaints, 500*time.Millisecond
	image, err := cmd.Output()
	switch {
	case err == nil:
		return image, nil
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	default:
		return nil, fmt.Errorf("%s failed: %w: %.500s", program, err, strings.TrimSpace(complaints.String()))
	}
}
