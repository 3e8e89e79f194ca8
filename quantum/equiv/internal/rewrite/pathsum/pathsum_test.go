package pathsum_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/mitertest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pathsum"
)

const noise = 1e-9

// draw returns gates of every kind. How often they have several controls or a fine angle depends on the stream.
func draw(r *rand.Rand, qubits, length int, symbolic bool) []circuit.Gate {
	angles := []circuit.Angle{
		circuit.Pi(1, 4), circuit.Pi(-1, 2), circuit.Pi(7, 1), circuit.Pi(3, 8), circuit.Pi(1, 3), circuit.Pi(2, 3),
		circuit.Radians(big.NewRat(3, 7)), circuit.Radians(big.NewRat(-3, 7)).Add(circuit.Pi(1, 2)),
	}
	if symbolic {
		angles = append(angles, circuit.Parameter("a"))
	}
	angles, controls, kinds := angles[:1+r.IntN(len(angles))], 1+r.IntN(qubits), 1+r.IntN(int(circuit.RZ)+1)
	gates := make([]circuit.Gate, length)
	for i := range gates {
		wires := r.Perm(qubits)
		g := circuit.Gate{Kind: circuit.Kind(r.IntN(kinds)), Target: int32(wires[0])}
		if r.IntN(3) == 0 {
			g.Kind = []circuit.Kind{circuit.X, circuit.Phase, circuit.H}[r.IntN(3)]
		}
		if g.Kind.HasAngle() {
			g.Angle = angles[r.IntN(len(angles))]
		}
		for _, q := range wires[1:][:r.IntN(controls)] {
			g.Controls = append(g.Controls, circuit.Control{Qubit: int32(q), Negative: r.IntN(4) == 0})
		}
		gates[i] = g
	}
	return gates
}

func TestAmplitudesMatchDenseOnes(t *testing.T) {
	for seed := range uint64(600) {
		r := rand.New(rand.NewPCG(seed, 1))
		qubits := 1 + r.IntN(6)
		gates, from, to := draw(r, qubits, r.IntN(16), false), r.IntN(1<<qubits), r.IntN(1<<qubits)
		solver := &pathsum.Solver{Context: context.Background()}
		s, conjugate := solver.New(), r.IntN(2) == 0
		in, out := s.Free(qubits), s.Free(qubits)
		s.Amplitude(gates, in, out, conjugate)
		// The rules must keep the function of the free variables, whenever they run.
		[]func(){func() {}, s.Shrink, s.Reduce}[r.IntN(3)]()
		for q := range qubits {
			s.Fix(in[q], from>>q&1 == 1)
			s.Fix(out[q], to>>q&1 == 1)
		}
		got, err := solver.Approximate(s)
		require.NoError(t, err)
		want := dense.Run(gates, qubits, from)[to]
		if conjugate {
			want = cmplx.Conj(want)
		}
		require.Less(t, cmplx.Abs(got-want), noise, "seed %d", seed)
	}
}

func randomMiter(seed uint64) miter.Miter {
	r := rand.New(rand.NewPCG(seed, 2))
	m := miter.Miter{Qubits: 1 + r.IntN(5), Phase: circuit.Pi(r.Int64N(2), 3)}
	for range m.Qubits {
		m.Ancilla = append(m.Ancilla, r.IntN(3) == 0)
	}
	m.A = draw(r, m.Qubits, r.IntN(10), true)
	extra, at := draw(r, m.Qubits, 1+r.IntN(3), true), r.IntN(len(m.A)+1)
	switch r.IntN(3) {
	case 0:
		extra = slices.Concat(extra, miter.Inverse(extra))
	case 1:
		at = 0 // where ancillas may switch it off
	}
	m.B = slices.Concat(m.A[:at], extra, m.A[at:])
	return m
}

func index(bits []bool) (i int) {
	for wire, bit := range bits {
		if bit {
			i |= 1 << wire
		}
	}
	return i
}

