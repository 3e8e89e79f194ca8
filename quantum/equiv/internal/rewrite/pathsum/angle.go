package pathsum

import (
	"math/big"
	"math/bits"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// angle is an exact angle modulo 2π: ticks of 2π/2^64, and what they cannot
// show. A multiple of π in rest is never a whole number of ticks, so an angle is
// 0 only if both parts are.
type angle struct {
	ticks uint64
	rest  circuit.Angle
}

const (
	halfTurn    = 1 << 63
	quarterTurn = 1 << 62
	eighthTurn  = 1 << 61
)

var pi = angle{ticks: halfTurn}

// restCost is the work of adding one term of a rest.
const restCost = 512

func newAngle(a circuit.Angle) angle {
	terms := a.Terms()
	if len(terms) == 0 || terms[0].Unit.Kind != circuit.PiUnit {
		return angle{rest: a}
	}
	overPi := terms[0].Coefficient
	twos := 0
	if !overPi.IsInt() {
		if twos = int(overPi.Denom().TrailingZeroBits()); twos > 63 || overPi.Denom().BitLen() != twos+1 {
			return angle{rest: a}
		}
	}
	ticks := uint64(overPi.Num().Int64())
	if !overPi.Num().IsInt64() {
		ticks = new(big.Int).And(overPi.Num(), new(big.Int).SetUint64(1<<64-1)).Uint64()
	}
	if ticks <<= 63 - twos; len(terms) == 1 {
		return angle{ticks: ticks}
	}
	return angle{ticks, a.Add(circuit.Multiple(overPi, terms[0].Unit).Neg())}
}

func (a angle) isZero() bool { return a == angle{} }

func (a angle) neg() angle { return angle{-a.ticks, a.rest.Neg()} }

func (a angle) add(b angle) angle {
	var sum angle
	switch {
	case a.rest.IsZero():
		sum.rest = b.rest
	case b.rest.IsZero():
		sum.rest = a.rest
	case !a.rest.Equal(b.rest.Neg()):
		sum = newAngle(a.rest.Add(b.rest))
	}
	sum.ticks += a.ticks + b.ticks
	return sum
}

// order returns how often a can be doubled before it is 0, or 64 if that is more.
func (a angle) order() int {
	if !a.rest.IsZero() {
		return 64
	}
	return 64 - bits.TrailingZeros64(a.ticks)
}

// exact returns a with its ticks in (-π, π].
func (a angle) exact() circuit.Angle {
	switch a.ticks {
	case 0:
		return a.rest
	case halfTurn:
		return circuit.Pi(1, 1).Add(a.rest)
	}
	overPi := new(big.Rat).SetFrac(big.NewInt(int64(a.ticks)), new(big.Int).SetUint64(halfTurn))
	return circuit.Multiple(overPi, circuit.Unit{Kind: circuit.PiUnit}).Add(a.rest)
}

// series is a sum of many angles. It adds like the digits of a binary counter,
// which keeps a sum over n parameters from costing n².
type series struct {
	ticks uint64
	parts []circuit.Angle // each has under half the terms of the one before
}

func (s *series) add(a angle) {
	if s.ticks += a.ticks; a.rest.IsZero() {
		return
	}
	rest := a.rest
	for n := len(s.parts); n > 0 && len(s.parts[n-1].Terms()) <= 2*len(rest.Terms()); n-- {
		rest, s.parts = rest.Add(s.parts[n-1]), s.parts[:n-1]
	}
	s.parts = append(s.parts, rest)
}

func (s *series) total() angle {
	var rest circuit.Angle
	for i := len(s.parts) - 1; i >= 0; i-- {
		rest = rest.Add(s.parts[i])
	}
	return newAngle(rest).add(angle{ticks: s.ticks})
}
