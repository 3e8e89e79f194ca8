package fuse

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

var errBond = errors.New("the state is too entangled for a chain")

// site is the tensor of one wire in a chain, indexed by (left bond, bit, right bond).
type site struct {
	left, right int
	data        []complex128
}

func (s *site) row(left, bit int) []complex128 { return s.data[(2*left+bit)*s.right:][:s.right] }

// chain is a matrix product state. It suits a light cone that is long and thin,
// whose states have too many amplitudes to list but little entanglement.
//
// The sites on each side of the centre are isometries, so a change to the centre
// changes the state by just as much.
type chain struct {
	sites  []site
	centre int
	// A bond is cut where the rest has a norm below negligible, and may not pass bond.
	negligible float64
	bond       int
	// lost bounds the distance from the true state.
	lost float64
	work.Meter
}

// controlled applies I + Π⊗(m - I), where Π projects onto the controls. It gives
// each bond in its span a second half for the second term, and then compresses.
func (c *chain) controlled(controls []circuit.Control, target int, m matrix, place []int32) {
	m[0][0]--
	m[1][1]--
	second, first, last := map[int]matrix{target: m}, target, target
	for _, control := range controls {
		at := int(place[control.Qubit])
		if second[at] = (matrix{{0, 0}, {0, 1}}); control.Negative {
			second[at] = matrix{{1, 0}, {0, 0}}
		}
		first, last = min(first, at), max(last, at)
	}
	c.moveTo(min(max(c.centre, first), last))
	for at := first; at <= last; at++ {
		old := c.sites[at]
		down, across := old.left, old.right
		if at == first {
			down = 0
		}
		if at == last {
			across = 0
		}
		s := site{old.left + down, old.right + across, make([]complex128, 2*(old.left+down)*(old.right+across))}
		op, ok := second[at]
		if !ok {
			op = matrix{{1, 0}, {0, 1}}
		}
		for l := range old.left {
			for bit := range 2 {
				addScaled(s.row(l, bit), 1, old.row(l, bit))
				addScaled(s.row(down+l, bit)[across:], op[bit][0], old.row(l, 0))
				addScaled(s.row(down+l, bit)[across:], op[bit][1], old.row(l, 1))
			}
		}
		c.sites[at] = s
	}
	c.centre = first
	c.moveTo(last)
	for c.centre > first && c.Err() == nil {
		c.lost += c.stepLeft(c.negligible)
		if c.sites[c.centre].right > c.bond {
			c.Fail(errBond)
		}
	}
}

// single applies a unitary to one site, which stays an isometry.
func (c *chain) single(at int, m matrix) {
	s := &c.sites[at]
	for l := range s.left {
		zero, one := s.row(l, 0), s.row(l, 1)
		for r, x := range zero {
			zero[r], one[r] = m[0][0]*x+m[0][1]*one[r], m[1][0]*x+m[1][1]*one[r]
		}
	}
	_ = c.Spend(32 + 4*len(s.data))
}

// moveTo moves the centre, dropping only noise. The sites ahead may be the two
// terms of a gate, of norms 1 and 2, so what is dropped counts three times.
func (c *chain) moveTo(to int) {
	for c.centre < to && c.Err() == nil {
		c.lost += 3 * c.stepRight()
	}
	for c.centre > to && c.Err() == nil {
		c.lost += c.stepLeft(noise)
	}
}

func (c *chain) stepRight() float64 {
	s, next := &c.sites[c.centre], &c.sites[c.centre+1]
	basis, weights, rank, lost := c.orthonormal(transpose(s.data, s.right), s.right, noise)
	next.data = product(weights, next.data, s.right)
	s.data, s.right, next.left = transpose(basis, 2*s.left), rank, rank
	c.centre++
	return lost
}

func (c *chain) stepLeft(negligible float64) float64 {
	s, next := &c.sites[c.centre], &c.sites[c.centre-1]
	basis, weights, rank, lost := c.orthonormal(s.data, s.left, negligible)
	next.data = product(next.data, transpose(weights, s.left), s.left)
	s.data, s.left, next.right = basis, rank, rank
	c.centre--
	return lost
}

