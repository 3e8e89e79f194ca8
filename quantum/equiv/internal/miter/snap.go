package miter

import (
	"math"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// snapSteps is the finest multiple of π that Snap restores.
const snapSteps = 3 << 10

// Snap replaces each constant angle that is within radius of a multiple of
// π/snapSteps by that multiple. In the operator norm, m is within deviation of
// the result times e^(i·shift).
func (m Miter) Snap(radius float64) (snapped Miter, shift, deviation float64) {
	type change struct {
		angle  circuit.Angle
		excess float64
	}
	changes := map[circuit.Angle]change{}
	snap := func(a circuit.Angle) change {
		radians, constant := a.Float64()
		steps := math.Round(radians / math.Pi * snapSteps)
		excess := radians - steps*math.Pi/snapSteps
		if nearest := circuit.Pi(int64(steps), snapSteps); constant && math.Abs(excess) <= radius {
			if overPi, ok := a.OverPi(); !ok || overPi.Denom().BitLen() > 20 {
				return change{nearest, excess}
			}
		}
		return change{angle: a}
	}
	m.A, m.B = slices.Clone(m.A), slices.Clone(m.B)
	for side, gates := range [2][]circuit.Gate{m.A, m.B} {
		for i, g := range gates {
			c, known := changes[g.Angle]
			if !known {
				c = snap(g.Angle)
				changes[g.Angle] = c
			}
			if c.angle == g.Angle {
				continue
			}
			// The constant covers the rounding of excess itself.
			distance := math.Abs(c.excess) + 1e-14
			if g.Kind != circuit.Phase || len(g.Controls) == 0 {
				distance /= 2
			}
			if g.Kind == circuit.Phase && len(g.Controls) == 0 {
				shift += float64(2*side-1) * c.excess / 2
			}
			gates[i].Angle, deviation = c.angle, deviation+distance
		}
	}
	return m, shift, deviation
}
