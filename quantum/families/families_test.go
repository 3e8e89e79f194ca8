package families

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/qasm"
	"github.com/wcflobdd/wcfl/quantum/sim"
)

func checked(t testing.TB, name string, n int, options Options) *Report {
	t.Helper()
	r, err := Bench(t.Context(), name, n, options)
	require.NoError(t, err)
	require.True(t, r.Checked, "%s %d in %s: %s", name, n, r.Field, r.Check)
	return r
}

func generate(t testing.TB, name string, n int) *Instance {
	t.Helper()
	instance, err := Generate(name, n, Options{Seed: 1})
	require.NoError(t, err)
	return instance
}

func TestSmallCircuitsCheckOut(t *testing.T) {
	for _, f := range allFamilies() {
		for n := f.least; n <= 7 && f.name != "shor"; n++ {
			options := Options{Seed: uint64(n)}
			r := checked(t, f.name, n, options)
			assert.True(t, r.Exact)
			assert.LessOrEqual(t, r.Gates, f.gates(n))
			assert.Equal(t, r.Size, checked(t, f.name, n, Options{Seed: options.Seed, GateByGate: true}).Size)
			checked(t, f.name, n, Options{Seed: options.Seed, Field: "float"})
		}
	}
}

func TestWidths(t *testing.T) {
	for name, want := range map[string]int{"ghz": 15, "bv": 16, "dj": 16, "simon": 30, "qft": 15, "grover": 29, "shor": 11} {
		assert.Equal(t, want, generate(t, name, 15).Circuit.Qubits, name)
	}
}

// These sizes do not depend on a secret, and are the paper's.
func TestSizesAreThoseOfThePaper(t *testing.T) {
	for _, row := range []struct {
		name    string
		n, size int
	}{
		{"ghz", 16, 138}, {"ghz", 4096, 362}, {"dj", 16, 140}, {"dj", 4096, 348},
		{"b1", 16, 442}, {"b2", 16, 654}, {"b3", 16, 199}, {"b4", 16, 307}, {"b5", 16, 83}, {"b3", 21, 259},
	} {
		r := checked(t, row.name, row.n, Options{})
		assert.Equal(t, row.size, r.Size, "%s %d", row.name, row.n)
		assert.True(t, r.Exact)
	}
}

func TestPopIsExponentiallySmallerThanAWeightedBDD(t *testing.T) {
	r := checked(t, "pop", 16, Options{})
	assert.Equal(t, 1<<16, r.WBDDNodes)
	assert.Less(t, r.Size, 6*16)
	assert.Equal(t, -1, checked(t, "pop", 4, Options{SkipWBDD: true}).WBDDNodes)
}

func TestSyntheticBenchmarksInEachField(t *testing.T) {
	for _, name := range BenchNames()[len(Names()):] {
		for _, field := range []string{"cyclotomic", "complexrat", "float"} {
			for level := leastLevel; level < 6; level++ {
				assert.Equal(t, field, checked(t, name, level, Options{Field: field}).Field)
			}
		}
	}
}

func TestQFTStaysExactAndGroverToo(t *testing.T) {
	assert.True(t, checked(t, "qft", 257, Options{}).Exact)
	assert.True(t, checked(t, "grover", 18, Options{}).Exact)
}

func TestShorFactors(t *testing.T) {
	assert.Contains(t, checked(t, "shor", 15, Options{Base: 7}).Check, "15 = 3 × 5")
	assert.Contains(t, checked(t, "shor", 21, Options{Field: "float"}).Check, "21 = 3 × 7")
	r, err := Bench(t.Context(), "shor", 15, Options{Base: 14})
	require.NoError(t, err)
	assert.False(t, r.Checked)
	assert.Contains(t, r.Check, "gives no factor")
}

