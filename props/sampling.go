package props

import (
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/core"
)

// By Hoeffding's inequality, a frequency in this many fair draws is that far from
// its probability with a chance below 10^-17.
const (
	draws          = 2048
	frequencySlack = 0.1
)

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

func (x *machine[W]) checkFrequencies(sampler *core.Sampler, variables int, probabilities []float64, values dense[W]) {
	// excess becomes each entry's probability less its frequency.
	excess, random := probabilities, x.c.source()
	var assignment []bool
	for range draws {
		assignment = sampler.Sample(random, assignment)
		if len(assignment) != variables || x.isZero(values[indexOf(assignment)].value) {
			x.require(false, "it draws %v, which has no weight", assignment)
		}
		excess[indexOf(assignment)] -= 1.0 / draws
	}
	below, set := 0.0, make([]float64, variables)
	for i, e := range excess {
		if below += e; max(math.Abs(e), math.Abs(below)) > frequencySlack {
			x.require(false, "the frequencies up to entry %d are off by %.2f", i, max(math.Abs(e), math.Abs(below)))
		}
		for variable := range set {
			if i&mask(variables, variable) != 0 {
				set[variable] += e
			}
		}
	}
	for variable, e := range set {
		x.require(math.Abs(e) <= frequencySlack, "the frequency of variable %d is off by %.2f", variable, e)
	}
}
