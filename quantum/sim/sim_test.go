package sim

import (
	"context"
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
	"github.com/wcflobdd/wcfl/semifield/modular"
)

func TestAMillionQubitsDoNotUnderflow(t *testing.T) {
	const n = 1 << 20
	r := run(t, uniform(n), Options{Shots: 2, Amplitudes: []string{strings.Repeat("01", n/2)}})
	a := r.Amplitudes[0]
	assert.Equal(t, []string{"1/2^524288", "1/2^1048576"}, []string{a.Exact, a.ExactProbability})
	assert.Equal(t, float64(-n/2), a.Log2Abs)
	require.Len(t, r.Counts, 2)
	for outcome := range r.Counts {
		assert.InDelta(t, n/2, strings.Count(outcome, "1"), 5*math.Sqrt(n/4))
	}
}

func TestFloatsDoNotUnderflow(t *testing.T) {
	const n = 5001
	c := uniform(n).CZ(0, 1).Measure(0, 0).Reset(0)
	r := run(t, c, Options{Field: "float", Amplitudes: []string{strings.Repeat("0", n)}})
	assert.InDelta(t, -(n-1)/2, r.Amplitudes[0].Log2Abs, 1e-9)
}

func TestAZeroAmplitude(t *testing.T) {
	assert.Equal(t, Amplitude{Bits: "01", Log2Abs: math.Inf(-1), Exact: "0", ExactProbability: "0"},
		run(t, ghz(2), Options{Amplitudes: []string{"01"}}).Amplitudes[0])
}

func TestACircuitOfNoQubits(t *testing.T) {
	assert.Equal(t, map[string]int{"": 2}, run(t, circuit.New(0), Options{Shots: 2}).Counts)
}

func TestAutoFallsBackAndSaysWhy(t *testing.T) {
	r := matchDense(t, ghz(2).RX(circuit.Radians(ratio(1, 1)), 0), Options{})
	assert.Equal(t, []string{"float", "an angle is not a rational multiple of π"}, []string{r.Field, r.Fallback})

	// The weight 1/(1 + ζ) has 2^49 terms.
	dense := circuit.New(2).H(0).Phase(circuit.Pi(1, 1<<49), 0).H(0).CX(0, 1)
	r = matchDense(t, dense, Options{})
	assert.Equal(t, []string{"float", "the exact numbers grew too large"}, []string{r.Field, r.Fallback})
	_, err := Run(t.Context(), dense, Options{Field: "cyclotomic"})
	assert.ErrorAs(t, err, new(*semifield.LimitError))

	// These numbers are within the field's limits, and only over the budget.
	c := circuit.New(3)
	for i := range int64(12) {
		c.RY(circuit.Pi(2*i+1, 64), int(i%3)).CX(int(i%3), int((i+1)%3))
	}
	assert.Equal(t, "the exact numbers grew too large", matchDense(t, c, Options{}).Fallback)
}

func TestParameters(t *testing.T) {
	turns := circuit.Multiple(ratio(1, 2), circuit.Unit{Kind: circuit.PiParameterUnit, Name: "b"})
	c := circuit.New(1).X(0).Phase(circuit.Parameter("a").Add(circuit.Pi(1, 4)), 0).Phase(turns, 0)
	_, err := Run(t.Context(), c, Options{})
	assert.Equal(t, &UnboundError{[]string{"a", "b"}}, err)

	values := map[string]circuit.Angle{"a": circuit.Pi(1, 4), "b": circuit.Radians(ratio(2, 1))}
	assert.Equal(t, "-i", run(t, c, Options{Parameters: values, List: 1}).Amplitudes[0].Exact)
	values["c"] = circuit.Angle{}
	_, err = Run(t.Context(), c, Options{Parameters: values})
	assert.ErrorContains(t, err, `no parameter "c"`)
	values["b"] = circuit.Pi(1, 1)
	_, err = Run(t.Context(), c, Options{Parameters: values})
	assert.ErrorContains(t, err, "must be a rational number")
}

func TestBadRequests(t *testing.T) {
	for message, options := range map[string]Options{
		"number of shots":      {Shots: MaxShots + 1},
		"amplitudes to list":   {List: -1},
		"has 3 bits":           {Amplitudes: []string{"000"}},
		"written with 0 and 1": {Amplitudes: []string{"0x"}},
		"cannot simulate in":   {Field: "modular"},
		"complexrat: the":      {Field: "complexrat"},
	} {
		_, err := Run(t.Context(), ghz(2), options)
		assert.ErrorContains(t, err, message)
	}
	_, err := Run(t.Context(), circuit.New(1).X(1), Options{})
	assert.ErrorContains(t, err, "out of range")
	prime, err := modular.New(big.NewInt(8), 1)
	require.NoError(t, err)
	_, err = RunIn(t.Context(), prime, ghz(2), Options{})
	assert.ErrorIs(t, err, core.ErrUnsupported)
}

func TestRunInAGivenField(t *testing.T) {
	field, err := cyclotomic.New(24)
	require.NoError(t, err)
	r, err := RunIn(t.Context(), field, ghz(2), Options{Field: "mine", List: 1})
	require.NoError(t, err)
	assert.Equal(t, []string{"mine", "1/√2"}, []string{r.Field, r.Amplitudes[0].Exact})
}

// scrambled has a diagram that grows without end.
func scrambled(n int) *circuit.Circuit {
	c := circuit.New(n)
	for i := range 20 * n {
		c.RY(circuit.Radians(ratio(int64(i+1), 7)), i%n).CX(i%n, (7*i+3)%n)
	}
	return c
}

func TestLimits(t *testing.T) {
	_, err := Run(t.Context(), scrambled(40), Options{MaxMemory: 4 << 20})
	assert.ErrorIs(t, err, core.ErrMemory)
	_, err = Run(t.Context(), uniform(100), Options{Shots: MaxShots, MaxMemory: 4 << 20})
	assert.ErrorIs(t, err, core.ErrMemory)

	stop := errors.New("stop")
	for _, c := range []*circuit.Circuit{scrambled(40), uniform(20)} {
		ctx, cancel := context.WithCancelCause(t.Context())
		_, err = Run(ctx, c, Options{Shots: MaxShots, Progress: func(int, int) { cancel(stop) }})
		assert.Equal(t, stop, err)
	}
}

func TestSizes(t *testing.T) {
	r := run(t, ghz(4096), Options{})
	size, err := r.MatrixSize(t.Context())
	require.NoError(t, err)
	assert.Equal(t, 362, size, "the paper's figure")
	assert.Less(t, r.Size, size)
	nodes, err := r.WBDDNodes(t.Context())
	require.NoError(t, err)
	assert.Equal(t, 2*4096-1, nodes)
}

func BenchmarkChainOfCNOTs(b *testing.B) {
	c := ghz(1 << 14)
	for b.Loop() {
		run(b, c, Options{})
	}
}

func BenchmarkMillionShots(b *testing.B) {
	c := uniform(24)
	for b.Loop() {
		run(b, c, Options{Shots: 1000000})
	}
}
