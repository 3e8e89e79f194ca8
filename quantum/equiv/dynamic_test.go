package equiv_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/channel/channeltest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/layout/layouttest"
)

func optionsOf(c channeltest.Case, seed uint64) equiv.Options {
	return equiv.Options{LayoutIn: c.In, LayoutOut: c.Out, Outputs: c.Outputs, Postselect: c.Postselect, Partial: c.Partial, Seed: seed, Jobs: 1 + int(seed%2)}
}

func atValues(c channeltest.Case, values map[string]float64) channeltest.Case {
	exact := map[string]*big.Rat{"a": big.NewRat(1234, 1000), "b": big.NewRat(345, 1000)}
	for name, value := range values {
		exact[name] = new(big.Rat).SetFloat64(value)
	}
	for side, from := range c.Circuits {
		copied := *from
		copied.Gates, c.Circuits[side] = slices.Clone(from.Gates), &copied
		for i, g := range copied.Gates {
			copied.Gates[i].Angle = g.Angle.Bind(exact)
		}
	}
	return c
}

// shownBy returns how far apart the reference finds the outputs on a counterexample, at most.
func shownBy(t *testing.T, c channeltest.Case, example *equiv.Counterexample) float64 {
	t.Helper()
	prepare, err := example.Circuit(t.Context())
	require.NoError(t, err)
	c = atValues(c, example.Values)
	state := dense.Run(prepare.Gates, c.Circuits[1].Qubits, 0)
	for i, amplitude := range state {
		for _, k := range c.Circuits[0].Ancillas {
			require.False(t, i>>k&1 == 1 && real(amplitude)*real(amplitude)+imag(amplitude)*imag(amplitude) > 1e-20, "it sets an ancilla")
		}
	}
	return c.Shows(state, c.Truth())
}

// forDynamicCases holds each result against the reference, and counts the summaries.
func forDynamicCases(t *testing.T, cases uint64, angles []circuit.Angle, change func(*channeltest.Case, *equiv.Options)) map[string]int {
	t.Helper()
	counts := map[string]int{}
	for seed := range cases {
		c := channeltest.Draw(seed, angles, seed%3 == 0)
		options := optionsOf(c, seed)
		change(&c, &options)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		result, err := equiv.Check(ctx, c.Circuits[0], c.Circuits[1], options)
		cancel()
		truth, where := atValues(c, nil).Truth(), fmt.Sprintf("seed %d: %+v", seed, result)
		if truth.Refused {
			require.True(t, err != nil || result.Verdict == equiv.Undecided, where)
			continue
		}
		require.NoError(t, err, where)
		counts[summary(result)]++
		if d := result.Distance; d != nil && d.AtMost != nil {
			require.GreaterOrEqual(t, *d.AtMost+channeltest.Noise, truth.AtLeast, where)
		}
		switch {
		case result.Equivalent() && result.Guarantee == equiv.Numerical:
			require.True(t, truth.Equal || truth.AtLeast > 0 && truth.AtLeast <= *result.Deviation+channeltest.Noise, where)
			require.LessOrEqual(t, *result.Deviation, result.Tolerance, where)
		case result.Equivalent():
			require.True(t, truth.Equal, where)
		case result.Verdict == equiv.NotEquivalent:
			shown := shownBy(t, c, result.Counterexample)
			require.Greater(t, shown, max(channeltest.Noise, result.Tolerance), where)
		}
		if result.Probability != nil {
			require.InDelta(t, truth.Success[1], *result.Probability, 1e-6, where)
		}
	}
	t.Log(counts)
	return counts
}

func asDrawn(*channeltest.Case, *equiv.Options) {}

func TestDynamicVerdictsAgreeWithDenseChannels(t *testing.T) {
	t.Parallel()
	counts := forDynamicCases(t, 250, []circuit.Angle{circuit.Pi(1, 4), circuit.Pi(-1, 2), circuit.Pi(2, 3)}, asDrawn)
	assert.Greater(t, counts["equivalent proof"], 120)
	assert.Greater(t, counts["not_equivalent proof"], 50)
	assert.Zero(t, counts["undecided"])
}

func TestDynamicVerdictsInEachField(t *testing.T) {
	t.Parallel()
	counts := forDynamicCases(t, 80, []circuit.Angle{circuit.Pi(1, 4)}, func(_ *channeltest.Case, o *equiv.Options) {
		o.Field, o.NoRewrite = []string{"cyclotomic", "modular", "float", "auto"}[o.Seed%4], o.Seed%20 == 3
	})
	assert.Positive(t, counts["equivalent numerical"])
	assert.Less(t, counts["undecided"], 3)
}

