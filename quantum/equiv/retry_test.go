package equiv_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/layout/layouttest"
	"github.com/wcflobdd/wcfl/quantum/qasm"
)

func TestRetryWithNamesFewAndStrictFlags(t *testing.T) {
	const (
		three    = "qreg q[3]; creg c[3]; "
		body     = "h q[0]; cx q[0],q[1]; t q[1]; cx q[1],q[2]; h q[2]; "
		measured = "measure q -> c;"
		wide     = "c3x q[0],q[1],q[2],q[3];"
		placed   = "qreg q[6]; creg c[3]; h q[5]; cx q[5],q[3]; t q[3]; cx q[3],q[1]; h q[1]; "
		read531  = "measure q[5] -> c[0]; measure q[3] -> c[1]; measure q[1] -> c[2];"
		borrows  = "qreg q[6]; ccx q[0],q[1],q[4]; ccx q[4],q[2],q[3]; ccx q[0],q[1],q[4];"
	)
	for name, c := range map[string]struct {
		a, b       string
		options    equiv.Options
		want, hint string
	}{
		"both ends":            {a: three + body, b: placed, want: "--layout-in 5,3,1 --layout-out 5,3,1"},
		"the measurements say": {a: three + body + measured, b: placed + read531, want: "--layout-in 5,3,1"},
		"a layout half given":  {a: three + body + measured, b: placed + read531, options: equiv.Options{LayoutIn: []int{5}}, want: "--layout-in 5,3,1"},
		"and a dropped phase":  {a: three + body + "t q[2];" + measured, b: placed + read531, want: "--layout-in 5,3,1 --partial"},
		"and a small error":    {a: three + body + measured, b: placed + "rx(pi/2^12) q[3];" + read531, want: "--layout-in 5,3,1 --tolerance 5e-04"},
		"after auto":           {a: three + body + "t q[2];" + measured, b: placed + read531, options: equiv.Options{AutoLayout: true}, want: "--partial"},
		"a large error":        {a: three + body, b: three + body + "rx(pi/2^6) q[1];"},
		"a borrowed qubit":     {a: "qreg q[6]; c3x q[0],q[1],q[2],q[3];", b: borrows, want: "--ancillas 4"},
		"and those given":      {a: "qreg q[6]; c3x q[0],q[1],q[2],q[3];", b: borrows, options: equiv.Options{Ancillas: []int{5}}, want: "--ancillas 4,5"},
		"a lost control":       {a: three + "cx q[0],q[1]; h q[0];", b: three + "h q[0];"},
		"a Toffoli too many":   {a: three + body, b: three + "ccx q[0],q[1],q[2]; " + body},
		"beside a wide gate":   {a: "qreg q[4]; " + body + wide, b: "qreg q[4]; ccx q[0],q[1],q[2]; " + body + wide},
		"a wrong flag":         {a: three + body + measured, b: placed + read531, options: equiv.Options{LayoutIn: []int{1, 3, 5}}, hint: "--layout-in 5,3,1 in place of"},
		"crossed bits": {
			a: three + body + measured, hint: "different classical bits",
			b: three + body + "measure q[0] -> c[1]; measure q[1] -> c[0]; measure q[2] -> c[2];",
		},
		"misplaced and broken": {a: three + body + body + body, b: placed + placed[22:] + "x q[3];" + placed[22:], hint: "--layout auto"},
	} {
		t.Run(name, func(t *testing.T) {
			result := check(t, read(t, c.a), read(t, c.b), c.options)
			assert.Equal(t, equiv.NotEquivalent, result.Verdict)
			assert.Equal(t, c.want, strings.Join(result.RetryWith, " "))
			assert.Contains(t, result.Hint, c.hint)
		})
	}
}

func TestRetryWithReadsTheCircuitsAgainForTheirPhases(t *testing.T) {
	const start = `OPENQASM 3.0; include "stdgates.inc"; qubit[2] q; `
	options := equiv.Options{Reread: func(ctx context.Context, phases string) (a, b *circuit.Circuit, err error) {
		b, err = quantum.Read(ctx, "b", strings.NewReader(start+"ctrl @ U(pi, 0, pi) q[1], q[0];"), quantum.Options{Phases: phases})
		return read(t, start+"cx q[0], q[1];"), b, err
	}}
	a, b, err := options.Reread(t.Context(), "")
	require.NoError(t, err)
	assert.Equal(t, []string{"--phases", "qiskit", "--layout-in", "1,0", "--layout-out", "1,0"}, check(t, a, b, options).RetryWith)
}

func TestOtherNamesOfParametersAreWarnedOf(t *testing.T) {
	with := func(name string) *circuit.Circuit {
		return read(t, "OPENQASM 3.0; input float "+name+"; qubit q; U("+name+", 0, 0) q;")
	}
	assert.Regexp(t, "names differ.*theta.*_θ_0_", check(t, with("theta"), with("_θ_0_"), equiv.Options{}).Warnings)
}

func TestAllAncillasCompareFromZeroAlone(t *testing.T) {
	a, b := circuit.New(2).CX(0, 1).H(0), circuit.New(2).H(0)
	assert.True(t, check(t, a, b, equiv.Options{AllAncillas: true}).Equivalent())
	assert.True(t, check(t, a, b, equiv.Options{Ancillas: []int{0}}).Equivalent())
	assert.False(t, check(t, a, b, equiv.Options{Ancillas: []int{1}}).Equivalent())
	_, err := equiv.Check(t.Context(), a, b, equiv.Options{Ancillas: []int{2}})
	assert.ErrorContains(t, err, "names qubit 2")
}

