package fuse

import (
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
)

// norm bounds the operator norm of a block's worth of entries from above.
func (m *middle) norm(data []complex128, width int) float64 {
	if width == 1 {
		return linalg.Norm(data, 2, 0, m.Meter)
	}
	if m.negligible > 0 {
		if frobenius := math.Sqrt(linalg.NormSquared(data)); frobenius <= m.negligible {
			return frobenius * (1 + 1e-9)
		}
	}
	side, rows, columns := 1<<width, (len(data)-1)&rowBits, (len(data)-1)&columnBits
	m.square = linalg.Resize(m.square, len(data))
	for row, i := 0, 0; i < side; row, i = nextWithin(row, rows), i+1 {
		for column, j := 0, 0; j < side; column, j = nextWithin(column, columns), j+1 {
			m.square[i*side+j] = data[row|column]
		}
	}
	return linalg.Norm(m.square, side, 0, m.Meter)
}

// apart bounds the operator norm of b - phase·near, where subtract takes
// phase·near from a copy of b's entries. If tune is set it looks for the best
// phase near 1, which is the one that centres the spectrum of the difference.
func (m *middle) apart(b *block, tune bool, subtract func(from []complex128, phase complex128)) (float64, complex128) {
	at := func(phase complex128) float64 {
		m.difference = append(m.difference[:0], b.data...)
		subtract(m.difference, phase)
		return m.norm(m.difference, b.width())
	}
	plain := at(1)
	if !tune || plain < 100*linalg.Noise {
		return plain, 1
	}
	// To first order the norm at the angle θ is r + |θ - best|, and |best| ≤ plain.
	best := cmplx.Rect(1, (at(cmplx.Rect(1, -plain))-at(cmplx.Rect(1, plain)))/2)
	if tuned := at(best); tuned < plain {
		return tuned, best
	}
	return plain, 1
}