func TestOnlyOutcomesNearAFractionGiveTheOrder(t *testing.T) {
	var useful []int
	for y := range 1024 {
		if order, ok := orderFrom(fmt.Sprintf("%010b", y), 21, 2); ok && order == 6 {
			useful = append(useful, y)
		}
	}
	assert.Equal(t, []int{170, 171, 341, 342, 511, 512, 513, 682, 683, 853, 854}, useful)
}

// Fermat's inverse a^(N−2) would be wrong here, since 9 is not prime.
func TestShorsOutcomesFollowPhaseEstimation(t *testing.T) {
	const modulus, order, outcomes, shots = 9, 3, 256, 200
	instance, err := Generate("shor", modulus, Options{Base: 4})
	require.NoError(t, err)
	r, err := sim.Run(t.Context(), instance.Circuit, sim.Options{Field: "float", Shots: shots, Amplitudes: powerStates(modulus, 4)})
	require.NoError(t, err)
	require.NoError(t, wholeState(r.Amplitudes))
	counts := map[int64]int{}
	for outcome, count := range r.Counts {
		y, err := strconv.ParseInt(strings.ReplaceAll(outcome, " ", ""), 2, 64)
		require.NoError(t, err)
		counts[y] = count
	}
	for _, y := range []int64{0, 85, 86, 170, 171, 100} {
		p := 0.0
		for k := range order {
			var sum complex128
			for x := range outcomes {
				sum += cmplx.Rect(1.0/outcomes, 2*math.Pi*float64(x)*(float64(k)/order-float64(y)/outcomes))
			}
			p += real(sum*cmplx.Conj(sum)) / order
		}
		assert.InDelta(t, p*shots, counts[y], 1+4*math.Sqrt(p*shots), "outcome %d", y)
	}
}

func TestTheMultiplierAgainstTheOracle(t *testing.T) {
	const n, modulus, a = 3, 6, 5
	b := beauregard{newBuilder(2*n+3, 0), n, modulus, halvings(2 * n), map[[2]int64]circuit.Angle{}}
	b.multiply(a)
	state := func(control, x int) int {
		for bit := range n {
			control |= x >> bit & 1 << b.x(bit)
		}
		return control
	}
	for x := range modulus {
		for control, product := range []int{x, a * x % modulus} {
			assert.InDelta(t, 1, real(dense.Run(b.Gates, b.Qubits, state(control, x))[state(control, product)]), 1e-9)
		}
	}
}

func TestEveryCheckFailsOnABrokenCircuit(t *testing.T) {
	for name, n := range map[string]int{"ghz": 8, "bv": 8, "dj": 8, "simon": 8, "qft": 8, "grover": 6, "shor": 15} {
		instance := generate(t, name, n)
		gates := instance.Circuit.Gates
		// A gate that touches two qubits, and whose control is not known to be 0.
		i := slices.IndexFunc(gates, func(g circuit.Gate) bool {
			return len(g.Controls) > 0 && (name != "qft" || bitString(instance.Secret).bit(n-1-int(g.Controls[0].Qubit)))
		})
		if name == "shor" {
			i = len(gates) - 20
			gates[i] = circuit.Gate{Kind: circuit.X, Target: 10}
		} else {
			instance.Circuit.Gates = slices.Delete(gates, i, i+1)
		}
		for _, diagram := range []string{"", CFLOBDD, WBDD} {
			var r Report
			require.NoError(t, instance.bench(t.Context(), must(Options{Diagram: diagram}.forDiagram(name)), &r))
			assert.False(t, r.Checked, "%s on %q", name, diagram)
		}
	}
}

func TestEverySyntheticCheckFailsOnAnotherMatrix(t *testing.T) {
	system, _ := fields.Lookup(fields.Cyclotomic)
	field, names := must(system.Open(fields.Settings{})).(rationalField), BenchNames()[len(Names()):]
	for _, diagram := range []string{WCFLOBDD, CFLOBDD, WBDD} {
		b := &synthetic{newMatrices(t.Context(), field, 16, Options{Diagram: diagram}), field, 16}
		for _, name := range names {
			for _, other := range names {
				_, err := b.verify(t.Context(), name, b.build(other), Options{})
				assert.Equal(t, name == other, err == nil, "%s against %s on %s", name, other, diagram)
			}
		}
	}
}

