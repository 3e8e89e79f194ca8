// Package cputime measures the processor time of the process, which other work on
// the machine disturbs far less than it does the clock.
package cputime
