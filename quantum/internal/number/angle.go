package number

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// MaxReadingError is how far arithmetic may carry the difference between decimals and
// the multiples of π that they are read as. No literal below 2048 differs so much.
const MaxReadingError = 0x1p-36

// Assumptions is what was assumed of the decimals in some angles, summed over them.
type Assumptions struct {
	// ReadAsPi counts the angles in which a decimal was read as a multiple of π,
	// and ReadingError bounds how far that moved them.
	ReadAsPi, ReadingError float64
	// Rounded says that some decimal is taken as rounded, and Spread is that of the angles with one.
	Rounded bool
	Spread  Spread
	// OpaqueError bounds the error of the constants that are known only as floats.
	OpaqueError float64
}

// MaxOpaqueError is how far the float for such a constant may be off, where it is written.
const MaxOpaqueError = 1e-9

// Moved bounds how far the angles are from their face values. It leaves out the
// error of floats unless that is more than one constant may have, as after a pow.
func (a *Assumptions) Moved() float64 {
	if a.OpaqueError > MaxOpaqueError {
		return a.ReadingError + a.OpaqueError
	}
	return a.ReadingError
}

// Add adds the assumptions of angles that occur n times.
func (a *Assumptions) Add(b *Assumptions, n float64) {
	const beyondAllLimits, upwards = 1e18, 1 + 0x1p-50
	if b.OpaqueError > 0 {
		a.OpaqueError = min((a.OpaqueError+n*b.OpaqueError)*upwards, beyondAllLimits)
	}
	if b.ReadAsPi > 0 {
		a.ReadAsPi = min(a.ReadAsPi+n*b.ReadAsPi, beyondAllLimits)
		a.ReadingError = min((a.ReadingError+n*b.ReadingError)*upwards, beyondAllLimits)
	}
	if b.Rounded {
		a.Rounded, a.Spread = true, a.Spread.Plus(b.Spread, n)
	}
}

// Reading is a value as an angle, and what was assumed of its decimals.
type Reading struct {
	Angle circuit.Angle
	Assumptions
}

// Angle decides what the decimals in v stand for.
func (t *Table) Angle(v Value) Reading {
	if v.sum == nil && v.small == 0 {
		return Reading{}
	}
	if v.sum != nil && v.sum.resolved {
		return v.sum.reading
	}
	r := t.read(v, true)
	if r.isAmplified() {
		r = t.read(v, false)
	}
	if r.Angle = t.Intern(r.Angle); r.Rounded {
		r.Spread = v.spread()
	}
	if v.sum != nil {
		v.sum.resolved, v.sum.reading = true, r
	}
	return r
}

// isAmplified reports whether the angle has moved further than a single literal for it could.
func (r *Reading) isAmplified() bool {
	if r.ReadingError <= MaxReadingError {
		return false
	}
	overPi, ok := r.Angle.OverPi()
	if !ok || !isSimple(new(big.Rat).Abs(overPi)) {
		return true
	}
	size, _ := overPi.Float64()
	return !(r.ReadingError <= math.Abs(size)*math.Pi/(1<<closeBits)*(1+0x1p-30))
}

func (t *Table) read(v Value, asPi bool) (r Reading) {
	for _, s := range v.terms() {
		u, coefficient := s.unit, s.face
		plain := u.root == 0 && (u.name == "" || u.parameter)
		switch {
		case s.origin == exact, s.origin == short && plain && (u.pi == 1 || u.parameter):
		case asPi && plain && (s.origin == nearPi && u.pi == 0 || s.origin == nearRational && u.pi == 1):
			u.pi, coefficient, r.ReadAsPi = 1, s.meant, 1
			r.ReadingError += s.readingError()
		default:
			r.Rounded = true
		}
		public := t.publicUnit(u)
		if public.Kind == circuit.OpaqueUnit {
			e := estimateOf([]term{s})
			t.checkAccuracy(e)
			r.OpaqueError += e.slack
		}
		r.Angle = r.Angle.Add(circuit.Multiple(coefficient, public))
		t.job.Poll()
	}
	return r
}

// readingError bounds the distance between the face value of a term and the multiple of π that it may mean.
func (s term) readingError() float64 {
	meant, scale := s.meant, math.Pi
	if s.origin == nearPi {
		meant, scale = timesPi(meant), 1
	}
	if s.unit.parameter {
		scale *= math.Pow(2*math.Pi, float64(1+strings.Count(s.unit.name, "*")))
	}
	gap, _ := new(big.Rat).Sub(s.face, meant).Float64()
	size, _ := meant.Float64()
	const upwards = 1 + 0x1p-40 // covers the sum of the terms too
	return (math.Abs(gap)+math.Abs(size)*piError)*scale*upwards + 0x1p-1000
}

func (t *Table) checkAccuracy(e estimate) {
	if !(e.slack <= MaxOpaqueError) {
		t.job.Fail("this constant is past the limit of precision: it cannot be evaluated to within 1e-9")
	}
}

