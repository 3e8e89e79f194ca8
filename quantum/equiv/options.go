package equiv

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"
)

// DefaultTolerance is the deviation that rounded angles may cause, unless Options says otherwise.
const DefaultTolerance = 1e-5

// Options tune a check. The zero value is the default of wcfl-check equiv.
type Options struct {
	// Field names the number system: auto (or empty), cyclotomic, complexrat,
	// modular, float, bigfloat or decimal.
	Field string
	// Precision is the bits of bigfloat (default 128) or the digits of decimal (default 34).
	Precision uint
	// Tolerance is the deviation allowed in a numerical verdict. 0 means [DefaultTolerance].
	Tolerance float64
	// NoTolerance has auto keep to the exact answer, even where angles are rounded.
	NoTolerance bool
	// StrictPhase makes a global phase a difference.
	StrictPhase bool
	// Partial compares only the outcomes on the measured, or non-garbage, qubits.
	Partial bool
	// LayoutIn and LayoutOut give the wire of the second circuit on which each
	// logical qubit starts and ends. Nil leaves that to the circuits.
	LayoutIn, LayoutOut []int
	// NoRewrite leaves out the rewrites that cancel rotations, so that diagrams do all the work.
	NoRewrite bool
	// Seed fixes the random primes and inputs. An error bound holds for circuits
	// that were not made with knowledge of it.
	Seed uint64
	// Jobs bounds the cores in use. 0 means all. With 1, a check repeats exactly.
	Jobs int
	// MaxMemory bounds the working memory in bytes. 0 means 4 GiB.
	MaxMemory int64
	// Progress, if set, hears how far the leading attempt has come. Calls come
	// from other goroutines, one at a time, and end before Check returns.
	Progress func(done, total int)
}

const (
	fieldAuto       = "auto"
	fieldCyclotomic = "cyclotomic"
	fieldRational   = "complexrat"
	fieldModular    = "modular"
	fieldFloat      = "float"
	fieldBigFloat   = "bigfloat"
	fieldDecimal    = "decimal"
)

func (o Options) withDefaults() (Options, error) {
	o.Field = cmp.Or(o.Field, fieldAuto)
	fields := []string{fieldAuto, fieldCyclotomic, fieldRational, fieldModular, fieldFloat, fieldBigFloat, fieldDecimal}
	switch {
	case !slices.Contains(fields, o.Field):
		return o, fmt.Errorf("circuits cannot be compared in the field %q; use one of %s", o.Field, strings.Join(fields, ", "))
	case !(o.Tolerance >= 0 && o.Tolerance < 1):
		return o, fmt.Errorf("the tolerance must be at least 0 and less than 1, not %g", o.Tolerance)
	case o.Jobs < 0 || o.MaxMemory < 0:
		return o, fmt.Errorf("the limits on jobs (%d) and memory (%d) must not be negative", o.Jobs, o.MaxMemory)
	}
	o.Tolerance = cmp.Or(o.Tolerance, DefaultTolerance)
	o.Jobs = cmp.Or(o.Jobs, runtime.GOMAXPROCS(0))
	o.MaxMemory = cmp.Or(o.MaxMemory, 4<<30)
	return o, nil
}

func (o Options) inexact() bool {
	return o.Field == fieldFloat || o.Field == fieldBigFloat || o.Field == fieldDecimal
}
