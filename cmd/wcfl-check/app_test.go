package main

import (
	"bytes"
	"strings"
	"testing"
)

type outcome struct {
	status         int
	stdout, stderr string
}

// execute runs a command line in this process.
func execute(t *testing.T, stdin string, arguments ...string) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	a := &app{stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr}
	status := a.run(t.Context(), append([]string{}, arguments...))
	return outcome{status, stdout.String(), stderr.String()}
}
