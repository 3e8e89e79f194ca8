package sim

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

func TestRandomCircuitsMatchTheOracle(t *testing.T) {
	forSeeds(t, 150, func(t *testing.T, r maker) {
		qubits := 1 + r.IntN(5)
		c := circuit.New(qubits).Append(r.gates(qubits, r.IntN(40))...)
		exact := matchDense(t, c, Options{Field: "cyclotomic"})
		plain := matchDense(t, c, Options{Field: "cyclotomic", GateByGate: true})
		require.Equal(t, plain.Amplitudes, exact.Amplitudes)
		matchDense(t, c, Options{Field: "float"})
	})
}

func TestEveryFieldMatchesTheOracle(t *testing.T) {
	forSeeds(t, 10, func(t *testing.T, r maker) {
		c := circuit.New(3).Append(r.gates(3, 20)...).RY(circuit.Radians(ratio(3, 10)), 1)
		for _, field := range []string{"auto", "float", "bigfloat", "decimal"} {
			assert.False(t, matchDense(t, c, Options{Field: field}).Exact)
		}
	})
	assert.True(t, matchDense(t, circuit.New(2).SX(0).CX(0, 1).S(1).Y(0), Options{Field: "complexrat"}).Exact)
}

const fanWidth = minFused + 3

// entangled is a sparse state with every variable in the diagram, and some matrices pending.
func (r maker) entangled() *circuit.Circuit {
	c := ghz(fanWidth).Append(r.gates(fanWidth, 6)...)
	for q := range fanWidth {
		c.Append(r.gateOn([]circuit.Kind{circuit.X, circuit.Phase, circuit.Y}[r.IntN(3)], q))
	}
	return c
}

// checkFans adds runs of gates to such states, and returns the shortcuts that they took.
func checkFans(t *testing.T, add func(c *circuit.Circuit, r maker, wires []int)) (taken shortcuts) {
	forSeeds(t, 20, func(t *testing.T, r maker) {
		c := r.entangled()
		add(c, r, r.Perm(fanWidth))
		c.Append(r.gates(fanWidth, 3)...)
		taken.include(matchDense(t, c, Options{Field: []string{"cyclotomic", "float"}[r.IntN(2)]}))
	})
	return taken
}

// sparseKind seldom spreads the state, so the comparison stays quick.
func (r maker) sparseKind() circuit.Kind {
	if r.IntN(4) == 0 {
		return r.kind()
	}
	return []circuit.Kind{circuit.X, circuit.Y, circuit.Z, circuit.RZ}[r.IntN(4)]
}

func TestLayers(t *testing.T) {
	assert.GreaterOrEqual(t, checkFans(t, func(c *circuit.Circuit, r maker, wires []int) {
		for _, q := range wires {
			c.Append(r.gateOn(r.sparseKind(), q))
		}
	}).layers, 5)
}

func TestFanOuts(t *testing.T) {
	assert.GreaterOrEqual(t, checkFans(t, func(c *circuit.Circuit, r maker, wires []int) {
		hub := r.gateOn(circuit.X, 0, wires[:1+r.IntN(2)]...).Controls
		for _, q := range wires[len(hub):] {
			g := r.gateOn(r.sparseKind(), q)
			g.Controls = hub
			c.Append(g)
		}
	}).fanOuts, 5)
}

func TestPhasesThatShareAQubit(t *testing.T) {
	assert.GreaterOrEqual(t, checkFans(t, func(c *circuit.Circuit, r maker, wires []int) {
		c.H(wires[0])
		for _, q := range wires[1:] {
			ends := []int{wires[0], q}
			if r.IntN(2) == 0 {
				slices.Reverse(ends)
			}
			c.CPhase(circuit.Pi(1+r.Int64N(15), 8), ends[0], ends[1])
		}
	}).fanOuts, 5)
}

func TestFanIns(t *testing.T) {
	assert.GreaterOrEqual(t, checkFans(t, func(c *circuit.Circuit, r maker, wires []int) {
		for _, q := range wires[1:] {
			c.Append(r.gateOn(circuit.X, wires[0], q))
		}
	}).fanIns, 5)
}

