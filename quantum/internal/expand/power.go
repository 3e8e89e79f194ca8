package expand

import (
	"math"
	"math/big"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
)

// Power returns inner raised to a rational power. A fractional power is the
// principal one, with eigenphases taken in (-π, π]. It is refused for a gate
// made of several, and wherever scaling the angle would give another answer.
func (b *Builder) Power(inner *Block, exponent number.Value) *Block {
	reading := b.numbers.Angle(b.numbers.Apply(number.Multiply, exponent, b.numbers.Pi()))
	r, rational := reading.Angle.OverPi()
	if !rational {
		b.job.Fail("`pow` with an exponent that is not a rational constant is not supported")
	}
	if !r.IsInt() && inner.Conjugated != nil {
		inner = inner.Conjugated
	}
	raisable := inner.calls == nil && (len(inner.gates) <= 1 || inner.conjugate)
	switch {
	case r.IsInt():
	case !raisable:
		b.job.Fail("a fractional `pow` is not supported for this gate, which is made of several")
	case inner.Hidden != nil:
		b.job.Fail("a fractional `pow` is not supported for this gate with the phase that the specification gives it")
	}
	hidden := b.scaledHidden(inner, r)
	var power *Block
	switch {
	case r.Sign() == 0:
		power = Flat(inner.Width)
	case raisable:
		power = b.raised(inner, r)
		power.Hidden = hidden
	default:
		times := int64(math.MaxInt64)
		if r.Num().BitLen() < 63 {
			times = max(r.Num().Int64(), -r.Num().Int64())
		}
		power = repeated(inner, times)
		power.inverse, power.Hidden = r.Sign() < 0, hidden
		power = b.flattened(power)
	}
	// The exponent was read as an angle by multiplying it with π, and the angle that it scales is within ±2π.
	reading.ReadingError *= 2
	power.Add(&reading.Assumptions, 1)
	return power
}

// raised returns the power of a block of at most one gate, or of a conjugate.
func (b *Builder) raised(inner *Block, r *big.Rat) *Block {
	factor, _ := new(big.Rat).Abs(r).Float64()
	middle := len(inner.gates) / 2
	if middle > 0 {
		factor = max(factor, 1) // the gates around the middle one stay as they are
	}
	assumed := inner.Assumptions
	if assumed.ReadAsPi > 0 {
		assumed.ReadingError *= factor * (1 + 0x1p-50)
		amplified := factor > 1 && assumed.ReadingError > number.MaxReadingError
		if amplified || !r.IsInt() && len(inner.gates) > 0 && isOnBranchCut(inner.gates[middle]) {
			b.job.Stop(errAmplified)
		}
	}
	if assumed.OpaqueError > 0 {
		assumed.OpaqueError *= factor * (1 + 0x1p-50)
	}
	assumed.Spread = number.Spread{}.Plus(assumed.Spread, factor)
	var gates []circuit.Gate
	if len(inner.gates) > 0 {
		gates = slices.Concat(inner.gates[:middle], b.raise(inner.gates[middle], r), inner.gates[middle+1:])
	}
	power := Flat(inner.Width, gates...)
	power.Assumptions, power.Disputed = assumed, inner.Disputed
	power.conjugate = inner.conjugate && len(gates) == len(inner.gates)
	return power
}

// isOnBranchCut reports whether g may have the eigenvalue -1, at which a fractional power jumps.
func isOnBranchCut(g circuit.Gate) bool {
	if !g.Kind.HasAngle() {
		return true
	}
	radians, _ := g.Angle.Float64()
	if g.Kind.IsRotation() {
		radians /= 2
	}
	return math.Abs(radians) > math.Pi-2*number.MaxReadingError
}

// raise returns g to the power r.
func (b *Builder) raise(g circuit.Gate, r *big.Rat) []circuit.Gate {
	switch {
	case g.Kind.HasAngle():
		if !r.IsInt() && !isPrincipal(g) {
			b.job.Fail("a fractional `pow` is not supported for this angle, because the result is ambiguous")
		}
		g.Angle = b.numbers.Intern(g.Angle.Scale(r))
		return []circuit.Gate{g}
	case g.Kind == circuit.SX:
		g.Kind, r = circuit.X, new(big.Rat).Mul(r, big.NewRat(1, 2))
	case g.Kind == circuit.SXdg:
		g.Kind, r = circuit.X, new(big.Rat).Mul(r, big.NewRat(-1, 2))
	}
	// g is now its own inverse, and its power is a phase gate in another basis.
	if r.IsInt() {
		return slices.Repeat([]circuit.Gate{g}, int(r.Num().Bit(0)))
	}
	phase := g
	phase.Kind, phase.Angle = circuit.Phase, b.numbers.Intern(circuit.Multiple(r, circuit.Unit{Kind: circuit.PiUnit}))
	basis := circuit.Gate{Target: g.Target}
	switch g.Kind {
	case circuit.X:
		if r.Denom().Cmp(big.NewInt(2)) == 0 {
			g.Kind = [...]circuit.Kind{circuit.SX, circuit.SXdg}[r.Num().Bit(1)]
			return []circuit.Gate{g}
		}
		basis.Kind = circuit.H
	case circuit.Y:
		basis.Kind = circuit.SX
	case circuit.H:
		basis.Kind, basis.Angle = circuit.RY, b.numbers.PiTimes(-1, 4)
	case circuit.Swap:
		cx := circuit.Gate{Kind: circuit.X, Target: g.Other, Controls: []circuit.Control{{Qubit: g.Target}}}
		controls := slices.Concat(g.Controls, []circuit.Control{{Qubit: g.Other}})
		middle := b.raise(circuit.Gate{Kind: circuit.X, Target: g.Target, Controls: controls}, r)
		return slices.Concat([]circuit.Gate{cx}, middle, []circuit.Gate{cx})
	default:
		return []circuit.Gate{phase}
	}
	return []circuit.Gate{basis, phase, basis.Inverse()}
}

// isPrincipal reports whether the eigenphases of g, as its angle gives them, lie in (-π, π].
func isPrincipal(g circuit.Gate) bool {
	bound := int64(2)
	if g.Kind == circuit.Phase || g.Kind == circuit.GlobalPhase {
		bound = 1
	}
	if r, ok := g.Angle.OverPi(); ok {
		order := new(big.Rat).Abs(r).Cmp(big.NewRat(bound, 1))
		return order < 0 || order == 0 && bound == 1 && r.Sign() > 0
	}
	var radians, size float64
	for _, t := range g.Angle.Terms() {
		x, _ := t.Coefficient.Float64()
		switch t.Unit.Kind {
		case circuit.PiUnit:
			x *= math.Pi
		case circuit.OpaqueUnit:
			x *= t.Unit.Value
		case circuit.RadianUnit:
		default:
			return false
		}
		radians, size = radians+x, size+math.Abs(x)
	}
	room := float64(bound)*math.Pi - math.Abs(radians)
	if terms := g.Angle.Terms(); math.Abs(room) < 1e-6 && len(terms) == 1 && terms[0].Unit.Kind == circuit.RadianUnit {
		// A decimal for π lies on one side of it, which the exact difference shows.
		over, _ := circuit.Radians(new(big.Rat).Abs(terms[0].Coefficient)).Add(circuit.Pi(-bound, 1)).Float64()
		return over < -1e-40
	}
	return room > size*1e-9
}
