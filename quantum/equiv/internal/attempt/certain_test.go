package attempt_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/attempt"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/mitertest"
)

// A rotation by 1/1000 changes no certain outcome by more than 2.5e-7, far below the tolerance.
func TestASmallChangeInTheOutcomesShowsInFull(t *testing.T) {
	const qubits, ancilla, tolerance, cases = 5, 4, 1e-5, 200
	shown := 0
	for seed := range uint64(cases) {
		random := rand.New(rand.NewPCG(seed, 0))
		a := circuit.New(qubits)
		for range 12 {
			w := random.Perm(ancilla)
			a.Controlled(circuit.RY, circuit.Pi(random.Int64N(14), 7), nil, w[0]).T(w[0]).CX(w[0], w[1])
		}
		fault := circuit.Gate{Kind: circuit.RX, Target: random.Int32N(qubits), Angle: circuit.Radians(big.NewRat(1, 1000))}
		m := miter.Miter{Qubits: qubits, A: a.Gates, Ancilla: miter.Wires{ancilla}.Marks(qubits)}
		m.B = slices.Insert(slices.Clone(m.A), random.IntN(len(m.A)), fault)
		measured := miter.Wires(random.Perm(qubits)[:qubits-random.IntN(2)]).Marks(qubits)

		worker := attempt.Worker{Context: t.Context(), Poll: t.Context().Err, MaxMemory: 1 << 26, Seed: seed}
		found, err := attempt.CertainOutcomes{}.Try(worker, attempt.Question{Miter: m, Measured: measured, Tolerance: tolerance})
		if err != nil || found.Bounds.Lower <= tolerance {
			continue
		}
		shown++
		witness, _ := found.Bounds.Beyond(tolerance)
		require.False(t, math.IsNaN(mitertest.Gap(m, witness)), "seed %d sets an ancilla", seed)
		start, prepare := witness.Circuit()
		change, variation := make([]float64, 1<<qubits), 0.0
		for side, gates := range [2][]circuit.Gate{m.A, m.B} {
			for i, z := range dense.Run(slices.Concat(prepare, gates), qubits, mitertest.Index(start)) {
				change[i&mitertest.Index(measured)] += float64(1-2*side) * (real(z)*real(z) + imag(z)*imag(z))
			}
		}
		for _, x := range change {
			variation += math.Abs(x) / 2
		}
		require.GreaterOrEqual(t, variation, found.Bounds.Lower, "seed %d", seed)
	}
	assert.Greater(t, shown, cases/2)
}
