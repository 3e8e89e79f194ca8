// Package fuzz holds the targets for go test -fuzz. Each turns bytes into work
// for one part of the toolkit, and checks the result against a second opinion.
// Their seeds run with the ordinary tests. To search further:
//
//	go test ./fuzz -run '^$' -fuzz '^FuzzOperations$' -fuzztime 5m
package fuzz
