package circuit

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// An angle may be a polynomial in the parameters. Each monomial is then a unit
// of its own, which a checker can treat as one more formal variable: the
// exponentials of distinct monomials are independent functions. So are those of
// one monomial times distinct powers of π, since π is transcendental.

// Parameters returns the names of the parameters in u, each as often as it is a factor.
func (u Unit) Parameters() []string {
	_, names := u.factors()
	return names
}

// factors splits a parametric unit into a power of π and its parameters.
func (u Unit) factors() (pi int, names []string) {
	switch u.Kind {
	case ParameterUnit:
	case PiParameterUnit:
		pi = 1
	default:
		return 0, nil
	}
	names = strings.Split(u.Name, "*")
	if exponent, ok := strings.CutPrefix(names[0], "pi^"); ok && len(names) > 1 {
		if k, err := strconv.Atoi(exponent); err == nil {
			return pi + k, names[1:]
		}
	}
	return pi, names
}

// monomial is the inverse of factors.
func monomial(pi int, names []string) Unit {
	product := strings.Join(names, "*")
	switch {
	case len(names) == 0:
		return powerOfPi(pi)
	case pi == 0:
		return Unit{Kind: ParameterUnit, Name: product}
	case pi == 1:
		return Unit{Kind: PiParameterUnit, Name: product}
	default:
		return Unit{Kind: ParameterUnit, Name: "pi^" + strconv.Itoa(pi) + "*" + product}
	}
}

// powerOfPi names its result as the readers do, so that equal constants cancel.
func powerOfPi(k int) Unit {
	var name string
	switch {
	case k == 0:
		return Unit{Kind: RadianUnit}
	case k == 1:
		return Unit{Kind: PiUnit}
	case k == -1:
		name = "(1/pi)"
	case k < 0:
		name = "(1/pi^" + strconv.Itoa(-k) + ")"
	default:
		name = "(pi^" + strconv.Itoa(k) + ")"
	}
	return Unit{Kind: OpaqueUnit, Name: name, Value: math.Pow(math.Pi, float64(k))}
}

// Bind replaces the parameters that have a value, in radians.
func (a Angle) Bind(values map[string]*big.Rat) Angle {
	var bound Angle
	for _, t := range a.Terms() {
		bound = bound.Add(t.bind(values))
	}
	return bound
}

func (t Term) bind(values map[string]*big.Rat) Angle {
	pi, names := t.Unit.factors()
	if names == nil {
		return Multiple(t.Coefficient, t.Unit)
	}
	if _, whole := values[t.Unit.Name]; whole { // a name given in code may have a * in it
		pi, names = 0, []string{t.Unit.Name}
		if t.Unit.Kind == PiParameterUnit {
			pi = 1
		}
	}
	coefficient, free := t.Coefficient, names[:0]
	for _, name := range names {
		switch value, ok := values[name]; {
		case !ok:
			free = append(free, name)
		case value == nil:
			return undefinedAngle()
		case value.Sign() == 0:
			coefficient = value
		default:
			coefficient = new(big.Rat).Mul(coefficient, value)
		}
	}
	return Multiple(coefficient, monomial(pi, free))
}
