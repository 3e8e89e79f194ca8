package fuse

import (
	"math/cmplx"
	"slices"
)

func absSquared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func normSquared(data []complex128) float64 {
	var sum float64
	for _, z := range data {
		sum += absSquared(z)
	}
	return sum
}

// peak returns the index of the greatest entry.
func peak(data []complex128) int {
	at, greatest := 0, 0.0
	for i, z := range data {
		if size := absSquared(z); size > greatest {
			at, greatest = i, size
		}
	}
	return at
}

// inner returns a†·b.
func inner(a, b []complex128) complex128 {
	var sum complex128
	for i, x := range a {
		sum += cmplx.Conj(x) * b[i]
	}
	return sum
}

// addScaled adds factor·v to the start of sum.
func addScaled(sum []complex128, factor complex128, v []complex128) {
	for i, x := range v {
		sum[i] += factor * x
	}
}

// transpose takes a matrix, by rows, with that many columns.
func transpose(a []complex128, columns int) []complex128 {
	out, rows := make([]complex128, len(a)), len(a)/columns
	for i := range rows {
		for j := range columns {
			out[j*rows+i] = a[i*columns+j]
		}
	}
	return out
}

// product multiplies two matrices, by rows, that meet in the given dimension.
func product(a, b []complex128, shared int) []complex128 {
	rows, columns := len(a)/shared, len(b)/shared
	out := make([]complex128, rows*columns)
	for i := range rows {
		for k := range shared {
			addScaled(out[i*columns:], a[i*shared+k], b[k*columns:][:columns])
		}
	}
	return out
}

// resize returns a slice of length n and any contents, in the same memory if it fits.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
