package fuse

import (
	"math"
	"math/cmplx"
)

const (
	// squarings brings the bound on a norm within side^(1/128) of the truth.
	squarings = 5
	// noise is a norm too small to be worth a tight bound.
	noise = 1e-13
	// widestSquared is the widest block whose norm is found by matrix products.
	widestSquared = 7
)

// norm bounds the operator norm of a block's worth of entries from above. With
// H = D·D†, that norm is at most the 2k-th root of the Frobenius norm of H^k.
func (m *middle) norm(data []complex128, width int) float64 {
	const slack = 1 + 1e-9 // for the rounding here
	frobenius := math.Sqrt(normSquared(data))
	if frobenius < noise {
		return frobenius * slack
	}
	side, rows, columns := 1<<width, (len(data)-1)&rowBits, (len(data)-1)&columnBits
	m.square[0], m.square[1] = resize(m.square[0], len(data)), resize(m.square[1], len(data))
	power, next := m.square[0], m.square[1]
	for row, i := 0, 0; i < side; row, i = nextWithin(row, rows), i+1 {
		for column, j := 0, 0; j < side; column, j = nextWithin(column, columns), j+1 {
			power[i*side+j] = data[row|column]
		}
	}
	if width > widestSquared {
		return min(frobenius, schur(power, side)) * slack
	}
	// The logarithm gathers the factors that keep each power at Frobenius norm 1.
	size, logarithm, weight := frobenius, 0.0, 1.0
	for range squarings + 1 {
		gram(next, power, side, 1/(size*size))
		power, next = next, power
		size, weight = math.Sqrt(normSquared(power)), weight/2
		logarithm += weight * math.Log(size)
		_ = m.Spend(side * len(data))
	}
	return frobenius * math.Exp(logarithm) * slack
}

// gram sets out to scale·a·a†.
func gram(out, a []complex128, side int, scale float64) {
	for i := range side {
		for j := range i + 1 {
			sum := inner(a[j*side:][:side], a[i*side:][:side])
			sum = complex(real(sum)*scale, imag(sum)*scale)
			out[j*side+i], out[i*side+j] = cmplx.Conj(sum), sum
		}
	}
}

// schur bounds the operator norm by the greatest sums of a row and of a column.
func schur(a []complex128, side int) float64 {
	columns := make([]float64, side)
	var row, column float64
	for i := range side {
		var sum float64
		for j, z := range a[i*side : (i+1)*side] {
			size := math.Sqrt(absSquared(z))
			sum += size
			columns[j] += size
			column = max(column, columns[j])
		}
		row = max(row, sum)
	}
	return math.Sqrt(row * column)
}

// distance bounds the operator norm of b - phase·near, where subtract takes
// phase·near from a copy of b's entries. If tune is set it looks for the best
// phase near 1, which is the one that centres the spectrum of the difference.
func (m *middle) distance(b *block, tune bool, subtract func(from []complex128, phase complex128)) (float64, complex128) {
	at := func(phase complex128) float64 {
		m.difference = append(m.difference[:0], b.data...)
		subtract(m.difference, phase)
		return m.norm(m.difference, b.width())
	}
	plain := at(1)
	if !tune || plain < 100*noise {
		return plain, 1
	}
	// To first order the norm at the angle θ is r + |θ - best|, and |best| ≤ plain.
	best := cmplx.Rect(1, (at(cmplx.Rect(1, -plain))-at(cmplx.Rect(1, plain)))/2)
	if tuned := at(best); tuned < plain {
		return tuned, best
	}
	return plain, 1
}
