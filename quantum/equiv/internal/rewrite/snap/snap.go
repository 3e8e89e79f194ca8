// Package snap restores the multiples of π that were rounded, so that exact attempts can take over.
package snap

import (
	"math"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

// snapSteps is the finest multiple of π that is restored.
const snapSteps = 3 << 10

// Rewrite implements [rewrite.Rewrite].
type Rewrite struct {
	// Radius is how far an angle may move, and Budget how far the whole miter may.
	Radius, Budget float64
}

// Apply replaces each constant angle that is near a multiple of π/snapSteps by
// that multiple. The error is the sum of the operator norms of the changes.
func (o Rewrite) Apply(m miter.Miter, limits rewrite.Limits) (rewrite.Residue, error) {
	meter, shift, deviation := work.Meter{Poll: limits.Poll}, 0.0, 0.0
	type change struct {
		angle  circuit.Angle
		excess float64
	}
	changes := map[circuit.Angle]change{}
	snap := func(a circuit.Angle) change {
		meter.Add(2048)
		radians, constant := a.Float64()
		steps := math.Round(radians / math.Pi * snapSteps)
		excess := radians - steps*math.Pi/snapSteps
		if constant && math.Abs(excess) <= o.Radius {
			if overPi, ok := a.OverPi(); !ok || overPi.Denom().BitLen() > 20 {
				return change{circuit.Pi(int64(steps), snapSteps), excess}
			}
		}
		return change{angle: a}
	}
	m.A, m.B = slices.Clone(m.A), slices.Clone(m.B)
	for side, gates := range [2][]circuit.Gate{m.A, m.B} {
		for i, g := range gates {
			if err := meter.Spend(32); err != nil {
				return rewrite.Residue{}, err
			}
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
	if deviation == 0 || deviation > o.Budget {
		return rewrite.Residue{}, rewrite.ErrNotApplicable
	}
	m.Phase = m.Phase.Add(linalg.Radians(shift))
	return rewrite.Residue{Miter: m, Error: deviation * (1 + 1e-9)}, nil
}
