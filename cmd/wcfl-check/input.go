package main

import (
	"context"

	"github.com/wcflobdd/wcfl/quantum"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// readCircuit reads a file, or standard input for "-".
func (a *app) readCircuit(ctx context.Context, path string, literalAngles bool) (*circuit.Circuit, error) {
	options := quantum.Options{LiteralAngles: literalAngles, MaxMemory: int64(a.maxMemory)}
	if path == "-" {
		return quantum.Read(ctx, "<stdin>", a.stdin, options)
	}
	return quantum.ReadFile(ctx, path, options)
}
