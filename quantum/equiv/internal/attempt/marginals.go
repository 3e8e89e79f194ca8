package attempt

import (
	"math/rand/v2"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Marginals bounds the distance of a pair from below by the outcomes of single
// logical qubits among those marked, and stops past the tolerance. No probability
// changes by more than the distance, and each side needs only that qubit's light
// cone, so this reaches circuits whose whole states are out of reach.
func Marginals(w Worker, pair miter.Pair, marked []bool, tolerance float64) distance.Bounds {
	const mostCones, mostGates, inputs = 16, 1 << 18, 3
	bounds, random, meter := distance.Unknown(), rand.New(rand.NewPCG(w.Seed, 0)), work.Meter{Poll: w.Poll}
	var cones []Question
	size := len(pair.A.Gates) + len(pair.B.Gates) + pair.Width/8
	for _, k := range quietest(pair, marked, 2+mostGates/(size+1)) {
		if meter.Spend(16*size) != nil {
			return bounds
		}
		m, measured := pair.Marginal(k)
		cones = append(cones, Question{Miter: m, Measured: measured, Tolerance: tolerance})
	}
	slices.SortStableFunc(cones, func(p, q Question) int { return p.Gates() - q.Gates() })
	for _, amplitudes := range [...]int{1 << 10, 1 << 17} {
		for _, q := range cones[:min(len(cones), mostCones)] {
			_, err := Sample{}.measureOutcomes(&bounds, w, q, round{inputs: inputs, amplitudes: amplitudes}, random, &meter)
			if err != nil || meter.Err() != nil || bounds.Lower > tolerance {
				return bounds
			}
		}
	}
	return bounds
}

// quietest picks the marked qubits that have the fewest gates, but some.
func quietest(pair miter.Pair, marked []bool, count int) (qubits []int) {
	gates := make([]int, pair.Width)
	for _, side := range [2]miter.Side{pair.A, pair.B} {
		endsAs := miter.Invert(side.Track)
		for i := range side.Gates {
			gates[endsAs[side.Gates[i].Target]]++
		}
	}
	for k := range gates {
		if marked[k] && (gates[k] > 0 || pair.A.Track[k] != pair.B.Track[k] && !pair.Ancilla[pair.B.Track[k]]) {
			qubits = append(qubits, k)
		}
	}
	slices.SortStableFunc(qubits, func(j, k int) int { return gates[j] - gates[k] })
	return qubits[:min(count, len(qubits))]
}
