//go:build unix

package main

import (
	"errors"

	"golang.org/x/sys/unix"
)

// cancelWhenUnread calls cancel once standard output has lost its reader, so that
// a long check does not outlive a caller that was killed. For a file it waits for ever.
func cancelWhenUnread(cancel func()) {
	for {
		out := []unix.PollFd{{Fd: int32(unix.Stdout), Events: unix.POLLHUP}}
		if _, err := unix.Poll(out, -1); errors.Is(err, unix.EINTR) {
			continue
		}
		if out[0].Revents&(unix.POLLERR|unix.POLLHUP) != 0 {
			cancel()
		}
		return
	}
}
