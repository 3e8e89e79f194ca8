package equiv_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv"
)

func read(t testing.TB, text string) *circuit.Circuit {
	t.Helper()
	c, err := quantum.Read(t.Context(), "test.qasm", strings.NewReader(text), quantum.Options{})
	require.NoError(t, err)
	return c
}

func check(t testing.TB, a, b *circuit.Circuit, options equiv.Options) equiv.Result {
	t.Helper()
	result, err := equiv.Check(t.Context(), a, b, options)
	require.NoError(t, err)
	return result
}

func summary(r equiv.Result) string {
	return strings.TrimSpace(fmt.Sprint(r.Verdict, " ", r.Guarantee))
}

func TestCases(t *testing.T) {
	const (
		two      = "qreg q[2]; creg c[2]; "
		three    = "qreg q[3]; creg c[2]; "
		measured = " measure q[0] -> c[0]; measure q[1] -> c[1];"
		proved   = "equivalent proof"
		refuted  = "not_equivalent proof"
	)
	for name, c := range map[string]struct {
		a, b       string
		options    equiv.Options
		want, hint string
	}{
		"measurements give the layout": {a: two + "t q[0];" + measured, b: two + "swap q[0],q[1]; t q[1]; measure q[1] -> c[0]; measure q[0] -> c[1];", want: proved},
		"only one file measures":       {a: two + "t q[0];", b: three + "t q[0]; swap q[0],q[2]; measure q[2] -> c[0]; measure q[1] -> c[1];", want: proved},
		"registers match by name": {
			a: "qreg q[2]; creg unused[1]; creg m[2]; t q[0]; measure q -> m;",
			b: "qreg q[2]; creg m[2]; t q[0]; swap q[0],q[1]; measure q[1] -> m[0]; measure q[0] -> m[1];", want: proved,
		},
		"flags beat comments": {a: two + "t q[0];", b: "// i 1 0\n// o 1 0\n" + two + "t q[0];", options: equiv.Options{LayoutIn: []int{0, 1}, LayoutOut: []int{0, 1}}, want: proved},
		"the first is wider":  {a: three + "cx q[0],q[2]; cx q[2],q[1]; cx q[0],q[2];", b: two + "cx q[0],q[1];", want: proved},
		"idle wires are free": {a: "qreg q[1000000]; h q[999999]; z q[999999]; h q[999999];", b: "qreg q[1000000]; x q[999999];", want: proved},
		"a uniform leak":      {a: two + "t q[0];", b: three + "t q[0]; h q[2];", want: refuted, hint: "ancilla"},
		"a dirty ancilla":     {a: two + "cx q[0],q[1];" + measured, b: three + "cx q[0],q[2]; cx q[2],q[1];" + measured, want: refuted, hint: "leaves dirty, and are equivalent with --partial"},
		"unseen phases":       {a: two + "h q[0];" + measured, b: two + "h q[0]; t q[0];" + measured, want: refuted, hint: "equivalent with --partial"},
		"a hidden swap":       {a: two + "t q[0];", b: two + "t q[0]; cx q[0],q[1]; h q; cx q[0],q[1]; h q; cx q[0],q[1];", want: refuted, hint: "--layout-out 1,0"},
		"equal magnitudes":    {a: two + "h q[0];" + measured, b: two + "z q[0]; h q[0];" + measured, options: equiv.Options{Partial: true}, want: refuted},
		"an unused register": {
			a: "qreg q[2]; creg c[2]; creg meas[2]; h q[0]; measure q -> meas;",
			b: "qreg q[2]; creg m[2]; h q[0]; measure q[1] -> m[0]; measure q[0] -> m[1];", want: refuted, hint: "--layout-out 0,1",
		},
		"no hint with a phase left": {a: two + "rz(pi/2) q[0];", b: two + "s q[0]; swap q[0],q[1];", options: equiv.Options{StrictPhase: true}, want: refuted},
		"floats of constants":       {a: two + "rz(10000*ln(6)) q[0];", b: two + "rz(10000*ln(2)) q[0]; rz(10000*ln(3)) q[0];", options: equiv.Options{Tolerance: 1e-13}, want: "undecided", hint: "--tolerance"},
		"a fine tolerance":          {a: two + "ry(pi/2^60) q[0];", b: two, options: equiv.Options{Field: "bigfloat", Tolerance: 1e-30}, want: "not_equivalent numerical", hint: "--tolerance 1e-12"},
		"the best phase":            {a: two + "u1(0.000008) q[0]; u1(-0.000008) q[1];", b: two, options: equiv.Options{Field: "float"}, want: "equivalent numerical"},
		"no field holds it":         {a: two + "rz(pi/(2^127-1)/(2^89-1)) q[0];", b: two + "x q[0];", want: "not_equivalent proof"},
		"decimals add up":           {a: two + "rx(0.3) q[0]; rx(0.4) q[0];", b: two + "rx(0.7) q[0];", want: proved},
		"a last digit":              {a: two + "rx(0.7) q[0];", b: two + "rx(0.70000001) q[0];", want: "equivalent numerical"},
		"no tolerance":              {a: two + "rx(0.7) q[0];", b: two + "rx(0.70000001) q[0];", options: equiv.Options{NoTolerance: true}, want: refuted, hint: "--tolerance 1e-08"},
		"an opaque identity":        {a: two + "rx(2*sin(1)*cos(1)) q[0];", b: two + "rx(sin(2)) q[0];", want: "equivalent numerical"},
		"an opaque doubt":           {a: two + "rx(2*sin(1)*cos(1)) q[0];", b: two + "rx(sin(2)) q[0];", options: equiv.Options{Field: "modular"}, want: "undecided", hint: "--tolerance"},
		"an opaque fault":           {a: two + "rx(sqrt(2)) q[0];", b: two + "rx(sqrt(3)) q[0];", want: "not_equivalent numerical"},
		"complex rationals":         {a: two + "h q; cx q[0],q[1]; h q;", b: two + "cx q[1],q[0];", options: equiv.Options{Field: "complexrat"}, want: proved},
		"a deep root":               {a: two + "h q[0]; rz(pi/2^900) q[0]; h q[0];", b: two + "rx(pi/2^900) q[0];", options: equiv.Options{NoRewrite: true}, want: "equivalent probabilistic", hint: "--field cyclotomic"},
	} {
		t.Run(name, func(t *testing.T) {
			result := check(t, read(t, c.a), read(t, c.b), c.options)
			assert.Equal(t, c.want, summary(result), result.Reason)
			assert.Contains(t, result.Hint, c.hint)
			assert.Equal(t, c.hint == "", result.Hint == "", result.Hint)
		})
	}
}

