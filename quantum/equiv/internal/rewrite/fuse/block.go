package fuse

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
)

// block is a square matrix held as a tensor: bit k of an index is the value of
// legs[k]. Row legs and column legs alternate.
type block struct {
	legs []leg
	data []complex128
	// origin is the planner's move that made the block.
	origin int32
}

const (
	rowBits    = 0x55555555
	columnBits = rowBits << 1
)

// newBlock returns a zero block with room for its legs. The usual widths take one allocation.
func newBlock(width int) *block {
	switch width {
	case 1:
		room := new(struct {
			block
			legRoom  [2]leg
			dataRoom [4]complex128
		})
		room.legs, room.data = room.legRoom[:0], room.dataRoom[:]
		return &room.block
	case 2:
		room := new(struct {
			block
			legRoom  [4]leg
			dataRoom [16]complex128
		})
		room.legs, room.data = room.legRoom[:0], room.dataRoom[:]
		return &room.block
	default:
		return &block{legs: make([]leg, 0, 2*width), data: make([]complex128, 1<<(2*width))}
	}
}

func (b *block) width() int { return len(b.legs) / 2 }

func (b *block) bit(at leg) int { return 1 << slices.Index(b.legs, at) }

func (b *block) clone() *block {
	c := newBlock(b.width())
	c.legs = append(c.legs, b.legs...)
	copy(c.data, b.data)
	return c
}

func (b *block) scale(factor complex128) {
	for i := range b.data {
		b.data[i] *= factor
	}
}

func totalWidth(blocks []*block) int {
	width := 0
	for _, b := range blocks {
		width += b.width()
	}
	return width
}

// tensor returns the tensor product of some blocks as a new block.
func tensor(blocks []*block) *block {
	t := newBlock(totalWidth(blocks))
	t.data[0] = 1
	for _, b := range blocks {
		size := 1 << len(t.legs)
		for j, factor := range slices.Backward(b.data) {
			for i, x := range t.data[:size] {
				t.data[j*size+i] = x * factor
			}
		}
		t.legs = append(t.legs, b.legs...)
	}
	return t
}

// nextWithin returns the next index that has no bits outside mask, or 0 after the last.
func nextWithin(i, mask int) int { return (i - mask) & mask }

// stretch is a lower bound on the operator norm, and equals it for a multiple of
// a unitary or of a partial isometry. It applies the block to one of its rows.
func (b *block) stretch() float64 {
	rows, columns := (len(b.data)-1)&rowBits, (len(b.data)-1)&columnBits
	chosen, side := linalg.Peak(b.data)&rows, 1<<b.width()
	var image, length float64
	for row, i := 0, 0; i < side; row, i = nextWithin(row, rows), i+1 {
		var sum complex128
		for column, j := 0, 0; j < side; column, j = nextWithin(column, columns), j+1 {
			sum += b.data[row|column] * cmplx.Conj(b.data[chosen|column])
		}
		image += linalg.AbsSquared(sum)
		if row == chosen {
			length = real(sum)
		}
	}
	return math.Sqrt(image / length)
}

// scratch is memory that factoring and norms reuse.
type scratch struct {
	offsets    [2][]int
	difference []complex128
	square     []complex128
}

// factor returns the blocks, on the legs in mask and on the others, whose tensor
// product is nearest to b. It leaves in s.offsets where their entries lie in b.
func (s *scratch) factor(b *block, mask int) (part, rest *block) {
	others := (len(b.data) - 1) &^ mask
	part, rest = b.on(mask, &s.offsets[0]), b.on(others, &s.offsets[1])
	// A slice through the greatest entry is right to first order, and projecting
	// on it and back makes both factors right to second order.
	through := linalg.Peak(b.data) & others
	for i, offset := range s.offsets[0] {
		part.data[i] = b.data[through|offset]
	}
	b.project(rest, part, s.offsets[1], s.offsets[0])
	b.project(part, rest, s.offsets[0], s.offsets[1])
	size := part.stretch()
	part.scale(complex(1/size, 0))
	rest.scale(complex(size, 0))
	return part, rest
}

// project sets unknown so that its product with known is nearest to b.
func (b *block) project(unknown, known *block, unknownAt, knownAt []int) {
	unit := 1 / linalg.NormSquared(known.data)
	for i, base := range unknownAt {
		var sum complex128
		for j, offset := range knownAt {
			sum += b.data[base|offset] * cmplx.Conj(known.data[j])
		}
		unknown.data[i] = complex(real(sum)*unit, imag(sum)*unit)
	}
}

// on returns a zero block on the legs in mask, and lists the index in b of each
// of its entries. Legs that are paired in b stay paired.
func (b *block) on(mask int, offsets *[]int) *block {
	part := newBlock(bits.OnesCount(uint(mask)) / 2)
	part.origin = b.origin
	list := append((*offsets)[:0], 0)
	take := func(position int) {
		part.legs = append(part.legs, b.legs[position])
		for _, offset := range list {
			list = append(list, offset|1<<position)
		}
	}
	paired := mask & (mask >> 1) & rowBits
	for _, set := range [2]int{3 * paired, mask &^ (3 * paired)} {
		for rows, columns := set&rowBits, set&columnBits; rows != 0; rows, columns = rows&(rows-1), columns&(columns-1) {
			take(bits.TrailingZeros(uint(rows)))
			take(bits.TrailingZeros(uint(columns)))
		}
	}
	*offsets = list
	return part
}
