package fuse

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// appendBlock writes a block that permutes no wires as gates, and charges the difference.
//
// Givens rotations G of rows that are neighbours in a Gray code, so that each is a
// gate with controls, take the block D close to the identity. G is unitary, so D is
// as far from G† as G·D is from the identity, and that is measured.
func (r *replayer) appendBlock(gates []circuit.Gate, b *block) []circuit.Gate {
	rows, data := b.byColumns()
	side, gray := 1<<len(rows), func(i int) int { return i ^ i>>1 }
	var undo []circuit.Gate
	// turn multiplies the row one by e^(i·phase), and then rotates it with the row zero.
	turn := func(zero, one int, phase, tilt float64) {
		target := bits.TrailingZeros(uint(zero ^ one))
		g := circuit.Gate{Target: r.wires[rows[target]/2]}
		for k, at := range rows {
			if k != target {
				g.Controls = append(g.Controls, circuit.Control{Qubit: r.wires[at/2], Negative: zero>>k&1 == 0})
			}
		}
		add := func(kind circuit.Kind, angle float64) {
			if g.Kind, g.Angle = kind, linalg.Radians(angle); angle != 0 {
				undo = append(undo, g)
			}
		}
		if zero < one {
			add(circuit.Phase, phase)
			add(circuit.RY, tilt)
		} else {
			// That is diag(e^(i·phase), 1) on the target.
			add(circuit.Phase, phase)
			add(circuit.RZ, -2*phase)
			add(circuit.RY, -tilt)
		}
		sin, cos := math.Sincos(tilt / 2)
		unit := cmplx.Rect(1, phase)
		for column := range slices.Chunk(data, side) {
			x, y := column[zero], column[one]*unit
			column[zero], column[one] = complex(cos, 0)*x-complex(sin, 0)*y, complex(sin, 0)*x+complex(cos, 0)*y
		}
		r.round(b, 4)
		r.chargeRelative(distance.GateRounding)
		_ = r.Spend(1 << 12)
	}
	for c := range side {
		column := data[gray(c)*side:][:side]
		for i := side - 1; i > c; i-- {
			if x, y := column[gray(i-1)], column[gray(i)]; cmplx.Abs(y) > linalg.Noise {
				turn(gray(i-1), gray(i), cmplx.Phase(x)-cmplx.Phase(y), -2*math.Atan2(cmplx.Abs(y), cmplx.Abs(x)))
			}
		}
		turn(gray(c)^1, gray(c), -cmplx.Phase(column[gray(c)]), 0)
	}
	for i := range side {
		data[i*side+i]--
	}
	r.charge(b, linalg.Norm(data, side, 0, r.Meter))
	return append(gates, miter.Inverse(undo)...)
}
