package equiv_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv"
)

func radians(x float64) circuit.Angle { return circuit.Radians(new(big.Rat).SetFloat64(x)) }

// knownFault returns gates whose eigenvalues span a known arc, and so have a known distance.
func (m *maker) knownFault(qubits int, size float64) (gates []circuit.Gate, distance float64) {
	wires, c, arc := m.Perm(qubits), circuit.New(qubits), size
	switch m.IntN(4) {
	case 0:
		c.RX(radians(size), wires[0])
	case 1: // on one input in 2^qubits
		c.Controlled(circuit.Phase, radians(size), wires[1:], wires[0])
	case 2: // a little on every wire
		for _, wire := range wires {
			c.RY(radians(size/float64(qubits)), wire)
		}
	default:
		c.Controlled(circuit.RZ, radians(size), wires[1:2], wires[0])
	}
	return c.Gates, 2 * math.Sin(arc/4)
}

// layer returns about one gate for each qubit, on neighbours.
func (m *maker) layer(qubits int) []circuit.Gate {
	c := circuit.New(qubits)
	for q := range qubits {
		switch m.IntN(4) {
		case 0:
			c.RY(radians(3*m.Float64()), q)
		case 1:
			c.CX(q, (q+1)%qubits)
		default:
			c.H(q)
		}
	}
	return c.Gates
}

// The second circuit is the first with W†·F·W put in, for a fault F and random gates
// W, and with its angles rounded. So the true distance is known at any width.
func TestEveryBoundBracketsAKnownDistance(t *testing.T) {
	t.Parallel()
	decided := 0
	const cases = 120
	for seed := range uint64(cases) {
		m := newMaker(seed)
		m.classical = false
		qubits, size := []int{3, 9, 24, 70}[seed%4], []float64{1e-9, 3e-6, 1e-4, 1e-2, 3}[m.IntN(5)]
		fault, distance := m.knownFault(qubits, size)
		before, after, w := m.layer(qubits), m.layer(qubits), slices.Concat(m.layer(qubits), m.layer(qubits))[:m.IntN(2*qubits)]
		a := circuit.New(qubits).Append(before...).Append(after...)
		b := circuit.New(qubits).Append(before...).Append(w...).Append(fault...)
		for _, g := range slices.Backward(w) {
			b.Append(g.Inverse())
		}
		if b.Append(after...); m.IntN(2) == 0 {
			b = m.rewrite(b, qubits)
		}
		rounding := 1e-12
		for i, g := range b.Gates {
			if exact, _ := g.Angle.Float64(); exact != 0 {
				rounded := math.Round(exact*1e10) / 1e10
				b.Gates[i].Angle, rounding = radians(rounded), rounding+math.Abs(rounded-exact)+1e-15
			}
		}
		b.Rounded = true
		ctx, cancel := context.WithTimeout(t.Context(), 500*time.Millisecond)
		result, err := equiv.Check(ctx, a, b, equiv.Options{Seed: seed, Jobs: 1 + int(seed%2)})
		cancel()
		require.NoError(t, err)
		about := fmt.Sprintf("seed %d: %d qubits at the distance %g: %+v", seed, qubits, distance, result)
		switch {
		case result.Equivalent():
			decided++
			assert.LessOrEqual(t, distance-rounding, equiv.DefaultTolerance, about)
			if result.Deviation != nil {
				assert.GreaterOrEqual(t, *result.Deviation, distance-rounding, about)
			}
		case result.Verdict == equiv.NotEquivalent:
			decided++
			assert.LessOrEqual(t, *result.Deviation, distance+rounding, about)
			assert.Greater(t, *result.Deviation, equiv.DefaultTolerance, about)
		}
		if d := result.Distance; d != nil && d.AtLeast != nil {
			assert.LessOrEqual(t, *d.AtLeast, distance+rounding, about)
		}
		if d := result.Distance; d != nil && d.AtMost != nil {
			assert.GreaterOrEqual(t, *d.AtMost, distance-rounding, about)
		}
	}
	assert.Greater(t, decided, cases/2)
}

func TestAGivenToleranceHoldsForExactAngles(t *testing.T) {
	const qubits, kept = 30, 20
	truncated := circuit.New(qubits)
	for _, g := range fourier(qubits).Gates {
		if len(g.Controls) == 0 || g.Controls[0].Qubit-g.Target <= kept {
			truncated.Append(g)
		}
	}
	assert.Equal(t, "not_equivalent proof", summary(check(t, fourier(qubits), compile(truncated), equiv.Options{})))
	for _, jobs := range []int{1, 2} {
		within := check(t, fourier(qubits), compile(truncated), equiv.Options{Tolerance: 1e-4, Jobs: jobs})
		assert.True(t, within.Equivalent())
		assert.Equal(t, equiv.Numerical, within.Guarantee)
		assert.Equal(t, "not_equivalent numerical", summary(check(t, fourier(qubits), compile(truncated), equiv.Options{Tolerance: 1e-7, Jobs: jobs})))
	}
}

func TestTheDistanceTellsASmallFaultFromALargeOne(t *testing.T) {
	source := scrambler(30)
	for want, fault := range map[float64]*circuit.Circuit{
		math.Sqrt2:          circuit.New(30).CX(3, 4),
		math.Pi / (1 << 21): circuit.New(30).RZ(circuit.Pi(1, 1<<20), 3),
		math.Pi / (1 << 61): circuit.New(30).RZ(circuit.Pi(1, 1<<60), 3),
	} {
		broken := compile(source)
		broken.Gates = slices.Insert(broken.Gates, len(broken.Gates)/2, fault.Gates...)
		result := check(t, source, broken, equiv.Options{})
		require.Equal(t, "not_equivalent proof", summary(result))
		assert.InEpsilon(t, want, *result.Distance.AtLeast, 0.01)
		assert.InEpsilon(t, want, *result.Distance.AtMost, 0.03)
	}
}