func TestAFaultBehindSixtyControlsIsFound(t *testing.T) {
	const controls = 60
	fault := circuit.Gate{Kind: circuit.Phase, Target: controls, Angle: circuit.Pi(1, 3000)}
	for q := range int32(controls) {
		fault.Controls = append(fault.Controls, circuit.Control{Qubit: q, Negative: q%2 == 1})
	}
	for _, rounded := range []bool{false, true} {
		b := circuit.New(controls + 1).Append(fault)
		if rounded {
			round(b)
		}
		result := check(t, circuit.New(controls+1), b, equiv.Options{})
		require.Equal(t, equiv.NotEquivalent, result.Verdict)
		assert.Contains(t, result.Counterexample.Inputs, "1"+strings.Repeat("01", controls/2))
	}
}

func TestAFaultSpreadOverAllEntriesIsNotRounding(t *testing.T) {
	const qubits = 24
	a, b, controls := circuit.New(qubits), circuit.New(qubits), make([]int, qubits)
	for q := range qubits {
		a.H(q)
		b.H(q)
		controls[q] = q
	}
	b.MCX(controls[1:], 0)
	for _, c := range []*circuit.Circuit{a, b} {
		round(c.RZ(circuit.Pi(1, 10), 0))
	}
	result := check(t, a, b, equiv.Options{})
	assert.Equal(t, equiv.NotEquivalent, result.Verdict)
	assert.Greater(t, *result.Deviation, 1.4)
	for _, options := range []equiv.Options{{Partial: true}, {Field: "float"}} {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		result, err := equiv.Check(ctx, a, b, options)
		cancel()
		require.NoError(t, err)
		assert.False(t, result.Equivalent())
	}
	assert.Equal(t, "not_equivalent proof", summary(check(t, a, b, equiv.Options{NoTolerance: true})))
}