// Check returns an angle if it is within the limits.
func (t *Table) Check(a circuit.Angle) circuit.Angle {
	t.checkTerms(len(a.Terms()))
	for _, s := range a.Terms() {
		t.checkBits(bitLen(s.Coefficient))
	}
	return a
}

// Intern checks a new angle against the limits and accounts for its memory.
// Equal small multiples of π, and of a radian, come back as one Angle.
func (t *Table) Intern(a circuit.Angle) circuit.Angle {
	terms := t.Check(a).Terms()
	if len(terms) == 1 && (terms[0].Unit.Kind == circuit.PiUnit || terms[0].Unit.Kind == circuit.RadianUnit) {
		if r := terms[0].Coefficient; bitLen(r) < 63 && (terms[0].Unit.Kind == circuit.PiUnit || r.IsInt()) {
			key := [2]int64{r.Num().Int64(), r.Denom().Int64()}
			if terms[0].Unit.Kind == circuit.RadianUnit {
				key[1] = 0
			}
			if known, ok := t.angles[key]; ok {
				return known
			}
			const mostAngles = 1 << 16
			if len(t.angles) < mostAngles {
				t.angles[key], t.angles[[2]int64{-key[0], key[1]}] = a, a.Neg()
			}
		}
	}
	for _, s := range terms {
		t.job.Charge(int64(320 + bitLen(s.Coefficient)/2))
	}
	return a
}

// PiTimes returns π·numerator/denominator, for a fraction in lowest terms.
func (t *Table) PiTimes(numerator, denominator int64) circuit.Angle {
	if known, ok := t.angles[[2]int64{numerator, denominator}]; ok {
		return known
	}
	return t.Intern(circuit.Pi(numerator, denominator))
}

func (t *Table) publicUnit(u unit) circuit.Unit {
	switch {
	case u.parameter && u.root != 0:
		t.refuseIrrationalFactor()
	case u.parameter && (u.pi < 0 || u.pi > 1):
		t.named("", unit{pi: u.pi}.approximate()) // it must be finite once the parameters have values
		return circuit.Unit{Kind: circuit.ParameterUnit, Name: "pi^" + strconv.Itoa(u.pi) + "*" + u.name}
	case u.parameter && u.pi == 1:
		return circuit.Unit{Kind: circuit.PiParameterUnit, Name: u.name}
	case u.parameter:
		return circuit.Unit{Kind: circuit.ParameterUnit, Name: u.name}
	case u == unit{}:
		return circuit.Unit{Kind: circuit.RadianUnit}
	case u == unit{pi: 1}:
		return circuit.Unit{Kind: circuit.PiUnit}
	}
	opaque := t.named(u.text(), u.approximate())
	return circuit.Unit{Kind: circuit.OpaqueUnit, Name: opaque.name, Value: opaque.estimate.value}
}

// text writes a constant unit as an expression that binds as tightly as a name.
func (u unit) text() string {
	pi := "pi"
	if k := max(u.pi, -u.pi); k > 1 {
		pi += "^" + strconv.Itoa(k)
	}
	var factors []string
	if u.pi > 0 {
		factors = append(factors, pi)
	}
	if u.root != 0 {
		factors = append(factors, "sqrt("+strconv.FormatInt(u.root, 10)+")")
	}
	if u.name != "" {
		factors = append(factors, u.name)
	}
	product := strings.Join(factors, "*")
	switch {
	case u.pi == 0 && len(factors) == 1:
		return product
	case u.pi >= 0:
		return "(" + product + ")"
	case product == "":
		return "(1/" + pi + ")"
	default:
		return "(" + product + "/" + pi + ")"
	}
}

// named returns the unit of a constant that has no simpler form than its name.
func (t *Table) named(name string, e estimate) unit {
	t.checkName(len(name))
	if math.IsNaN(e.value+e.slack) || math.IsInf(e.value+e.slack, 0) {
		t.job.Fail("this constant is past the limit of floating-point numbers")
	}
	return unit{name: name, estimate: e}
}

func (t *Table) checkName(length int) {
	if length > maxName {
		t.job.Exceed("the length of a constant's expression, or of a product of parameters,", maxName)
	}
}

// text writes a constant in the normal form.
func (t *Table) text(terms []term) string {
	var a circuit.Angle
	for _, s := range terms {
		a = a.Add(circuit.Multiple(s.face, t.publicUnit(s.unit)))
		t.checkName(2*len(a.Terms()) + bitLen(s.face)/32)
	}
	return a.String()
}

// operand writes a constant so that it binds as tightly as a name.
func (t *Table) operand(terms []term) string {
	if len(terms) == 1 && terms[0].face.Cmp(big.NewRat(1, 1)) == 0 {
		return t.text(terms)
	}
	return "(" + t.text(terms) + ")"
}
