package fuse

import (
	"math/cmplx"
	"slices"
)

// observation is an entry of the miter, to within an error.
type observation struct {
	input, output []bool
	value         complex128
	error         float64
}

// see raises Lower to what one entry shows under every phase.
func (b *Bounds) see(o observation) {
	distance := cmplx.Abs(o.value)
	if slices.Equal(o.input, o.output) {
		distance = 1 - distance
	}
	if lower := distance - o.error - 4*ulp; lower > b.Lower {
		b.Lower, b.Inputs, b.Output = lower, [][]bool{o.input}, o.output
		b.Entries, b.Error = []complex128{o.value}, o.error
	}
}

// compare raises Lower to what two diagonal entries show: no phase is near both.
func (b *Bounds) compare(x, y observation) {
	if lower := (cmplx.Abs(x.value-y.value)-x.error-y.error)/2 - 4*ulp; lower > b.Lower {
		b.Lower, b.Inputs, b.Output = lower, [][]bool{x.input, y.input}, nil
		b.Entries, b.Error = []complex128{x.value, y.value}, max(x.error, y.error)
	}
}