func TestRoundedMultiplesOfPiAreNoDifference(t *testing.T) {
	source := multiplier(4)
	rounded := compile(source)
	round(rounded)
	result := check(t, source, rounded, equiv.Options{})
	assert.True(t, result.Equivalent())
	assert.Equal(t, equiv.Numerical, result.Guarantee)
}

func TestAPartialDifferenceShowsItsOutcome(t *testing.T) {
	result := check(t, circuit.New(2).Measure(0, 0), circuit.New(2).X(1).RY(circuit.Pi(1, 3), 0).Measure(0, 0), equiv.Options{Partial: true, Jobs: 1})
	outcome := result.Counterexample.Outcome
	assert.Contains(t, []string{"-0", "-1"}, outcome.Bits)
	assert.InDelta(t, 0.25, math.Abs(outcome.First-outcome.Second), 1e-12)
}

func TestTinyRotationsAreToldApart(t *testing.T) {
	m := newMaker(3)
	m.classical, m.angle = false, func() circuit.Angle { return circuit.Pi(m.Int64N(8), 4) }
	before, after := m.circuit(5, 60).Gates, m.circuit(5, 60).Gates
	with := func(exponent int) *circuit.Circuit {
		return circuit.New(5).Append(before...).Append(read(t, fmt.Sprintf("qreg q[5]; ry(pi/2^%d) q[2];", exponent)).Gates...).Append(after...)
	}
	assert.Equal(t, "not_equivalent proof", summary(check(t, with(200), m.rewrite(with(201), 5), equiv.Options{})))
	assert.True(t, check(t, with(200), m.rewrite(with(200), 5), equiv.Options{}).Equivalent())
}

func TestOneJobRepeatsExactly(t *testing.T) {
	for seed := range uint64(40) {
		o, options := newMaker(seed).pair(4, 12)
		options.Jobs = 1
		assert.Equal(t, check(t, o.a, o.b, options), check(t, o.a, o.b, options))
	}
}

func TestBadCircuitsAreErrors(t *testing.T) {
	good := circuit.New(2)
	for message, bad := range map[string]*circuit.Circuit{
		"nil": nil,
		"2":   circuit.New(2).H(2),
	} {
		_, err := equiv.Check(t.Context(), good, bad, equiv.Options{})
		assert.ErrorContains(t, err, message)
	}
	_, err := equiv.Check(t.Context(), circuit.New(2).Measure(0, 0), circuit.New(2).Measure(0, 1), equiv.Options{Partial: true})
	assert.ErrorContains(t, err, "same classical bits")
	_, err = equiv.Check(t.Context(), circuit.New(2).Measure(0, 0).Measure(1, 1), circuit.New(2).Measure(0, 0).Measure(0, 1), equiv.Options{})
	assert.ErrorContains(t, err, "cannot be lined up")
	_, err = equiv.Check(t.Context(), &circuit.Circuit{Qubits: 2, Garbage: []int{0}}, &circuit.Circuit{Qubits: 2, Garbage: []int{1}}, equiv.Options{Partial: true})
	assert.ErrorContains(t, err, "every qubit is garbage")
}

func TestCircuitsWithoutQubits(t *testing.T) {
	turned := circuit.New(0).GlobalPhase(circuit.Pi(1, 1))
	assert.Equal(t, "-1", check(t, circuit.New(0), turned, equiv.Options{}).Phase)
	assert.Equal(t, equiv.NotEquivalent, check(t, circuit.New(0), turned, equiv.Options{StrictPhase: true}).Verdict)
}