func TestSimonNeedsEnoughEquations(t *testing.T) {
	assert.NoError(t, solves(t.Context(), "110", map[string]int{"001": 1, "111": 1}))
	assert.ErrorContains(t, solves(t.Context(), "110", map[string]int{"001": 1, "000": 1}), "rank 1")
	assert.ErrorContains(t, solves(t.Context(), "110", map[string]int{"100": 1}), "not orthogonal")
}

func TestCircuitsReadBackAsOpenQASM2(t *testing.T) {
	for name, n := range map[string]int{"ghz": 8, "bv": 8, "dj": 8, "simon": 8, "qft": 70, "grover": 6, "shor": 15} {
		c := generate(t, name, n).Circuit
		var text bytes.Buffer
		require.NoError(t, qasm.Write(&text, c))
		require.True(t, strings.HasPrefix(text.String(), "OPENQASM 2.0;"), name)
		read, err := quantum.Read(t.Context(), name, &text, quantum.Options{})
		require.NoError(t, err)
		assert.Len(t, read.Gates, len(c.Gates), name)
		options := sim.Options{Shots: 3, List: 4}
		want, err := sim.Run(t.Context(), c, options)
		require.NoError(t, err)
		got, err := sim.Run(t.Context(), read, options)
		require.NoError(t, err)
		assert.Equal(t, want.Counts, got.Counts, name)
		assert.Equal(t, want.Amplitudes, got.Amplitudes, name)
	}
}

func TestBadRequests(t *testing.T) {
	for _, bad := range []struct {
		name    string
		n       int
		options Options
		message string
	}{
		{"w", 4, Options{}, "no benchmark"}, {"ghz", 0, Options{}, "from 1 to"}, {"grover", 33, Options{}, "to 32"},
		{"b1", 40, Options{}, "log2"}, {"bv", 4, Options{Base: 2}, "no base"}, {"shor", 15, Options{Base: 15}, "from 2 to 14"},
		{"shor", 16, Options{}, "share the factor 2"}, {"qft", 8192, Options{MaxMemory: 1 << 20}, "memory limit"},
		{"b3", 4, Options{Field: "decimal"}, "runs in"}, {"b3", 4, Options{Diagram: "zdd"}, "no diagram"},
		{"ghz", 4, Options{Diagram: WBDD, Field: "decimal"}, "compared in"}, {"b1", 21, Options{Diagram: WBDD}, "at most 1048576 variables"},
	} {
		_, err := Bench(t.Context(), bad.name, bad.n, bad.options)
		assert.ErrorContains(t, err, bad.message)
	}
}

func TestAnInterruptIsNotAWrongAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range BenchNames() {
		_, err := Bench(ctx, name, 15, Options{})
		assert.ErrorIs(t, err, context.Canceled, name)
	}
}

func BenchmarkFamilies(b *testing.B) {
	for _, row := range []struct {
		name string
		n    int
	}{{"ghz", 1 << 18}, {"bv", 1 << 16}, {"dj", 1 << 16}, {"simon", 1024}, {"qft", 1024}, {"grover", 16}, {"shor", 21}, {"b4", 21}} {
		b.Run(fmt.Sprint(row.name, "/", row.n), func(b *testing.B) {
			for b.Loop() {
				checked(b, row.name, row.n, Options{SkipWBDD: true})
			}
		})
	}
}

// BenchmarkHadamardSquared shows H×H = I exactly, at 2^21 variables.
func BenchmarkHadamardSquared(b *testing.B) {
	for b.Loop() {
		require.True(b, checked(b, "b3", 21, Options{SkipWBDD: true}).Exact)
	}
}
