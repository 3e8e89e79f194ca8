//go:build !unix

package compare

import (
	"os"
	"os/exec"
)

// Without process groups and resource usage, a timeout kills only the command
// itself and its memory is not known.

func isolate(*exec.Cmd)                {}
func killGroup(*os.Process)            {}
func peakBytes(*os.ProcessState) int64 { return 0 }
func memoryFloor() int64               { return 0 }
