package linalg

import (
	"math"
	"math/cmplx"

	"github.com/wcflobdd/wcfl/internal/work"
)

const (
	// Noise is a norm too small to be worth a tight bound.
	Noise = 1e-13
	// squarings brings the bound on a norm within rank^(1/128) of the truth.
	squarings = 5
	// mostCheapRows is the most rows for which matrix products are always affordable.
	mostCheapRows = 128
)

// Norm bounds from above the operator norm of a matrix, given by rows of that
// length. It works the harder for a large matrix if that may bring the bound
// down to wanted. The result is void if the meter has stopped.
//
// With H = D·D†, the norm of D is at most the 2k-th root of the Frobenius norm of H^k.
func Norm(d []complex128, columns int, wanted float64, meter *work.Meter) float64 {
	const slack = 1 + 1e-9 // for the rounding here
	frobenius, rows := math.Sqrt(NormSquared(d)), len(d)/columns
	switch {
	case frobenius < Noise || rows == 1:
		return frobenius * slack
	case rows == 2:
		top, bottom := NormSquared(d[:columns]), NormSquared(d[columns:])
		return math.Sqrt((top+bottom)/2+math.Hypot((top-bottom)/2, cmplx.Abs(Inner(d[:columns], d[columns:])))) * slack
	}
	best, cheap := min(frobenius, schur(d, columns)), rows <= mostCheapRows
	// The logarithm gathers the factors that keep each power at Frobenius norm 1.
	size, logarithm, weight, root := frobenius, 0.0, 1.0, frobenius
	for range squarings + 1 {
		// No bound can come below root, divided by that root of the rank.
		if !cheap && (best <= wanted || root > wanted*math.Pow(float64(rows), weight/2)) {
			break
		}
		if d, columns = gram(d, columns, 1/(size*size), meter), rows; meter.Err() != nil {
			break
		}
		size, weight = math.Sqrt(NormSquared(d)), weight/2
		logarithm += weight * math.Log(size)
		root = frobenius * math.Exp(logarithm)
		best = min(best, root)
	}
	return best * slack
}

// gram returns scale·a·a†.
func gram(a []complex128, columns int, scale float64, meter *work.Meter) []complex128 {
	rows := len(a) / columns
	out := make([]complex128, rows*rows)
	for i := 0; i < rows && meter.Spend(2*i*columns) == nil; i++ {
		for j := range i + 1 {
			sum := Inner(a[j*columns:][:columns], a[i*columns:][:columns])
			sum = complex(real(sum)*scale, imag(sum)*scale)
			out[j*rows+i], out[i*rows+j] = cmplx.Conj(sum), sum
		}
	}
	return out
}

// schur bounds the operator norm by the greatest sums of a row and of a column.
func schur(a []complex128, columns int) float64 {
	sums := make([]float64, columns)
	var row, column float64
	for ; len(a) > 0; a = a[columns:] {
		var sum float64
		for j, z := range a[:columns] {
			size := math.Sqrt(AbsSquared(z))
			sum += size
			sums[j] += size
			column = max(column, sums[j])
		}
		row = max(row, sum)
	}
	return math.Sqrt(row * column)
}
