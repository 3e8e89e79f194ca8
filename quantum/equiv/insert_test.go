package equiv_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv"
)

// Every basis state gives uniform outcomes after a Fourier transform, whatever its angles.
func TestAPartialDifferenceThatNoBasisStateShowsIsFound(t *testing.T) {
	for _, qubits := range []int{4, 30} {
		for _, rounded := range []bool{false, true} {
			source := fourier(qubits)
			broken := compile(source)
			broken.Gates = slices.Insert(broken.Gates, 0, circuit.New(qubits).CZ(1, 2).Gates...)
			if rounded {
				round(broken)
			}
			for q := range qubits {
				source.Measure(q, q)
				broken.Measure(q, q)
			}
			options := equiv.Options{Partial: true, Jobs: 1}
			result := check(t, source, broken, options)
			require.Equal(t, equiv.NotEquivalent, result.Verdict)
			if qubits == 4 {
				assert.True(t, oracle{a: source, b: broken, kept: 1<<qubits - 1}.refutes(result.Counterexample, options))
			}
		}
	}
}

// The circuits are long enough for their residue to be put into the first. Some of the faults no measurement sees.
func TestOutcomesOfOneFaultAgreeWithDenseMatrices(t *testing.T) {
	const qubits = 4
	verdicts := map[equiv.Verdict]int{}
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 5))
		source := []func(int) *circuit.Circuit{scrambler, brickwork, fourier}[seed%3](qubits)
		compiled := compile(source)
		// The last gates are those that a measurement may well not see.
		cut := []int{0, len(compiled.Gates) - 12}[random.IntN(2)]
		end, _, _ := plant(circuit.New(qubits).Append(compiled.Gates[cut:]...), mutations()[[]int{0, 2, 3, 5, 6}[random.IntN(5)]], random)
		o := oracle{a: source, b: circuit.New(qubits).Append(compiled.Gates[:cut]...).Append(end.Gates...), kept: 1 + random.IntN(1<<qubits-1)}
		for q, bit := 0, 0; q < qubits; q++ {
			if o.kept>>q&1 == 1 {
				o.a.Measure(q, bit)
				o.b.Measure(q, bit)
				bit++
			}
		}
		want := equiv.NotEquivalent
		if o.sameOutcomes() {
			want = equiv.Equivalent
		}
		options := equiv.Options{Partial: true, Seed: seed, Jobs: 1, Tolerance: []float64{0, 1e-8}[random.IntN(2)]}
		result, about := check(t, o.a, o.b, options), fmt.Sprint("seed ", seed)
		require.Equal(t, want, result.Verdict, about)
		assert.True(t, result.Equivalent() || o.refutes(result.Counterexample, options), about)
		verdicts[want]++
	}
	assert.Greater(t, min(verdicts[equiv.Equivalent], verdicts[equiv.NotEquivalent]), 4)
}

// Routing hides its swaps here, so that only the first circuit is easy to simulate.
func TestAFaultInAWideRoutedCircuitChangesItsOutcomes(t *testing.T) {
	const qubits = 64
	source, routed, random := brickwork(qubits), circuit.New(qubits), rand.New(rand.NewPCG(1, 2))
	wires := random.Perm(qubits)
	options := equiv.Options{Partial: true, Tolerance: 1e-3, LayoutIn: slices.Clone(wires), Jobs: 1}
	for i, g := range source.Gates {
		if i == len(source.Gates)/3 {
			routed.SX(wires[qubits/2])
		}
		if k := int(g.Target); len(g.Controls) > 0 {
			other := (k + 1 + random.IntN(qubits-1)) % qubits
			for _, pair := range [][2]int{{k, other}, {other, k}, {k, other}} {
				routed.H(wires[pair[1]]).CZ(wires[pair[0]], wires[pair[1]]).H(wires[pair[1]])
			}
			wires[k], wires[other] = wires[other], wires[k]
			g.Controls = []circuit.Control{{Qubit: int32(wires[g.Controls[0].Qubit])}}
		}
		g.Target = int32(wires[g.Target])
		routed.Append(g)
	}
	for k, wire := range wires {
		source.Measure(k, k)
		routed.Measure(wire, k)
	}
	result := check(t, source, routed, options)
	require.Equal(t, equiv.NotEquivalent, result.Verdict)
	assert.Contains(t, result.Location.Qubits, qubits/2)
}
