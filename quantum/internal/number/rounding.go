package number

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// longDecimal is the number of significant digits from which a decimal shows its own precision.
const longDecimal = 5

// Spread says, to first order, how far a value moves when its decimals do. Each
// field is a sum over the decimals x that went into it, weighted by |∂value/∂x|.
// How precise a short decimal is shows only at the end of the file, so the sums
// stay apart until [Table.Rounding].
type Spread struct {
	long      float64 // half a unit of the last digit of each long decimal
	shortSize float64 // the next power of ten above each short decimal
	short     float64 // 1 for each short decimal
	// inexact says that some decimal is not a binary fraction.
	inexact bool
	double  float64 // what a double loses, on x or on the angles of size π from which it was computed
}

// Plus returns s + n·t.
func (s Spread) Plus(t Spread, n float64) Spread {
	if t.double == 0 || n == 0 {
		return s
	}
	const huge = 1e100 // keeps the sums finite
	if !(n < huge) {
		n = huge
	}
	return Spread{
		min(s.long+n*t.long, huge), min(s.shortSize+n*t.shortSize, huge),
		min(s.short+n*t.short, huge), s.inexact || t.inexact, min(s.double+n*t.double, huge),
	}
}

// precision is the most significant digits, and the most places, of any long decimal in a file.
type precision struct{ digits, places int }

// Rounding turns a spread into radians. An exporter writes a fixed number of
// digits or of places, and drops trailing zeros, so a short decimal is as precise
// as the file's longest. In a file with no long decimal, it is meant as it stands.
func (t *Table) Rounding(s Spread) float64 {
	written := s.long
	if p := t.precision; p.digits > 0 {
		written += max(s.shortSize*math.Pow10(-p.digits), s.short*math.Pow10(-p.places)) / 2
	}
	return max(written, s.double)
}

// spreadOf returns the spread of a well-formed decimal, and notes its precision.
func (t *Table) spreadOf(decimal string) Spread {
	places := 0
	if e := exponentMark(decimal); e >= 0 {
		exponent, _ := strconv.Atoi(decimal[e+1:])
		decimal, places = decimal[:e], -exponent
	}
	_, fraction, hasPoint := strings.Cut(decimal, ".")
	digits := len(decimal)
	for i := 0; digits > 0 && (decimal[i] == '0' || decimal[i] == '.'); i++ {
		digits--
	}
	if hasPoint && digits > len(fraction) {
		digits-- // the point
	}
	places += len(fraction)
	size := math.Pow10(min(digits-places, 100))
	s := Spread{double: 0x1p-53 * max(size, math.Pi)}
	if digits < longDecimal {
		s.short, s.shortSize = 1, size
		return s
	}
	t.precision = precision{max(t.precision.digits, digits), max(t.precision.places, places)}
	s.long = math.Pow10(-places) / 2
	return s
}

func (v Value) spread() Spread {
	if v.sum == nil {
		return Spread{}
	}
	return v.sum.spread
}

// DoublesMayDiffer reports whether two constants are so close that a machine,
// computing them with doubles, might order them otherwise than their exact values.
func DoublesMayDiffer(a, b Value) bool {
	inexact := func(v Value) bool {
		return v.sum != nil && (v.sum.spread.inexact || slices.ContainsFunc(v.sum.terms, func(s term) bool {
			return s.unit != unit{} || !isBinary(s.face)
		}))
	}
	if a.sum == b.sum || !inexact(a) && !inexact(b) {
		return false
	}
	x, y := a.roughly(), b.roughly()
	return math.Abs(x-y) <= 1e-13*max(math.Abs(x), math.Abs(y))
}

func isBinary(r *big.Rat) bool {
	return r.IsInt() || int(r.Denom().TrailingZeroBits())+1 == r.Denom().BitLen()
}

// withSpread gives the result of an operation, which is new unless it is a, the spread of its operands.
func withSpread(result Value, op Op, a, b Value) Value {
	if result.sum == nil || result.sum == a.sum || a.spread() == (Spread{}) && b.spread() == (Spread{}) {
		return result
	}
	byA, byB := slopes(op, a, b)
	result.sum.spread = Spread{}.Plus(a.spread(), math.Abs(byA)).Plus(b.spread(), math.Abs(byB))
	return result
}

// slopes returns the derivatives of an operation by its operands, up to sign.
func slopes(op Op, a, b Value) (byA, byB float64) {
	if op == Add || op == Subtract || op == Negate {
		return 1, 1
	}
	x, y := a.roughly(), b.roughly()
	switch op {
	case Multiply:
		return y, x
	case Divide, DivideTyped:
		return 1 / y, x / (y * y)
	case Power:
		return y * math.Pow(x, y-1), math.Pow(x, y) * math.Log(math.Abs(x))
	case Sin:
		return math.Cos(x), 0
	case Cos:
		return math.Sin(x), 0
	case Tan:
		return 1 / (math.Cos(x) * math.Cos(x)), 0
	case Arcsin, Arccos:
		return 1 / math.Sqrt(1-x*x), 0
	case Arctan:
		return 1 / (1 + x*x), 0
	case Exp:
		return math.Exp(x), 0
	case Log:
		return 1 / x, 0
	case Sqrt:
		return 0.5 / math.Sqrt(x), 0
	default: // the result is a whole number
		return 0, 0
	}
}

// roughly returns v as a float, with 1 for each parameter.
func (v Value) roughly() float64 {
	if v.sum == nil {
		return float64(v.small)
	}
	total := 0.0
	for _, s := range v.sum.terms {
		x, exponent := split(s.face)
		if s.unit.parameter {
			s.unit.name = ""
		}
		total += math.Ldexp(x, exponent) * s.unit.approximate().value
	}
	return total
}
