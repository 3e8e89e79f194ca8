package pauli_test

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pauli"
)

func TestCliffordGatesInAnySpelling(t *testing.T) {
	r := cancel(t, pair(2, nil, gates{
		turn(circuit.RZ, circuit.Pi(1, 2), 0),
		turn(circuit.RY, circuit.Pi(-7, 1), 1),
		turn(circuit.Phase, circuit.Pi(1, 1), 0, 1),
		turn(circuit.RX, circuit.Pi(3, 1), 0, 1),
		gate(circuit.Y, 1, 0),
	}), 0)
	assert.Zero(t, rotations(r.Miter))
}

func TestGlobalPhaseOfCliffordGates(t *testing.T) {
	h, s := gate(circuit.H, 0), turn(circuit.Phase, circuit.Pi(1, 2), 0)
	r := cancel(t, pair(1, nil, gates{h, s, h, s, h, s}), 0)
	assert.Zero(t, r.Miter.Gates())
	assert.True(t, r.Miter.Phase.Equal(circuit.Pi(1, 4)))
}

func TestSurvivorsBoundTheDistance(t *testing.T) {
	r, err := pauli.Rewrite{}.Apply(pair(2, gates{turn(circuit.RX, circuit.Pi(1, 3), 0)}, gates{turn(circuit.RY, circuit.Pi(1, 5), 1)}), rewrite.Limits{})
	require.NoError(t, err)
	assert.Equal(t, 2, r.Miter.Gates())
	assert.InDelta(t, math.Pi/6+math.Pi/10, r.Bounds.Upper, 1e-6)
}

func TestTinyAnglesSurvive(t *testing.T) {
	tiny := circuit.Pi(1, 1<<62).Scale(big.NewRat(1, 1<<62))
	for _, a := range []circuit.Angle{circuit.Pi(1, 1<<59), circuit.Pi(1, 1<<60), tiny, tiny.Add(circuit.Pi(1, 2))} {
		r := cancel(t, pair(1, nil, gates{turn(circuit.RZ, a, 0)}), 0)
		require.Len(t, r.Miter.B, 1)
		assert.True(t, r.Miter.B[0].Angle.Equal(a))
	}
}

func TestSnap(t *testing.T) {
	rz := func(n int64) circuit.Gate { return turn(circuit.RZ, circuit.Radians(big.NewRat(n, 1e8)), 0) }
	m := pair(1, gates{turn(circuit.RZ, circuit.Pi(1, 2), 0)}, gates{rz(100000000), rz(57079633)})
	assert.Equal(t, 1, rotations(cancel(t, m, 0).Miter))
	assert.Equal(t, 1, rotations(cancel(t, m, 3e-9).Miter))

	r := cancel(t, m, 4e-9)
	assert.Zero(t, r.Miter.Gates())
	const half = (1.57079633 - 1.57079632679489661923) / 2
	assert.GreaterOrEqual(t, r.Error, half)
	assert.Less(t, r.Error, half+1e-14)
}

func TestSnapLeavesWhatItCannotMeasure(t *testing.T) {
	huge := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 2000))
	for _, a := range []circuit.Angle{
		circuit.Parameter("a").Scale(big.NewRat(1, 1e18)),
		circuit.Radians(big.NewRat(1e18, 1)),
		circuit.Radians(huge),
	} {
		r := cancel(t, pair(1, nil, gates{turn(circuit.RX, a, 0)}), 1e-3)
		assert.Equal(t, 1, rotations(r.Miter))
		assert.Zero(t, r.Error)
	}
}

func TestNotApplicable(t *testing.T) {
	for reason, try := range map[string]func() (rewrite.Residue, error){
		"more than 5 controls": func() (rewrite.Residue, error) {
			return pauli.Rewrite{}.Apply(pair(7, gates{gate(circuit.X, 0, 1, 2, 3, 4, 5, 6)}, nil), rewrite.Limits{})
		},
		"no place": func() (rewrite.Residue, error) {
			return pauli.Rewrite{}.Apply(pair(1, nil, gates{gate(circuit.Reset, 0)}), rewrite.Limits{})
		},
		"more than 1000 bytes": func() (rewrite.Residue, error) {
			return pauli.Rewrite{}.Apply(pair(100, nil, nil), rewrite.Limits{MaxMemory: 1000})
		},
		"more than 100000 bytes": func() (rewrite.Residue, error) {
			return pauli.Rewrite{}.Apply(multiplier(24, nil), rewrite.Limits{MaxMemory: 100000})
		},
	} {
		_, err := try()
		require.ErrorIs(t, err, rewrite.ErrNotApplicable, reason)
		assert.ErrorContains(t, err, reason)
	}
}

func TestAResidueThatIsTooLongIsNotWritten(t *testing.T) {
	long := adder(200)
	long.A, long.B = nil, append(scrambler(long.Qubits), long.A...)
	assert.Equal(t, long.Gates(), cancel(t, long, 0).Miter.Gates())
}

func TestEveryPollCanStop(t *testing.T) {
	// A broken pair takes all three sweeps.
	m, stop := adder(100), errors.New("stop")
	m.B[2*len(m.B)/3] = gate(circuit.H, 50)
	for allowed := 0; ; allowed++ {
		polls := 0
		_, err := pauli.Rewrite{}.Apply(m, rewrite.Limits{Poll: func() error {
			if polls++; polls > allowed {
				return stop
			}
			return nil
		}})
		if polls <= allowed {
			require.NoError(t, err)
			require.Greater(t, polls, 1)
			return
		}
		require.ErrorIs(t, err, stop)
		require.Equal(t, allowed+1, polls)
	}
}
