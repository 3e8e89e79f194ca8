package attempt_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/mitertest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/shallowtest"
)

func TestASweptDiagramAgreesWithDenseMatrices(t *testing.T) {
	r, equal := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range 40 {
		const used, qubits = 4, 5
		bricks := shallowtest.Brickwork(r, used, 2+r.IntN(4), true)
		m := miter.Miter{Qubits: qubits, Ancilla: make([]bool, qubits)}
		m.A, m.B = shallowtest.Resynthesise(bricks, used, 2, 0, true), shallowtest.Resynthesise(bricks, used, 3, trial, true)
		if at := r.IntN(len(m.B)); trial%2 == 1 {
			m.B = slices.Delete(m.B, at, at+1)
		}
		m.Ancilla[r.IntN(qubits)] = r.IntN(2) == 0
		m = m.On(r.Perm(qubits))
		system := func() (attempt.Exact, error) { return attempt.Cyclotomic(attempt.Needs(m)) }
		w := attempt.Worker{Context: t.Context(), Budget: core.NewBudget(1 << 30), MaxMemory: 1 << 28}
		found, err := attempt.SweptDiagram{System: system}.Try(w, attempt.Question{Miter: m})
		require.NoError(t, err)
		if found.Equal {
			require.Less(t, mitertest.Distance(m, *found.Phase.Radians), 1e-9)
			equal++
		} else {
			require.Greater(t, mitertest.Gap(m, *found.Proof), 1e-6)
		}
	}
	require.InDelta(t, 25, equal, 5)
}
