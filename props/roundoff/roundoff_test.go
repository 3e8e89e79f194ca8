package roundoff

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/lower"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/bigfloat"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
	"github.com/wcflobdd/wcfl/semifield/decimal"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// The places of the systems in a report that has them all.
const (
	exactRow = iota
	floatRow
	tolerantRow
	bigfloatRow
	decimalRow
	denseRow
)

func studyOf(t *testing.T, c *circuit.Circuit, options Options) *Report {
	t.Helper()
	report, err := Circuit(t.Context(), c, options)
	require.NoError(t, err)
	return report
}

func finalState[W any](t *testing.T, field semifield.Field[W], c *circuit.Circuit) []W {
	t.Helper()
	m := core.New(field)
	d, err := lower.Build(t.Context(), m, lower.Job{Qubits: c.Qubits, Gates: c.Gates})
	require.NoError(t, err)
	s, err := m.Structure(t.Context(), d)
	require.NoError(t, err)
	values, err := canon.Unfold(field, s)
	require.NoError(t, err)
	return values
}

// exactError subtracts in the cyclotomic field, so it owes nothing to the reference.
func exactError[W any](t *testing.T, c *circuit.Circuit, field semifield.Field[W], text func(W) string) (worst float64) {
	t.Helper()
	exact, err := cyclotomic.New(8)
	require.NoError(t, err)
	want := finalState(t, exact, c)
	for i, value := range finalState(t, field, c) {
		got, err := exact.Parse(text(value))
		require.NoError(t, err)
		mantissa, exponent := exact.Approx(exact.Add(got, exact.Neg(want[i])))
		worst = max(worst, math.Ldexp(cmplx.Abs(mantissa), int(exponent)))
	}
	return worst
}

func fraction(re, im *big.Float) string {
	x, _ := re.Rat(nil)
	y, _ := im.Rat(nil)
	return "(" + x.String() + ")+(" + y.String() + ")*i"
}

func TestErrorsAreThoseOfExactSubtraction(t *testing.T) {
	c := circuit.New(3).Append(Programs{Qubits: 3, Depth: 80}.draw(rand.New(rand.NewPCG(5, 0)), false)[:50]...)
	for _, o := range []Options{{Bits: 128, Digits: 34}, {Bits: MaxBits, Digits: MaxDigits}, {Bits: 8, Digits: 3}} {
		o.Tolerance = 1e-12
		rows := studyOf(t, c, o).Fields
		big, err := bigfloat.New(o.Bits)
		require.NoError(t, err)
		dec, err := decimal.New(o.Digits)
		require.NoError(t, err)
		assert.InEpsilon(t, exactError(t, c, big, func(v bigfloat.Value) string { return fraction(v.Parts()) }), rows[bigfloatRow].Errors[50], 1e-9)
		assert.InEpsilon(t, exactError(t, c, dec, dec.Format), rows[decimalRow].Errors[50], 1e-9)
		assert.InEpsilon(t, exactError(t, c, new(float.Field), floatFraction), rows[floatRow].Errors[50], 1e-9)
	}
}

func floatFraction(v float.Value) string {
	return fraction(big.NewFloat(real(v.Complex())), big.NewFloat(imag(v.Complex())))
}

func TestFiguresWorkedByHand(t *testing.T) {
	// To two digits, H holds (0.71 + 0.71)/2 = 1.4/2 = 0.7.
	r := studyOf(t, circuit.New(1).H(0), Options{Only: "decimal", Digits: 2})
	require.Len(t, r.Fields, 3)
	assert.InDelta(t, math.Sqrt2/2-0.7, r.Fields[1].MaxAbsError, 1e-15)
	assert.InDelta(t, 1-0.7*math.Sqrt2, r.Fields[1].MaxRelError, 1e-15)
	// |0⟩, |+⟩ and the twin differ, and the echo is |0⟩ again. Two digits miss the twin, and make the echo 0.98.
	assert.Equal(t, []int{3, 1, 1, 1}, []int{r.Distinct, r.Repeats, r.Fields[1].Split, r.Fields[1].Merged})
	// The float64 nearest 1/√2 is too great, and twice its square is not 1.
	assert.InEpsilon(t, 4.833646656726457e-17, r.Fields[2].MaxAbsError, 1e-9)
	assert.Equal(t, []int{1, 0}, []int{r.Fields[2].Split, r.Fields[2].Merged})
}

func TestPartingIsTheFirstChangeOfShape(t *testing.T) {
	// The second H leaves an amplitude near 2^-7, which the tolerance takes for zero.
	c := circuit.New(2).X(1).H(0).Phase(circuit.Pi(1, 128), 0).H(0).X(1)
	rows := studyOf(t, c, Options{Only: "float", Tolerance: 0.05}).Fields
	assert.Nil(t, rows[floatRow].Parted)
	require.NotNil(t, rows[tolerantRow].Parted)
	assert.Equal(t, 4, *rows[tolerantRow].Parted)
	assert.InDelta(t, 1, rows[tolerantRow].MaxRelError, 1e-12)
}

