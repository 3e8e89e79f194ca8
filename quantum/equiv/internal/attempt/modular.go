package attempt

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/semifield/modular"
)

// Log2ErrorTarget is the greatest error bound that a probabilistic verdict may have.
const Log2ErrorTarget = -40

// Modular returns the cheapest prime field that holds m's gates. A difference
// in it is a proof, and equality only a lead.
func Modular(ctx context.Context, m miter.Miter, seed uint64) (Exact, error) {
	needs := survey(m)
	if field, err := modular.New(needs.Order, seed); err == nil {
		return primeSystem(field, needs, seed), nil
	}
	field, err := modular.NewWideContext(ctx, needs.Order, needs.Order.BitLen()+32, seed)
	if err != nil {
		return nil, err
	}
	return primeSystem(field, needs, seed), nil
}

// Certifying returns a prime field in which equality for m is wrong with a
// chance of at most bound, if any of so many numbers could vanish to that end.
// docs/guarantees.md derives it.
func Certifying(ctx context.Context, m miter.Miter, chances float64, seed uint64) (field Exact, bound float64, err error) {
	needs := survey(m)
	height, degree := complexity(m, needs)
	height, degree = height*chances, degree+math.Log2(chances)
	bits := modular.BitsFor(needs.Order, height, degree, Log2ErrorTarget)
	if bits == 64 {
		narrow, err := modular.New(needs.Order, seed)
		if err != nil {
			return nil, 0, err
		}
		return primeSystem(narrow, needs, seed), errorBound(narrow, height, degree), nil
	}
	wide, err := modular.NewWideContext(ctx, needs.Order, bits, seed)
	if err != nil {
		return nil, 0, err
	}
	return primeSystem(wide, needs, seed), errorBound(wide, height, degree), nil
}

// Chances counts the numbers whose vanishing would confirm a wrong lead. With
// ancillas, a leak passes if the factor, the phase or their magnitude seems to be 1.
func Chances(m miter.Miter) float64 {
	if slices.Contains(m.Ancilla, true) {
		return 3
	}
	return 1
}

// ChancesUnled is [Chances] where no lead has named the phase. With ancillas that
// need not be a root of unity, and could be mistaken for any of them.
func ChancesUnled(m miter.Miter) float64 {
	if !slices.Contains(m.Ancilla, true) {
		return Chances(m)
	}
	roots, _ := survey(m).Order.Float64()
	return Chances(m) + roots
}

func errorBound[W any](field unitary.PrimeField[W], height, log2Degree float64) float64 {
	return math.Exp2(max(field.Log2CollisionBound(height, log2Degree), -1000))
}

func phaseGate(m miter.Miter) []circuit.Gate {
	return []circuit.Gate{{Kind: circuit.GlobalPhase, Angle: m.Phase}}
}

func survey(m miter.Miter) unitary.Needs { return unitary.Survey(m.A, m.B, phaseGate(m)) }

// complexity bounds the numbers whose vanishing a verdict on m rests on: the
// bits of their coefficients, and log2 of their degree in the formal variables.
// Each is a sum of at most two terms of magnitude at most one, with at most two
// factors from each gate.
func complexity(m miter.Miter, needs unitary.Needs) (height, log2Degree float64) {
	denominators := map[circuit.Unit]*big.Rat{}
	for _, v := range needs.Variables {
		denominators[v.Unit] = new(big.Rat).SetInt(v.Denominator)
	}
	halves, degree := 0, new(big.Rat)
	for _, g := range slices.Concat(m.A, m.B, phaseGate(m)) {
		switch g.Kind {
		case circuit.H, circuit.SX, circuit.SXdg, circuit.RX, circuit.RY:
			halves++
		default:
		}
		for _, t := range g.Angle.Terms() {
			if d := denominators[t.Unit]; d != nil {
				exponent := new(big.Rat).Mul(t.Coefficient, d)
				degree.Add(degree, exponent.Abs(exponent))
			}
		}
	}
	if degree.Sign() == 0 {
		return float64(2*halves + 1), math.Inf(-1)
	}
	return float64(2*halves + 1), float64(degree.Num().BitLen() + 1)
}

func primeSystem[W any](field unitary.PrimeField[W], needs unitary.Needs, seed uint64) *system[W] {
	s := &system[W]{name: fields.Modular, field: field, phase: unitary.PhaseModulo(field, needs, seed)}
	s.describe = func(m miter.Miter, factor W) Phase {
		if stated, ok := s.phase(m.Phase); ok && field.Equal(field.Mul(factor, stated), field.One()) {
			return PhaseOf(circuit.Angle{})
		}
		formal := formalPhase(m)
		if inverse, ok := s.phase(formal.Neg()); ok {
			if turns, ok := field.Turns(field.Mul(factor, inverse)); ok {
				p := PhaseOf(m.Phase.Add(formal).Add(turnsToAngle(turns)))
				p.One = false
				return p
			}
		}
		return Phase{}
	}
	return s
}

// formalPhase returns the part of the phase of A†·B that is no multiple of π,
// given that the matrix is a phase. Its determinant tells, and only phase gates add to that.
func formalPhase(m miter.Miter) (angle circuit.Angle) {
	for side, gates := range [2][]circuit.Gate{m.A, m.B} {
		for _, g := range gates {
			if _, exact := g.Angle.OverPi(); g.Kind == circuit.Phase && !exact {
				_, rest := splitPi(g.Angle)
				share := new(big.Rat).SetFrac(big.NewInt(int64(2*side-1)), new(big.Int).Lsh(big.NewInt(2), uint(len(g.Controls))))
				angle = angle.Add(rest.Scale(share))
			}
		}
	}
	return angle
}
