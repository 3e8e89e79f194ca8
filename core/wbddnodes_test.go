package core_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
)

// cofactorsThatDecide counts, up to a factor, the blocks of values whose halves differ.
func (m fixture) cofactorsThatDecide(values []number) int {
	seen := map[string]bool{}
	for size := len(values); size > 1; size /= 2 {
		for block := range slices.Chunk(values, size) {
			if slices.Equal(block[:size/2], block[size/2:]) {
				continue
			}
			first := block[slices.IndexFunc(block, func(v number) bool { return v != m.f.Zero() })]
			var scaled []number
			for _, v := range block {
				scaled = append(scaled, m.f.Mul(v, m.f.Inv(first)))
			}
			seen[fmt.Sprint(scaled)] = true
		}
	}
	return len(seen)
}

func TestWBDDNodesAreTheCofactorsThatDecide(t *testing.T) {
	m := newFixture(t)
	for i := range 140 {
		values := m.values(1+i%7, m.small)
		nodes, err := m.WBDDNodes(t.Context(), m.fold(values))
		require.NoError(t, err)
		require.Equal(t, m.cofactorsThatDecide(values), nodes)
	}
}

func TestWBDDNodesNeedsNoRoomForThem(t *testing.T) {
	const bits = 1<<28 + 5
	m := newFixture(t, core.WithMemoryLimit(1<<20))
	nodes, err := m.WBDDNodes(t.Context(), m.must(m.Identity(bits)))
	require.NoError(t, err)
	require.Equal(t, 3*bits, nodes)
}
