package attempt

import (
	"math"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/fuse"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pauli"
)

// Outcomes agree if what a rewrite leaves at the outputs changes no measured wire.
// These attempts can show only that. Each tries the light cones of the
// measurements first, and then the whole circuits, whose gates may pair up better.

// CommutingRotations does so by Pauli rotations.
type CommutingRotations struct{ Rewrite pauli.Rewrite }

// Try implements [Attempt].
func (c CommutingRotations) Try(w Worker, q Question) (Finding, error) {
	for _, m := range q.coneAndWhole() {
		switch change, ok, err := c.Rewrite.KeepsOutcomes(m, q.Measured, w.Limits()); {
		case err != nil:
			return Finding{}, err
		case ok && change == 0:
			return Finding{Equal: true, Phase: Phase{One: true}, Field: fields.Cyclotomic, Method: ByRewriting}, nil
		case ok:
			return rounded(distance.Bounds{Upper: change}, ByRewriting), nil
		}
	}
	return Finding{}, ErrInconclusive
}

// CommutingBlocks does so by small dense blocks.
type CommutingBlocks struct{ Rewrite fuse.Rewrite }

// Try implements [Attempt].
func (c CommutingBlocks) Try(w Worker, q Question) (Finding, error) {
	least := math.Inf(1)
	for _, m := range q.coneAndWhole() {
		change, err := c.Rewrite.Outcomes(m, q.Measured, w.Poll)
		if err != nil {
			return Finding{}, err
		}
		if least = min(least, change); least <= q.Tolerance {
			break
		}
	}
	return rounded(distance.Bounds{Upper: least}, ByRewriting), nil
}

func (q Question) coneAndWhole() []miter.Miter {
	if cone := q.LightCone(q.Measured); cone.Gates() < q.Gates() {
		return []miter.Miter{cone, q.Miter}
	}
	return []miter.Miter{q.Miter}
}
