package unitary

import (
	"math/big"
	"math/rand/v2"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
)

// PrimeField is a field of integers modulo a random prime.
type PrimeField[W any] interface {
	semifield.Field[W]
	semifield.Roots[W]
	Pow(a W, exponent *big.Int) W
	Random(r *rand.Rand) W
	Turns(a W) (*big.Rat, bool)
	Log2CollisionBound(height, log2Degree float64) float64
}

// PhaseModulo returns θ ↦ e^(iθ) for a prime field. It sends each formal variable
// e^(i·unit/denominator) to a random element.
func PhaseModulo[W any](field PrimeField[W], needs Needs, seed uint64) func(circuit.Angle) (W, bool) {
	type variable struct {
		value       W
		denominator *big.Rat
	}
	random, variables := rand.New(rand.NewPCG(seed, 0x76617273)), map[circuit.Unit]variable{}
	for _, v := range needs.Variables {
		variables[v.Unit] = variable{field.Random(random), new(big.Rat).SetInt(v.Denominator)}
	}
	return func(angle circuit.Angle) (W, bool) {
		product := field.One()
		for _, t := range angle.Terms() {
			factor, ok := product, false
			if t.Unit.Kind == circuit.PiUnit {
				factor, ok = field.RootOfUnity(new(big.Rat).Mul(t.Coefficient, big.NewRat(1, 2)))
			} else if v, known := variables[t.Unit]; known {
				exponent := new(big.Rat).Mul(t.Coefficient, v.denominator)
				factor, ok = field.Pow(v.value, exponent.Num()), exponent.IsInt()
			}
			if !ok {
				return product, false
			}
			product = field.Mul(product, factor)
		}
		return product, true
	}
}
