package props

import (
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/core"
)

const (
	// fewDraws show a gross fault, and manyDraws a weight that is 5% off.
	fewDraws, manyDraws = 1 << 10, 1 << 18
	frequenciesEvery    = 100
	// maxSurprise bounds the draws times the relative entropy of a frequency to its
	// probability. By Chernoff's bound, fair draws pass it with a chance below 10^-17.
	maxSurprise = 40
)

// frequencies is the suite that draws enough samples to see a slight bias.
func (k *kit[W]) frequencies() suite[W] {
	return suite[W]{stream: 7, every: frequenciesEvery, attempts: 60,
		draw: func(c *choices) *sample[W] {
			return &sample[W]{steps: c.steps(1), trees: k.trees(c, registers, k.options.Variables)}
		},
		check: func(t *trial[W], s *sample[W]) {
			x := t.newMachine(s)
			x.draws = manyDraws
			x.run([]operation[W]{{"Sampler", (*machine[W]).checkSampler}}, s.steps[0])
		}}
}

func (x *machine[W]) checkSampler() {
	a, by := x.anyOperand(), pick(x.c, []core.Distribution{core.BySquaredMagnitude, core.ByWeight})
	if by == core.ByWeight && x.magnitude != nil && x.c.below(4) > 0 {
		a = x.temporary(mapped(a.dense, x.absSquared))
	}
	x.note("Sampler(%v, %s)", a, map[core.Distribution]string{core.ByWeight: "ByWeight", core.BySquaredMagnitude: "BySquaredMagnitude"}[by])
	prepare := func() (*core.Sampler, error) { return x.m.Sampler(x.ctx, a.diagram, by) }
	if x.approximator == nil {
		unsupported(x, prepare)
		return
	}
	// tilt is how far the values are from the positive real axis.
	masses, total, tilt := make([]float64, len(a.dense)), math.Inf(-1), 0.0
	for i, entry := range a.dense {
		if masses[i] = x.log2Abs(entry.value); by == core.BySquaredMagnitude {
			masses[i] *= 2
		} else if mantissa, _ := x.approximator.Approx(entry.value); mantissa != 0 {
			tilt = max(tilt, math.Abs(cmplx.Phase(mantissa)))
		}
		total = log2Sum(total, masses[i])
	}
	sampler, err := tryCall(x.harness, prepare)
	// Between the two bounds on tilt, either answer is right.
	if math.IsInf(total, -1) || tilt > 1e-9+x.allowed || err != nil && tilt > approxError {
		x.refuse(core.ErrArgument, err)
		return
	}
	x.succeed(err)
	x.require(math.Abs(sampler.Log2Total()-total) <= x.log2Slack(total), "Log2Total is %v, and should be %v", sampler.Log2Total(), total)
	x.checkFrequencies(sampler, a.variables(), mapped(masses, func(mass float64) float64 { return math.Exp2(mass - total) }), a.dense)
}

// event is a set of assignments.
type event struct{ probability, frequency float64 }

func (e *event) add(other event) {
	e.probability, e.frequency = e.probability+other.probability, e.frequency+other.frequency
}

// checkFrequencies tests each entry, the entries up to it, and each variable.
func (x *machine[W]) checkFrequencies(sampler *core.Sampler, variables int, probabilities []float64, values dense[W]) {
	counts, random := make([]int, len(values)), x.c.source()
	var assignment []bool
	for range x.draws {
		if assignment = sampler.Sample(random, assignment); len(assignment) != variables {
			x.require(false, "it draws %v for %d variables", assignment, variables)
		}
		counts[indexOf(assignment)]++
	}
	var below event
	set := make([]event, variables)
	for i, count := range counts {
		entry := event{probabilities[i], float64(count) / float64(x.draws)}
		x.require(count == 0 || !x.isZero(values[i].value), "it draws entry %d, which has no weight", i)
		x.requireFair("entry", i, entry)
		below.add(entry)
		x.requireFair("the entries up to", i, below)
		for variable := range set {
			if i&mask(variables, variable) != 0 {
				set[variable].add(entry)
			}
		}
	}
	for variable, e := range set {
		x.requireFair("a 1 in variable", variable, e)
	}
}

func (x *machine[W]) requireFair(what string, number int, e event) {
	// Rounding leaves the probability in doubt, and the sampler gets the benefit.
	doubt := 1e-9 + 4*x.allowed*e.probability
	f := e.frequency
	p := min(max(f, e.probability-doubt), e.probability+doubt)
	term := func(f, p float64) float64 {
		if f <= 0 {
			return 0
		}
		return f * math.Log(f/p)
	}
	if float64(x.draws)*(term(f, p)+term(1-f, 1-p)) > maxSurprise {
		x.require(false, "the frequency of %s %d is %.4f in %d draws, and should be %.4f", what, number, f, x.draws, e.probability)
	}
}
