// Package mps simulates a miter as a matrix product state, with a bound on its
// error. That suits a light cone that is long and thin, whose states have too many
// amplitudes to list but little entanglement.
package mps

import (
	"errors"
	"math"
	"slices"

	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
)

// Column is what a simulation shows of one column of A†·B, to within Error.
type Column struct {
	Diagonal complex128
	// Rest is at most the norm of all its other entries.
	Rest  float64
	Error float64
}

type matrix = [2][2]complex128

var errBond = errors.New("the state is too entangled for a chain")

// site is the tensor of one wire in a chain, indexed by (left bond, bit, right bond).
type site struct {
	left, right int
	data        []complex128
}

func (s *site) row(left, bit int) []complex128 { return s.data[(2*left+bit)*s.right:][:s.right] }

// chain is a matrix product state.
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
				linalg.AddScaled(s.row(l, bit), 1, old.row(l, bit))
				linalg.AddScaled(s.row(down+l, bit)[across:], op[bit][0], old.row(l, 0))
				linalg.AddScaled(s.row(down+l, bit)[across:], op[bit][1], old.row(l, 1))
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
		c.lost += c.stepLeft(linalg.Noise)
	}
}

func (c *chain) stepRight() float64 {
	s, next := &c.sites[c.centre], &c.sites[c.centre+1]
	basis, weights, rank, lost := c.orthonormal(linalg.Transpose(s.data, s.right), s.right, linalg.Noise)
	next.data = linalg.Product(weights, next.data, s.right)
	s.data, s.right, next.left = linalg.Transpose(basis, 2*s.left), rank, rank
	c.centre++
	return lost
}

func (c *chain) stepLeft(negligible float64) float64 {
	s, next := &c.sites[c.centre], &c.sites[c.centre-1]
	basis, weights, rank, lost := c.orthonormal(s.data, s.left, negligible)
	next.data = linalg.Product(next.data, linalg.Transpose(weights, s.left), s.left)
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
			size := linalg.NormSquared(v)
			if rest += size; size >= greatest {
				pivot, greatest = v, size
			}
		}
		if rank == min(count, length) || rank > 0 && rest <= negligible*negligible {
			_ = c.Spend(256 + 8*rank*len(vectors))
			return basis, weights, rank, math.Sqrt(rest) + float64(count+length)*distance.GateRounding
		}
		basis = append(basis, pivot...)
		unit := basis[rank*length:]
		for earlier := range slices.Chunk(basis[:rank*length], length) { // a second time, against cancellation
			linalg.AddScaled(unit, -linalg.Inner(earlier, unit), earlier)
		}
		scale := complex(1/math.Sqrt(linalg.NormSquared(unit)), 0)
		for i := range unit {
			unit[i] *= scale
		}
		for v := range slices.Chunk(vectors, length) {
			weights = append(weights, linalg.Inner(unit, v))
			linalg.AddScaled(v, -weights[len(weights)-1], unit)
		}
	}
}

// read returns the column of an input. With the centre at the first site, the
// states that first part from the input at one site have the norm of the product up to there.
func (c *chain) read(input []bool, order []int32) Column {
	c.moveTo(0)
	same, rest := []complex128{1}, 0.0
	for at, qubit := range order {
		s := &c.sites[at]
		next := [2][]complex128{make([]complex128, s.right), make([]complex128, s.right)}
		for l, x := range same {
			linalg.AddScaled(next[0], x, s.row(l, 0))
			linalg.AddScaled(next[1], x, s.row(l, 1))
		}
		if input[qubit] {
			next[0], next[1] = next[1], next[0]
		}
		same, rest = next[0], rest+linalg.NormSquared(next[1])
		c.lost += float64(s.left) * distance.GateRounding
		c.Add(256 + 4*len(s.data))
	}
	return Column{same[0], math.Sqrt(rest) * (1 - 1e-6), c.lost * (1 + 1e-6)}
}

// Simulator returns a function that runs a miter, without its phase, on chains
// with bonds up to a limit. The miter must have a gate.
func Simulator(m miter.Miter, negligible float64, bond int) func(input []bool, poll work.Poll) (Column, error) {
	return simulator(m, negligible, bond, (*chain).read)
}

// Moved is like [Simulator], but bounds from below the norm of the part of the
// output in which a marked wire differs from the input.
func Moved(m miter.Miter, marked []bool, negligible float64, bond int) func(input []bool, poll work.Poll) (float64, error) {
	return simulator(m, negligible, bond, func(c *chain, input []bool, order []int32) float64 {
		greatest := 0.0
		for at, qubit := range order {
			if !marked[qubit] {
				continue
			}
			c.moveTo(at)
			s, other, flipped := &c.sites[at], 1, 0.0
			if input[qubit] {
				other = 0
			}
			for l := range s.left {
				flipped += linalg.NormSquared(s.row(l, other))
			}
			greatest = max(greatest, math.Sqrt(flipped))
		}
		return greatest*(1-1e-6) - c.lost*(1+1e-6)
	})
}

func simulator[T any](m miter.Miter, negligible float64, bond int, read func(*chain, []bool, []int32) T) func([]bool, work.Poll) (T, error) {
	var nothing T
	gates := unitary.New(probe.Complex{}, probe.Complex{}.Phase)
	order, place := Arrange(m)
	return func(input []bool, poll work.Poll) (T, error) {
		c := chain{sites: make([]site, len(order)), negligible: negligible, bond: bond, Meter: work.Meter{Poll: poll}}
		for at, qubit := range order {
			if c.sites[at] = (site{1, 1, []complex128{1, 0}}); input[qubit] {
				slices.Reverse(c.sites[at].data)
			}
		}
		for i := 0; i < m.Gates() && c.Err() == nil; i++ {
			gate := m.At(i)
			u, err := gates.Matrix(gate)
			if err != nil {
				return nothing, err
			}
			if c.lost += 2 * distance.GateRounding; len(gate.Controls) == 0 {
				c.single(int(place[gate.Target]), u)
			} else {
				c.controlled(gate.Controls, int(place[gate.Target]), u, place)
			}
		}
		if c.Err() != nil {
			return nothing, c.Err()
		}
		result := read(&c, input, order)
		return result, c.Err()
	}
}
