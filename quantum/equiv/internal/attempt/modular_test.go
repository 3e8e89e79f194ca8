package attempt

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/schedule"
	"github.com/wcflobdd/wcfl/semifield/modular"
)

func miterOf(a, b *circuit.Circuit) miter.Miter {
	return miter.Miter{Qubits: a.Qubits, A: a.Gates, B: b.Gates, Ancilla: make([]bool, a.Qubits)}
}

// compareModulo decides m with a prime of that many bits, and returns the bound on being wrong.
func compareModulo(t *testing.T, m miter.Miter, bits int, seed uint64) (equal bool, bound float64) {
	needs := survey(m)
	field, err := modular.NewBits(needs.Order, bits, seed)
	require.NoError(t, err)
	w := Worker{Context: t.Context(), Poll: t.Context().Err, Budget: core.NewBudget(1 << 30)}
	found, err := primeSystem(field, needs, seed).Compare(w, m, Plan{schedule.Proportional{}, m.Active()})
	require.NoError(t, err)
	height, degree := complexity(m, needs)
	return found.Equal, errorBound(field, height, degree)
}

func TestTinyPrimesNeverRefuteEqualCircuits(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		a, b := circuit.New(2), circuit.New(2)
		for range 8 {
			q, angle := random.IntN(2), circuit.Pi(random.Int64N(8), 2).Add(circuit.Parameter("a"))
			a.RX(angle, q).CX(q, 1-q)
			b.H(q).RZ(angle, q).H(q).H(1-q).CZ(q, 1-q).H(1 - q)
		}
		equal, _ := compareModulo(t, miterOf(a, b), 7, seed)
		require.True(t, equal, "seed %d", seed)
	}
}

func TestTinyPrimesCollideLessOftenThanTheBoundSays(t *testing.T) {
	// The entry z^5040 − 1 vanishes whenever the order of z divides 5040, which is often.
	turn := circuit.Parameter("a").Scale(big.NewRat(5040, 1))
	m := miterOf(circuit.New(1), circuit.New(1).Phase(turn, 0))
	const trials = 3000
	collisions, bound := 0, 0.0
	for seed := range uint64(trials) {
		equal, b := compareModulo(t, m, 17, seed)
		if bound = b; equal {
			collisions++
		}
	}
	assert.Positive(t, collisions)
	assert.Less(t, bound, 0.5)
	assert.Less(t, float64(collisions)/trials, bound)
}

func TestTheBoundGrowsWithTheCircuits(t *testing.T) {
	c := circuit.New(1).H(0).RX(circuit.Radians(big.NewRat(3, 10)), 0).Phase(circuit.Radians(big.NewRat(1, 4)), 0)
	m := miterOf(c, circuit.New(1).SX(0))
	height, degree := complexity(m, survey(m))
	assert.Equal(t, 7.0, height)
	// The variable is e^(i/20), with exponents that span 6 and 5.
	assert.GreaterOrEqual(t, degree, math.Log2(2*11))

	m.A = slices.Repeat(m.A, 100000)
	system, bound, err := Certifying(t.Context(), m, 1, 1)
	require.NoError(t, err)
	assert.Equal(t, "modular", system.Name())
	assert.LessOrEqual(t, bound, 0x1p-40)
}
