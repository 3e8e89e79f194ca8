package main

import (
	"runtime"
	"runtime/debug"
)

// version is the tag or commit that Go recorded in the build, and Go's own version.
func version() string {
	module := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		module = info.Main.Version
	}
	return module + ", built with " + runtime.Version()
}
