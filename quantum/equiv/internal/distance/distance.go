// Package distance keeps bounds on how far a miter is from a phase.
//
// The distance is the operator norm of M − e^(iφ) at the best φ, on the inputs
// whose ancillas are 0. It is the same for M and W†·M·W, errors add to it by the
// triangle inequality, and any one state bounds it from below.
// docs/guarantees.md derives each bound.
package distance

import (
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

const (
	// Ulp is the relative error of one floating-point operation.
	Ulp = 0x1p-53
	// GateRounding bounds the error of a gate's matrix, and of one product with it.
	GateRounding = 64 * Ulp
	// Greatest is the distance that no two unitaries exceed.
	Greatest = 2
)

// Bounds enclose a distance. Start from [Unknown]: the zero value claims equality.
type Bounds struct {
	// Upper holds for the phase e^(i·Phase). It is +Inf if unknown. Phase is in
	// [-π, π], or NaN if it depends on parameters.
	Upper, Phase float64
	// PhaseError is how far Phase may be from the phase for which Upper holds. It
	// is kept apart, so that a distance far below a float's precision still shows.
	PhaseError float64
	// Lower holds for every phase.
	Lower float64
	// Plain and Prepared are the best witnesses without and with a preparation.
	Plain, Prepared Witness
}

// Unknown returns the bounds that say nothing.
func Unknown() Bounds { return Bounds{Upper: math.Inf(1)} }

// Show raises Lower to the gap of a witness.
func (b *Bounds) Show(w Witness) {
	best := &b.Plain
	if len(w.Prepare) > 0 {
		best = &b.Prepared
	}
	if w.Gap > best.Gap {
		*best, b.Lower = w, max(b.Lower, w.Gap)
	}
}

// Beyond returns a witness that the distance is above a tolerance, a plain one if that will do.
func (b Bounds) Beyond(tolerance float64) (Witness, bool) {
	if b.Plain.Gap > tolerance {
		return b.Plain, true
	}
	return b.Prepared, b.Prepared.Gap > tolerance
}

// Tighten keeps the better of each bound. A NaN is never the better.
func (b *Bounds) Tighten(other Bounds) {
	if other.Upper < b.Upper {
		b.Upper, b.Phase, b.PhaseError = other.Upper, other.Phase, other.PhaseError
	}
	if other.Lower > b.Lower {
		b.Lower = other.Lower
	}
	b.Show(other.Plain)
	b.Show(other.Prepared)
}

// Widen returns the bounds of a matrix that is within change of this one.
func (b Bounds) Widen(change float64) Bounds {
	if change == 0 {
		return b
	}
	less := func(x float64) float64 { return max((x-change)*(1-4*Ulp), 0) }
	b.Upper, b.Lower = (b.Upper+change)*(1+4*Ulp), less(b.Lower)
	b.Plain.Gap, b.Prepared.Gap = less(b.Plain.Gap), less(b.Prepared.Gap)
	return b
}

// Then returns the bounds of W·M·W†, given those of M and the gates of W.
func (b Bounds) Then(gates []circuit.Gate) Bounds {
	moved := b.OnlyUpper()
	moved.Lower = b.Lower
	moved.Show(b.Plain.Then(gates))
	moved.Show(b.Prepared.Then(gates))
	return moved
}

// OnlyUpper drops the lower bound and its witnesses.
func (b Bounds) OnlyUpper() Bounds {
	return Bounds{Upper: b.Upper, Phase: b.Phase, PhaseError: b.PhaseError}
}

// OnlyLower drops the upper bound.
func (b Bounds) OnlyLower() Bounds {
	b.Upper, b.Phase = math.Inf(1), 0
	return b
}

// Expectation is ⟨ψ|M|ψ⟩ for a unit vector ψ and a unitary M, to within Error.
type Expectation struct {
	Value complex128
	Error float64
}

// Leak bounds the distance from below by how far M moves ψ: at the best phase,
// ‖Mψ − e^(iφ)ψ‖² is 2 − 2·|⟨ψ|M|ψ⟩|.
func (e Expectation) Leak() float64 {
	return math.Sqrt(2*max(1-cmplx.Abs(e.Value)-e.Error-4*Ulp, 0)) * (1 - 4*Ulp)
}

// Apart bounds the distance from below by the angle δ between two expectations.
// Any φ is at least δ/2 from one of them, and there ‖Mψ − e^(iφ)ψ‖ is at least
// 2·sin(δ/4), whether or not ψ is an eigenvector.
func Apart(a, b Expectation) float64 {
	angle := math.Abs(cmplx.Phase(a.Value*cmplx.Conj(b.Value))) - 8*Ulp
	for _, e := range [2]Expectation{a, b} {
		size := cmplx.Abs(e.Value)
		if !(e.Error < size) {
			return 0
		}
		angle -= math.Asin(e.Error / size)
	}
	return 2 * math.Sin(max(angle, 0)/4) * (1 - 8*Ulp)
}