func TestSymbolicDynamicCircuits(t *testing.T) {
	t.Parallel()
	counts := forDynamicCases(t, 120, []circuit.Angle{circuit.Parameter("a"), circuit.Parameter("b").Add(circuit.Pi(1, 4)), circuit.Pi(1, 2)}, asDrawn)
	assert.Greater(t, counts["equivalent proof"], 40)
	assert.Greater(t, counts["not_equivalent proof"], 20)
	assert.Zero(t, counts["undecided"])
}

func TestRoundedDynamicCircuitsGetHonestBounds(t *testing.T) {
	t.Parallel()
	counts := forDynamicCases(t, 200, []circuit.Angle{circuit.Pi(1, 4), circuit.Radians(big.NewRat(5, 7))}, func(c *channeltest.Case, o *equiv.Options) {
		// With few digits, the rounding itself comes near the tolerance.
		scale, b := math.Pow(10, float64(4+o.Seed%7)), c.Circuits[1]
		for i, g := range b.Gates {
			radians, _ := g.Angle.Float64()
			b.Gates[i].Angle = circuit.Radians(big.NewRat(int64(math.Round(radians*scale)), int64(scale)))
		}
		b.Rounded = true
	})
	assert.Greater(t, counts["equivalent numerical"], 40)
	assert.Greater(t, counts["not_equivalent numerical"], 40)
	assert.Less(t, counts["undecided"], 25)
}

func TestWhatDynamicCircuitsCompare(t *testing.T) {
	const one, two = "qreg q[1]; creg c[1];", "qreg q[2]; creg c[2];"
	const teleport = "qreg q[3]; creg m[1]; creg n[1]; h q[1]; cx q[1],q[2]; cx q[0],q[1]; h q[0]; measure q[0]->m[0]; measure q[1]->n[0]; if(n==1) x q[2];"
	const misreused = "qreg q[1]; creg c[2]; x q; measure q[0]->c[0]; reset q; h q; measure q[0]->c[1];"
	placed := equiv.Options{Partial: true, LayoutOut: []int{0, 1}}
	for name, c := range map[string]struct {
		a, b    string
		options equiv.Options
		// want is a summary, or a part of an error.
		want  string
		retry []string
	}{
		"order":                {a: one + "measure q->c; h q;", b: one + "h q; measure q->c;", want: "not_equivalent proof"},
		"a lone reset":         {a: one + "id q;", b: one + "x q; x q; reset q;", want: "not_equivalent proof"},
		"no gates, other bits": {a: two + "measure q[0]->c[0]; reset q[0];", b: two + "measure q[1]->c[0]; reset q[0];", want: "not_equivalent proof"},
		"an overwritten bit":   {a: one + "measure q->c; x q; measure q->c;", b: one + "x q; measure q->c;", want: "equivalent proof"},
		"an unwritten bit":     {a: one + "if(c==1) x q; if(c==0) h q;", b: one + "h q;", want: "equivalent proof"},
		"a bit in each":        {a: two + "measure q[0]->c[0]; x q[0];", b: two + "measure q[0]->c[1]; x q[0];", want: "not_equivalent proof"},
		"no partner":           {a: "qreg q[1]; creg c[3]; measure q[0]->c[2]; x q;", b: "qreg q[1]; creg d[1]; measure q[0]->d[0]; x q;", want: "c[2], which has no partner"},
		"teleported":           {a: one, b: teleport + "if(m==1) z q[2];", want: "not_equivalent proof", retry: []string{"--layout-out", "2"}},
		"found by itself":      {a: one, b: teleport + "if(m==1) z q[2];", options: equiv.Options{AutoLayout: true}, want: "equivalent proof"},
		"a lost correction":    {a: one, b: teleport, options: equiv.Options{LayoutOut: []int{2}}, want: "not_equivalent proof"},
		"reuse":                {a: two + "h q;", b: "qreg q[1]; creg c[2]; h q; measure q[0]->c[0]; reset q; h q; measure q[0]->c[1];", options: equiv.Options{Partial: true}, want: "equivalent proof"},
		"reuse, placed":        {a: two + "h q[0]; x q[1];", b: misreused, options: equiv.Options{Partial: true, AllAncillas: true, LayoutOut: []int{0}}, want: "equivalent proof"},
		"a wrong early bit":    {a: two + "reset q; h q;", b: misreused, options: placed, want: "not_equivalent proof"},
		"one in the first":     {a: misreused, b: two + "reset q; h q;", options: placed, want: "not_equivalent proof"},
		"nothing measured":     {a: one + "h q;", b: two + "measure q[0]->c[0]; h q[0];  measure q[0]->c[1]; x q[0];", options: equiv.Options{Partial: true}, want: "nothing is left"},
		"no outputs":           {a: one + "h q;", b: one, options: equiv.Options{Outputs: []int{}}, want: "nothing is left"},
		"a dirty ancilla":      {a: one + "t q;", b: two + "t q[0]; h q[1];", want: "not_equivalent proof", retry: []string{"--outputs", "0"}},
		"an entangled one":     {a: one, b: two + "cx q[0],q[1];", options: equiv.Options{Outputs: []int{0}}, want: "not_equivalent proof"},
		"a gadget":             {a: one + "h q;", b: two + "h q[1]; cz q[0],q[1]; h q[0]; swap q[0],q[1];", want: "not_equivalent proof", retry: []string{"--postselect", "1"}},
		"a filter":             {a: one, b: two + "ch q[0],q[1];", options: equiv.Options{Postselect: []int{1}}, want: "not_equivalent proof"},
		"neither succeeds":     {a: "qreg q[2]; reset q[1]; x q[1];", b: two + "y q[1];", options: equiv.Options{Postselect: []int{1}}, want: "nothing is left"},
		"a hidden zero":        {a: one, b: two + "ry(arccos(1/3)) q[1]; ry(-2*arccos(sqrt(2/3))) q[1]; x q[1];", options: equiv.Options{Postselect: []int{1}}, want: "undecided"},
		"no hidden zero":       {a: one, b: two + "ry(arccos(1/3)) q[1];", options: equiv.Options{Postselect: []int{1}}, want: "equivalent probabilistic"},
		"both roles":           {a: two, b: two, options: equiv.Options{Postselect: []int{1}, Outputs: []int{1}}, want: "both an output and postselected"},
		"out of range":         {a: two, b: two, options: equiv.Options{Outputs: []int{2}}, want: "names qubit 2"},
		"another field":        {a: two, b: two, options: equiv.Options{Outputs: []int{1}, Field: "decimal"}, want: "not decimal"},
	} {
		t.Run(name, func(t *testing.T) {
			result, err := equiv.Check(t.Context(), read(t, c.a), read(t, c.b), c.options)
			if err != nil {
				require.ErrorContains(t, err, c.want)
				return
			}
			assert.Equal(t, c.want, summary(result))
			if c.retry != nil {
				assert.Equal(t, c.retry, result.RetryWith)
			}
		})
	}
}

