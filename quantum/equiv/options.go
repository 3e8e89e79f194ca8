package equiv

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// DefaultTolerance is the distance that rounded angles may cause, unless Options says otherwise.
const DefaultTolerance = 1e-5

// Options tune a check. The zero value asks what wcfl-check equiv asks with no flags.
// The command also draws a fresh Seed, and sets MaxMemory by the machine.
type Options struct {
	// Field names the number system: auto (or empty), cyclotomic, complexrat,
	// modular, float, bigfloat or decimal.
	Field string
	// Precision is the bits of bigfloat (default 128) or the digits of decimal (default 34).
	Precision uint
	// Tolerance is the distance, in the operator norm, that still counts as equivalent.
	// It holds for exact angles too. 0 means [DefaultTolerance], for rounded angles alone.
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
	// AutoLayout guesses what those, the measurements and the comments leave open.
	// If no guess makes the circuits equivalent, the verdict is for the best one.
	AutoLayout bool
	// Ancillas are further logical qubits that start as |0⟩. With AllAncillas, all do.
	Ancillas    []int
	AllAncillas bool
	// Outputs, unless nil, names the logical qubits whose final state is compared. The others are discarded.
	Outputs []int
	// Postselect keeps only the runs in which these logical qubits end as 0. The
	// circuits are equivalent if what remains is the same up to a factor that is not 0.
	Postselect []int
	// Reread, if set, reads both circuits again with that value of quantum.Options.Phases,
	// so that [Result.RetryWith] can name it. It is called only if their meaning depends on it.
	Reread func(ctx context.Context, phases string) (a, b *circuit.Circuit, err error)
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

func (o Options) withDefaults() (Options, error) {
	o.Field = cmp.Or(o.Field, fields.Auto)
	holdsGates := func(s fields.System) bool { return s.Subtracts }
	switch system, _ := fields.Lookup(o.Field); {
	case o.Field != fields.Auto && !holdsGates(system):
		return o, fmt.Errorf("circuits cannot be compared in the field %q; use auto, %s", o.Field, fields.Names(holdsGates))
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
	system, known := fields.Lookup(o.Field)
	return known && !system.Exact
}
