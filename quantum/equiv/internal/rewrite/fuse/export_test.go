package fuse

import (
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// Projected is the attempt that Measure makes only on miters too wide for the dense oracle.
func Projected(m miter.Miter, o Options) Bounds {
	g, err := load(m, new(work.Meter))
	if err != nil {
		panic(err)
	}
	return g.projectedBounds(o.complete())
}
