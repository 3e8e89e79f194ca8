package equiv_test

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv"
)

// forAll runs a property of a seed and a number of gates. It returns what is wrong, or "".
func forAll(t *testing.T, cases int, property func(m *maker, gates int) string) {
	t.Parallel()
	parameters := gopter.DefaultTestParametersWithSeed(2024)
	parameters.MinSuccessfulTests = cases
	properties := gopter.NewProperties(parameters)
	properties.Property(t.Name(), prop.ForAll(func(seed uint64, gates int) string { return property(newMaker(seed), gates) },
		gen.UInt64().WithShrinker(gopter.NoShrinker), gen.IntRange(0, 12)))
	properties.TestingRun(t)
}

// pair returns a circuit and its rewrite or mutant, with random ancillas and layout.
func (m *maker) pair(mostQubits, gates int) (oracle, equiv.Options) {
	a := m.circuit(1+m.IntN(mostQubits), gates)
	o := oracle{a: a, b: m.rewrite(a, a.Qubits+[]int{0, 0, 1, 2}[m.IntN(4)])}
	if m.IntN(2) == 0 {
		m.mutate(o.b)
	}
	options := equiv.Options{Seed: m.Uint64(), Jobs: 1 + m.IntN(2), NoRewrite: m.IntN(2) == 0}
	o.ancillas = 1<<o.b.Qubits - 1<<a.Qubits
	if q := m.IntN(4 * a.Qubits); q < a.Qubits {
		a.Ancillas, o.ancillas = []int{q}, o.ancillas|1<<q
	}
	switch m.IntN(4) {
	case 0:
		o.b, o.in, o.out = m.route(o.b)
		options.LayoutIn, options.LayoutOut = o.in, o.out
	case 1:
		o.b, o.in, o.out = m.route(o.b)
		o.b.LayoutIn, o.b.LayoutOut = o.in, o.out
	case 2:
		if o.b.Qubits == a.Qubits {
			o.a, o.b = o.b, o.a
		}
	}
	return o, options
}

// verify runs a check, and says how it departs from the wanted verdict.
func (o oracle) verify(t *testing.T, options equiv.Options, want equiv.Verdict, guarantees ...equiv.Guarantee) (equiv.Result, string) {
	result, err := equiv.Check(t.Context(), o.a, o.b, options)
	o = o.at(result.Counterexample)
	fault := ""
	switch {
	case err != nil:
		fault = err.Error()
	case result.Verdict != want:
		fault = "the verdict should be " + string(want)
	case !slices.Contains(guarantees, result.Guarantee):
		fault = "wrong guarantee"
	case result.Guarantee == equiv.Probabilistic && !(result.ErrorBound > 0 && result.ErrorBound <= 0x1p-40):
		fault = "wrong error bound"
	case want == equiv.NotEquivalent && !o.refutes(result.Counterexample, options):
		fault = "the counterexample is none"
	case result.Equivalent() && result.PhaseRadians != nil && o.deviation(cmplx.Rect(1, *result.PhaseRadians)) > 1e-5:
		fault = "wrong phase"
	default:
		return result, ""
	}
	return result, o.describe(fault, options, result)
}

func (o oracle) describe(fault string, options equiv.Options, result equiv.Result) string {
	return fmt.Sprintf("%s\nfirst: %v\nsecond: %v\nancillas %b, kept %b, in %v, out %v\n%+v\n%+v %+v",
		fault, o.a.Gates, o.b.Gates, o.ancillas, o.kept, o.in, o.out, options, result, result.Counterexample)
}

func strictly(verdict equiv.Verdict, options equiv.Options) equiv.Verdict {
	if options.StrictPhase && verdict == equiv.EquivalentUpToPhase {
		return equiv.NotEquivalent
	}
	return verdict
}

func TestVerdictsAgreeWithDenseMatrices(t *testing.T) {
	forAll(t, 1500, func(m *maker, gates int) string {
		o, options := m.pair(4, gates)
		options.StrictPhase = m.IntN(5) == 0
		options.Field = []string{"auto", "auto", "cyclotomic", "modular", "float"}[m.IntN(5)]
		want, guarantee := strictly(o.verdict(), options), equiv.Proof
		if options.Field == "float" {
			guarantee = equiv.Numerical
		} else if options.Field == "modular" && want != equiv.NotEquivalent {
			guarantee = equiv.Probabilistic
		}
		result, fault := o.verify(t, options, want, guarantee)
		if fault == "" && want == equiv.NotEquivalent && len(result.Counterexample.Amplitudes) == 0 {
			return o.describe("no amplitudes", options, result)
		}
		return fault
	})
}

