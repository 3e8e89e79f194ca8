package unitary

import (
	"math/big"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
)

// PhaseIn returns θ ↦ e^(iθ) for a system of complex numbers. An exact one holds
// only multiples of π, and none holds a parameter.
func PhaseIn[W any](field semifield.Field[W]) func(circuit.Angle) (W, bool) {
	roots, hasRoots := field.(semifield.Roots[W])
	circle, hasCircle := field.(semifield.Circle[W])
	return func(theta circuit.Angle) (W, bool) {
		product := field.One()
		for _, t := range theta.Terms() {
			factor, ok := product, false
			switch kind := t.Unit.Kind; {
			case kind == circuit.PiUnit && hasRoots:
				factor, ok = roots.RootOfUnity(new(big.Rat).Mul(t.Coefficient, big.NewRat(1, 2)))
			case kind == circuit.RadianUnit && hasCircle:
				factor, ok = circle.Cis(t.Coefficient), true
			case kind == circuit.OpaqueUnit && hasCircle:
				if value := new(big.Rat).SetFloat64(t.Unit.Value); value != nil {
					factor, ok = circle.Cis(value.Mul(value, t.Coefficient)), true
				}
			}
			if !ok {
				return product, false
			}
			product = field.Mul(product, factor)
		}
		return product, true
	}
}

// Needs says which phases the matrices of some gates hold.
type Needs struct {
	// Order is the least multiple N of 8 whose roots of unity cover the multiples of π.
	Order *big.Int
	// Variables are the other units, in the order of their first use.
	Variables []Variable
}

// Variable is a unit u of which the matrices hold only integer powers of e^(iu/Denominator).
type Variable struct {
	Unit        circuit.Unit
	Denominator *big.Int
}

// MaxOrderBits bounds Order and the denominators. A least common multiple stops
// growing once it is past that, so callers refuse it without a long wait.
const MaxOrderBits = 1 << 14

// Survey finds what the gates need.
func Survey(lists ...[]circuit.Gate) Needs {
	needs := Needs{Order: big.NewInt(8)}
	places := map[circuit.Unit]int{}
	seen := map[gateKey]bool{}
	for _, list := range lists {
		for _, g := range list {
			key := gateKey{g.Kind, g.Angle}
			if g.Angle.IsZero() || seen[key] {
				continue
			}
			seen[key] = true
			for _, t := range g.Angle.Terms() {
				needs.add(t, g.Kind, places)
			}
		}
	}
	return needs
}

func (n *Needs) add(t circuit.Term, kind circuit.Kind, places map[circuit.Unit]int) {
	divisor := int64(1)
	if kind.IsRotation() {
		divisor = 2
	}
	multiple := n.Order
	if t.Unit.Kind == circuit.PiUnit {
		divisor *= 2
	} else {
		place, ok := places[t.Unit]
		if !ok {
			place = len(n.Variables)
			places[t.Unit] = place
			n.Variables = append(n.Variables, Variable{t.Unit, big.NewInt(1)})
		}
		multiple = n.Variables[place].Denominator
	}
	if d, small := denominator(t.Coefficient); small && multiple.IsInt64() && multiple.Int64()%(d*divisor) == 0 {
		return // as for nearly every angle of a long circuit
	}
	if t.Coefficient.IsInt() && t.Coefficient.Num().Bit(0) == 1 && multiple.BitLen() == 1 {
		multiple.SetInt64(divisor) // as for a new parameter
	} else if multiple.BitLen() <= MaxOrderBits {
		d := new(big.Rat).Mul(t.Coefficient, big.NewRat(1, divisor)).Denom()
		shared := new(big.Int).GCD(nil, nil, multiple, d)
		multiple.Mul(multiple, shared.Quo(d, shared))
	}
}

// denominator returns that of r if it leaves room in a word for a small factor.
func denominator(r *big.Rat) (int64, bool) {
	if r.IsInt() {
		return 1, true
	}
	return r.Denom().Int64(), r.Denom().BitLen() < 60
}