func TestMeasuredAncillasThatPassForOutputsAreExplained(t *testing.T) {
	const gadget = "qreg q[2]; creg c[1]; h q[1]; t q[1]; cx q[0],q[1]; measure q[1]->c[0];"
	const teleport = `qreg q[4]; creg m[1]; creg n[1]; h q[2]; cx q[2],q[3]; cx q[0],q[2]; h q[0];
		measure q[0]->m[0]; measure q[2]->n[0]; if(n==1) x q[3]; if(m==1) z q[3];`
	gate, postselect := read(t, "qreg q[1]; t q;"), equiv.Options{Postselect: []int{1}}
	assert.Equal(t, []string{"--layout-out", "0"}, check(t, gate, read(t, gadget), postselect).RetryWith)
	assert.Contains(t, check(t, read(t, gadget), gate, postselect).Hint, "bit k was taken as logical qubit k")
	auto := check(t, gate, read(t, gadget+"if(c==1) s q[0];"), equiv.Options{AutoLayout: true})
	assert.Equal(t, []string{"--layout-in", "0", "--layout-out", "0"}, auto.RetryWith)
	assert.Equal(t, []string{"--layout-out", "3,1"}, check(t, circuit.New(2), read(t, teleport), equiv.Options{}).RetryWith)
}

func TestBitsThatStandForNoQubitGetAWarning(t *testing.T) {
	reused := circuit.New(1).X(0).Measure(0, 0).Reset(0).H(0).Measure(0, 1)
	result := check(t, circuit.New(3).H(0).H(1), reused, equiv.Options{Partial: true, AllAncillas: true})
	assert.Equal(t, []string{"c[0]"}, result.Discarded.Second)
	require.Len(t, result.Warnings, 1)
	assert.Contains(t, result.Warnings[0], "only the bits of final measurements")
}

func TestOutputsThatPartialIgnoresGetAWarning(t *testing.T) {
	result := check(t, circuit.New(2), circuit.New(2).X(1).Measure(0, 0), equiv.Options{Partial: true, Outputs: []int{0, 1}})
	assert.Equal(t, []string{"--partial compares the classical bits alone, so --outputs has no effect for these qubits: 1"}, result.Warnings)
}

func TestAReadingThatPostselectionMagnifiesGetsAWarning(t *testing.T) {
	for angle, warnings := range map[string]int{"pi/2": 0, "pi-pi/2^70": 1} {
		a := "qreg q[2]; reset q[1]; ry(" + angle + ") q[1];"
		result := check(t, read(t, a), read(t, a+"cry(0.785398163397448) q[0],q[1]; cry(-pi/4) q[0],q[1];"), equiv.Options{Postselect: []int{1}})
		assert.Len(t, result.Warnings, warnings, angle)
	}
}

