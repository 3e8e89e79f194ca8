package clifford_test

import (
	"errors"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/clifford"
)

func random(r *rand.Rand, wires, length int) []circuit.Gate {
	gates, quarter := make([]circuit.Gate, length), circuit.Pi(1, 2)
	for i := range gates {
		target := r.IntN(wires)
		g := circuit.Gate{Kind: []circuit.Kind{circuit.X, circuit.Z, circuit.H, circuit.Phase}[r.IntN(4)], Target: int32(target)}
		if g.Kind == circuit.Phase {
			g.Angle = quarter
		} else if g.Kind != circuit.H && r.IntN(4) != 0 {
			g.Controls = []circuit.Control{{Qubit: int32((target + 1 + r.IntN(wires-1)) % wires)}}
		}
		gates[i] = g
	}
	return gates
}

// apply appends gates, or their inverses if sign is -1.
func apply(f *clifford.Frame, gates []circuit.Gate, sign int) {
	for _, g := range gates {
		switch controlled := len(g.Controls) > 0; {
		case g.Kind == circuit.H:
			f.H(g.Target)
		case g.Kind == circuit.Phase:
			f.S(g.Target, sign)
		case g.Kind == circuit.X && controlled:
			f.CX(g.Controls[0].Qubit, g.Target)
		case g.Kind == circuit.X:
			f.X(g.Target)
		case controlled:
			f.CZ(g.Controls[0].Qubit, g.Target)
		default:
			f.S(g.Target, 2)
		}
	}
}

func invert(t *testing.T, wires int, gates []circuit.Gate) (undo []circuit.Gate, eighths int) {
	f := clifford.New(wires, new(work.Meter))
	apply(f, gates, 1)
	undo, eighths, err := f.Invert(func(int) error { return nil })
	require.NoError(t, err)
	return undo, eighths
}

func TestInvertLeavesItsPhase(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		wires := 2 + r.IntN(4)
		gates := random(r, wires, r.IntN(80))
		undo, eighths := invert(t, wires, gates)
		phase := cmplx.Pow(1i, complex(float64(eighths)/2, 0))
		for i, row := range dense.Unitary(slices.Concat(gates, undo), wires) {
			require.Less(t, cmplx.Abs(row[i]-phase), 1e-9)
		}
	}
}

// No dense matrix is this wide. But a multiple of the identity has one phase on
// every state, and the frame reaches it by another way from each.
func TestWidePhaseIsTheSameOnEveryState(t *testing.T) {
	const wires = 200
	r := rand.New(rand.NewPCG(2, 2))
	for _, length := range []int{300, 1500, 4000} {
		gates, start := random(r, wires, length), random(r, wires, length)
		undo, eighths := invert(t, wires, gates)

		f := clifford.New(wires, new(work.Meter))
		apply(f, slices.Concat(start, gates, undo), 1)
		slices.Reverse(start)
		apply(f, start, -1)
		none, again, err := f.Invert(func(int) error { return nil })
		require.NoError(t, err)
		assert.Empty(t, none)
		assert.Equal(t, eighths, again)
	}
}

func TestInvertStops(t *testing.T) {
	f, stop := clifford.New(50, new(work.Meter)), errors.New("stop")
	apply(f, random(rand.New(rand.NewPCG(3, 3)), 50, 2000), 1)
	_, _, err := f.Invert(func(gates int) error {
		assert.Less(t, gates, 120)
		if gates > 100 {
			return stop
		}
		return nil
	})
	assert.ErrorIs(t, err, stop)
}
