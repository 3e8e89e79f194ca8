package equiv

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// refuteAtValues looks for values of the parameters at which the sides differ.
// Where they differ for some, they do for almost all. Short decimals come first.
func (c *checker) refuteAtValues(q question, decide func(question) (decision, error)) (decision, error) {
	random, names := rand.New(rand.NewPCG(c.Seed, 0x76616c75)), parameters(q.Miter)
	for _, denominator := range []int64{10, 100, 1000, 1e4, 1e6, 1e14} {
		values := map[string]*big.Rat{}
		for _, name := range names {
			values[name] = big.NewRat(1+random.Int64N(3*denominator), denominator)
		}
		if d, err := decide(question{q.Bind(values), q.measured}); err != nil || !d.Equal {
			d.values = values
			return d, err
		}
	}
	return decision{}, errors.New("the circuits agree at sampled values of the parameters, but were not shown to agree at all values")
}

// allValues extends a counterexample's values to the parameters that cancelled out.
func (c *checker) allValues(d decision) map[string]*big.Rat {
	a, b, values := c.circuits[0], c.circuits[1], map[string]*big.Rat{}
	for _, name := range slices.Concat(a.Parameters, b.Parameters, parameters(miter.Miter{A: a.Gates, B: b.Gates})) {
		if values[name] = d.values[name]; values[name] == nil {
			values[name] = new(big.Rat)
		}
	}
	return values
}

// parameters returns the sorted names of m's parameters. A unit may be a product of several.
func parameters(m miter.Miter) (names []string) {
	for _, product := range units(m, circuit.ParameterUnit, circuit.PiParameterUnit) {
		names = append(names, circuit.Unit{Kind: circuit.ParameterUnit, Name: product}.Parameters()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// units returns the sorted names of m's units of those kinds.
func units(m miter.Miter, kinds ...circuit.UnitKind) (names []string) {
	forEachAngle(m, func(a circuit.Angle) {
		for _, t := range a.Terms() {
			if slices.Contains(kinds, t.Unit.Kind) {
				names = append(names, t.Unit.Name)
			}
		}
	})
	slices.Sort(names)
	return slices.Compact(names)
}

func forEachAngle(m miter.Miter, visit func(circuit.Angle)) {
	visit(m.Phase)
	for _, gates := range [2][]circuit.Gate{m.A, m.B} {
		for i := range gates {
			if !gates[i].Angle.IsZero() {
				visit(gates[i].Angle)
			}
		}
	}
}
