package fuse

import (
	"math/bits"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
)

// findCut returns the mask of some legs on which a block is nearly a tensor
// factor, or 0. It tries each row leg with each column leg, then sets of pairs.
func (p *planner) findCut(b *block) int {
	width, pivot := b.width(), linalg.Peak(b.data)
	_ = p.Spend(2 * len(b.data))
	// The greatest entry of some rows refutes most cuts of a sparse block at once.
	p.telling = p.telling[:0]
	if width > 2 {
		rows, columns := (len(b.data)-1)&rowBits, (len(b.data)-1)&columnBits
		for row := nextWithin(0, rows); row != 0; row = nextWithin(row, rows) {
			at, greatest := row, linalg.AbsSquared(b.data[row])
			for column := nextWithin(0, columns); column != 0; column = nextWithin(column, columns) {
				if size := linalg.AbsSquared(b.data[row|column]); size > greatest {
					at, greatest = row|column, size
				}
			}
			p.telling = append(p.telling, at)
		}
	}
	for shift := range width {
		for i := range width {
			if mask := 1<<(2*i) | 2<<(2*((i+shift)%width)); p.separates(b, mask, pivot) {
				return mask
			}
			if width == 2 {
				break // the other row leg gives the same cuts
			}
		}
	}
	allButLast := (len(b.data)/4 - 1) & rowBits
	for rows := nextWithin(0, allButLast); rows != 0; rows = nextWithin(rows, allButLast) {
		if n := bits.OnesCount(uint(rows)); n > 1 && n < width-1 && p.separates(b, 3*rows, pivot) {
			return 3 * rows
		}
	}
	return 0
}

// separates reports whether the 2×2 minors through the pivot nearly vanish, when
// the block is read as a matrix from the legs in mask to the others.
func (p *planner) separates(b *block, mask, pivot int) bool {
	data, inside, outside := b.data, pivot&mask, pivot&^mask
	top := data[pivot]
	limit := 4 * p.threshold * linalg.AbsSquared(top) // a minor holds four errors
	limit *= limit
	fails := func(i int) bool {
		return linalg.AbsSquared(data[i]*top-data[i&mask|outside]*data[i&^mask|inside]) > limit
	}
	for _, i := range p.telling {
		if fails(i) {
			return false
		}
	}
	for i := range data {
		if fails(i) {
			_ = p.Spend(2 * i)
			return false
		}
	}
	return true
}
