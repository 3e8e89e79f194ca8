//go:build !unix

package main

// cancelWhenUnread cannot tell here, so a lost reader shows only at the next reply.
func cancelWhenUnread(func()) {}
