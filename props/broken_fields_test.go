package props

import (
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// residues is the integers modulo a small number.
type residues int

func (residues) Zero() int             { return 0 }
func (residues) One() int              { return 1 }
func (p residues) Add(a, b int) int    { return (a + b) % int(p) }
func (p residues) Mul(a, b int) int    { return a * b % int(p) }
func (p residues) Neg(a int) int       { return (int(p) - a) % int(p) }
func (p residues) Equal(a, b int) bool { return (a-b)%int(p) == 0 }
func (residues) Hash(a int) uint64     { return uint64(a) }
func (residues) Format(a int) string   { return strconv.Itoa(a) }

func (p residues) Inv(a int) int {
	for b := range int(p) {
		if p.Mul(a, b) == 1 {
			return b
		}
	}
	return 1
}

// In tiny fields weights coincide and cancel all the time.
func TestTinyFieldsAreSound(t *testing.T) {
	for _, p := range []residues{2, 3, 7} {
		report, err := Check(t.Context(), p, Options{Cases: 99, First: 1, Variables: 7, Seed: uint64(p)})
		require.NoError(t, err)
		assert.NoError(t, report.Err())
	}
}

type (
	leftBiased  struct{ residues }
	saturating  struct{ residues }
	unreduced   struct{ residues }
	dividesBy0  struct{ residues }
	noWeights   struct{ residues }
	allEqual    struct{ residues }
	absoluteNeg struct{ residues }
)

func (f leftBiased) Mul(a, b int) int {
	if a == 3 && b == 2 {
		return 3
	}
	return f.residues.Mul(a, b)
}

func (f saturating) Add(a, b int) int { return min(a+b, int(f.residues)-1) }
func (unreduced) Add(a, b int) int    { return a + b }
func (f dividesBy0) Mul(a, b int) int { return f.residues.Mul(a, b) * b / b }
func (noWeights) Inv(int) int         { panic("not written yet") }
func (allEqual) Equal(_, _ int) bool  { return true }
func (absoluteNeg) Neg(a int) int     { return a }

type (
	rational      = complexrat.Value
	negatingConj  struct{ *complexrat.Field }
	plainSquare   struct{ *complexrat.Field }
	reversedOrder struct{ *complexrat.Field }
	doubledApprox struct{ *complexrat.Field }
	clockwise     struct{ *complexrat.Field }
	numerators    struct{ *complexrat.Field }
	boastful      struct{ *float.Field }
)

func (f negatingConj) Conj(a rational) rational      { return f.Neg(a) }
func (f plainSquare) AbsSquared(a rational) rational { return f.Mul(a, a) }
func (f reversedOrder) CompareAbs(a, b rational) int { return f.Field.CompareAbs(b, a) }
func (boastful) Epsilon() float64                    { return 1e-30 }

func (f doubledApprox) Approx(a rational) (complex128, int64) {
	mantissa, exponent := f.Field.Approx(a)
	return 2 * mantissa, exponent - 1
}

func (f clockwise) RootOfUnity(turns *big.Rat) (rational, bool) {
	return f.Field.RootOfUnity(new(big.Rat).Neg(turns))
}

func (f numerators) FromRat(r *big.Rat) (rational, bool) {
	return f.Field.FromRat(new(big.Rat).SetInt(r.Num()))
}

// wrapping adds two integers that fit an int64 in one.
type wrapping struct{ *complexrat.Field }

func (f wrapping) Add(a, b rational) rational {
	var sum int64
	for _, x := range []rational{a, b} {
		re, im := f.Parts(x)
		if im.Sign() != 0 || !re.IsInt() || !re.Num().IsInt64() {
			return f.Field.Add(a, b)
		}
		sum += re.Num().Int64()
	}
	wrapped, _ := f.FromRat(big.NewRat(sum, 1))
	return wrapped
}

// cautious refuses what wrapping gets wrong.
type cautious struct{ wrapping }

func (f cautious) Add(a, b rational) rational {
	if sum := f.Field.Add(a, b); f.Equal(sum, f.wrapping.Add(a, b)) {
		return sum
	}
	panic(&semifield.LimitError{Reason: "the sum needs more than 64 bits"})
}

func TestAnOverflowIsCaughtAndARefusalIsNot(t *testing.T) {
	for seed := range uint64(5) {
		overflow := func(field semifield.Field[rational]) Report {
			report, err := run(t.Context(), field, Options{Cases: 100, Seed: seed}, nil,
				func(k *kit[rational]) []suite[rational] { return []suite[rational]{k.overflow()} })
			require.NoError(t, err)
			return report
		}
		assert.Zero(t, overflow(cautious{wrapping{complexrat.New()}}).Failures)
		assert.Positive(t, overflow(wrapping{complexrat.New()}).Failures)
	}
}

// overwriting keeps a sum in its first operand, as math/big does.
type overwriting struct{ p residues }

func (overwriting) Zero() *int             { return new(0) }
func (overwriting) One() *int              { return new(1) }
func (f overwriting) Add(a, b *int) *int   { *a = f.p.Add(*a, *b); return a }
func (f overwriting) Mul(a, b *int) *int   { return new(f.p.Mul(*a, *b)) }
func (f overwriting) Inv(a *int) *int      { return new(f.p.Inv(*a)) }
func (overwriting) Equal(a, b *int) bool   { return *a == *b }
func (overwriting) Hash(a *int) uint64     { return uint64(*a) }
func (f overwriting) Format(a *int) string { return f.p.Format(*a) }

// caught requires the kit to report a property, whose shrunk case starts as given.
func caught[W any](field semifield.Field[W], property, shrunk string) func(*testing.T) {
	return func(t *testing.T) {
		report, err := Check(t.Context(), field, Options{Cases: 24, First: 1, Variables: 3, Seed: 5})
		require.NoError(t, err)
		for _, failure := range report.Details {
			if failure.Property == property {
				assert.True(t, strings.HasPrefix(strings.Join(failure.Steps, "\n"), shrunk), "%v", failure)
				return
			}
		}
		t.Fatalf("no failure of %q in: %v", property, report.Err())
	}
}

func TestBrokenNumberSystemsAreCaught(t *testing.T) {
	c := complexrat.New()
	floats, err := float.New(0)
	require.NoError(t, err)
	t.Run("zero divisors", caught(residues(6), "a·a⁻¹ = 1", "[a, b, c] = [2, 1, 1]"))
	t.Run("not commutative", caught(leftBiased{5}, "a·b = b·a", "[a, b, c] = [2, 3, 1]"))
	t.Run("not distributive", caught(saturating{7}, "a·(b + c) = a·b + a·c", "[a, b, c] = [6, 1, 1]"))
	t.Run("two forms of a value", caught(unreduced{7}, "equal values have equal hashes", "[a, b, c] = [1, 1, 1]"))
	t.Run("panic in Mul", caught(dividesBy0{7}, "arithmetic", "[a, b, c] = [1, 1, 1]"))
	t.Run("panic in Inv", caught(noWeights{7}, "making weights", ""))
	t.Run("all is equal", caught(allEqual{7}, "0 ≠ 1", "[a, b, c] = [1, 1, 1]"))
	t.Run("Neg", caught(absoluteNeg{7}, "a + Neg(a) = 0", "[a, b, c] = [1, 1, 1]"))
	t.Run("mutable values", caught(overwriting{7}, "values do not change", "[a, b, c] = "))
	t.Run("Conj", caught(negatingConj{c}, "Conj(a·b) = Conj(a)·Conj(b)", "[a, b, c] = [1, 1, 1]"))
	t.Run("AbsSquared", caught(plainSquare{c}, "AbsSquared(a) = a·Conj(a)", "[a, b, c] = [1+i, 1, 1]"))
	t.Run("CompareAbs", caught(reversedOrder{c}, "CompareAbs puts zero first", "[a, b, c] = [1, 1, 1]"))
	t.Run("Approx", caught(doubledApprox{c}, "the mantissa of Approx(a) is normal", "[a, b, c] = [1, 1, 1]"))
	t.Run("RootOfUnity", caught(clockwise{c}, "RootOfUnity agrees with Approx", "[a, b, c] = [1, 1, 1]"))
	t.Run("FromRat", caught(numerators{c}, "FromRat(r + s) = FromRat(r) + FromRat(s)", "[a, b, c] = [1, 1, 1]"))
	t.Run("Epsilon", caught(boastful{floats}, "(a·b)·c = a·(b·c)", "[a, b, c] = "))
}

func TestAPanicIsAFailure(t *testing.T) {
	report, err := Canonicity(t.Context(), hashPanics{7}, Options{Cases: 10, Seed: 1})
	require.NoError(t, err)
	require.NotEmpty(t, report.Details)
	requirePanicAt(t, report.Details[0], "no hash for 6", `panic("no hash for 6")`)
	assert.Equal(t, []string{"tree = [1, 6]"}, report.Details[0].Steps)
}

func TestAPanicInsideAManagerKeepsItsLine(t *testing.T) {
	k, err := newKit(t.Context(), residues(7), Options{}, nil)
	require.NoError(t, err)
	var failure *Failure
	require.ErrorAs(t, k.attempt(func(t *trial[int]) {
		m := core.New(dividesBy0{7})
		basis, _ := m.Basis(t.ctx, []bool{true, false})
		_, _ = m.Sum(t.ctx, basis)
	}).err, &failure)
	requirePanicAt(t, failure, "runtime error: integer divide by zero", "* b / b")
}

// requirePanicAt requires a failure to name the line of this file that has some code.
func requirePanicAt(t *testing.T, failure *Failure, cause, code string) {
	t.Helper()
	number, found := strings.CutPrefix(failure.Message, "panic: "+cause+" at props/broken_fields_test.go:")
	require.True(t, found, failure.Message)
	line, err := strconv.Atoi(number)
	require.NoError(t, err)
	source, err := os.ReadFile("broken_fields_test.go")
	require.NoError(t, err)
	assert.Contains(t, strings.Split(string(source), "\n")[line-1], code)
}

type hashPanics struct{ residues }

func (hashPanics) Hash(a int) uint64 {
	if a == 6 {
		panic("no hash for 6")
	}
	return uint64(a)
}
