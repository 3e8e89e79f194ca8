package fuse

import (
	"math/bits"
	"slices"
)

const (
	// batchLegs is the most legs that the nodes of a batch may touch.
	batchLegs = 4
	// batchFrom is the fewest wires of a block for which batches pay.
	batchFrom = 5
	// batchPasses bounds the rounding of a batch's product with a block, in passes: each
	// entry is a sum of 16 products, by a matrix whose magnitudes have a norm of at most 4.
	batchPasses = 16
)

// batch holds back nodes on a few legs of a wide block, to multiply them together
// first. A resynthesised block has a hundred gates, and then takes one pass.
type batch struct {
	target *block
	legs   []leg
	nodes  []int32
}

// legsAfter returns how many legs the batch would touch with one more node.
func (t *batch) legsAfter(pins []pin) int {
	count := len(t.legs)
	for _, p := range pins {
		if !slices.Contains(t.legs, p.leg) {
			count++
		}
	}
	return count
}

// hold is apply, but may leave the work to [middle.flush], which must come before the block is read.
func (m *middle) hold(b *block, n int32) {
	t, pins := &m.held, m.pinsOf(n)
	if t.target != b || t.legsAfter(pins) > batchLegs {
		m.flush()
	}
	if b.width() < batchFrom || len(pins) > batchLegs {
		m.apply(b, n)
		return
	}
	t.target, t.nodes = b, append(t.nodes, n)
	for _, p := range pins {
		if !slices.Contains(t.legs, p.leg) {
			t.legs = append(t.legs, p.leg)
		}
	}
}

func (m *middle) flush() {
	t := &m.held
	if t.target == nil {
		return
	}
	into, side := t.target, 1<<len(t.legs)
	if 4*len(t.nodes) > side {
		into = &block{legs: t.legs, data: make([]complex128, side*side)}
		for i := range side {
			into.data[i*side+i] = 1
		}
	}
	for _, n := range t.nodes {
		m.apply(into, n)
	}
	if into != t.target {
		m.transform(t.target, t.legs, into.data)
		m.batches += batchPasses << ((t.target.width() + 1) / 2)
	}
	t.target, t.legs, t.nodes = nil, t.legs[:0], t.nodes[:0]
}

// offsetsOf lists the index in b of each value of some legs, the first as the lowest bit.
func (b *block) offsetsOf(legs []leg) []int {
	offsets := make([]int, 1<<len(legs))
	for i := 1; i < len(offsets); i++ {
		offsets[i] = offsets[i&(i-1)] | b.bit(legs[bits.TrailingZeros(uint(i))])
	}
	return offsets
}

// transform applies a square matrix, given by columns, to some legs of a tensor.
func (g *graph) transform(b *block, legs []leg, columns []complex128) {
	offsets := b.offsetsOf(legs)
	side := len(offsets)
	others, image := (len(b.data)-1)&^offsets[side-1], make([]complex128, side)
	for base, more := 0, true; more && g.Spend(2*len(columns)) == nil; more = base != 0 {
		clear(image)
		for j, offset := range offsets {
			x := b.data[base|offset]
			for i, entry := range columns[j*side:][:len(image)] {
				image[i] += x * entry
			}
		}
		for i, offset := range offsets {
			b.data[base|offset] = image[i]
		}
		base = nextWithin(base, others)
	}
}
