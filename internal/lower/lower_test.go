package lower_test

import (
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/internal/lower"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield/float"
)

func TestBuildAgreesWithDenseMatrices(t *testing.T) {
	c := circuit.New(3).H(0).RY(circuit.Pi(1, 3), 2).SX(1).T(0).Swap(0, 2).GlobalPhase(circuit.Pi(1, 5)).Append(
		circuit.Gate{Kind: circuit.Swap, Target: 1, Other: 2, Controls: []circuit.Control{{Qubit: 0}}},
		circuit.Gate{Kind: circuit.Y, Target: 0, Controls: []circuit.Control{{Qubit: 2, Negative: true}}})
	want := dense.Unitary(c.Gates, 3)
	for _, matrix := range []bool{false, true} {
		m := core.New(new(float.Field))
		d, err := lower.Build(t.Context(), m, lower.Job{Qubits: 3, Gates: c.Gates, Matrix: matrix})
		require.NoError(t, err)
		require.Equal(t, 1, m.Stats().Diagrams)
		s, err := m.Structure(t.Context(), d)
		require.NoError(t, err)
		values, err := canon.Unfold(m.Field(), s)
		require.NoError(t, err)
		for index, value := range values {
			row, column := index, 0
			if matrix {
				everyOther := func(n int) int { return n&1 | n>>1&2 | n>>2&4 }
				row, column = everyOther(index>>1), everyOther(index)
			}
			require.Less(t, cmplx.Abs(value.Complex()-want[row][column]), 1e-14)
		}
	}
}

func TestUnitaryPart(t *testing.T) {
	gates, err := lower.UnitaryPart(circuit.New(2).Reset(0).H(0).Measure(0, 0).X(1).Measure(0, 1))
	require.NoError(t, err)
	require.Equal(t, circuit.New(2).H(0).X(1).Gates, gates)

	for _, c := range []*circuit.Circuit{circuit.New(1).H(0).Reset(0), circuit.New(2).Measure(0, 0).CX(0, 1)} {
		_, err = lower.UnitaryPart(c)
		require.ErrorContains(t, err, "not unitary: gate 2")
	}
	_, err = lower.UnitaryPart(circuit.New(0))
	require.ErrorContains(t, err, "no qubits")
	_, err = lower.UnitaryPart(circuit.New(1).H(1))
	require.ErrorContains(t, err, "out of range")
}

func TestCyclotomic(t *testing.T) {
	f, err := lower.Cyclotomic(circuit.New(1).H(0).RZ(circuit.Pi(1, 3), 0).Gates)
	require.NoError(t, err)
	require.EqualValues(t, 24, f.Order().Int64())
	_, err = lower.Cyclotomic(circuit.New(1).RZ(circuit.Radians(big.NewRat(3, 10)), 0).Gates)
	require.ErrorContains(t, err, "angle 0.3")
}