func TestProbabilityIsGivenOnlyWhereItIsConstant(t *testing.T) {
	options, filter := equiv.Options{Postselect: []int{1}}, circuit.New(2).Controlled(circuit.H, circuit.Angle{}, []int{0}, 1)
	filter.Ancillas = []int{1}
	result := check(t, filter, filter, options)
	assert.True(t, result.Equivalent())
	assert.Nil(t, result.Probability)
	result = check(t, circuit.New(1), circuit.New(2).RY(circuit.Pi(1, 3), 1), options)
	require.NotNil(t, result.Probability)
	assert.InDelta(t, 0.75, *result.Probability, 1e-12)
	assert.Equal(t, &equiv.Scope{Qubits: []int{0}, First: []string{}, Second: []string{}}, result.Compared)
}

func TestValuesAtWhichNeitherSucceedsArePassedOver(t *testing.T) {
	// The ancilla ends as 1 wherever the parameter has just one decimal.
	const text = `OPENQASM 3.0; include "stdgates.inc"; input float a; qubit[2] q; reset q[1]; x q[1]; ry(20*pi*a) q[1];`
	var pair [2]*circuit.Circuit
	for side, fault := range [2]string{"", "x q[0];"} {
		pair[side] = read(t, text+fault)
	}
	assert.Equal(t, "not_equivalent proof", summary(check(t, pair[0], pair[1], equiv.Options{Postselect: []int{1}})))
}

func TestALostCorrectionIsLocatedAtItsMeasurement(t *testing.T) {
	const rounds = 60
	b := channeltest.Teleported(rounds, circuit.Pi(1, 4))
	perRound := len(b.Gates) / rounds
	at := 40*perRound + slices.IndexFunc(b.Gates, func(g circuit.Gate) bool { return g.Kind == circuit.Z })
	b.Gates[at] = circuit.Gate{Kind: circuit.GlobalPhase}
	result := check(t, channeltest.Rotations(rounds, circuit.Pi(1, 4)), b, equiv.Options{})
	require.NotNil(t, result.Location)
	assert.Contains(t, result.Location.Second, at-3)
	assert.InDelta(t, at, slices.Min(result.Location.Second), float64(2*perRound))
	assert.Equal(t, []string{"c[0]", "c[1]"}, result.Discarded.Second)
}

// Under the wrong layout the search takes long enough for a detour, whose trials must still see phases.
func TestADetourAsksNoLessOfDynamicCircuits(t *testing.T) {
	random := rand.New(rand.NewPCG(0, 0))
	a := layouttest.Random(random, 6, 6)
	b, _, out := layouttest.Route(random, a, a.Qubits)
	a.Measure(0, 0).X(0)
	b.Measure(out[0], 0).X(out[0]).Z(out[1])
	result := check(t, a, b, equiv.Options{Jobs: 1})
	assert.False(t, result.Equivalent())
	assert.Subset(t, result.RetryWith, []string{"--layout-in", "--partial"})
}

// rounds are pairs whose cost should be in proportion to their length.
func rounds(n int) map[string][2]*circuit.Circuit {
	exact, decimal := circuit.Pi(1, 4), circuit.Radians(big.NewRat(3, 10))
	nearly := channeltest.Teleported(n, decimal.Add(circuit.Radians(big.NewRat(1, 1e12))))
	nearly.Rounded = true
	return map[string][2]*circuit.Circuit{
		"teleport": {channeltest.Rotations(n, exact), channeltest.Teleported(n, exact)},
		"rounded":  {channeltest.Rotations(n, decimal), nearly},
		"correct":  {channeltest.Corrected(n, exact, true), channeltest.Corrected(n, exact, false)},
		"idle":     {channeltest.Corrected(2, circuit.Angle{}, true), channeltest.Corrected(n, circuit.Angle{}, true)},
	}
}

func TestMemoryGrowsWithTheRounds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		allocated := func(pair [2]*circuit.Circuit) float64 {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			require.True(t, check(t, pair[0], pair[1], equiv.Options{Jobs: 1}).Equivalent())
			synctest.Wait() // for the attempts that lost, which a verdict does not wait for
			runtime.ReadMemStats(&after)
			return float64(after.TotalAlloc - before.TotalAlloc)
		}
		// With fewer rounds the first attempt wins before the others start, which would hide their share.
		few, many := rounds(800), rounds(2400)
		for name := range few {
			assert.Less(t, allocated(many[name])/allocated(few[name]), 6.0, "%s: 3 is linear, and 9 quadratic", name)
		}
	})
}

func BenchmarkRounds(b *testing.B) {
	for _, name := range []string{"teleport", "rounded", "correct", "idle"} {
		for _, n := range []int{300, 3000} {
			pair := rounds(n)[name]
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if result := check(b, pair[0], pair[1], equiv.Options{}); !result.Equivalent() {
						b.Fatal(result)
					}
				}
			})
		}
	}
}
