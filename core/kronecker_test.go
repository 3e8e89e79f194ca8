package core_test

import "testing"

// The diagrams of 101 and of 1010 have one head-grouping, since padding reads as 0.
func TestKroneckerTellsPaddingFromVariables(t *testing.T) {
	m := newFixture(t)
	basis := func(bits string) diagram {
		assignment := make([]bool, len(bits))
		for i, bit := range bits {
			assignment[i] = bit == '1'
		}
		return m.must(m.Basis(t.Context(), assignment))
	}
	for _, first := range []string{"101", "1010"} {
		m.same(basis(first+"11"), m.must(m.Kronecker(t.Context(), basis(first), basis("11"))))
	}
}
