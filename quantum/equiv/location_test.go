package equiv_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv"
)

// scrambler is random Clifford+T gates on any qubits, which no simulation follows for long.
func scrambler(qubits int) *circuit.Circuit {
	random, c := rand.New(rand.NewPCG(uint64(qubits), 3)), circuit.New(qubits)
	for range 12 * qubits {
		w := random.Perm(qubits)
		c.H(w[0]).T(w[0]).CX(w[0], w[1])
	}
	return c
}

// brickwork is layers of rotations by arbitrary angles between CZ gates on a line.
func brickwork(qubits int) *circuit.Circuit {
	random, c := rand.New(rand.NewPCG(uint64(qubits), 4)), circuit.New(qubits)
	angle := func() circuit.Angle { return circuit.Radians(big.NewRat(1e11+random.Int64N(28e11), 1e12)) }
	for layer := range 10 {
		for q := range qubits {
			c.RY(angle(), q).RZ(angle(), q)
		}
		for q := layer % 2; q+1 < qubits; q += 2 {
			c.CZ(q, q+1)
		}
	}
	return c
}

// A mutation breaks the gate at an index, and returns the gates that take its place.
type mutation struct {
	name   string
	suits  func(g circuit.Gate) bool
	mutate func(g circuit.Gate, other int32) []circuit.Gate
}

func mutations() []mutation {
	isCX := func(g circuit.Gate) bool { return len(g.Controls) == 1 }
	isRZ := func(g circuit.Gate) bool { return g.Kind == circuit.RZ }
	every := func(circuit.Gate) bool { return true }
	under := func(control int32) []circuit.Control { return []circuit.Control{{Qubit: control}} }
	return []mutation{
		{"dropped", every, func(circuit.Gate, int32) []circuit.Gate { return nil }},
		{"cx dropped", isCX, func(circuit.Gate, int32) []circuit.Gate { return nil }},
		{"h added", every, func(g circuit.Gate, _ int32) []circuit.Gate {
			return []circuit.Gate{{Kind: circuit.H, Target: g.Target}, g}
		}},
		{"cx added", every, func(g circuit.Gate, other int32) []circuit.Gate {
			return []circuit.Gate{{Kind: circuit.X, Target: g.Target, Controls: under(other)}, g}
		}},
		{"turned round", isCX, func(g circuit.Gate, _ int32) []circuit.Gate {
			return []circuit.Gate{{Kind: g.Kind, Target: g.Controls[0].Qubit, Controls: under(g.Target)}}
		}},
		{"on another wire", every, func(g circuit.Gate, other int32) []circuit.Gate {
			g.Target = other
			return []circuit.Gate{g}
		}},
		{"angle changed", isRZ, func(g circuit.Gate, _ int32) []circuit.Gate {
			g.Angle = g.Angle.Add(circuit.Pi(1, 16))
			return []circuit.Gate{g}
		}},
	}
}

// plant returns c with one gate broken, its index, and the gates that stand there now.
func plant(c *circuit.Circuit, how mutation, random *rand.Rand) (broken *circuit.Circuit, at int, instead []circuit.Gate) {
	for at = random.IntN(len(c.Gates)); !how.suits(c.Gates[at]); {
		at = random.IntN(len(c.Gates))
	}
	other := c.Gates[at].Target
	for slices.Contains(c.Gates[at].AppendQubits(nil), other) {
		other = random.Int32N(int32(c.Qubits))
	}
	instead = how.mutate(c.Gates[at], other)
	broken = circuit.New(c.Qubits).Append(slices.Concat(c.Gates[:at], instead, c.Gates[at+1:])...)
	broken.Rounded = c.Rounded
	return broken, at, instead
}

// holds reports whether a location has the planted gate, or for a dropped one a neighbour on one of its wires.
func holds(l *equiv.Location, broken *circuit.Circuit, was circuit.Gate, at int, instead []circuit.Gate) bool {
	if len(instead) > 0 {
		return slices.Contains(l.Second, at)
	}
	for _, wire := range was.AppendQubits(nil) {
		on := func(g circuit.Gate) bool { return slices.Contains(g.AppendQubits(nil), wire) }
		before := at - 1
		for before >= 0 && !on(broken.Gates[before]) {
			before--
		}
		if after := slices.IndexFunc(broken.Gates[at:], on); slices.Contains(l.Second, before) || after >= 0 && slices.Contains(l.Second, at+after) {
			return true
		}
	}
	return len(l.Second) == 0 && slices.Contains(l.Qubits, int(was.Target))
}

