package roundoff

import (
	"cmp"
	"fmt"

	"github.com/wcflobdd/wcfl/internal/fields"
)

// The limits of a study. Every step visits all 2^qubits amplitudes, and the
// precisions keep each error within the range of a float64.
const (
	MaxQubits   = 16
	MaxDepth    = 100_000
	MaxPrograms = 10_000
	MaxBits     = 960
	MaxDigits   = 290
)

// The precisions that zero stands for in [Options].
const (
	DefaultBits   = fields.DefaultBits
	DefaultDigits = fields.DefaultDigits
)

// Options chooses the number systems. The zero value compares all but the floats with a tolerance.
type Options struct {
	// Exact is "cyclotomic", the default, or "complexrat".
	Exact string
	// Only is empty, or keeps one of "float", "bigfloat" and "decimal". The exact
	// field and the dense array always run.
	Only string
	// Tolerance, unless 0, adds a run in floats with that tolerance.
	Tolerance float64
	// Bits is the precision of bigfloat, and Digits that of decimal.
	Bits, Digits uint
	// MaxMemory bounds the bytes of all diagrams and arrays together, unless it is 0.
	MaxMemory int64
	// Progress, unless nil, is called as the work goes on.
	Progress func(done, total int)
}

func (o Options) complete() (Options, error) {
	o.Exact = cmp.Or(o.Exact, fields.Cyclotomic)
	o.Bits, o.Digits = cmp.Or(o.Bits, DefaultBits), cmp.Or(o.Digits, DefaultDigits)
	if o.Progress == nil {
		o.Progress = func(int, int) {}
	}
	exact, _ := fields.Lookup(o.Exact)
	only, _ := fields.Lookup(o.Only)
	switch {
	case !isExact(exact):
		return o, fmt.Errorf("the exact field is %s, not %q", fields.Names(isExact), o.Exact)
	case o.Only != "" && !isRounded(only):
		return o, fmt.Errorf("roundoff compares %s with %s; %q is none of them", fields.Names(isRounded), fields.Names(isExact), o.Only)
	case o.wants(fields.BigFloat) && o.Bits > MaxBits:
		return o, fmt.Errorf("a precision of %d bits is over roundoff's limit of %d", o.Bits, MaxBits)
	case o.wants(fields.Decimal) && o.Digits > MaxDigits:
		return o, fmt.Errorf("a precision of %d digits is over roundoff's limit of %d", o.Digits, MaxDigits)
	case o.MaxMemory < 0:
		return o, fmt.Errorf("the memory limit cannot be %d", o.MaxMemory)
	}
	return o, nil
}

func isExact(s fields.System) bool   { return s.Complex && s.Exact }
func isRounded(s fields.System) bool { return s.Complex && !s.Exact }

func (o Options) wants(field string) bool { return o.Only == "" || o.Only == field }

// finestBits is the precision of the most precise inexact system.
func (o Options) finestBits() uint {
	bits := uint(53)
	if o.wants(fields.BigFloat) {
		bits = max(bits, o.Bits)
	}
	if o.wants(fields.Decimal) {
		bits = max(bits, o.Digits*10/3+1)
	}
	return bits
}
