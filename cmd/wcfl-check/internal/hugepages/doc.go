// Package hugepages asks Linux to back a program's heap with 2 MiB pages.
//
// Most checks end within milliseconds, and on a virtual machine much of that goes
// to faulting in fresh memory 4 KiB at a time. It is only advice: where the kernel
// declines, or on another system, nothing changes. Only a main package should import it.
package hugepages
