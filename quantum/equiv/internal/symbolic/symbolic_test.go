package symbolic_test

import (
	"errors"
	"fmt"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter/mitertest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/symbolic"
)

const memory = 1 << 28

func randomGates(random *rand.Rand, qubits, count int) (list gates) {
	kinds := []circuit.Kind{
		circuit.X, circuit.X, circuit.X, circuit.H, circuit.H, circuit.Phase, circuit.Phase,
		circuit.Y, circuit.Z, circuit.SX, circuit.SXdg, circuit.RX, circuit.RY, circuit.RZ,
	}
	kinds = kinds[:3+random.IntN(len(kinds)-2)]
	for range count {
		wires := random.Perm(qubits)
		g := gate(kinds[random.IntN(len(kinds))], circuit.Angle{}, wires[0], wires[1:1+random.IntN(1+random.IntN(qubits))]...)
		if g.Kind.HasAngle() {
			g.Angle = circuit.Pi(random.Int64N(32)-16, 1<<random.IntN(4))
		}
		for i := range g.Controls {
			g.Controls[i].Negative = random.IntN(4) == 0
		}
		list = append(list, g)
	}
	return list
}

// respelt writes some kinds of gate as other kinds.
func respelt(list gates) (out gates) {
	for _, g := range list {
		with := func(kind circuit.Kind, angle circuit.Angle) circuit.Gate {
			h := g
			h.Kind, h.Angle = kind, angle
			return h
		}
		h, none := hadamard(int(g.Target)), circuit.Angle{}
		switch g.Kind {
		case circuit.X:
			out = append(out, h, with(circuit.Z, none), h)
		case circuit.H:
			out = append(out, with(circuit.RY, piOver(1)), with(circuit.X, none))
		case circuit.Y:
			out = append(out, with(circuit.RY, piOver(0)), with(circuit.RZ, piOver(0).Neg()), with(circuit.Z, none))
		case circuit.SX:
			out = append(out, with(circuit.SXdg, none), with(circuit.X, none))
		case circuit.RX:
			out = append(out, with(circuit.SX, none), with(circuit.RX, g.Angle), with(circuit.SXdg, none))
		default:
			out = append(out, g)
		}
	}
	return out
}

// agrees checks a result against the dense matrix.
func agrees(t *testing.T, m miter.Miter, r symbolic.Result) {
	t.Helper()
	if r.Inputs != nil {
		require.Greater(t, mitertest.Gap(m, distance.Witness{Inputs: r.Inputs}), 1e-6)
		return
	}
	radians, _ := r.Phase.Float64()
	for x, row := range mitertest.Matrix(m) {
		if x&mitertest.Index(m.Ancilla) == 0 {
			require.Less(t, cmplx.Abs(row[x]-cmplx.Rect(1, radians)), 1e-9)
		}
	}
}

func TestAgainstDenseMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var equal, different int
	for trial := range 6000 {
		m := miter.Miter{Qubits: 1 + random.IntN(4), Phase: circuit.Pi(random.Int64N(3), 3)}
		for range m.Qubits {
			m.Ancilla = append(m.Ancilla, random.IntN(4) == 0)
		}
		m.A = randomGates(random, m.Qubits, random.IntN(10))
		switch m.B = respelt(m.A); trial % 3 {
		case 1:
			m.B = slices.Insert(m.B, random.IntN(len(m.B)+1), randomGates(random, m.Qubits, 1)...)
		case 2:
			m.B = randomGates(random, m.Qubits, random.IntN(4))
		}
		r, err := symbolic.Run(m, memory, nil)
		if errors.Is(err, symbolic.ErrStuck) {
			continue
		}
		require.NoError(t, err)
		if agrees(t, m, r); r.Inputs == nil {
			equal++
		} else {
			different++
		}
	}
	require.Greater(t, equal, 1500)
	require.Greater(t, different, 1000)
}

func TestSmallAddersAndTheirMutants(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for bits := range 16 {
		m, _ := kindOf(bits).pair(2, random)
		for mutant := range 4 {
			r, err := symbolic.Run(m, memory, nil)
			if mutant == 0 {
				require.NoError(t, err)
				require.Nil(t, r.Inputs)
			}
			if err == nil {
				agrees(t, m, r)
			}
			at := random.IntN(len(m.A))
			m.A = slices.Delete(m.A, at, at+1)
		}
	}
}

func TestWideAdders(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for bits := range 16 {
		m, _ := kindOf(bits).pair(24, random)
		if random.IntN(2) == 0 {
			m.A, m.B = m.B, m.A
		}
		r, err := symbolic.Run(m, memory, work.Poll(nil).AtMost(20000))
		require.NoError(t, err, "%+v", kindOf(bits))
		require.Nil(t, r.Inputs)
	}
}

// No sample of inputs would meet these faults.
func TestRareFaults(t *testing.T) {
	m, d := kind{}.pair(24, rand.New(rand.NewPCG(7, 8)))
	var rare []circuit.Control
	for i, wire := range d.a {
		rare = append(rare, circuit.Control{Qubit: int32(wire), Negative: i%2 == 0})
	}
	wakes := func(input []bool) bool {
		return !slices.ContainsFunc(rare, func(c circuit.Control) bool { return input[c.Qubit] == c.Negative })
	}
	with := func(at int, kind circuit.Kind, angle circuit.Angle) (symbolic.Result, error) {
		broken := m
		broken.B = slices.Insert(slices.Clone(m.B), at, circuit.Gate{Kind: kind, Target: int32(d.b[20]), Controls: rare, Angle: angle})
		return symbolic.Run(broken, memory, nil)
	}
	for _, kind := range []circuit.Kind{circuit.X, circuit.Z} {
		r, err := with(0, kind, circuit.Angle{})
		require.NoError(t, err)
		require.True(t, slices.ContainsFunc(r.Inputs, wakes))
	}
	r, err := with(len(m.B)/2, circuit.Phase, piOver(5))
	require.ErrorIs(t, err, symbolic.ErrStuck)
	require.True(t, slices.ContainsFunc(r.Suspects, wakes))
}

func TestLimits(t *testing.T) {
	m, _ := kind{}.pair(32, rand.New(rand.NewPCG(9, 10)))
	_, err := symbolic.Run(m, 1<<16, nil)
	require.ErrorIs(t, err, symbolic.ErrStuck)
	_, err = symbolic.Run(m, memory, work.Poll(nil).AtMost(3))
	require.ErrorIs(t, err, work.ErrSpent)
	for _, angle := range []circuit.Angle{circuit.Pi(1, 3), piOver(127), circuit.Parameter("t")} {
		_, err = symbolic.Run(miter.Miter{Qubits: 1, Ancilla: []bool{false}, A: gates{gate(circuit.RZ, angle, 0)}}, memory, nil)
		require.ErrorIs(t, err, symbolic.ErrStuck)
	}
}

func BenchmarkRippleAgainstFourier(b *testing.B) {
	for _, k := range []kind{{}, {carryOut: true, controlled: true, compiled: true}} {
		for _, bits := range []int{12, 32, 48} {
			m, _ := k.pair(bits, rand.New(rand.NewPCG(1, 1)))
			b.Run(fmt.Sprintf("bits=%d/compiled=%v", bits, k.compiled), func(b *testing.B) {
				polls := 0
				for b.Loop() {
					_, err := symbolic.Run(m, memory, func() error { polls++; return nil })
					require.NoError(b, err)
				}
				b.ReportMetric(float64(polls)/float64(b.N), "polls/op")
			})
		}
	}
}
