package main

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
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

func TestVersion(t *testing.T) {
	out := execute(t, "", "--version")
	assert.Zero(t, out.status)
	assert.Regexp(t, `^wcfl-check version \S+, built with go`, out.stdout)
}
