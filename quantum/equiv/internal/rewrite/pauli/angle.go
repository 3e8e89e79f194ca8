package pauli

import (
	"math/big"
	"math/bits"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// angle is an exact angle modulo 4π, the period of a rotation: a number of ticks
// of a grid, and whatever the grid cannot show. A multiple of π in rest is never
// a whole number of ticks, so an angle with a rest is no multiple of π/2.
type angle struct {
	ticks int64
	rest  circuit.Angle
}

// cost estimates the steps that a sum with a takes.
func (a angle) cost() int {
	steps := 0
	for _, t := range a.rest.Terms() {
		words := len(t.Coefficient.Num().Bits())
		steps += 256 + 16*words*words
	}
	return steps
}

// grid divides the circle so finely that the usual multiples of π are whole
// numbers of ticks, whose sums allocate nothing.
type grid struct {
	pi int64 // ticks in π: below 2^60, and a multiple of 2^35
}

const maxOdd = 1 << 24

// withDenominator returns a multiple of odd that the odd part of a's denominator
// divides, or odd itself if that would be too large.
func withDenominator(odd int64, a circuit.Angle) int64 {
	if terms := a.Terms(); len(terms) > 0 && terms[0].Unit.Kind == circuit.PiUnit {
		if _, d, ok := fraction(terms[0].Coefficient); ok {
			if d >>= bits.TrailingZeros64(uint64(d)); d > 1 && d <= maxOdd {
				if multiple := odd / gcd(odd, d) * d; multiple <= maxOdd {
					return multiple
				}
			}
		}
	}
	return odd
}

func newGrid(odd int64) grid { return grid{odd << (60 - bits.Len64(uint64(odd)))} }

// share names a/2^halvings.
type share struct {
	a        circuit.Angle
	halvings int
}

// read is grid.read, with a memory for the results that allocate.
func (s *sweep) read(a circuit.Angle, halvings int) angle {
	if terms := a.Terms(); len(terms) == 1 {
		if terms[0].Unit.Kind != circuit.PiUnit {
			if halvings == 0 {
				return angle{rest: a}
			}
		} else if r := terms[0].Coefficient; r.Num().IsInt64() {
			if ticks, ok := s.grid.ticks(r, halvings); ok {
				return angle{ticks: ticks}
			}
		}
	}
	part, ok := s.shares[share{a, halvings}]
	if !ok {
		if s.shares == nil {
			s.shares = map[share]angle{}
		}
		part = s.grid.read(a, halvings)
		s.shares[share{a, halvings}] = part
	}
	return part
}

// read returns a/2^halvings.
func (d grid) read(a circuit.Angle, halvings int) angle {
	terms := a.Terms()
	if len(terms) == 0 {
		return angle{}
	}
	if terms[0].Unit.Kind == circuit.PiUnit {
		if ticks, ok := d.ticks(terms[0].Coefficient, halvings); ok {
			if len(terms) == 1 {
				return angle{ticks: ticks}
			}
			a = a.Add(circuit.Multiple(terms[0].Coefficient, terms[0].Unit).Neg())
			return angle{ticks, halve(a, halvings)}
		}
	}
	return angle{rest: halve(a, halvings)}
}

// ticks returns π·r/2^halvings if it is a whole number of ticks.
func (d grid) ticks(r *big.Rat, halvings int) (int64, bool) {
	n, denominator, ok := fraction(r)
	if !ok {
		if r.Num().IsInt64() {
			return 0, false // the denominator is larger than π
		}
		return d.bigTicks(r, halvings)
	}
	pi := d.pi >> halvings
	if pi%denominator != 0 {
		return 0, false
	}
	if period := denominator << (halvings + 2); n >= period || n <= -period {
		n %= period
	}
	return d.wrap(n * (pi / denominator)), true
}

func (d grid) bigTicks(r *big.Rat, halvings int) (int64, bool) {
	exact := new(big.Rat).Mul(r, big.NewRat(d.pi>>halvings, 1))
	if !exact.IsInt() {
		return 0, false
	}
	return new(big.Int).Mod(exact.Num(), big.NewInt(4*d.pi)).Int64(), true
}

// wrap brings a number of ticks from [-4π, 8π) into [0, 4π).
func (d grid) wrap(ticks int64) int64 {
	switch {
	case ticks < 0:
		return ticks + 4*d.pi
	case ticks >= 4*d.pi:
		return ticks - 4*d.pi
	default:
		return ticks
	}
}

// signed returns a, or -a if negative.
func (d grid) signed(a angle, negative bool) angle {
	if negative {
		return angle{d.wrap(-a.ticks), a.rest.Neg()}
	}
	return a
}

func (d grid) add(a, b angle) angle {
	var sum angle
	switch {
	case a.rest.IsZero():
		sum.rest = b.rest
	case b.rest.IsZero():
		sum.rest = a.rest
	case !a.rest.Equal(b.rest.Neg()):
		sum = d.read(a.rest.Add(b.rest), 0)
	}
	sum.ticks = d.wrap(sum.ticks + d.wrap(a.ticks+b.ticks))
	return sum
}

// quarterTurns returns quarters·π/2.
func (d grid) quarterTurns(quarters int) angle { return angle{ticks: int64(quarters&7) * (d.pi / 2)} }

// quarters returns a/(π/2) if that is a whole number.
func (d grid) quarters(a angle) (int, bool) {
	// Most angles that fail have too few factors of two, which needs no division.
	quarter := d.pi / 2
	if !a.rest.IsZero() || a.ticks&(quarter&-quarter-1) != 0 || a.ticks%quarter != 0 {
		return 0, false
	}
	return int(a.ticks / quarter), true
}

// exact returns a with its ticks in (-2π, 2π].
func (d grid) exact(a angle) circuit.Angle {
	if a.ticks == 0 {
		return a.rest
	}
	if a.ticks > 2*d.pi {
		a.ticks -= 4 * d.pi
	}
	return circuit.Pi(a.ticks, d.pi).Add(a.rest)
}

func halve(a circuit.Angle, times int) circuit.Angle {
	if times == 0 || a.IsZero() {
		return a
	}
	return a.Scale(big.NewRat(1, 1<<times))
}

// fraction returns r in machine words if it fits.
func fraction(r *big.Rat) (numerator, denominator int64, ok bool) {
	if r.IsInt() {
		return r.Num().Int64(), 1, r.Num().IsInt64()
	}
	return r.Num().Int64(), r.Denom().Int64(), r.Num().IsInt64() && r.Denom().IsInt64()
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