func TestADifferenceBeyondTheDigitsIsWarnedOf(t *testing.T) {
	pair := func(digits string) equiv.Result {
		var a, b string
		for q := range 19 {
			a += fmt.Sprintf("cx q[%d],q[%d]; rz(0.523456789012345) q[%[2]d]; cx q[%[1]d],q[%[2]d];", q, q+1)
			b += fmt.Sprintf("cx q[%d],q[%d]; rz(0.523456%s) q[%[2]d]; cx q[%[1]d],q[%[2]d];", q, q+1, digits)
		}
		return check(t, read(t, "qreg q[20];"+a), read(t, "qreg q[20];"+b), equiv.Options{})
	}
	rounded, wrong := pair("79"), pair("889012345")
	require.True(t, rounded.Equivalent() && wrong.Equivalent())
	assert.Empty(t, rounded.Warnings)
	require.Len(t, wrong.Warnings, 1)
	assert.Contains(t, wrong.Warnings[0], "far more than")
}

func TestAFieldThatRoundsSaysThatItEstimates(t *testing.T) {
	a, b := circuit.New(2).H(0).CZ(0, 1), circuit.New(2).H(0).H(1).CX(0, 1).H(1)
	assert.True(t, check(t, a, b, equiv.Options{Field: "float"}).Estimate)
	assert.False(t, check(t, a, b, equiv.Options{Tolerance: 1e-3}).Estimate)
}

func TestTheDeviationCoversThePrintedPhaseWithAncillas(t *testing.T) {
	forAll(t, 200, func(m *maker, gates int) string {
		m.classical, m.angle = false, func() circuit.Angle { return radians(6*m.Float64() - 3) }
		o, options := m.pair(3, gates)
		o.b.GlobalPhase(m.angle()).Phase(radians(1e-6), m.IntN(o.b.Qubits))
		round(o.b)
		result, err := equiv.Check(t.Context(), o.a, o.b, options)
		if err != nil || !result.Equivalent() || result.Deviation == nil {
			return ""
		}
		if sin, cos := math.Sincos(*result.PhaseRadians); o.deviation(complex(cos, sin)) > *result.Deviation+1e-14 {
			return o.describe("the deviation is understated", options, result)
		}
		return ""
	})
}

// verdictOf checks two programs on two qubits.
func verdictOf(t *testing.T, a, b string, options equiv.Options) equiv.Result {
	t.Helper()
	const header = "OPENQASM 3; qubit[2] q; "
	return check(t, read(t, header+a), read(t, header+b), options)
}

func TestAPhaseThatAPrimeCannotNameMayBeWithinTheTolerance(t *testing.T) {
	for angle, want := range map[string]equiv.Verdict{"0.000000001": equiv.Equivalent, "0.001": equiv.NotEquivalent} {
		options := equiv.Options{Field: "modular", Tolerance: 1e-5, StrictPhase: true}
		result := verdictOf(t, "reset q[0];", "reset q[0]; x q[0]; p("+angle+") q[0]; x q[0];", options)
		assert.Equal(t, want, result.Verdict, angle)
	}
}

func TestTheRoundingOfAPhaseCounts(t *testing.T) {
	for _, rest := range []string{"", "rz(pi/2**120) q[0];"} {
		result := verdictOf(t, "", "gphase(2*pi - pi/2**70);"+rest, equiv.Options{Tolerance: 1e-30, StrictPhase: true})
		assert.False(t, result.Equivalent(), rest)
	}
	// No float is within 1e-16 of π/3.
	result := verdictOf(t, "", "gphase(pi/3); rz(pi/2**120) q[0];", equiv.Options{Tolerance: 1e-12})
	require.True(t, result.Equivalent())
	assert.Greater(t, *result.Deviation, 1e-16)
}

func TestAStrictPhaseDoesNotVouchForTheRest(t *testing.T) {
	const same = "input float t; rz(t) q[0];"
	result := verdictOf(t, same, same+"rx(0.3) q[0]; gphase(1.5);", equiv.Options{StrictPhase: true, Jobs: 1})
	assert.Equal(t, equiv.NotEquivalent, result.Verdict)
	assert.NotContains(t, result.Hint, "are equivalent")
}

func TestAPowerMagnifiesTheErrorOfAConstant(t *testing.T) {
	const power = "pow(10**7) @ pow(10**7) @ rz(sqrt(2)) q[0];"
	// The first is the true angle, and the second that of the float for sqrt(2).
	assert.NotEqual(t, equiv.NotEquivalent, verdictOf(t, power, "rz(141421356237309.504880168872) q[0];", equiv.Options{}).Verdict)
	assert.False(t, verdictOf(t, power, "rz(141421356237309.514547462186) q[0];", equiv.Options{}).Equivalent())
	assert.True(t, verdictOf(t, "pow(1000) @ rz(sqrt(2)) q[0];", "rz(1414.213562373) q[0];", equiv.Options{}).Equivalent())
}

func TestTheErrorBoundCountsTheChancesThatAncillasAdd(t *testing.T) {
	bound := func(ancillas ...int) float64 {
		options := equiv.Options{Field: "modular", NoRewrite: true, Ancillas: ancillas}
		return verdictOf(t, "h q[1]; cx q[0], q[1];", "cz q[0], q[1]; x q[0]; x q[0]; h q[1];", options).ErrorBound
	}
	require.Positive(t, bound())
	assert.InEpsilon(t, 3*bound(), bound(0), 1e-6)
}