func TestAutoLayoutPassesOrLocatesTheFault(t *testing.T) {
	located := 0
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 0))
		qubits := 4 + random.IntN(12)
		a := layouttest.Random(random, qubits, 6)
		fault := len(a.Gates) / 2
		if some := random.Perm(qubits)[:qubits*int(seed%3)/2]; len(some) > 0 {
			a = layouttest.Measured(a, some...)
		}
		compiled := *a
		if seed%2 == 1 {
			compiled.Gates = slices.Insert(slices.Clone(a.Gates), fault, circuit.Gate{Kind: circuit.H, Target: a.Gates[fault].Target})
		}
		b, in, out := layouttest.Route(random, &compiled, 1100)
		result := check(t, a, b, equiv.Options{AutoLayout: true, Jobs: 1})
		assert.Equal(t, in, result.LayoutIn, "seed %d", seed)
		assert.Equal(t, out, result.LayoutOut, "seed %d", seed)
		assert.Equal(t, seed%2 == 0, result.Equivalent(), "seed %d", seed)
		if result.Location != nil {
			assert.Equal(t, check(t, a, b, equiv.Options{LayoutIn: in, LayoutOut: out, Jobs: 1}).Location, result.Location, "seed %d", seed)
			located++
		}
	}
	assert.Positive(t, located)
}

// Scrambled states on so many qubits are beyond simulation, so a refutation may never come.
func TestAWrongLayoutDoesNotHoldBackItsRetry(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	a := layouttest.Random(random, 40, 24)
	a.RZ(circuit.Radians(big.NewRat(1, 3)), 0).Rounded = true
	b, _, _ := layouttest.Route(random, a, 40)
	result := check(t, a, b, equiv.Options{Jobs: 2})
	assert.False(t, result.Equivalent())
	assert.Len(t, result.RetryWith, 4)
}

func TestAGuessNeverComparesLess(t *testing.T) {
	const source, miswired = "qreg q[2]; h q[0]; cx q[0],q[1]; t q[1];", "h q[2]; cx q[2],q[1]; t q[1];"
	auto := equiv.Options{AutoLayout: true}
	result := check(t, read(t, source), read(t, "qreg q[3]; reset q[2];"+miswired), auto)
	assert.Equal(t, equiv.NotEquivalent, result.Verdict)
	assert.Regexp(t, "passed over --layout-in 2,1", result.Warnings)
	assert.Empty(t, result.RetryWith)
	onADevice := read(t, "qreg q[3]; reset q[1]; reset q[2];"+miswired)
	assert.True(t, check(t, read(t, source), onADevice, auto).Equivalent())

	// Both call wire 0 garbage, and the second leaves its result there.
	a, b, worse := circuit.New(3).CX(0, 1).H(1).CX(1, 2), circuit.New(3).CX(1, 0).H(0).CX(0, 2), circuit.New(3).CX(1, 0).H(0).CX(0, 2).X(0)
	a.Garbage, b.Garbage, worse.Garbage = []int{0}, []int{0}, []int{0}
	for _, options := range []equiv.Options{{Partial: true}, {Partial: true, AutoLayout: true}} {
		result = check(t, a, b, options)
		assert.Equal(t, equiv.NotEquivalent, result.Verdict)
		assert.Empty(t, result.RetryWith)
	}
	assert.Empty(t, check(t, a, worse, equiv.Options{}).RetryWith)
	b.Garbage = []int{1}
	assert.True(t, check(t, a, b, equiv.Options{Partial: true, AutoLayout: true}).Equivalent())
}

func TestLosingEveryMeasurementIsWarnedOf(t *testing.T) {
	plain, measured := circuit.New(1).H(0), circuit.New(1).H(0).Measure(0, 0)
	assert.Regexp(t, "first circuit measures, and the second circuit does not", check(t, measured, plain, equiv.Options{}).Warnings)
	assert.Empty(t, check(t, measured, plain, equiv.Options{Partial: true}).Warnings)
	assert.Empty(t, check(t, plain, measured, equiv.Options{}).Warnings)
}

func savedPair(t *testing.T, name string) (a, b *circuit.Circuit) {
	t.Helper()
	read := func(side string) *circuit.Circuit {
		text, err := os.ReadFile("testdata/" + name + "." + side + ".qasm")
		require.NoError(t, err)
		c, err := qasm.Parse(t.Context(), name, string(text), qasm.Options{})
		require.NoError(t, err)
		return c
	}
	return read("a"), read("b")
}

// The first guess here permutes a few inputs, which looks like one fault.
func TestAutoLayoutLooksPastAGuessThatNearlyFits(t *testing.T) {
	a, b := savedPair(t, "full_adder")
	for _, partial := range []bool{false, true} {
		result := check(t, a, b, equiv.Options{AutoLayout: true, Partial: partial})
		assert.True(t, result.Equivalent())
		assert.Equal(t, []int{4, 2, 1, 3, 0, 6}, result.LayoutIn)
	}
}

func TestWhatLooksLikeOneFaultStillGetsItsFlags(t *testing.T) {
	for name, flags := range map[string][]string{
		"swap_and_dropped_t":     {"--layout-in", "--partial"},
		"swap_and_rounding":      {"--layout-in", "--tolerance"},
		"dropped_t_and_rounding": {"--partial", "--tolerance"},
	} {
		a, b := savedPair(t, name)
		assert.Subset(t, check(t, a, b, equiv.Options{Seed: 1, Jobs: 1}).RetryWith, flags, name)
	}
}

func TestAnExactFieldIsKeptUnderAGuessedLayout(t *testing.T) {
	a, b := savedPair(t, "moved_qubits")
	result := check(t, a, b, equiv.Options{AutoLayout: true, Field: "cyclotomic", Tolerance: 1e-4, Seed: 1, Jobs: 1})
	assert.Equal(t, "equivalent_up_to_phase proof", summary(result))
}