// Short runs around one qubit meet every way in which a fan turns, grows and ends.
func TestMixedRunsAroundAHub(t *testing.T) {
	forSeeds(t, 100, func(t *testing.T, r maker) {
		c := ghz(5).Append(r.gates(5, 4)...)
		for range 30 {
			ends := []int{r.IntN(5) / 4, 2 + r.IntN(3)}
			if r.IntN(2) == 0 {
				slices.Reverse(ends)
			}
			c.Append(r.gateOn([]circuit.Kind{circuit.X, circuit.X, circuit.Z, circuit.Phase, circuit.RZ}[r.IntN(5)], ends[0], ends[1]))
		}
		matchDense(t, c, Options{})
	})
}

func TestQubitsThatStayApartNeedNoDiagramWork(t *testing.T) {
	forSeeds(t, 30, func(t *testing.T, r maker) {
		// Qubits 0 and 1 are classical, 2 is an eigenstate of X, and 3 and 4 are neither.
		c := circuit.New(5).X(0).X(2).H(2).H(3).T(3).SX(4)
		for range 20 {
			c.Append(r.gateOn(r.kind(), 3+r.IntN(2), r.Perm(2)[:r.IntN(3)]...),
				r.gateOn(circuit.X, 2, 3+r.IntN(2), 0), r.gateOn(circuit.RZ, r.IntN(2), 3+r.IntN(2)), r.gateOn(circuit.X, 1, 0))
		}
		result := matchDense(t, c, Options{Field: "float"})
		assert.LessOrEqual(t, result.state.(interface{ operations() int }).operations(), c.Qubits)
	})
}

func (s *machine[W]) operations() int {
	return int(s.search.searches)*searchEvery + s.search.operations
}

func TestRepeatedBlocks(t *testing.T) {
	var exact, rounded shortcuts
	forSeeds(t, 25, func(t *testing.T, r maker) {
		qubits := 2 + r.IntN(2)
		c := circuit.New(qubits + 1).Append(r.gates(qubits+1, 5)...)
		block := append(r.gates(qubits, 3), circuit.New(2).H(0).CX(0, 1).Gates...)
		long := circuit.New(qubits + 1).Append(c.Gates...).Append(slices.Repeat(block, 400+r.IntN(100))...)
		c.Append(slices.Repeat(block, 60+r.IntN(20))...).Append(r.gates(qubits+1, 5)...)
		exact.include(matchDense(t, c, Options{Field: "cyclotomic"}))
		rounded.include(matchDense(t, long.Append(r.gates(qubits+1, 5)...), Options{Field: "float"}))
	})
	assert.GreaterOrEqual(t, exact.recurrences, 10)
	assert.GreaterOrEqual(t, rounded.squarings, 10)
	assert.Zero(t, rounded.recurrences)
}

func TestACounterIsSquaredExactly(t *testing.T) {
	const bits, steps = 10, 700
	c := circuit.New(bits + 1).H(bits)
	for range steps {
		for target := bits - 1; target >= 0; target-- {
			controls := []int{bits}
			for q := range target {
				controls = append(controls, q)
			}
			c.MCX(controls, target)
		}
	}
	var taken shortcuts
	taken.include(matchDense(t, c, Options{}))
	assert.Equal(t, 1, taken.squarings)
}

func TestShortcutsThatDoNotPayAreGivenUp(t *testing.T) {
	const qubits = 7
	c := circuit.New(qubits)
	for range 24 {
		for q := range qubits {
			c.RY(circuit.Radians(ratio(int64(q+1), 7)), q).CX(q, (q+1)%qubits)
		}
	}
	var taken shortcuts
	taken.include(matchDense(t, c, Options{}))
	assert.Positive(t, taken.givenUp)
	assert.Zero(t, taken.squarings)
}

func TestFindingARun(t *testing.T) {
	block := circuit.New(2).X(0).X(0).X(0).CX(0, 1).T(1).Gates
	gates := append(slices.Repeat(block, 40), block[:2]...)
	gates = append(gates, circuit.New(2).H(0).Gates...)
	var search repeatSearch
	period, length := search.find(gates)
	assert.Equal(t, []int{5, 202}, []int{period, length})
	gates[54].Angle = circuit.Pi(1, 2)
	_, length = search.find(gates)
	assert.Zero(t, length, "another angle ends the run")
}