func TestPartialVerdictsAgreeWithOutcomeProbabilities(t *testing.T) {
	forAll(t, 500, func(m *maker, gates int) string {
		o, options := m.pair(3, gates)
		// Gates at the end are the ones that a measurement may well not see.
		for range m.IntN(3) {
			o.b.Append(m.gate(o.b.Qubits))
		}
		o.kept = 1 + m.IntN(1<<o.a.Qubits-1)
		for q, bit := 0, 0; q < o.a.Qubits; q++ {
			if o.kept>>q&1 == 1 {
				o.a.Measure(q, bit)
				o.b.Measure(int(math.Log2(float64(permute(1<<q, o.out)))), bit)
				bit++
			}
		}
		options.Partial, options.Field = true, []string{"auto", "auto", "modular", "float"}[m.IntN(4)]
		want := equiv.NotEquivalent
		if o.sameOutcomes() {
			want = equiv.Equivalent
		}
		result, fault := o.verify(t, options, want, equiv.Proof, equiv.Probabilistic, equiv.Numerical)
		if fault == "" && want == equiv.NotEquivalent && result.Counterexample.Outcome == nil {
			return o.describe("no outcome", options, result)
		}
		return fault
	})
}

func TestSymbolicAndDecimalAnglesAreExact(t *testing.T) {
	forAll(t, 400, func(m *maker, gates int) string {
		exact := m.angle
		units := []circuit.Angle{circuit.Parameter("a"), circuit.Parameter("b"), circuit.Radians(big.NewRat(123456789012345, 1e15)),
			circuit.Multiple(big.NewRat(1, 1), circuit.Unit{Kind: circuit.PiParameterUnit, Name: "a"})}
		m.classical, m.angle = false, func() circuit.Angle {
			return exact().Add(units[m.IntN(len(units))].Scale(big.NewRat(m.Int64N(5)-2, 1+m.Int64N(2))))
		}
		o, options := m.pair(3, gates)
		o.values = map[string]*big.Rat{"a": big.NewRat(7311, 10007), "b": big.NewRat(-12345, 9973)}
		options.StrictPhase = m.IntN(5) == 0
		_, fault := o.verify(t, options, strictly(o.verdict(), options), equiv.Proof, equiv.Probabilistic)
		return fault
	})
}

// round writes every angle with eight digits, as an exporter would.
func round(c *circuit.Circuit) {
	for i, g := range c.Gates {
		radians, _ := g.Angle.Float64()
		decimal, _ := new(big.Rat).SetString(fmt.Sprintf("%.8g", radians))
		c.Gates[i].Angle = circuit.Radians(decimal)
	}
	c.Rounded = true
}

func TestRoundedAnglesGetAnHonestDeviation(t *testing.T) {
	forAll(t, 400, func(m *maker, gates int) string {
		if m.classical = false; m.IntN(2) == 0 {
			m.angle = func() circuit.Angle { return circuit.Radians(big.NewRat(m.Int64N(6e12)-3e12, 1e12)) }
		}
		o, options := m.pair(3, gates)
		want := o.verdict()
		if want != equiv.NotEquivalent && m.IntN(3) == 0 {
			slip := circuit.Gate{Kind: circuit.RY, Target: int32(m.IntN(o.b.Qubits)), Angle: circuit.Radians(big.NewRat(1, 1000))}
			o.b.Gates, want = slices.Insert(o.b.Gates, m.IntN(len(o.b.Gates)+1), slip), equiv.NotEquivalent
			if o.deviation(o.phase()) < 1e-4 {
				return "" // with ancillas, the slip may meet only its own eigenstates
			}
		}
		if round(o.b); want == equiv.Equivalent && o.deviation(o.phase()) < 1e-13 && o.deviation(1) > 1e-13 {
			want = equiv.EquivalentUpToPhase // only the global phase was rounded, so there is a proof
		}
		result, fault := o.verify(t, options, want, equiv.Proof, equiv.Probabilistic, equiv.Numerical)
		if fault != "" {
			return fault
		}
		phase := cmplx.Rect(1, *cmp.Or(result.PhaseRadians, new(float64)))
		switch {
		case result.Verdict == equiv.EquivalentUpToPhase && result.PhaseRadians == nil:
		case result.Equivalent() && o.deviation(phase) > *cmp.Or(result.Deviation, new(float64))+1e-13:
			return o.describe("the deviation is understated", options, result)
		case !result.Equivalent() && (result.Deviation == nil || *result.Deviation > 1.01*o.deviation(o.phase())+1e-13):
			return o.describe("the deviation is overstated", options, result)
		}
		return ""
	})
}
