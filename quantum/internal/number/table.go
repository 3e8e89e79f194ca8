package number

import (
	"math/big"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// Op is an operator or a function.
type Op uint8

// The operators, then the functions of one argument.
const (
	Add Op = iota
	Subtract
	Multiply
	Divide
	// DivideTyped rounds towards zero if both operands have integer types.
	DivideTyped
	Remainder
	Power
	ShiftLeft
	ShiftRight
	Negate
	Sin
	Cos
	Tan
	Arcsin
	Arccos
	Arctan
	Exp
	Log
	Sqrt
	Floor
	Ceiling
)

// cacheBytes is the size at which a table forgets its results.
const cacheBytes = 1 << 21

// Table does the arithmetic of one job, and fails the job at its current place
// on a fault. It remembers results, so that a repeated expression costs a few
// look-ups and gives the very same angle.
type Table struct {
	job       *source.Job
	mode      Mode
	pi        Value
	precision precision

	results  map[operation]Value
	literals map[string]Value
	cached   int64
	angles   map[[2]int64]circuit.Angle
}

type operation struct {
	op   Op
	a, b Value
}

// Mode says what decimals stand for.
type Mode uint8

// The modes.
const (
	// ReadPi reads a decimal as the multiple of π that it is close to, if any, and else as rounded.
	ReadPi Mode = iota
	// FaceValue reads none as a multiple of π.
	FaceValue
	// Exact takes every decimal as exact at its face value.
	Exact
)

// NewTable returns a table.
func NewTable(job *source.Job, mode Mode) *Table {
	return &Table{
		job: job, mode: mode, pi: single(unit{pi: 1}, exact, big.NewRat(1, 1)),
		results: map[operation]Value{}, literals: map[string]Value{}, angles: map[[2]int64]circuit.Angle{},
	}
}

// Pi returns π.
func (t *Table) Pi() Value { return t.pi }

// Call applies Negate or a function.
func (t *Table) Call(op Op, a Value) Value { return t.Apply(op, a, Int(0)) }

// Apply applies an operator.
func (t *Table) Apply(op Op, a, b Value) Value {
	if a.sum == nil && b.sum == nil {
		integer := a.integer && b.integer
		if n, ok := applySmall(op, int64(a.small), int64(b.small), integer); ok {
			return Value{small: int32(n), integer: integer}
		}
	}
	key := operation{op, a, b}
	v, ok := t.results[key]
	if !ok {
		v = t.admit(withSpread(t.compute(op, a, b), op, a, b))
		t.results[key] = v
	}
	return v
}

func applySmall(op Op, a, b int64, integer bool) (int64, bool) {
	switch {
	case op == Add:
		a += b
	case op == Subtract:
		a -= b
	case op == Multiply:
		a *= b
	case op == Negate:
		a = -a
	case op == DivideTyped && integer && b != 0:
		a /= b
	case op == Remainder && b != 0:
		a %= b
	default:
		return 0, false
	}
	return a, a == int64(int32(a))
}

// admit checks a new value and makes room for it in the caches.
func (t *Table) admit(v Value) Value {
	t.job.Poll()
	t.check(v)
	if t.cached += v.Bytes() + 128; t.cached > cacheBytes {
		clear(t.results)
		clear(t.literals)
		t.cached = 0
	}
	return v
}

func (t *Table) check(v Value) Value {
	if v.sum != nil {
		t.checkTerms(len(v.sum.terms))
		for _, term := range v.sum.terms {
			t.checkBits(max(bitLen(term.face), bitLen(term.meant), term.unit.pi, -term.unit.pi))
		}
	}
	return v
}

func (t *Table) checkTerms(terms int) {
	if terms > maxTerms {
		t.job.Exceed("the number of terms in an expression", maxTerms)
	}
}

func (t *Table) checkBits(bits int) {
	if bits > maxBits {
		t.job.Exceed("the size of a number in bits", maxBits)
	}
}