func TestRewriteMatchesDenseMatrices(t *testing.T) {
	values := map[string]*big.Rat{"a": big.NewRat(1234, 1000)}
	empty, refuted, stuck := 0, 0, 0
	for seed := range uint64(700) {
		m := randomMiter(seed)
		residue, err := pathsum.Rewrite{Seed: seed}.Apply(m, rewrite.Limits{Poll: work.Poll(nil).AtMost(200)})
		if err != nil {
			require.True(t, errors.Is(err, rewrite.ErrNotApplicable) || errors.Is(err, work.ErrSpent), err)
			stuck++
			continue
		}
		before, after := mitertest.Matrix(m.Bind(values)), mitertest.Matrix(residue.Miter.Bind(values))
		for row := range before {
			for column := range before {
				if column&index(m.Ancilla) == 0 {
					require.Less(t, cmplx.Abs(before[row][column]-after[row][column]), noise, "seed %d", seed)
				}
			}
		}
		if residue.Miter.Gates() == 0 {
			empty++
		}
		if residue.Proof == nil {
			continue
		}
		refuted++
		var expectation complex128
		for _, x := range residue.Proof.Inputs {
			require.Zero(t, index(x)&index(m.Ancilla))
			for _, y := range residue.Proof.Inputs {
				expectation += before[index(x)][index(y)] / complex(float64(len(residue.Proof.Inputs)), 0)
			}
		}
		require.Less(t, cmplx.Abs(expectation), 1-noise, "seed %d", seed)
		if len(residue.Proof.Inputs) == 1 {
			require.LessOrEqual(t, residue.Proof.Gap, math.Sqrt(2-2*cmplx.Abs(expectation))+noise, "seed %d", seed)
		}
	}
	assert.Greater(t, empty, 200)
	assert.Greater(t, refuted, 200)
	assert.Less(t, stuck, 20)
}

// ladder computes the AND of the controls on clean ancillas, with Toffoli gates that are right only there.
func ladder(controls int) miter.Miter {
	m := miter.Miter{Qubits: 2 * controls, Ancilla: make([]bool, 2*controls)}
	compute, all, last := circuit.New(m.Qubits), []int{0}, 0
	for i := 1; i < controls; i++ {
		t := controls + i
		compute.H(t).T(t).CX(last, t).CX(i, t).CX(t, last).CX(t, i).Tdg(last).Tdg(i).T(t).CX(t, last).CX(t, i).H(t).S(t)
		m.Ancilla[t], all, last = true, append(all, i), t
	}
	m.A = circuit.New(m.Qubits).MCX(all, controls).Gates
	m.B = slices.Concat(compute.Gates, circuit.New(m.Qubits).CX(last, controls).Gates, miter.Inverse(compute.Gates))
	return m
}

func TestKnowsThatAncillasStartAsZero(t *testing.T) {
	residue, err := pathsum.Rewrite{}.Apply(ladder(200), rewrite.Limits{})
	require.NoError(t, err)
	assert.Zero(t, residue.Miter.Gates())
	assert.True(t, residue.Miter.Phase.IsZero())
}

func TestFindsTheOneInputThatDiffers(t *testing.T) {
	m := ladder(40)
	m.A = slices.Clone(m.A)
	m.A[0].Controls = m.A[0].Controls[1:]
	residue, err := pathsum.Rewrite{}.Apply(m, rewrite.Limits{})
	require.NoError(t, err)
	require.NotNil(t, residue.Proof)
	assert.Equal(t, append([]bool{false}, slices.Repeat([]bool{true}, 39)...), residue.Proof.Inputs[0][:40])
}

func TestKeepsItsLimits(t *testing.T) {
	_, err := pathsum.Rewrite{}.Apply(ladder(500), rewrite.Limits{Poll: work.Poll(nil).AtMost(2)})
	require.ErrorIs(t, err, work.ErrSpent)
	_, err = pathsum.Rewrite{}.Apply(ladder(500), rewrite.Limits{MaxMemory: 1 << 16})
	require.ErrorIs(t, err, core.ErrMemory)
	require.ErrorIs(t, err, rewrite.ErrNotApplicable)
}
