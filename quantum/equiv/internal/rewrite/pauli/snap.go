package pauli

import (
	"math"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
)

const (
	// roundoff bounds the relative error of a few operations in float64.
	roundoff = 0x1p-50
	// opaqueError is the error allowed for in the value of an opaque constant,
	// relative to 1 plus its size.
	opaqueError = 0x1p-44
)

// size classes what is left of an angle after its quarter turns.
type size uint8

const (
	nothing size = iota
	small        // within Snap, and kept only because of Late
	large        // the whole angle
)

// negligible is an angle that is not worth keeping in the hope that it will merge.
const negligible = 1e-12

// split returns the quarter turns in an angle that is a multiple of π/2, or that
// Snap lets be rounded to one, and the rest. If it drops that, it pays for it.
func (s *sweep) split(a angle) (quarters int, rest angle, class size) {
	if quarters, ok := s.grid.quarters(a); ok {
		return quarters, angle{}, nothing
	}
	if s.Snap <= 0 {
		return 0, a, large
	}
	switch quarters, off := s.grid.nearestQuarters(a); {
	case !(off <= min(s.Snap, 0.5)):
		return 0, a, large
	case s.Late && off > negligible:
		return quarters, s.grid.add(a, s.grid.quarterTurns(-quarters)), small
	default:
		s.deviate(off / 2)
		return quarters, angle{}, nothing
	}
}

// nearestQuarters returns the multiple of π/2 that is nearest to an angle, modulo
// 4π, and a bound on how far that is. The bound is +Inf or NaN if there is none.
func (d grid) nearestQuarters(a angle) (quarters int, off float64) {
	value, doubt, ok := d.radians(a)
	if !ok {
		return 0, math.Inf(1)
	}
	nearest := math.Round(value / (math.Pi / 2))
	return int(math.Mod(nearest, 8)), math.Abs(value-nearest*(math.Pi/2)) + doubt + roundoff*math.Abs(nearest)*2
}

// drop pays for leaving out a small rotation.
func (s *sweep) drop(a angle) {
	_, off := s.grid.nearestQuarters(a)
	s.deviate(off / 2)
}

// dropAll removes small rotations, and pays for them.
func (s *sweep) dropAll(ids []int32) {
	for _, id := range slices.Backward(ids) {
		s.drop(s.list.rotations[id].angle)
		s.list.unlink(id)
	}
}

// dropSmall removes the small rotations that are left.
func (s *sweep) dropSmall() {
	var ids []int32
	for id := range s.list.survivors() {
		if s.list.rotations[id].small {
			ids = append(ids, id)
		}
	}
	s.dropAll(ids)
}

// bounds encloses the distance of a residue with that phase, if its Clifford part
// is one too. A rotation by θ is within |θ|/2 of the identity, and for |θ| ≤ π
// its eigenvalues put it 2·sin(|θ|/4) from every phase. To first order, many small
// ones are the sum of their axes, which are orthogonal in the Frobenius norm. Those
// bound the whole from below only if every state reaches the residue.
func (s *sweep) bounds(phase circuit.Angle, allStates bool) *distance.Bounds {
	b, greatest, others, squares := distance.Bounds{Phase: math.NaN()}, 0.0, 0.0, 0.0
	if len(s.undo) > 0 {
		return nil
	}
	for id := range s.list.survivors() {
		value, doubt, ok := s.grid.radians(s.list.rotations[id].angle)
		if !ok || !(math.Abs(value)+doubt <= math.Pi) {
			return nil
		}
		half := (math.Abs(value) + doubt) / 2
		if least := 2 * math.Sin(max(math.Abs(value)-doubt, 0)/4); least > greatest {
			greatest, others = least, b.Upper
		} else {
			others += half
		}
		if _, last := s.list.find(s.list.axis(id)); last == id && s.list.rotations[id].previous == 0 {
			squares += math.Pow(max(math.Abs(value)-doubt, 0)/2, 2)
		}
		b.Upper += half
	}
	if b.Upper *= 1 + 1e-9; allStates {
		b.Lower = max(greatest*(1-1e-9)-others*(1+1e-9), math.Sqrt(squares)*(1-1e-9)-b.Upper*b.Upper, 0)
	}
	// Doubled, the phase is reduced exactly, so that a small one keeps its digits.
	if twice, ok := phase.Add(phase).Float64(); ok {
		if b.Phase = twice / 2; !phase.IsZero() {
			b.PhaseError = roundoff*math.Abs(b.Phase) + 0x1p-150
		}
	}
	b = b.Widen(s.deviation)
	return &b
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
