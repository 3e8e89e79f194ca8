package sim

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/wcflobdd/wcfl/core"
)

// array is a state of norm one with every amplitude written out. Variable 0 is the
// most significant bit of the index, as in a diagram.
type array struct {
	// An amplitude is factor times its value.
	values    []complex128
	factor    complex128
	variables int
	// Terms that cancel to within the tolerance give zero, as in the number system.
	squaredTolerance float64
	// poll unwinds if the run must stop.
	poll func()
	// lastSize is the size of the diagram that the array replaced.
	lastSize int
}

const (
	amplitudeBytes = 16
	// stretch is how many amplitudes a pass takes between two polls.
	stretch = 1 << 12
)

func (a *array) bit(variable int) int { return 1 << (a.variables - 1 - variable) }

func (a *array) index(assignment []bool) (i int) {
	for _, set := range assignment {
		i = 2*i + index(set)
	}
	return i
}

func (a *array) assign(assignment []bool, i int) []bool {
	for v := range assignment {
		assignment[v] = i&a.bit(v) != 0
	}
	return assignment
}

// stretches visits all the values, in order.
func (a *array) stretches(visit func(start int, values []complex128)) {
	for start := 0; start < len(a.values); start += stretch {
		a.poll()
		visit(start, a.values[start:min(start+stretch, len(a.values))])
	}
}

func (a *array) clone() *array {
	c := *a
	c.values = make([]complex128, len(a.values))
	a.stretches(func(start int, values []complex128) { copy(c.values[start:], values) })
	return &c
}

// pairs visits runs of the values where the controls hold: with the target 0, and the same with it 1.
func (a *array) pairs(controls []core.Control, target int, visit func(low, high []complex128)) {
	high, set := a.bit(target), 0
	fixed := high
	for _, c := range controls {
		if fixed |= a.bit(c.Variable); !c.Negative {
			set |= a.bit(c.Variable)
		}
	}
	run := min(fixed&-fixed, stretch)
	// With the fixed bits set, adding one carries past them.
	for free, done := 0, 0; free < len(a.values); free, done = ((free|fixed)+run)&^fixed, done+run {
		if done%stretch == 0 {
			a.poll()
		}
		visit(a.values[free|set:][:run], a.values[free|set|high:][:run])
	}
}

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func sumWithin(squaredTolerance float64, x, y complex128) complex128 {
	if sum := x + y; squared(sum) >= squaredTolerance*squared(x) {
		return sum
	}
	return 0
}

func (a *array) apply(controls []core.Control, target int, m [2][2]complex128) {
	tolerance := a.squaredTolerance
	switch {
	case m == [2][2]complex128{{0, 1}, {1, 0}}:
		a.pairs(controls, target, func(low, high []complex128) {
			for i, x := range low {
				low[i], high[i] = high[i], x
			}
		})
	case m[0][1] == 0 && m[1][0] == 0:
		a.pairs(controls, target, func(low, high []complex128) {
			scale(low, m[0][0])
			scale(high, m[1][1])
		})
	default:
		a.pairs(controls, target, func(low, high []complex128) {
			for i, x := range low {
				y := high[i]
				low[i], high[i] = sumWithin(tolerance, m[0][0]*x, m[0][1]*y), sumWithin(tolerance, m[1][0]*x, m[1][1]*y)
			}
		})
	}
}

func scale(values []complex128, factor complex128) {
	if factor != 1 {
		for i := range values {
			values[i] *= factor
		}
	}
}

// weigh returns log2 of the squared norm of the part where a variable is 0, and of
// that where it is 1. alike says that the parts are proportional.
func (a *array) weigh(variable int) (log2Norms [2]float64, alike bool) {
	var norms [2]float64
	var overlap complex128
	a.pairs(nil, variable, func(low, high []complex128) {
		for i, x := range low {
			norms[0], norms[1], overlap = norms[0]+squared(x), norms[1]+squared(high[i]), overlap+cmplx.Conj(x)*high[i]
		}
	})
	// Equality in Cauchy and Schwarz, to within a probability that no number of shots can show.
	alike = squared(overlap) > (1-0x1p-40)*norms[0]*norms[1]
	return [2]float64{math.Log2(norms[0]), math.Log2(norms[1])}, alike
}

// collapse keeps the part for an outcome, normalised, and puts the variable back to 0.
func (a *array) collapse(variable, outcome int, log2Norm float64) {
	a.pairs(nil, variable, func(low, high []complex128) {
		if outcome == 1 {
			copy(low, high)
		}
		scale(low, complex(math.Exp2(-log2Norm/2), 0))
		clear(high)
	})
}

// sample shares the shots among the stretches, and then within each that has any.
func (a *array) sample(random *rand.Rand, shots int, record func(assignment []bool, shots int)) {
	var totals []float64
	a.stretches(func(_ int, values []complex128) {
		total := 0.0
		for _, z := range values {
			total += squared(z)
		}
		totals = append(totals, total)
	})
	assignment, weights := make([]bool, a.variables), make([]float64, min(stretch, len(a.values)))
	share(random, shots, totals, func(k, shots int) {
		a.poll()
		for i := range weights {
			weights[i] = squared(a.values[k*stretch+i])
		}
		share(random, shots, weights, func(i, shots int) { record(a.assign(assignment, k*stretch+i), shots) })
	})
}

// share deals shots in proportion to the weights, by a binomial draw between the
// halves. It visits those that get any, in order.
func share(random *rand.Rand, shots int, weights []float64, visit func(i, shots int)) {
	var deal func(from, to, shots int)
	deal = func(from, to, shots int) {
		if shots == 0 {
			return
		}
		if to-from == 1 {
			visit(from, shots)
			return
		}
		var sums [2]float64
		middle := (from + to) / 2
		for i := from; i < to; i++ {
			sums[index(i >= middle)] += weights[i]
		}
		first := binomial(random, shots, sums[0]/(sums[0]+sums[1]))
		deal(from, middle, first)
		deal(middle, to, shots-first)
	}
	deal(0, len(weights), shots)
}
