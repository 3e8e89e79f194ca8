package attempt

import (
	"errors"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/fuse"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/schedule"
)

// SweptDiagram is a [Diagram] for circuits on a line whose blocks were resynthesised.
// Floating point finds, by light cones, an order of the gates that keeps the matrix a
// tensor product of small blocks. Any order gives the same matrix, so the verdict is exact.
type SweptDiagram struct{ System System }

// Try implements [Attempt].
func (d SweptDiagram) Try(w Worker, q Question) (Finding, error) {
	line, turns, err := fuse.Order(q.Miter, w.Limits())
	if errors.Is(err, rewrite.ErrNotApplicable) {
		return Finding{}, ErrInconclusive
	} else if err != nil {
		return Finding{}, err
	}
	return Diagram{d.System, func() Plan { return Plan{Schedule: schedule.Turns(turns), Order: line} }}.Try(w, q)
}
