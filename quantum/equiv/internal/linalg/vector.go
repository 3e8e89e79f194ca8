// Package linalg is the dense floating-point algebra that the numerical rewrites
// and attempts share. Matrices are slices, by rows.
package linalg

import (
	"math"
	"math/cmplx"
	"slices"
)

// AbsSquared returns |z|².
func AbsSquared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// NormSquared returns the sum of the squared magnitudes.
func NormSquared(data []complex128) float64 {
	var sum float64
	for _, z := range data {
		sum += AbsSquared(z)
	}
	return sum
}

// Peak returns the index of the greatest entry.
func Peak(data []complex128) int {
	at, greatest := 0, 0.0
	for i, z := range data {
		if size := AbsSquared(z); size > greatest {
			at, greatest = i, size
		}
	}
	return at
}

// Inner returns a†·b.
func Inner(a, b []complex128) complex128 {
	var sum complex128
	for i, x := range a {
		sum += cmplx.Conj(x) * b[i]
	}
	return sum
}

// AddScaled adds factor·v to the start of sum.
func AddScaled(sum []complex128, factor complex128, v []complex128) {
	for i, x := range v {
		sum[i] += factor * x
	}
}

// Transpose takes a matrix, by rows, with that many columns.
func Transpose(a []complex128, columns int) []complex128 {
	out, rows := make([]complex128, len(a)), len(a)/columns
	for i := range rows {
		for j := range columns {
			out[j*rows+i] = a[i*columns+j]
		}
	}
	return out
}

// Product multiplies two matrices, by rows, that meet in the given dimension.
func Product(a, b []complex128, shared int) []complex128 {
	rows, columns := len(a)/shared, len(b)/shared
	out := make([]complex128, rows*columns)
	for i := range rows {
		for k := range shared {
			AddScaled(out[i*columns:], a[i*shared+k], b[k*columns:][:columns])
		}
	}
	return out
}

// Resize returns a slice of length n and any contents, in the same memory if it fits.
func Resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// Normalise scales a vector to norm 1, and returns the norm that it had.
func Normalise(v []complex128) float64 {
	norm := math.Sqrt(NormSquared(v))
	for i, z := range v {
		v[i] = complex(real(z)/norm, imag(z)/norm)
	}
	return norm
}

// Mix applies m to one bit of the index, where the fixed bits are as wanted.
func Mix(data []complex128, bit, fixed, want int, m *[2][2]complex128) {
	m00, m01, m10, m11 := m[0][0], m[0][1], m[1][0], m[1][1]
	fixed |= bit
	for i := want; i < len(data); i = ((i|fixed)+1)&^fixed | want {
		x, y := data[i], data[i+bit]
		data[i], data[i+bit] = m00*x+m01*y, m10*x+m11*y
	}
}

// Times returns a·b.
func Times(a, b [2][2]complex128) [2][2]complex128 {
	return [2][2]complex128{
		{a[0][0]*b[0][0] + a[0][1]*b[1][0], a[0][0]*b[0][1] + a[0][1]*b[1][1]},
		{a[1][0]*b[0][0] + a[1][1]*b[1][0], a[1][0]*b[0][1] + a[1][1]*b[1][1]},
	}
}
