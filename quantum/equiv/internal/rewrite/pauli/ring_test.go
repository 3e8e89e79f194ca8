package pauli_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/mitertest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pauli"
)

func TestWhatAResidueShowsIsTrue(t *testing.T) {
	turned, bounded := 0, 0
	forSeeds(t, 600, func(seed uint64) bool {
		s := newSource(seed, 4)
		m := bind(s.miter())
		m.Ancilla[0] = s.IntN(3) == 0
		r, err := pauli.Rewrite{}.Apply(m, rewrite.Limits{})
		require.NoError(t, err)
		turned += min(len(r.Prefix), 1)
		if b := r.Bounds; b != nil {
			bounded++
			assert.LessOrEqual(t, mitertest.Distance(m, b.Phase), b.Upper+noise)
			assert.LessOrEqual(t, b.Lower, 1.01*mitertest.Distance(m, b.Phase))
		}
		for _, wire := range (miter.Miter{Qubits: m.Qubits, A: r.Prefix}).Active() {
			assert.False(t, m.Ancilla[wire])
		}
		return assert.Less(t, distance(m, mitertest.Whole(r)), noise)
	})
	assert.Greater(t, turned, 5)
	assert.Greater(t, bounded, 5)
}

func TestTheRingIsolatesAFault(t *testing.T) {
	m := adder(40)
	for _, fault := range []circuit.Gate{turn(circuit.RY, circuit.Pi(1, 7), 20), cx(20, 61), gate(circuit.H, 19)} {
		broken := m
		fault.Other = int32(miter.NewOrigin(1, 7))
		broken.B = slices.Insert(slices.Clone(m.B), 3*len(m.B)/4, fault)
		r, err := pauli.Rewrite{}.Apply(broken, rewrite.Limits{})
		require.NoError(t, err)
		assert.LessOrEqual(t, len(r.Miter.Active()), 6)
		require.NotNil(t, r.Location, "%v", fault)
		assert.Equal(t, []miter.Origin{miter.NewOrigin(1, 7)}, r.Location.Gates)
	}
}

// Wide residues with structure are refuted directly, and only if they are no phase.
func TestProofsOfCommutingResiduesHold(t *testing.T) {
	const qubits = 8
	proofs, phases := 0, 0
	forSeeds(t, 300, func(seed uint64) bool {
		s := newSource(seed, 1)
		clifford := func(count int, kinds ...circuit.Kind) (list gates) {
			for range count {
				if w := s.Perm(qubits); s.IntN(2) == 0 {
					list = append(list, cx(w[0], w[1]))
				} else {
					list = append(list, gate(kinds[s.IntN(len(kinds))], w[0]))
				}
			}
			return list
		}
		var diagonal gates
		for range s.IntN(2) * 90 {
			diagonal = append(append(diagonal, clifford(3, circuit.X, circuit.Z)...), turn(circuit.RZ, circuit.Pi(1+2*s.Int64N(4), 4), s.IntN(qubits)))
		}
		undo := slices.DeleteFunc(slices.Clone(diagonal), func(g circuit.Gate) bool { return g.Kind == circuit.RZ })
		basis := clifford(s.IntN(2)*40, circuit.H, circuit.SX, circuit.Y)
		m := pair(qubits, slices.Concat(basis, undo, clifford(s.IntN(2)*30, circuit.H, circuit.SX)), slices.Concat(basis, diagonal))
		for wire := range m.Ancilla {
			m.Ancilla[wire] = seed%3 == 0 || seed%3 == 1 && s.IntN(2) == 0
		}
		r, err := pauli.Rewrite{Seed: seed}.Apply(m, rewrite.Limits{})
		if require.NoError(t, err); r.Proof == nil {
			phases++
			return true
		}
		proofs++
		return assert.Greater(t, mitertest.Gap(m, *r.Proof), max(1e-3, r.Proof.Gap))
	})
	assert.Greater(t, proofs, 150)
	assert.Greater(t, phases, 20)
}
