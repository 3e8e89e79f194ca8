package core_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
)

// cofactorsThatDecide counts, up to a factor, the blocks of values whose halves differ.
func (b bench) cofactorsThatDecide(values []number) int {
	seen := map[string]bool{}
	for size := len(values); size > 1; size /= 2 {
		for block := range slices.Chunk(values, size) {
			if slices.Equal(block[:size/2], block[size/2:]) {
				continue
			}
			first := block[slices.IndexFunc(block, func(v number) bool { return v != b.f.Zero() })]
			var scaled []number
			for _, v := range block {
				scaled = append(scaled, b.f.Mul(v, b.f.Inv(first)))
			}
			seen[fmt.Sprint(scaled)] = true
		}
	}
	return len(seen)
}

func TestWBDDNodesAreTheCofactorsThatDecide(t *testing.T) {
	b := newBench(t)
	for i := range 140 {
		values := b.values(1+i%7, b.small)
		nodes, err := b.WBDDNodes(t.Context(), b.fold(values))
		require.NoError(t, err)
		require.Equal(t, b.cofactorsThatDecide(values), nodes)
	}
}

func TestWBDDNodesNeedsNoRoomForThem(t *testing.T) {
	const bits = 1<<28 + 5
	b := newBench(t, core.WithMemoryLimit(1<<20))
	nodes, err := b.WBDDNodes(t.Context(), b.must(b.Identity(bits)))
	require.NoError(t, err)
	require.Equal(t, 3*bits, nodes)
}
