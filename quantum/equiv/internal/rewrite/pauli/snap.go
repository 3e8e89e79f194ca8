package pauli

import (
	"math"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

const (
	// roundoff bounds the relative error of a few operations in float64.
	roundoff = 0x1p-50
	// opaqueError is the error allowed for in the value of an opaque constant,
	// relative to 1 plus its size.
	opaqueError = 0x1p-44
)

// quarters returns a/(π/2) if that is a whole number, or if Snap lets it be
// rounded to one. The caller must then replace a by it.
func (s *sweep) quarters(a angle) (int, bool) {
	if quarters, ok := s.grid.quarters(a); ok || s.Snap <= 0 {
		return quarters, ok
	}
	value, doubt, ok := s.grid.radians(a)
	if !ok {
		return 0, false
	}
	nearest := math.Round(value / (math.Pi / 2))
	distance := math.Abs(value-nearest*(math.Pi/2)) + doubt + roundoff*math.Abs(nearest)*2
	if distance <= min(s.Snap, 1) { // false for NaN
		s.deviate(distance / 2)
		return int(math.Mod(nearest, 8)), true
	}
	return 0, false
}

// deviate adds to the deviation, rounding upward.
func (s *sweep) deviate(norm float64) {
	s.deviation = math.Nextafter((s.deviation+norm)*(1+roundoff), math.Inf(1))
}

// radians approximates an angle without parameters, and bounds the error of that.
func (d grid) radians(a angle) (value, doubt float64, ok bool) {
	if a.ticks > 2*d.pi {
		a.ticks -= 4 * d.pi
	}
	value = float64(a.ticks) / float64(d.pi) * math.Pi
	doubt = roundoff * math.Abs(value)
	for _, t := range a.rest.Terms() {
		var term float64
		if numerator, denominator, small := fraction(t.Coefficient); small {
			term = float64(numerator) / float64(denominator)
		} else {
			term, _ = t.Coefficient.Float64()
			doubt += 0x1p-1000 * (1 + math.Abs(t.Unit.Value)) // it may underflow
		}
		switch t.Unit.Kind {
		case circuit.RadianUnit:
		case circuit.PiUnit:
			term *= math.Pi
		case circuit.OpaqueUnit:
			doubt += opaqueError * math.Abs(term) * (1 + math.Abs(t.Unit.Value))
			term *= t.Unit.Value
		default:
			return 0, 0, false
		}
		value += term
		doubt += roundoff * (math.Abs(term) + math.Abs(value))
	}
	return value, doubt, true
}
