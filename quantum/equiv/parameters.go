package equiv

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// findValues looks for values of the parameters at which a difference shows, and a
// witness for those. Where the sides differ for some, they do for almost all.
// Only those in the residue matter. Short decimals come first.
func (c *checker) findValues(q question, f *findings) error {
	left, random := f.smallest, rand.New(rand.NewPCG(c.Seed, 0x76616c75))
	for _, denominator := range []int64{10, 100, 1000, 1e4, 1e6, 1e14} {
		values := sampleValues(left.Miter, denominator, random)
		q.Miter, q.whole = left.Miter.Bind(values), q.whole.Bind(values)
		side := c.atValues()
		side.StrictPhase = f.phaseOnly
		found, err := side.decide(q)
		if err != nil {
			return err
		}
		if !found.equal {
			if f.values = values; !f.phaseOnly {
				f.witness = found.witness.Then(miter.Inverse(left.Prefix))
			}
			return nil
		}
	}
	return errors.New("the circuits agree at sampled values of the parameters, but were not shown to agree at all values")
}

// atValues returns a checker for a side question whose parameters have been given exact values.
func (c *checker) atValues() *checker {
	bound := c.within(math.MaxInt / 2)
	bound.NoTolerance, bound.StrictPhase = true, false
	return bound
}

func sampleValues(m miter.Miter, denominator int64, random *rand.Rand) map[string]*big.Rat {
	values := map[string]*big.Rat{}
	for _, name := range parameters(m) {
		values[name] = big.NewRat(1+random.Int64N(3*denominator), denominator)
	}
	return values
}

// allValues extends a counterexample's values to the parameters that cancelled out.
func (c *checker) allValues(some map[string]*big.Rat) map[string]*big.Rat {
	a, b, values := c.circuits[0], c.circuits[1], map[string]*big.Rat{}
	for _, name := range slices.Concat(a.Parameters, b.Parameters, parameters(miter.Miter{A: a.Gates, B: b.Gates})) {
		if values[name] = some[name]; values[name] == nil {
			values[name] = new(big.Rat)
		}
	}
	return values
}

// parameters returns the sorted names of m's parameters.
func parameters(m miter.Miter) (names []string) {
	forEachTerm(m, func(t circuit.Term) { names = append(names, t.Unit.Parameters()...) })
	slices.Sort(names)
	return slices.Compact(names)
}

func forEachTerm(m miter.Miter, visit func(circuit.Term)) {
	for _, t := range m.Phase.Terms() {
		visit(t)
	}
	for g := range m.All() {
		for _, t := range g.Angle.Terms() {
			visit(t)
		}
	}
}