func TestTheLocationHoldsThePlantedFault(t *testing.T) {
	for _, f := range []struct {
		name        string
		make        func(int) *circuit.Circuit
		small, wide int
		rounded     bool
	}{
		{"adder", adder, 2, 100, false},
		{"multiplier", multiplier, 2, 12, false},
		{"fourier", fourier, 5, 40, false},
		{"variational", variational, 5, 150, false},
		{"scrambler", scrambler, 6, 100, false},
		{"rounded scrambler", scrambler, 6, 40, true},
		{"rounded adder", adder, 2, 20, true},
		{"brickwork", brickwork, 6, 100, true},
	} {
		for _, size := range []int{f.small, f.wide} {
			t.Run(fmt.Sprint(f.name, size), func(t *testing.T) {
				t.Parallel()
				source := f.make(size)
				compiled := compile(source)
				if f.rounded {
					round(compiled)
				}
				for i, how := range mutations() {
					for seed := range uint64(2) {
						broken, at, instead := plant(compiled, how, rand.New(rand.NewPCG(seed, uint64(i))))
						about := fmt.Sprintf("%s, seed %d: gate %d, %v", how.name, seed, at, compiled.Gates[at])
						ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
						result, err := equiv.Check(ctx, source, broken, equiv.Options{Seed: seed, Jobs: 1})
						cancel()
						require.NoError(t, err)
						require.Equal(t, equiv.NotEquivalent, result.Verdict, about)
						// In a small circuit, a location may be too much of it to be given.
						if l := result.Location; l != nil || size == f.wide && assert.NotNil(t, l, about) {
							assert.True(t, holds(l, broken, compiled.Gates[at], at, instead), "%s: %+v", about, l)
							assert.LessOrEqual(t, len(l.Qubits), 8, "%s: %+v", about, l)
						}
						if assert.NotNil(t, result.Distance, about) {
							assert.NotNil(t, result.Distance.AtLeast, about)
						}
						if size == f.small {
							o := oracle{a: source, b: broken}.at(result.Counterexample)
							assert.True(t, o.refutes(result.Counterexample, equiv.Options{}), about)
						}
					}
				}
			})
		}
	}
}

func TestTheFirstAndTheLastOfSeveralFaultsAreShown(t *testing.T) {
	source := brickwork(30)
	compiled := compile(source)
	var faults []int
	for _, from := range []int{len(compiled.Gates) / 3, 2 * len(compiled.Gates) / 3} {
		at := from + slices.IndexFunc(compiled.Gates[from:], func(g circuit.Gate) bool { return g.Kind == circuit.SX && g.Target == 15 })
		compiled.Gates[at].Kind, faults = circuit.H, append(faults, at)
	}
	l := check(t, source, compiled, equiv.Options{Jobs: 1}).Location
	require.NotNil(t, l)
	assert.Subset(t, l.Second, faults, "%v %v %d", faults, l.Second[len(l.Second)-9:], l.Omitted)
	assert.Less(t, len(l.Second)+l.Omitted, len(compiled.Gates)/4)
}

func TestNothingIsLocatedBetweenUnrelatedCircuits(t *testing.T) {
	result := check(t, scrambler(8), circuit.New(8).Append(scrambler(7).Gates...), equiv.Options{})
	assert.Equal(t, equiv.NotEquivalent, result.Verdict)
	assert.Nil(t, result.Location)
}

func TestAnAncillaCutsTheRing(t *testing.T) {
	// The extra gate waits for a control that is 0 unless the ancilla starts as 1.
	a, b := circuit.New(3).H(0).CX(0, 1).CX(1, 2).CX(0, 2), circuit.New(3).H(0).CX(0, 1).CX(1, 2).CX(0, 2).CZ(2, 0)
	for _, ancillas := range [][]int{{1, 2}, {2}, nil} {
		a.Ancillas, b.Ancillas = ancillas, ancillas
		for _, tolerance := range []float64{0, 1e-3} {
			assert.Equal(t, len(ancillas) == 2, check(t, a, b, equiv.Options{Tolerance: tolerance}).Equivalent(), "%v", ancillas)
		}
	}
}

// A Pauli gate leaves a native swap a swap, so it is among the gates that lining up replaces.
func TestAFaultInsideANativeSwapIsLocated(t *testing.T) {
	const qubits = 6
	source := circuit.New(qubits).H(0).T(0).CX(0, qubits-1).T(0).H(0)
	routed := func(fault circuit.Gate, at int) (c *circuit.Circuit, index int) {
		c = circuit.New(qubits).H(0).T(0)
		for q := range qubits - 2 {
			for k := range 3 {
				if c.H(q).H(q+1).CZ(q, q+1); q == at && k == 0 {
					index = len(c.Gates)
					c.Controlled(fault.Kind, fault.Angle, nil, q)
				}
			}
		}
		c.CX(qubits-2, qubits-1).T(qubits - 2).H(qubits - 2)
		c.LayoutOut = []int{4, 0, 1, 2, 3, 5}
		return c, index
	}
	sound, _ := routed(circuit.Gate{}, -1)
	require.True(t, check(t, source, sound, equiv.Options{}).Equivalent())
	for at := range qubits - 2 {
		for _, fault := range []circuit.Gate{{Kind: circuit.X}, {Kind: circuit.Phase, Angle: circuit.Pi(1, 4)}} {
			broken, index := routed(fault, at)
			for _, a := range []*circuit.Circuit{source, sound} {
				location := check(t, a, broken, equiv.Options{Jobs: 1}).Location
				require.NotNil(t, location, "%v in swap %d", fault, at)
				assert.Contains(t, location.Second, index, "%v in swap %d", fault, at)
			}
		}
	}
}
