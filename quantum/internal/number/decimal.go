package number

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

const (
	// A decimal stands for k/(m·2^j), m odd, or π times that, if it is within a
	// relative 2^-closeBits of it and k·m ≤ mostComplex.
	closeBits   = 47
	mostComplex = 1 << 20

	maxDigits = maxBits * 3 / 10
)

// Literal returns the value of an unsigned integer or decimal. Integers may be
// written with 0x, 0o or 0b, and digits may be grouped with underscores.
func (t *Table) Literal(text string) Value {
	if n, ok := smallInteger(text); ok {
		return Int(n)
	}
	v, ok := t.literals[text]
	if !ok {
		v = t.admit(t.parse(text))
		t.literals[text] = v
	}
	return v
}

func smallInteger(text string) (int64, bool) {
	if len(text) == 0 || len(text) > 9 {
		return 0, false
	}
	var n int64
	for _, c := range []byte(text) {
		if c < '0' || c > '9' {
			return 0, false
		}
		n = 10*n + int64(c-'0')
	}
	return n, true
}

func (t *Table) parse(text string) Value {
	if len(text) > maxDigits {
		t.job.Exceed("the length of a number", maxDigits)
	}
	malformed := func() { t.job.Fail(source.Quote(text) + " is not a number") }
	if text == "" || text[0] != '.' && (text[0] < '0' || text[0] > '9') {
		malformed()
	}
	if len(text) > 2 && text[0] == '0' && strings.IndexByte("xXoObB", text[1]) >= 0 {
		n, ok := new(big.Int).SetString(text, 0)
		if !ok {
			malformed()
		}
		return FromBigInt(n)
	}
	digits := strings.ReplaceAll(text, "_", "")
	if e := exponentMark(digits); e >= 0 {
		// Atoi returns the nearest int to a number that is out of range.
		if exponent, _ := strconv.Atoi(digits[e+1:]); exponent > maxDigits || exponent < -maxDigits {
			t.job.Exceed("the exponent", maxDigits)
		}
	}
	r, ok := parseDecimal(digits)
	if !ok {
		malformed()
	}
	if t.mode == Exact || r.IsInt() {
		v := single(unit{}, exact, r)
		v.integer = !strings.ContainsAny(text, ".eE")
		return v
	}
	s := classify(r)
	if t.mode == FaceValue && s.origin != short {
		s = newTerm(unit{}, rounded, r)
	}
	parts := &struct { // one allocation for both
		sum
		only [1]term
	}{only: [1]term{s}}
	parts.terms, parts.spread = parts.only[:], t.spreadOf(digits)
	parts.spread.inexact = !isBinary(r)
	return Value{sum: &parts.sum}
}

// exponentMark returns the offset of the e in a decimal, or -1.
func exponentMark(decimal string) int {
	return max(strings.IndexByte(decimal, 'e'), strings.IndexByte(decimal, 'E'))
}

func parseDecimal(text string) (*big.Rat, bool) {
	if r, ok := parseWord(text); ok {
		return r, true
	}
	d, _, err := apd.NewFromString(text)
	if err != nil || d.Form != apd.Finite || strings.HasPrefix(text, ".-") || strings.HasPrefix(text, ".+") {
		return nil, false
	}
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(d.Exponent, -d.Exponent))), nil)
	if d.Exponent < 0 {
		return new(big.Rat).SetFrac(d.Coeff.MathBigInt(), scale), true
	}
	return new(big.Rat).SetInt(scale.Mul(scale, d.Coeff.MathBigInt())), true
}

