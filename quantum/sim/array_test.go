package sim

import (
	"context"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// runMoving runs in floats, and moves to an array before that gate.
func runMoving(t *testing.T, c *circuit.Circuit, options Options, at int) *Result {
	p := must(newProgram(c, options))
	s := &machine[float.Value]{program: p, ctx: t.Context(), pollLimit: 1 << 30}
	field := must(p.floatField())
	s.approximator, s.magnitude = field, field
	s.start(field)
	s.runGates(at)
	s.commit()
	s.enterArray()
	s.runBranch()
	return s.result("float")
}

func TestArraysMatchTheDiagram(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, r maker) {
		qubits := 1 + r.IntN(14)
		c := circuit.New(qubits).Append(r.gates(qubits, 40)...)
		options := Options{List: 1 << qubits}
		got, want := runMoving(t, c, options, r.IntN(41)), run(t, c, options)
		require.True(t, got.Array && want.Exact)
		// Equal lengths show that what cancels is zero in the array too.
		require.Len(t, got.Amplitudes, len(want.Amplitudes))
		for i, a := range want.Amplitudes {
			if b := got.Amplitudes[i]; a.Bits != b.Bits || !(cmplx.Abs(a.Value-b.Value) < 1e-12) || b.Exact != "" {
				require.Equal(t, a, b)
			}
		}
		assert.Equal(t, must(want.WBDDNodes(t.Context())), must(got.WBDDNodes(t.Context())))
	})
}

func TestArraysMeasureResetAndSample(t *testing.T) {
	forSeeds(t, 40, func(t *testing.T, r maker) {
		c, options := r.dynamic(4), Options{Shots: 200000, Seed: r.Uint64(), List: 16}
		got, total := runMoving(t, c, options, r.IntN(5)), 0.0
		require.Greater(t, chiSquare(distribution(c), got.Counts, options.Shots), 1e-5)
		for _, a := range got.Amplitudes {
			total += a.Probability
		}
		assert.InDelta(t, 1, total, 1e-12)
	})
	forSeeds(t, 3, func(t *testing.T, r maker) {
		c := uniform(14).Append(r.gates(14, 60)...)
		for bit, q := range r.Perm(14)[:6] {
			c.Measure(q, bit)
		}
		require.Greater(t, chiSquare(distribution(c), runMoving(t, c, Options{Shots: 5000}, 20).Counts, 5000), 1e-5)
	})
}

// scrambler has no structure.
func scrambler(qubits, layers int, angle func(k int64) circuit.Angle) *circuit.Circuit {
	c := uniform(qubits)
	for layer := range layers {
		for q := range qubits {
			c.Append(circuit.Gate{Kind: circuit.RY, Target: int32(q), Angle: angle(int64(1 + layer*qubits + q))}).CX(q, (q+1+layer%3)%qubits)
		}
	}
	return c
}

func radians(k int64) circuit.Angle {
	return circuit.Multiple(big.NewRat(k, 7), circuit.Unit{Kind: circuit.RadianUnit})
}

func TestADenseStateMovesToAnArray(t *testing.T) {
	c := scrambler(13, 12, radians)
	r := matchDense(t, c, Options{})
	assert.True(t, r.Array)
	assert.False(t, r.Exact)
	assert.False(t, run(t, scrambler(13, 1, radians), Options{}).Array)
	assert.False(t, run(t, ghz(20), Options{Field: "float"}).Array)

	// The memory limit moves it too, and the array keeps to that limit.
	assert.True(t, matchDense(t, c, Options{MaxMemory: 16 << 20}).Array)
	for _, options := range []Options{{MaxMemory: 100 << 10}, {MaxMemory: 1 << 20, NoArray: true}, {MaxMemory: 1 << 20, GateByGate: true}} {
		_, err := Run(t.Context(), c, options)
		assert.ErrorIs(t, err, core.ErrMemory)
	}
	assert.True(t, run(t, c, Options{MaxMemory: 1 << 20}).Array)
}

func TestACollapsedStateIsNormalisedAsItMoves(t *testing.T) {
	c := circuit.New(12).H(0).CX(0, 1).Append(circuit.Gate{Kind: circuit.RY, Angle: radians(3)}).Measure(0, 0).Append(scrambler(12, 8, radians).Gates...)
	r, total := run(t, c, Options{List: 1 << 12, MaxMemory: 8 << 20}), 0.0
	require.True(t, r.Array && r.Collapsed)
	for _, a := range r.Amplitudes {
		total += a.Probability
	}
	assert.InDelta(t, 1, total, 1e-9)
}

func TestOnlyAutoGivesUpExactNumbersForAnArray(t *testing.T) {
	c := scrambler(12, 8, func(k int64) circuit.Angle { return circuit.Pi(k%3, 4) })
	r := run(t, c, Options{MaxMemory: 1 << 20, List: 1})
	assert.Equal(t, []any{true, false, "float", "the exact diagram outgrew an array", ""}, []any{r.Array, r.Exact, r.Field, r.Fallback, r.Amplitudes[0].Exact})
	for _, field := range []string{"cyclotomic", "bigfloat"} {
		_, err := Run(t.Context(), c, Options{MaxMemory: 1 << 20, Field: field})
		assert.ErrorIs(t, err, core.ErrMemory)
	}
}

func TestAnArrayStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Run(ctx, scrambler(16, 400, radians), Options{MaxMemory: 4 << 20, Progress: func(done, total int) {
		if done > total/20 {
			cancel()
		}
	}})
	assert.ErrorIs(t, err, context.Canceled)
}
