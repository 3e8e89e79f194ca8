package main

import (
	"context"

	"github.com/wcflobdd/wcfl/quantum"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// readCircuit reads a file, or standard input for "-".
func (a *app) readCircuit(ctx context.Context, path string, literalAngles bool) (*circuit.Circuit, error) {
	return a.readCircuitWith(ctx, path, quantum.Options{LiteralAngles: literalAngles})
}

// readCircuitWith takes any options of reading, such as Phases. It sets the memory limit itself.
func (a *app) readCircuitWith(ctx context.Context, path string, options quantum.Options) (*circuit.Circuit, error) {
	options.MaxMemory = int64(a.maxMemory)
	if text, ok := a.request.text(path); ok {
		return quantum.Read(ctx, path, text, options)
	}
	if path == "-" {
		return quantum.Read(ctx, "<stdin>", a.stdin, options)
	}
	return quantum.ReadFile(ctx, path, options)
}
