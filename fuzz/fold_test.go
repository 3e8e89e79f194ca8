package fuzz

import "testing"

// FuzzFold reads bytes as a decision tree. Its fold must keep the invariants,
// unfold to the tree, and be the diagram that the operations build.
func FuzzFold(f *testing.F) {
	fuzzKit(f, true)
}
