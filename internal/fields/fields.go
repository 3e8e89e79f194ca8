// Package fields is the one table of number systems: their names, what they can
// do, their defaults and their constructors.
//
// [System.Open] returns every system with the same value type, [Value], so that
// code chosen by a name is compiled once and not once for each system. A path
// whose speed rests on cheap arithmetic calls the system's own constructor instead.
package fields

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/wcflobdd/wcfl/semifield/bigfloat"
	"github.com/wcflobdd/wcfl/semifield/boolean"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
	"github.com/wcflobdd/wcfl/semifield/decimal"
	"github.com/wcflobdd/wcfl/semifield/float"
	"github.com/wcflobdd/wcfl/semifield/logprob"
	"github.com/wcflobdd/wcfl/semifield/maxplus"
	"github.com/wcflobdd/wcfl/semifield/modular"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

// The names that --field takes. Auto is no system: it lets each command choose.
const (
	Auto       = "auto"
	ComplexRat = "complexrat"
	Cyclotomic = "cyclotomic"
	Modular    = "modular"
	Float      = "float"
	BigFloat   = "bigfloat"
	Decimal    = "decimal"
	Boolean    = "boolean"
	NonNeg     = "nonneg"
	MaxPlus    = "maxplus"
	LogProb    = "logprob"
)

// The defaults of [Settings].
const (
	// DefaultOrder gives i and √2, and so every Clifford+T gate.
	DefaultOrder  = 8
	DefaultBits   = 128
	DefaultDigits = 34
)

// The relative distance within which floats are one weight, for each use of them.
const (
	// CheckerTolerance merges only what the rounding of the arithmetic has parted.
	CheckerTolerance = 1e-13
	// PictureTolerance serves draw and roundoff.
	PictureTolerance = 1e-12
	// SimulatorTolerance allows for the rounding of a long circuit.
	SimulatorTolerance = 1e-11
)

// Settings tune a system, which reads only those that apply to it.
type Settings struct {
	// Order is that of the root of unity, or nil for [DefaultOrder].
	Order *big.Int
	// Precision is in bits or digits, or 0 for the system's default.
	Precision uint
	// Tolerance is 0 for none.
	Tolerance float64
	// Seed draws the prime.
	Seed uint64
}

// Setting names the field of [Settings] that tunes a system, as its flag does.
type Setting string

// The settings.
const (
	Order     Setting = "order"
	Precision Setting = "precision"
	Tolerance Setting = "tolerance"
)

// System is a row of the table.
type System struct {
	Name string
	// Values says in words what the system holds.
	Values string
	// Exact says that it never rounds, and Subtracts that it has additive inverses.
	Exact, Subtracts bool
	// Complex says that its values are complex numbers, so that it holds amplitudes.
	Complex bool
	// TunedBy is empty for a system that has no setting.
	TunedBy Setting
	// DefaultPrecision is 0 unless the system is tuned by its precision.
	DefaultPrecision uint

	open func(Settings) (Field, error)
}

// All returns the table.
func All() []System {
	return []System{
		{Name: ComplexRat, Exact: true, Subtracts: true, Complex: true,
			Values: "a + bi over the rationals",
			open:   func(Settings) (Field, error) { return box(complexrat.New(), nil) }},
		{Name: Cyclotomic, Exact: true, Subtracts: true, Complex: true, TunedBy: Order,
			Values: "the rationals with an Nth root of unity",
			open:   func(s Settings) (Field, error) { return box(cyclotomic.NewBig(s.Order)) }},
		{Name: Modular, Exact: true, Subtracts: true, TunedBy: Order,
			Values: "the integers modulo a random prime, with an Nth root of unity",
			open: func(s Settings) (Field, error) {
				f, err := modular.New(s.Order, s.Seed)
				return box(residues{f}, err)
			}},
		{Name: Float, Subtracts: true, Complex: true, TunedBy: Tolerance,
			Values: "complex128 with an exponent that does not underflow",
			open:   func(s Settings) (Field, error) { return box(float.New(s.Tolerance)) }},
		{Name: BigFloat, Subtracts: true, Complex: true, TunedBy: Precision, DefaultPrecision: DefaultBits,
			Values: "complex numbers of any number of bits",
			open:   func(s Settings) (Field, error) { return box(bigfloat.New(s.Precision)) }},
		{Name: Decimal, Subtracts: true, Complex: true, TunedBy: Precision, DefaultPrecision: DefaultDigits,
			Values: "complex numbers of any number of decimal digits",
			open:   func(s Settings) (Field, error) { return box(decimal.New(s.Precision)) }},
		{Name: Boolean, Exact: true,
			Values: "false and true, under ∨ and ∧",
			open:   func(Settings) (Field, error) { return box(boolean.New(), nil) }},
		{Name: NonNeg, Exact: true,
			Values: "the non-negative rationals",
			open:   func(Settings) (Field, error) { return box(nonneg.New(), nil) }},
		{Name: MaxPlus, Exact: true,
			Values: "rational scores and −∞, under max and +",
			open:   func(Settings) (Field, error) { return box(maxplus.New(), nil) }},
		{Name: LogProb, TunedBy: Precision, DefaultPrecision: DefaultBits,
			Values: "non-negative reals, kept as logarithms of any number of bits",
			open:   func(s Settings) (Field, error) { return box(logprob.New(s.Precision)) }},
	}
}

// Lookup returns the system of that name. Without one, the row can do nothing and must not be opened.
func Lookup(name string) (System, bool) {
	systems := All()
	if at := slices.IndexFunc(systems, func(s System) bool { return s.Name == name }); at >= 0 {
		return systems[at], true
	}
	return System{}, false
}

// Names lists the systems that will do, for a message: "float, bigfloat or decimal".
func Names(willDo func(System) bool) string {
	var names []string
	for _, s := range All() {
		if willDo(s) {
			names = append(names, s.Name)
		}
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return strings.Join(names, "")
}

// Open makes the system, with its defaults for what the settings leave open.
func (s System) Open(settings Settings) (Field, error) {
	settings.Order = cmp.Or(settings.Order, big.NewInt(DefaultOrder))
	settings.Precision = cmp.Or(settings.Precision, s.DefaultPrecision)
	return s.open(settings)
}

// residues reads a complex rational as its image modulo the prime.
type residues struct{ *modular.Field }

func (f residues) Parse(text string) (modular.Value, error) {
	z, err := complexrat.New().Parse(text)
	if err != nil {
		return 0, err
	}
	re, im := complexrat.New().Parts(z)
	x, holdsX := f.FromRat(re)
	y, holdsY := f.FromRat(im)
	i, holdsI := f.RootOfUnity(big.NewRat(1, 4))
	switch {
	case !holdsX || !holdsY:
		return 0, errors.New("the prime divides its denominator")
	case im.Sign() == 0:
		return x, nil
	case !holdsI:
		return 0, errors.New("the field has no i")
	}
	return f.Add(x, f.Mul(i, y)), nil
}

// Prime returns the modulus of a system, or nil if it has none.
func Prime(f Field) *big.Int {
	if r, ok := f.unboxed().(residues); ok {
		return r.Prime()
	}
	return nil
}
