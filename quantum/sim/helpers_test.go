package sim

import (
	"fmt"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// forSeeds checks a property of random circuits. A failure names its seed.
func forSeeds(t *testing.T, cases int, property func(t *testing.T, r maker)) {
	t.Helper()
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests, parameters.MaxShrinkCount = cases, 0
	result := prop.ForAll(func(seed uint64) bool {
		return t.Run(fmt.Sprint(seed), func(t *testing.T) { property(t, maker{rand.New(rand.NewPCG(seed, 0))}) })
	}, gen.UInt64()).Check(parameters)
	require.True(t, result.Passed())
}

// maker draws gates whose matrices are in Q(ζ16).
type maker struct{ *rand.Rand }

func (r maker) gateOn(kind circuit.Kind, target int, controls ...int) circuit.Gate {
	g := circuit.Gate{Kind: kind, Target: int32(target)}
	if kind.HasAngle() {
		g.Angle = circuit.Pi(r.Int64N(16)-8, 4)
	}
	for _, q := range controls {
		g.Controls = append(g.Controls, circuit.Control{Qubit: int32(q), Negative: r.IntN(4) == 0})
	}
	return g
}

func (r maker) kind() circuit.Kind {
	if r.IntN(2) == 0 {
		return []circuit.Kind{circuit.X, circuit.H, circuit.Z, circuit.Phase}[r.IntN(4)]
	}
	return circuit.Kind(r.IntN(int(circuit.Swap)))
}

func (r maker) gates(qubits, count int) (gates []circuit.Gate) {
	for range count {
		wires := r.Perm(qubits)
		switch choice := r.IntN(16); {
		case choice == 0:
			gates = append(gates, r.gateOn(circuit.GlobalPhase, 0))
		case choice < 3 && qubits > 1:
			g := r.gateOn(circuit.Swap, wires[0], wires[2:][:r.IntN(min(2, qubits-1))]...)
			g.Other = int32(wires[1])
			gates = append(gates, g)
		default:
			gates = append(gates, r.gateOn(r.kind(), wires[0], wires[1:][:r.IntN(min(3, qubits))]...))
		}
	}
	return gates
}

func run(t testing.TB, c *circuit.Circuit, options Options) *Result {
	t.Helper()
	result, err := Run(t.Context(), c, options)
	require.NoError(t, err)
	return result
}

// matchDense compares the whole state with the oracle's.
func matchDense(t *testing.T, c *circuit.Circuit, options Options) *Result {
	t.Helper()
	options.List = 1 << c.Qubits
	result, want := run(t, c, options), dense.Run(c.Gates, c.Qubits, 0)
	for _, a := range result.Amplitudes {
		i := 0
		for _, digit := range a.Bits {
			i = 2*i + int(digit-'0')
		}
		want[i] -= a.Value
	}
	for i, difference := range want {
		if !(cmplx.Abs(difference) < 1e-9) {
			require.Failf(t, "wrong amplitude", "%b is off by %v in %s", i, difference, result.Field)
		}
	}
	return result
}

func (c *shortcuts) include(r *Result) {
	var more shortcuts
	switch s := r.state.(type) {
	case *machine[cyclotomic.Value]:
		more = s.taken
	case *machine[float.Value]:
		more = s.taken
	}
	*c = shortcuts{
		c.layers + more.layers, c.fanOuts + more.fanOuts, c.fanIns + more.fanIns,
		c.recurrences + more.recurrences, c.squarings + more.squarings, c.givenUp + more.givenUp,
	}
}

func ghz(n int) *circuit.Circuit {
	c := circuit.New(n).H(0)
	for q := 1; q < n; q++ {
		c.CX(q-1, q)
	}
	return c
}

func uniform(n int) *circuit.Circuit {
	c := circuit.New(n)
	for q := range n {
		c.H(q)
	}
	return c
}
