package fuse

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
)

// product is a finished middle. The miter is within error of e^(i·phase) times
// the tensor product of its factors.
type product struct {
	*replayer
	all   []factor
	error float64
}

func (r *replayer) product() product {
	p := product{replayer: r, all: r.factors()}
	p.error = r.deviation
	for i := range p.all {
		f := &p.all[i]
		f.apart = math.Inf(1)
		f.tryPhase(f.meanPhase(), 0, r.Meter)
		// This allows for the rounding in the image of a trial state.
		p.error += float64(f.height) * distance.GateRounding * (1 + r.deviation)
	}
	return p
}

// upper adds up the factors' distances: ‖⊗T − ⊗J‖ is at most ∏(1 + ‖T − J‖) − 1.
func (p product) upper() distance.Bounds {
	phase, apart := p.phase, 0.0
	for _, f := range p.all {
		apart += f.apart * (1 + apart)
		phase = math.Remainder(phase+f.phase, 2*math.Pi)
	}
	return distance.Bounds{Upper: (apart + p.error) * (1 + 1e-9), Phase: math.Remainder(phase, 2*math.Pi)}
}

// bounds encloses the distance of the miter. It stops at basis states if those
// show that the distance is within the tolerance.
func (p product) bounds(tolerance float64) distance.Bounds {
	b, tried := p.upper(), make([]trials, len(p.all))
	for i := range p.all {
		tried[i] = p.all[i].basisTrials()
	}
	if p.lower(&b, tried, tolerance); b.Upper <= tolerance {
		return b
	}
	worst := p.worst()
	for i := range p.all {
		if f := &p.all[i]; f.apart > max(100*linalg.Noise, 1e-6*worst) && len(f.wires) > 0 && p.Spend(512) == nil {
			tried[i] = f.eigenTrials(p.Meter)
			wanted := tolerance - p.error
			if tried[i].arc()/2 > wanted {
				wanted = 0
			}
			f.tryPhase(cmplx.Phase(tried[i].low.value)+tried[i].arc()/2, wanted, p.Meter)
		}
	}
	b.Tighten(p.upper())
	p.lower(&b, tried, tolerance)
	return b
}

// lower raises a lower bound by products of the factors' trial states.
func (p product) lower(b *distance.Bounds, tried []trials, tolerance float64) {
	leaky, low, high := make([]trial, len(tried)), make([]trial, len(tried)), make([]trial, len(tried))
	arc := 0.0
	for i, t := range tried {
		// Arcs add, but past half a turn their ends come close again.
		if leaky[i], low[i], high[i] = t.leaky, t.low, t.low; math.Abs(arc+t.arc()-math.Pi) < math.Abs(arc-math.Pi) || arc == 0 {
			arc, high[i] = arc+t.arc(), t.high
		}
	}
	show := func(lower, gap float64, states ...[]trial) {
		b.Lower = max(b.Lower, lower)
		// A preparation is long, and is written out only if no plain input will do.
		prepared := slices.ContainsFunc(states[0], func(t trial) bool { return t.vector != nil })
		if !prepared && gap > b.Plain.Gap || prepared && b.Plain.Gap <= tolerance && lower > tolerance {
			w := p.witness(states)
			if w.Gap = gap; prepared {
				w.Gap = lower
			}
			b.Show(w)
		}
	}
	moved := total(leaky)
	leak := max(math.Sqrt(moved.leak)*(1-1e-9)-p.error, p.expectation(moved).Leak())
	show(leak, leak, leaky)
	ends := [2]image{total(low), total(high)}
	apart := distance.Apart(p.expectation(ends[0]), p.expectation(ends[1]))
	// What each input leaks could make up for the difference in their superposition.
	show(apart, apart-2*math.Sqrt(max(ends[0].leak, ends[1].leak)), low, high)
}

func total(states []trial) image {
	whole := image{value: 1}
	for _, state := range states {
		whole = whole.times(state.image)
	}
	return whole
}

func (p product) expectation(of image) distance.Expectation {
	return distance.Expectation{Value: of.value, Error: p.error}
}

// witness returns the product of one trial state for each factor, or the superposition of two such.
func (p product) witness(states [][]trial) (w distance.Witness) {
	for range states {
		w.Inputs = append(w.Inputs, make([]bool, p.miter.Qubits))
	}
	for i, f := range p.all {
		first, last := states[0][i], states[len(states)-1][i]
		switch {
		case first.vector == nil:
			for which, input := range w.Inputs {
				for k, wire := range f.wires {
					input[wire] = states[which][i].basis>>k&1 == 1
				}
			}
		case cmplx.Abs(linalg.Inner(first.vector, last.vector)) > 0.5:
			w.Prepare = append(w.Prepare, linalg.Prepare(f.wires, first.vector, nil)...)
		default:
			w.Prepare = append(w.Prepare, linalg.Prepare(f.wires, first.vector, last.vector)...)
			w.Inputs[1][f.wires[0]] = true
		}
	}
	if len(w.Inputs) == 2 && slices.Equal(w.Inputs[0], w.Inputs[1]) {
		w.Inputs = w.Inputs[:1]
	}
	return w
}

// faulty returns the wires of the factors that are further from a phase than rounding explains.
func (p product) faulty(threshold float64) (wires []int) {
	worst := p.worst()
	for _, f := range p.all {
		if f.apart >= min(10*threshold, worst/2) {
			for _, wire := range slices.Concat(f.wires, f.ancillas) {
				wires = append(wires, int(wire))
			}
		}
	}
	return wires
}

func (p product) worst() (apart float64) {
	for _, f := range p.all {
		apart = max(apart, f.apart)
	}
	return apart
}
