//go:build !unix

package cputime

import "time"

// Now is the clock, where the system is not asked for more.
func Now() time.Duration { return time.Duration(time.Now().UnixNano()) }
