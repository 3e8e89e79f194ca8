package pauli

import (
	"math"
	"math/big"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// A compiler may multiply out a run of gates on one wire and spell it again by
// Euler angles. No rotation then has a twin, but the two runs together come to a
// Clifford gate and at most one rotation. That shows only numerically, so it is
// looked for only under Rewrite.Snap.

const (
	// minRun is the fewest rotations that can collapse when no two of them merge.
	minRun = 4
	maxRun = 64
)

// about names a rotation's axis on one wire: 0, 1 and 2 are X, Y and Z.
type about int

func (a about) kind() circuit.Kind { return [...]circuit.Kind{circuit.RX, circuit.RY, circuit.RZ}[a] }

// quaternion is the matrix w - i·(v[0]·X + v[1]·Y + v[2]·Z). The Euclidean distance
// of two is the operator norm of their difference.
type quaternion struct {
	w float64
	v [3]float64
}

// times returns q·e^(-iθP/2), given the sine and cosine of θ/2.
func (q quaternion) times(p about, sin, cos float64) quaternion {
	next, last := (p+1)%3, (p+2)%3
	r := quaternion{w: q.w*cos - q.v[p]*sin}
	r.v[p] = q.v[p]*cos + q.w*sin
	r.v[next] = q.v[next]*cos + q.v[last]*sin
	r.v[last] = q.v[last]*cos - q.v[next]*sin
	return r
}

// collapsed is a turn by quarters·π/2 about first, and then one by radians about second.
type collapsed struct {
	first, second about
	quarters      int
	radians       float64
	distance      float64 // from what it stands for
}

// collapse looks for a collapsed form within a distance of q.
func (q quaternion) collapse(distance float64) (collapsed, bool) {
	const r = math.Sqrt2 / 2
	for quarters, half := range [4]struct{ sin, cos float64 }{{0, 1}, {r, r}, {1, 0}, {r, -r}} {
		for first := range about(3) {
			rest := q.times(first, -half.sin, half.cos)
			for second := range about(3) {
				a, b := rest.v[(second+1)%3], rest.v[(second+2)%3]
				if square := a*a + b*b; square <= distance*distance {
					radians := 2 * math.Atan2(rest.v[second], rest.w)
					return collapsed{first, second, quarters, radians, math.Sqrt(square) + square}, true
				}
			}
		}
	}
	return collapsed{}, false
}

// collapseRun shortens the run of rotations that could act last on wire q, if it can.
func (s *sweep) collapseRun(q int32) {
	var ids [3]int32
	var signs [3]float64
	for p := range about(3) {
		s.frame.PullBack(&s.axis, q, p != 2, p != 0)
		_, ids[p] = s.list.find(s.axis.Chunks)
		if signs[p] = 1; s.axis.Negative() {
			signs[p] = -1
		}
	}
	product, doubt := quaternion{w: 1}, 0.0
	for len(s.list.lifted) < maxRun {
		p := about(0)
		for other := range about(3) {
			if ids[other] > ids[p] {
				p = other
			}
		}
		id := ids[p]
		value, slip, ok := s.grid.radians(s.list.rotations[id].angle)
		if id == 0 || !ok || !s.list.lift(id) {
			break
		}
		s.Add(128)
		ids[p] = s.list.rotations[id].previous
		sin, cos := math.Sincos(signs[p] * value / 2)
		product = product.times(p, sin, cos)
		doubt += slip/2 + 8*roundoff
		if len(s.list.lifted) < minRun {
			continue
		}
		if c, ok := product.collapse(min(s.Snap, 1) / 2); ok && doubt <= s.Snap/2 {
			s.list.removeLifted()
			s.deviate(c.distance + doubt + 8*roundoff)
			s.rotateWire(q, c.first, s.grid.quarterTurns(c.quarters))
			s.rotateWire(q, c.second, angle{rest: circuit.Radians(new(big.Rat).SetFloat64(c.radians))})
			return
		}
	}
	s.list.lower()
}

// rotateWire appends a rotation on one wire.
func (s *sweep) rotateWire(q int32, p about, a angle) {
	s.changeBasis(p.kind(), q, -1)
	s.single(q, a)
	s.changeBasis(p.kind(), q, 1)
}
