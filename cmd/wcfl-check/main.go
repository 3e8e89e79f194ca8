// Command wcfl-check proves quantum circuits equivalent, simulates them, and
// tests the decision diagrams that it is built on. Run it with --help.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// Once the first signal has asked for an orderly end, a second one kills.
	context.AfterFunc(ctx, stop)
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, ownsProcess: true}
	os.Exit(a.run(ctx, os.Args[1:]))
}
