package pauli_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/mitertest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pauli"
)

const noise = 1e-10

func forSeeds(t *testing.T, cases int, holds func(seed uint64) bool) {
	t.Helper()
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests, parameters.MaxShrinkCount = cases, 0
	properties := gopter.NewProperties(parameters)
	properties.Property(t.Name(), prop.ForAll(holds, gen.UInt64()))
	properties.TestingRun(t)
}

func distance(m, n miter.Miter) float64 { return mitertest.Apart(bind(m), bind(n)) }

// apply returns the residue of m with its prefix put back.
func apply(m miter.Miter, o pauli.Rewrite, limits rewrite.Limits) (rewrite.Residue, error) {
	r, err := o.Apply(m, limits)
	r.Miter, r.Prefix = mitertest.Whole(r), nil
	return r, err
}

func cancel(t testing.TB, m miter.Miter, snap float64) rewrite.Residue {
	t.Helper()
	r, err := apply(m, pauli.Rewrite{Snap: snap}, rewrite.Limits{})
	require.NoError(t, err)
	return r
}

// rotations counts the gates that are not Clifford gates.
func rotations(m miter.Miter) (count int) {
	for g := range m.All() {
		if g.Kind.IsRotation() {
			count++
		}
	}
	return count
}

func TestKeepsTheMatrix(t *testing.T) {
	forSeeds(t, 800, func(seed uint64) bool {
		m := newSource(seed, 5).miter()
		before := relabel(m, m.Qubits, func(q int32) int32 { return q })
		r := cancel(t, m, 0)
		return assert.Less(t, distance(m, r.Miter), noise) && assert.Zero(t, r.Error) && assert.Equal(t, before, m)
	})
}

func TestKeepsTheMatrixOfTheWidestGates(t *testing.T) {
	for kind := range circuit.RZ + 1 {
		g := gate(kind, 2, 5, 0, 3, 1, 4)
		if g.Controls[1].Negative = true; kind.HasAngle() {
			g.Angle = circuit.Pi(37, 3).Add(circuit.Parameter("a"))
		}
		for _, m := range []miter.Miter{pair(6, gates{g}, nil), pair(6, nil, gates{g, g})} {
			assert.Less(t, distance(m, cancel(t, m, 0).Miter), noise, "kind %d", kind)
		}
	}
}

// cancelSpread cancels m with its wires scattered over several words. The wires
// between them take turns to enter a superposition, which scatters the variables
// of the frame's state too.
func (s *source) cancelSpread(t *testing.T, m miter.Miter, o pauli.Rewrite) (rewrite.Residue, error) {
	const qubits = 300
	wires := []int32{0, 1, 63, 64, 65, 127, 128, 129, 191, 299}
	s.Shuffle(len(wires), func(i, j int) { wires[i], wires[j] = wires[j], wires[i] })
	wide := relabel(m, qubits, func(q int32) int32 { return wires[q] })
	for q := range qubits {
		if h := gate(circuit.H, q); !slices.Contains(wires, h.Target) {
			wide.A, wide.B = append(wide.A, h), slices.Insert(wide.B, s.IntN(len(wide.B)+1), h)
		}
	}
	r, err := apply(wide, o, rewrite.Limits{})
	// The prefix may keep the gates of the wires between.
	outside := func(g circuit.Gate) bool { return g.Kind == circuit.H && !slices.Contains(wires, g.Target) }
	r.Miter.A, r.Miter.B = slices.DeleteFunc(r.Miter.A, outside), slices.DeleteFunc(r.Miter.B, outside)
	r.Miter = relabel(r.Miter, m.Qubits, func(q int32) int32 {
		if !slices.Contains(wires[:m.Qubits], q) {
			t.Fatalf("a gate is left on wire %d", q)
		}
		return int32(slices.Index(wires, q))
	})
	return r, err
}

func TestKeepsTheMatrixOnSpreadWires(t *testing.T) {
	forSeeds(t, 400, func(seed uint64) bool {
		s := newSource(seed, 5)
		m := s.miter()
		r, err := s.cancelSpread(t, m, pauli.Rewrite{})
		return assert.NoError(t, err) && assert.Less(t, distance(m, r.Miter), noise)
	})
}

// Long runs of nearly commuting rotations reach the upper levels of the search for clashes.
func TestKeepsTheMatrixOfLongCircuits(t *testing.T) {
	forSeeds(t, 8, func(seed uint64) bool {
		s := newSource(seed, 1)
		s.qubits, s.rich = 5, 0
		c := s.circuit(s.IntN(2) * 20)
		for range 3000 {
			switch wires := s.Perm(s.qubits); {
			case s.IntN(60) == 0:
				c = append(c, gate(circuit.H, wires[0]%2))
			case s.IntN(3) == 0 && wires[0] > 0 && wires[1] > 0:
				c = append(c, gate(circuit.X, wires[0], wires[1]))
			default:
				c = append(c, turn(circuit.RZ, circuit.Pi(s.Int64N(4)-2, 8), wires[0]))
			}
		}
		m := pair(s.qubits, c[len(c)-s.IntN(len(c)):], c)
		r, err := s.cancelSpread(t, m, pauli.Rewrite{})
		return assert.NoError(t, err) && assert.Less(t, distance(m, r.Miter), noise) &&
			assert.Less(t, distance(m, cancel(t, m, 0).Miter), noise)
	})
}

func TestRespelledCircuitsCancel(t *testing.T) {
	forSeeds(t, 300, func(seed uint64) bool {
		s := newSource(seed, 200)
		s.rich = min(s.rich, 0.4)
		a := s.circuit(s.IntN(150))
		r := cancel(t, pair(s.qubits, a, s.respell(a)), 0)
		return assert.Zero(t, r.Miter.Gates()) && assert.True(t, r.Miter.Phase.IsZero())
	})
}

// rounded returns g with its angle as a decimal, unless it has a parameter.
func rounded(g circuit.Gate, digits int) circuit.Gate {
	var value float64
	for _, t := range g.Angle.Terms() {
		c, _ := t.Coefficient.Float64()
		switch t.Unit.Kind {
		case circuit.PiUnit:
			value += c * math.Pi
		case circuit.RadianUnit:
			value += c
		case circuit.OpaqueUnit:
			value += c * t.Unit.Value
		default:
			return g
		}
	}
	scale := math.Pow10(digits)
	g.Angle = circuit.Radians(big.NewRat(int64(math.Round(value*scale)), int64(scale)))
	return g
}

func TestDeviationIsAnUpperBound(t *testing.T) {
	forSeeds(t, 600, func(seed uint64) bool {
		s := newSource(seed, 4)
		digits := 1 + s.IntN(6)
		m := mapGates(s.miter(), func(g circuit.Gate) circuit.Gate {
			if s.IntN(3) == 0 {
				return g
			}
			return rounded(g, digits)
		})
		r, err := apply(m, pauli.Rewrite{Snap: 3 * math.Pow10(-digits), Late: s.IntN(2) == 0}, rewrite.Limits{})
		return assert.NoError(t, err) && assert.LessOrEqual(t, distance(m, r.Miter), r.Error+noise)
	})
}
