package families

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/baseline"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/internal/lower"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/sim"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// baselineRun simulates a family's circuit on a baseline, in the simulator's order of
// variables. It serves just those circuits: a measurement is followed by no gate but
// measurements, or the run has one shot.
type baselineRun struct {
	baseline.Package
	gateNumbers
	state   baseline.Diagram
	circuit *circuit.Circuit
	random  *rand.Rand
	// bits are the classical bits, and qubits the last sample.
	bits, qubits []bool
	controls     []core.Control
	collapsed    bool
}

// gateNumbers is what a run needs of its number system, whatever the type of the values.
type gateNumbers struct {
	numbers  *baseline.Numbers
	matrix   func(g *circuit.Gate) [2][2]baseline.Number
	describe func(value baseline.Number) (phase float64, text string)
}

func newGateNumbers[W any](field semifield.Field[W], limits baseline.Limits) gateNumbers {
	table, gates := baseline.NewTable(field, limits), unitary.New(field, unitary.PhaseIn(field))
	return gateNumbers{
		numbers: &table.Numbers,
		matrix: func(g *circuit.Gate) [2][2]baseline.Number {
			m, err := gates.Matrix(*g)
			baseline.Stop(err)
			return [2][2]baseline.Number{{table.Name(m[0][0]), table.Name(m[0][1])}, {table.Name(m[1][0]), table.Name(m[1][1])}}
		},
		describe: func(value baseline.Number) (float64, string) {
			mantissa, _ := field.(semifield.Approximator[W]).Approx(table.Value(value))
			return cmplx.Phase(mantissa), field.Format(table.Value(value))
		},
	}
}

// runBaseline is [sim.Run] on the baseline that the options name.
func runBaseline(ctx context.Context, c *circuit.Circuit, options Options, asked sim.Options) (*sim.Result, *baselineRun) {
	r := &baselineRun{circuit: c, random: rand.New(rand.NewPCG(asked.Seed, shotStream)), bits: make([]bool, c.Bits()), qubits: make([]bool, c.Qubits)}
	result := &sim.Result{Field: options.Field, Exact: options.Field == fields.Cyclotomic, Counts: map[string]int{}}
	if result.Exact {
		r.gateNumbers = newGateNumbers(must(lower.Cyclotomic(c.Gates)), options.limits(ctx))
	} else {
		r.gateNumbers = newGateNumbers(must(float.New(options.tolerance())), options.limits(ctx))
	}
	r.Package = options.newBaseline(ctx, c.Qubits, r.numbers)
	r.state = r.Power(baseline.One, baseline.Zero)
	final := len(c.Gates)
	for final > 0 && c.Gates[final-1].Kind == circuit.Measure {
		final--
	}
	for i := range final {
		if r.gate(&c.Gates[i]); i%256 == 0 && options.Progress != nil {
			options.Progress(i, final)
		}
	}
	draw, log2Total := r.Sampler(r.state)
	for range asked.Shots {
		baseline.Stop(context.Cause(ctx))
		draw(r.random, r.qubits)
		result.Counts[r.outcome(c.Gates[final:])]++
	}
	if !r.collapsed {
		log2Total = 0 // the checks must see a wrong norm
	}
	for _, bits := range asked.Amplitudes {
		for q := range r.qubits {
			r.qubits[q] = bitString(bits).bit(q)
		}
		value := r.Evaluate(r.state, r.qubits)
		a := sim.Amplitude{Bits: bits, Log2Abs: r.numbers.Log2Abs(value) - log2Total/2}
		if a.Phase, a.Exact = r.describe(value); !result.Exact || r.collapsed {
			a.Exact = ""
		}
		a.Value, a.Probability = cmplx.Rect(math.Exp2(a.Log2Abs), a.Phase), math.Exp2(2*a.Log2Abs)
		result.Amplitudes = append(result.Amplitudes, a)
	}
	return result, r
}

func (r *baselineRun) gate(g *circuit.Gate) {
	const o, l = baseline.Zero, baseline.One
	switch {
	case g.If != 0 && !r.holds(&r.circuit.Conditions[g.If-1]):
	case g.Kind == circuit.Swap:
		for _, step := range unitary.SwapSteps(g) {
			r.gate(&step)
		}
	case g.Kind.IsUnitary():
		r.apply(g, r.matrix(g))
	default:
		draw, _ := r.Sampler(r.state)
		draw(r.random, r.qubits)
		switch outcome := r.qubits[g.Target]; {
		case !outcome:
			r.apply(g, [2][2]baseline.Number{{l, o}, {o, o}})
		case g.Kind == circuit.Reset:
			r.apply(g, [2][2]baseline.Number{{o, l}, {o, o}})
		default:
			r.apply(g, [2][2]baseline.Number{{o, o}, {o, l}})
		}
		if r.collapsed = true; g.Kind == circuit.Measure {
			r.bits[g.Other] = r.qubits[g.Target]
		}
	}
}

func (r *baselineRun) holds(c *circuit.Condition) bool {
	return slices.EqualFunc(c.Bits, c.Values, func(bit int32, value bool) bool { return r.bits[bit] == value })
}

func (r *baselineRun) apply(g *circuit.Gate, matrix [2][2]baseline.Number) {
	r.controls = r.controls[:0]
	for _, c := range g.Controls {
		r.controls = append(r.controls, core.Control{Variable: int(c.Qubit), Negative: c.Negative})
	}
	r.state = r.Collect(r.Apply(r.state, baseline.Gate{Matrix: matrix, Target: int(g.Target), Controls: r.controls}))
}

// outcome writes the classical bits after the final measurements, or the qubits if there are no bits.
func (r *baselineRun) outcome(final []circuit.Gate) string {
	shown := r.bits
	if len(shown) == 0 {
		shown = r.qubits
	}
	for i := range final {
		shown[final[i].Other] = r.qubits[final[i].Target]
	}
	text := make([]byte, len(shown))
	for i, set := range shown {
		if text[len(text)-1-i] = '0'; set {
			text[len(text)-1-i] = '1'
		}
	}
	return string(text)
}
