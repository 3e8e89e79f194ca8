package probe_test

import (
	"errors"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
	"github.com/wcflobdd/wcfl/semifield/modular"
)

const limit = 1 << 20

// system is a field with its gates.
type system[W any] struct {
	field semifield.Field[W]
	gates *unitary.Gates[W]
}

func floats(negligible float64) system[complex128] {
	field := probe.Complex{Negligible: negligible}
	return system[complex128]{field, unitary.New(field, field.Phase)}
}

func residues(t testing.TB) system[modular.Value] {
	field, err := modular.New(big.NewInt(16), 1)
	require.NoError(t, err)
	return system[modular.Value]{field, unitary.New(field, unitary.PhaseIn(field))}
}

func (s system[W]) compile(t testing.TB, list []circuit.Gate, inverted bool) *probe.Program[W] {
	p, err := probe.Compile(s.gates, list, inverted, new(work.Meter))
	require.NoError(t, err)
	return p
}

func (s system[W]) run(t testing.TB, list []circuit.Gate, input []bool) *probe.State[W] {
	state, err := probe.Run(input, limit, nil, s.compile(t, list, false))
	require.NoError(t, err)
	return state
}

// vector applies the gates to a plain array in the same field.
func (s system[W]) vector(t testing.TB, list []circuit.Gate, qubits, input int) []W {
	f, v := s.field, slices.Repeat([]W{s.field.Zero()}, 1<<qubits)
	v[input] = f.One()
	for _, g := range list {
		m, err := s.gates.Matrix(g)
		require.NoError(t, err)
		for i := range v {
			off := func(c circuit.Control) bool { return (i>>c.Qubit&1 == 1) == c.Negative }
			if j := i | 1<<g.Target; j != i && !slices.ContainsFunc(g.Controls, off) {
				v[i], v[j] = f.Add(f.Mul(m[0][0], v[i]), f.Mul(m[0][1], v[j])), f.Add(f.Mul(m[1][0], v[i]), f.Mul(m[1][1], v[j]))
			}
		}
	}
	return v
}

func bitsOf(index, qubits int) []bool {
	bits := make([]bool, qubits)
	for k := range bits {
		bits[k] = index>>k&1 == 1
	}
	return bits
}

// randomGates often undoes a stretch of itself, so that clusters split as well as merge.
func randomGates(r *rand.Rand, qubits, n int, angle func() circuit.Angle) []circuit.Gate {
	var list []circuit.Gate
	for len(list) < n {
		if r.IntN(16) == 0 {
			for _, g := range slices.Backward(list[r.IntN(len(list)+1):]) {
				list = append(list, g.Inverse())
			}
		}
		wires := r.Perm(qubits)
		g := circuit.Gate{Kind: circuit.Kind(r.IntN(int(circuit.RZ) + 1)), Target: int32(wires[0])}
		if g.Kind.HasAngle() {
			g.Angle = angle()
		}
		for _, q := range wires[1:min(qubits, 1+r.IntN(5)/2)] {
			g.Controls = append(g.Controls, circuit.Control{Qubit: int32(q), Negative: r.IntN(3) == 0})
		}
		list = append(list, g)
	}
	return list
}

func eighths(r *rand.Rand) func() circuit.Angle {
	return func() circuit.Angle { return circuit.Pi(r.Int64N(16), 4) }
}

func forSeeds(t *testing.T, cases int, property func(r *rand.Rand) bool) {
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests, parameters.MaxShrinkCount = cases, 0
	properties := gopter.NewProperties(parameters)
	properties.Property(t.Name(), prop.ForAll(func(seed uint64) bool {
		return property(rand.New(rand.NewPCG(seed, 0)))
	}, gen.UInt64()))
	properties.TestingRun(t)
}

func TestFloatsStayWithinTheirBound(t *testing.T) {
	forSeeds(t, 600, func(r *rand.Rand) bool {
		qubits := 1 + r.IntN(8)
		negligible := [2]float64{0, 1e-6}[r.IntN(2)]
		list := randomGates(r, qubits, r.IntN(120), func() circuit.Angle {
			return eighths(r)().Add(circuit.Radians(big.NewRat(r.Int64N(3), 3e6)))
		})
		input := r.IntN(1 << qubits)
		state, want := floats(negligible).run(t, list, bitsOf(input, qubits)), dense.Run(list, qubits, input)
		bound, peak := state.ErrorBound(), state.Peak()
		var second float64
		if other, ok := state.Other(peak); ok {
			second = cmplx.Abs(state.Amplitude(other))
			assert.NotEqual(t, peak, other)
		}
		for i, amplitude := range want {
			bits := bitsOf(i, qubits)
			assert.LessOrEqual(t, cmplx.Abs(state.Amplitude(bits)-amplitude), bound)
			assert.LessOrEqual(t, cmplx.Abs(amplitude), cmplx.Abs(state.Amplitude(peak))+bound)
			assert.True(t, slices.Equal(bits, peak) || cmplx.Abs(amplitude) <= second+bound)
		}
		return assert.Less(t, bound, 1e-10+1e3*negligible) && !t.Failed()
	})
}

