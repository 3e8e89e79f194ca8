package number

import "math"

// roundoff generously bounds the relative error of one floating-point step.
const roundoff = 0x1p-50

// estimate is a float with a bound on its error, so that a constant which
// cancellation has ruined is refused and never passed on as a number.
type estimate struct{ value, slack float64 }

func about(x float64) estimate { return estimate{x, math.Abs(x)*roundoff + 0x1p-1022} }

func (e estimate) hasSign() bool { return math.Abs(e.value) > 2*e.slack }

func (e estimate) times(f estimate) estimate {
	product := about(e.value * f.value)
	product.slack += math.Abs(e.value)*f.slack + math.Abs(f.value)*e.slack + e.slack*f.slack
	return product
}

// through applies a function that is monotone or nearly linear across the slack.
func (e estimate) through(f func(float64) float64) estimate {
	result := about(f(e.value))
	for _, end := range [...]float64{e.value - e.slack, e.value + e.slack} {
		if y := f(end); !math.IsNaN(y) {
			result.slack += math.Abs(y - result.value)
		}
	}
	return result
}

func (u unit) approximate() estimate {
	e := about(math.Pow(math.Pi, float64(u.pi)) * math.Sqrt(float64(max(1, u.root))))
	e.slack *= max(1, math.Abs(float64(u.pi)))
	if u.name != "" {
		return e.times(u.estimate)
	}
	return e
}

func estimateOf(terms []term) estimate {
	var total estimate
	for _, s := range terms {
		face, _ := s.face.Float64()
		e := about(face).times(s.unit.approximate())
		total.value += e.value
		total.slack += e.slack + math.Abs(total.value)*roundoff
	}
	return total
}