func TestPermutationsLoseNothing(t *testing.T) {
	c := circuit.New(3).X(0).CX(0, 1).CCX(0, 1, 2).X(1).Swap(1, 2).S(0).GlobalPhase(circuit.Pi(1, 2)).Measure(0, 0)
	r := studyOf(t, c, Options{Exact: "complexrat"})
	assert.Equal(t, 7, r.Depth)
	for _, row := range r.Fields {
		assert.Zero(t, row.MaxAbsError, row.Label)
		assert.Zero(t, row.Split, row.Label)
		assert.Nil(t, row.Parted, row.Label)
	}
}

func TestRandomPrograms(t *testing.T) {
	programs, last := Programs{Count: 2, Qubits: 4, Depth: 80, Seed: 1}, 0
	r, err := Random(t.Context(), programs, Options{Tolerance: 1e-12, Progress: func(done, total int) {
		require.True(t, last <= done && done <= total)
		last = done
	}})
	require.NoError(t, err)
	assert.Positive(t, last)
	assert.Equal(t, 2*(3*80+1), r.Distinct+r.Repeats)

	exact, rounded, tolerant := r.Fields[exactRow], r.Fields[floatRow], r.Fields[tolerantRow]
	assert.Equal(t, exact.Sizes[0], exact.Sizes[80])
	assert.Greater(t, rounded.Sizes[80], exact.Sizes[80])
	assert.Greater(t, rounded.Swelling, 1.0)
	assert.Positive(t, rounded.Split)
	assert.NotNil(t, rounded.Parted)
	assert.Equal(t, exact.Sizes, tolerant.Sizes)
	assert.Greater(t, tolerant.Merged, rounded.Merged)
	assert.Zero(t, r.Fields[bigfloatRow].Merged)
	assert.NotNil(t, r.Fields[denseRow].Parted)
	assert.Nil(t, r.Fields[denseRow].Sizes)

	again, err := Random(t.Context(), programs, Options{Tolerance: 1e-12})
	require.NoError(t, err)
	assert.Equal(t, r, again)
}

func TestNarrowAndShortPrograms(t *testing.T) {
	for _, exact := range []string{"cyclotomic", "complexrat"} {
		for _, p := range []Programs{{1, 1, 1, 0}, {2, 1, 21, 1}, {2, 2, 21, 2}} {
			r, err := Random(t.Context(), p, Options{Exact: exact, Only: "float"})
			require.NoError(t, err)
			assert.Len(t, r.Fields[floatRow].Errors, p.Depth+1)
		}
	}
	assert.Equal(t, 1, studyOf(t, circuit.New(1), Options{}).Distinct)
}

func TestCompareCensus(t *testing.T) {
	split, merged := compareCensus([]int{0, 1, 0, 1, 4, 0}, []int{0, 0, 2, 0, 4, 4})
	assert.Equal(t, []int{2, 1}, []int{split, merged})
}

func TestRefusals(t *testing.T) {
	h, long := circuit.New(1).H(0), circuit.New(1).Append(make([]circuit.Gate, MaxDepth+1)...)
	for want, c := range map[string]struct {
		*circuit.Circuit
		Options
	}{
		"17 qubits":      {circuit.New(17), Options{}},
		"100001 gates":   {long, Options{}},
		"no exact field": {circuit.New(1).RZ(circuit.Parameter("a"), 0), Options{}},
		"does not hold":  {h, Options{Exact: "complexrat"}},
		"not unitary":    {circuit.New(1).Measure(0, 0).H(0), Options{}},
		"961 bits":       {h, Options{Bits: MaxBits + 1}},
		"291 digits":     {h, Options{Digits: MaxDigits + 1}},
		"tolerance":      {h, Options{Tolerance: 0.5}},
		`"boolean"`:      {h, Options{Only: "boolean"}},
		`"float"`:        {h, Options{Exact: "float"}},
	} {
		_, err := Circuit(t.Context(), c.Circuit, c.Options)
		assert.ErrorContains(t, err, want)
	}
	for _, p := range []Programs{{}, {1, MaxQubits + 1, 1, 0}, {1, 1, -1, 0}} {
		_, err := Random(t.Context(), p, Options{})
		assert.ErrorContains(t, err, "must be from 1 to")
	}
}

func TestStops(t *testing.T) {
	for _, p := range []Programs{{1, MaxQubits, 1, 1}, {1, 6, 200, 1}} {
		_, err := Random(t.Context(), p, Options{MaxMemory: 400 << 10})
		assert.ErrorIs(t, err, core.ErrMemory)
	}
	for _, after := range []int{0, 5, 15} {
		ctx, cancel := context.WithCancelCause(t.Context())
		cause := errors.New("enough")
		_, err := Random(ctx, Programs{1, 3, 10, 1}, Options{Progress: func(done, _ int) {
			if done >= after {
				cancel(cause)
			}
		}})
		assert.ErrorIs(t, err, cause)
	}
}