func checkExact[W any](t *testing.T, s system[W], cases, widest int) {
	forSeeds(t, cases, func(r *rand.Rand) bool {
		qubits := 1 + r.IntN(widest)
		list, input := randomGates(r, qubits, r.IntN(14*widest), eighths(r)), r.IntN(1<<qubits)
		state, support := s.run(t, list, bitsOf(input, qubits)), 0
		for i, amplitude := range s.vector(t, list, qubits, input) {
			assert.True(t, s.field.Equal(amplitude, state.Amplitude(bitsOf(i, qubits))))
			if !s.field.Equal(amplitude, s.field.Zero()) {
				support++
			}
		}
		_, basis := state.Basis()
		other, more := state.Other(state.Peak())
		assert.Equal(t, support == 1, basis)
		assert.Equal(t, support > 1, more)
		assert.False(t, more && s.field.Equal(state.Amplitude(other), s.field.Zero()))

		back, err := probe.Run(bitsOf(input, qubits), limit, nil, s.compile(t, list, false), s.compile(t, list, true))
		require.NoError(t, err)
		bits, _ := back.Basis()
		return assert.Equal(t, bitsOf(input, qubits), bits) && s.field.Equal(back.Amplitude(bits), s.field.One()) && !t.Failed()
	})
}

func TestResiduesAgreeWithAnArray(t *testing.T) { checkExact(t, residues(t), 600, 8) }

func TestCyclotomicNumbersAgreeWithAnArray(t *testing.T) {
	field, err := cyclotomic.New(16)
	require.NoError(t, err)
	checkExact(t, system[cyclotomic.Value]{field, unitary.New(field, unitary.PhaseIn(field))}, 100, 6)
}

func TestDistinguish(t *testing.T) {
	s := residues(t)
	f := s.field
	forSeeds(t, 2000, func(r *rand.Rand) bool {
		qubits := 1 + r.IntN(5)
		first := randomGates(r, qubits, r.IntN(20), eighths(r))
		second := append(slices.Clone(first), randomGates(r, qubits, r.IntN(3), eighths(r))...)
		a, b := s.run(t, first, bitsOf(0, qubits)), s.run(t, second, bitsOf(0, qubits))
		parallel := func(p, q []bool) bool {
			return f.Mul(a.Amplitude(p), b.Amplitude(q)) == f.Mul(a.Amplitude(q), b.Amplitude(p))
		}
		switch outputs := probe.Distinguish(a, b); len(outputs) {
		case 1:
			return (a.Amplitude(outputs[0]) == f.Zero()) != (b.Amplitude(outputs[0]) == f.Zero())
		case 2:
			return !parallel(outputs[0], outputs[1])
		}
		for i := range 1 << qubits {
			if !parallel(a.Peak(), bitsOf(i, qubits)) {
				return false
			}
		}
		return true
	})
}

func TestWideClusters(t *testing.T) {
	const n = 300
	s, c := residues(t), circuit.New(n).H(0).H(n/2)
	for q := 1; q < n/2; q++ {
		c.CX(q-1, q).CX(n/2+q-1, n/2+q)
	}
	c.CZ(70, 290).H(200)
	zeros, ones := make([]bool, n), slices.Repeat([]bool{true}, n)
	state := s.run(t, c.Gates, zeros)
	assert.NotEqual(t, s.field.Zero(), state.Amplitude(ones))
	assert.Equal(t, state.Amplitude(zeros), state.Amplitude(ones))
	assert.Nil(t, probe.Distinguish(state, s.run(t, c.Gates, zeros)))
	assert.Len(t, probe.Distinguish(state, s.run(t, append(slices.Clone(c.Gates), circuit.New(n).T(299).Gates...), zeros)), 2)

	back, err := probe.Run(ones, 8, nil, s.compile(t, c.Gates, false), s.compile(t, c.Gates, true))
	require.NoError(t, err)
	bits, _ := back.Basis()
	assert.Equal(t, ones, bits)
}

func TestUnentangledWiresLeave(t *testing.T) {
	const n = 100
	c := circuit.New(n)
	for q := range n {
		c.H(q)
	}
	for q := 1; q < n; q++ {
		c.CX(q-1, q).CZ(0, q).T(0).Tdg(0).CZ(0, q)
	}
	_, err := probe.Run(make([]bool, n), 4, nil, residues(t).compile(t, c.Gates, false))
	require.NoError(t, err)
	_, err = probe.Run(make([]bool, n), 4, nil, floats(0).compile(t, c.Gates, false))
	require.NoError(t, err)
}

func TestRefusals(t *testing.T) {
	s := floats(0)
	program := s.compile(t, brickwork(12, 600), false)
	_, err := probe.Run(make([]bool, 12), 1000, nil, program)
	require.ErrorIs(t, err, probe.ErrLimit)

	stop := errors.New("stop")
	_, err = probe.Run(make([]bool, 12), limit, func() error { return stop }, program)
	require.ErrorIs(t, err, stop)

	_, err = probe.Run(make([]bool, 11), limit, nil, program)
	require.ErrorContains(t, err, "beyond the input")

	for _, c := range []*circuit.Circuit{circuit.New(2).Swap(0, 1), circuit.New(1).RZ(circuit.Parameter("a"), 0)} {
		_, err = probe.Compile(s.gates, c.Gates, false, new(work.Meter))
		require.Error(t, err)
	}
}
