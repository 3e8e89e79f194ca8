package float

import (
	"math"

	"github.com/wcflobdd/wcfl/semifield/internal/bigmath"
)

// A bucket is a cell of a square grid. Each octave of sizes has its own grid, as
// the tolerance is relative. Octaves and cells begin at arbitrary fractions, so
// that common values such as 0, 1 and 1/2 lie well inside them.
const (
	octaveEnd  = 0.8371
	cellOffset = 0.4363
	// At this ratio about one value in a hundred is within reach of an edge.
	tolerancesPerCell = 256
)

// cellsPerUnit is a power of two, which puts short binary fractions mid-cell.
func cellsPerUnit(tolerance float64) float64 {
	_, exponent := math.Frexp(tolerance * tolerancesPerCell)
	return math.Ldexp(1, min(max(-exponent, 3), 44))
}

// Hash names a's bucket. At tolerance 0 each value has its own.
func (f *Field) Hash(a Value) uint64 {
	if f.tolerance == 0 {
		return mix(math.Float64bits(a.re), math.Float64bits(a.im), a.exponent)
	}
	a, _ = inOctave(a)
	return mix(uint64(f.cell(a.re)), uint64(f.cell(a.im)), a.exponent)
}

// Neighbours appends the other buckets that may hold a value equal to a.
func (f *Field) Neighbours(buckets []uint64, a Value) []uint64 {
	if f.tolerance == 0 {
		return buckets
	}
	a, size := inOctave(a)
	if size == 0 {
		return buckets
	}
	reach := f.reach * (math.Abs(a.re) + math.Abs(a.im))
	buckets = f.appendCells(buckets, a, reach, false)
	if size+reach >= octaveEnd {
		buckets = f.appendCells(buckets, Value{a.re / 2, a.im / 2, a.exponent + 1}, reach/2, true)
	}
	if size-reach <= octaveEnd/2 {
		buckets = f.appendCells(buckets, Value{a.re * 2, a.im * 2, a.exponent - 1}, reach*2, true)
	}
	return buckets
}

// appendCells appends the cells within reach of a, on the grid of a's exponent.
func (f *Field) appendCells(buckets []uint64, a Value, reach float64, withCentre bool) []uint64 {
	left, right, bottom, top := f.cell(a.re-reach), f.cell(a.re+reach), f.cell(a.im-reach), f.cell(a.im+reach)
	if left == right && bottom == top && !withCentre {
		return buckets
	}
	for x := left; x <= right; x++ {
		for y := bottom; y <= top; y++ {
			if withCentre || x != f.cell(a.re) || y != f.cell(a.im) {
				buckets = append(buckets, mix(uint64(x), uint64(y), a.exponent))
			}
		}
	}
	return buckets
}

// inOctave rescales a so that the size of its larger part is in [octaveEnd/2, octaveEnd).
func inOctave(a Value) (scaled Value, size float64) {
	if size = max(math.Abs(a.re), math.Abs(a.im)); size >= octaveEnd {
		return Value{a.re / 2, a.im / 2, a.exponent + 1}, size / 2
	}
	return a, size
}

// cell numbers the cells from −4, so that truncation rounds down.
func (f *Field) cell(x float64) int64 {
	return int64(x*f.cellsPerUnit + (4*f.cellsPerUnit + cellOffset))
}

func mix(x, y uint64, exponent int64) uint64 {
	return bigmath.Mix(bigmath.Mix(bigmath.Mix(0, x), y), uint64(exponent))
}