// orthonormal is Gram–Schmidt with pivots on count vectors, which it overwrites.
// Vector j is the sum of weights[k][j]·basis[k], but for a rest of total norm lost.
func (c *chain) orthonormal(vectors []complex128, count int, negligible float64) (basis, weights []complex128, rank int, lost float64) {
	length := len(vectors) / count
	for ; ; rank++ {
		var pivot []complex128
		var greatest, rest float64
		for v := range slices.Chunk(vectors, length) {
			size := normSquared(v)
			if rest += size; size >= greatest {
				pivot, greatest = v, size
			}
		}
		if rank == min(count, length) || rank > 0 && rest <= negligible*negligible {
			_ = c.Spend(256 + 8*rank*len(vectors))
			return basis, weights, rank, math.Sqrt(rest) + float64(count+length)*gateRounding
		}
		basis = append(basis, pivot...)
		unit := basis[rank*length:]
		for earlier := range slices.Chunk(basis[:rank*length], length) { // a second time, against cancellation
			addScaled(unit, -inner(earlier, unit), earlier)
		}
		scale := complex(1/math.Sqrt(normSquared(unit)), 0)
		for i := range unit {
			unit[i] *= scale
		}
		for v := range slices.Chunk(vectors, length) {
			weights = append(weights, inner(unit, v))
			addScaled(v, -weights[len(weights)-1], unit)
		}
	}
}

// branch is the start of a basis state, as a list from its last bit back.
type branch struct {
	before *branch
	bit    int
	// vector is the product of the sites so far, and weight its squared norm.
	vector []complex128
	weight float64
}

func (b *branch) extend(s *site, bit int) *branch {
	vector := make([]complex128, s.right)
	for l, x := range b.vector {
		addScaled(vector, x, s.row(l, bit))
	}
	return &branch{b, bit, vector, normSquared(vector)}
}

// read returns the amplitude of the input, and by a beam search a large other one.
func (c *chain) read(input []bool, order []int32) column {
	const beamWidth = 8
	c.moveTo(0)
	same := &branch{vector: []complex128{1}}
	var beam []*branch
	for at, qubit := range order {
		s, bit := &c.sites[at], 0
		if input[qubit] {
			bit = 1
		}
		next := []*branch{same.extend(s, 1-bit)}
		for _, b := range beam {
			next = append(next, b.extend(s, 0), b.extend(s, 1))
		}
		slices.SortStableFunc(next, func(a, b *branch) int { return cmp.Compare(b.weight, a.weight) })
		same, beam = same.extend(s, bit), next[:min(len(next), beamWidth)]
		c.lost += float64(s.left) * gateRounding
		_ = c.Spend(1024 + 16*len(s.data))
	}
	result := column{diagonal: same.vector[0], output: slices.Clone(input), other: beam[0].vector[0], error: c.lost * (1 + 1e-6)}
	b := beam[0]
	for _, qubit := range slices.Backward(order) {
		result.output[qubit], b = b.bit == 1, b.before
	}
	return result
}

// chainSimulator runs a miter, which must have a gate, on chains with bonds up to a limit.
func (g *graph) chainSimulator(m miter.Miter, negligible float64, bond int) simulator {
	order, place := lineUp(m)
	return func(input []bool, poll work.Poll) (column, error) {
		c := chain{sites: make([]site, len(order)), negligible: negligible, bond: bond, Meter: work.Meter{Poll: poll}}
		for at, qubit := range order {
			if c.sites[at] = (site{1, 1, []complex128{1, 0}}); input[qubit] {
				slices.Reverse(c.sites[at].data)
			}
		}
		for i := 0; i < m.Gates() && c.Err() == nil; i++ {
			var gate circuit.Gate
			if i < len(m.B) {
				gate = m.B[i]
			} else {
				gate = m.A[m.Gates()-1-i].Inverse()
			}
			u, err := g.gates.Matrix(gate)
			if err != nil {
				return column{}, err
			}
			if c.lost += 2 * gateRounding; len(gate.Controls) == 0 {
				c.single(int(place[gate.Target]), u)
			} else {
				c.controlled(gate.Controls, int(place[gate.Target]), u, place)
			}
		}
		if c.Err() != nil {
			return column{}, c.Err()
		}
		result := c.read(input, order)
		return result, c.Err()
	}
}