// parseWord is the fast path for what exporters write most: a point and at most 19 digits.
func parseWord(text string) (*big.Rat, bool) {
	whole, fraction, _ := strings.Cut(text, ".")
	if whole == "" || len(strings.TrimLeft(whole, "0"))+len(fraction) > 19 {
		return nil, false
	}
	numerator, denominator := uint64(0), uint64(1)
	for i, c := range []byte(text) {
		if i == len(whole) {
			continue
		}
		if c < '0' || c > '9' {
			return nil, false
		}
		if numerator = 10*numerator + uint64(c-'0'); i > len(whole) {
			denominator *= 10
		}
	}
	for denominator%5 == 0 && numerator%5 == 0 {
		numerator, denominator = numerator/5, denominator/5
	}
	twos := bits.TrailingZeros64(numerator | denominator)
	numerator, denominator = numerator>>twos, denominator>>twos
	r := new(big.Rat).SetUint64(numerator)
	r.Denom().SetUint64(denominator) // a reference into r, which stays in lowest terms
	return r, true
}

// classify finds what a positive decimal may stand for.
func classify(r *big.Rat) term {
	if isSimple(r) {
		return newTerm(unit{}, short, r)
	}
	mantissa, exponent := split(r)
	if meant := nearestSimple(mantissa/math.Pi, exponent); meant != nil {
		if isClose(r, timesPi(meant)) {
			return term{unit{}, nearPi, r, meant}
		}
	}
	if meant := nearestSimple(mantissa, exponent); meant != nil && isClose(r, meant) {
		return term{unit{}, nearRational, r, meant}
	}
	return newTerm(unit{}, rounded, r)
}

// timesPi returns π·r to within a relative piError.
func timesPi(r *big.Rat) *big.Rat {
	pi, _ := new(big.Rat).SetString("3.14159265358979323846264338327950288419716939937510")
	return pi.Mul(pi, r)
}

const piError = 1e-50

// split approximates r as mantissa·2^exponent, beyond the range of a float64 too.
func split(r *big.Rat) (mantissa float64, exponent int) {
	if r.Num().IsUint64() && r.Denom().IsUint64() {
		return float64(r.Num().Uint64()) / float64(r.Denom().Uint64()), 0
	}
	f := new(big.Float).SetPrec(64).SetRat(r)
	exponent = f.MantExp(f)
	mantissa, _ = f.Float64()
	return mantissa, exponent
}

func isSimple(r *big.Rat) bool {
	twos := r.Denom().TrailingZeroBits()
	if r.Num().BitLen()+r.Denom().BitLen()-int(twos) > 40 {
		return false
	}
	return r.Num().Int64()*new(big.Int).Rsh(r.Denom(), twos).Int64() <= mostComplex
}

func isClose(r, to *big.Rat) bool {
	gap := new(big.Rat).Sub(r, to)
	return gap.Abs(gap).Mul(gap, big.NewRat(1<<closeBits, 1)).Cmp(to) <= 0
}

// nearestSimple returns the only simple fraction that x·2^exponent can be close to, or nil.
// Scaled into [1/2, 1), such a fraction has a denominator of at most 2^21 and is
// nearer than 2^-43, so by Legendre's theorem it is a convergent.
func nearestSimple(x float64, exponent int) *big.Rat {
	x, shift := math.Frexp(x)
	exponent += shift
	a, b := uint64(1)<<53, uint64(x*(1<<53))
	p, previousP, q, previousQ := uint64(0), uint64(1), uint64(1), uint64(0)
	for b != 0 && a/b <= 2*mostComplex {
		p, previousP, q, previousQ = a/b*p+previousP, p, a/b*q+previousQ, q
		a, b = b, a%b
		if q > 2*mostComplex {
			break
		}
		if math.Abs(float64(p)/float64(q)-x) > x/(1<<(closeBits-1)) {
			continue
		}
		numerator, denominator := new(big.Int).SetUint64(p), new(big.Int).SetUint64(q)
		r := new(big.Rat).SetFrac(
			numerator.Lsh(numerator, uint(max(0, exponent))), denominator.Lsh(denominator, uint(max(0, -exponent))))
		if isSimple(r) {
			return r
		}
		break
	}
	return nil
}
