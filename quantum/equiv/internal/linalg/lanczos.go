package linalg

import (
	"math"
	"math/cmplx"
	"slices"
)

const lanczosSteps = 32

// Extremes returns orthogonal unit vectors close to the eigenvectors of the least
// and the greatest eigenvalue of a Hermitian operator on n dimensions, by Lanczos's
// method. They are one vector if it finds only one eigenvalue. Nothing rests on
// how close they are: callers measure what they do with them.
func Extremes(n int, apply func(v []complex128) []complex128) (least, greatest []complex128) {
	if n == 2 {
		left, right := apply([]complex128{1, 0}), apply([]complex128{0, 1})
		sin, cos := math.Sincos(math.Atan2(cmplx.Abs(left[1]), real(left[0]-right[1])/2) / 2)
		turn := cmplx.Rect(1, cmplx.Phase(left[1]))
		return []complex128{complex(-sin, 0), complex(cos, 0) * turn}, []complex128{complex(cos, 0), complex(sin, 0) * turn}
	}
	v := make([]complex128, n)
	for i := range v {
		x := float64(i + 1)
		v[i] = cmplx.Rect(1+math.Sin(x)/2, x*x) // no structure, so it meets every eigenspace
	}
	Normalise(v)
	var basis [][]complex128
	var diagonal, beside []float64
	for scale := 0.0; ; {
		next := apply(v)
		basis, diagonal, scale = append(basis, v), append(diagonal, real(Inner(v, next))), max(scale, NormSquared(next))
		for range 2 { // a second time, against cancellation
			for _, earlier := range basis {
				AddScaled(next, -Inner(earlier, next), earlier)
			}
		}
		if len(basis) == min(n, lanczosSteps) || !(NormSquared(next) > 1e-20*scale) {
			break
		}
		beside, v = append(beside, Normalise(next)), next
	}
	values, vectors := jacobi(diagonal, beside)
	ritz := func(value float64) []complex128 {
		sum := make([]complex128, n)
		for i, weight := range vectors[max(slices.Index(values, value), 0)] {
			AddScaled(sum, complex(weight, 0), basis[i])
		}
		Normalise(sum)
		return sum
	}
	return ritz(slices.Min(values)), ritz(slices.Max(values))
}

// jacobi returns the eigenvalues and eigenvectors of a symmetric tridiagonal matrix.
func jacobi(diagonal, beside []float64) (values []float64, vectors [][]float64) {
	const sweeps = 8
	n := len(diagonal)
	a, vectors := make([][]float64, n), make([][]float64, n)
	for i := range a {
		a[i], vectors[i] = make([]float64, n), make([]float64, n)
		if a[i][i], vectors[i][i] = diagonal[i], 1; i > 0 {
			a[i][i-1], a[i-1][i] = beside[i-1], beside[i-1]
		}
	}
	for range sweeps {
		for p := range n {
			for q := range p {
				if math.Abs(a[p][q]) <= 1e-12*math.Abs(a[p][p]-a[q][q]) {
					continue
				}
				sin, cos := math.Sincos(math.Atan(2*a[p][q]/(a[p][p]-a[q][q])) / 2)
				turn := func(x, y *float64) { *x, *y = cos**x+sin**y, cos**y-sin**x }
				for k := range n {
					turn(&a[p][k], &a[q][k])
					turn(&vectors[p][k], &vectors[q][k])
				}
				for k := range n {
					turn(&a[k][p], &a[k][q])
				}
			}
		}
	}
	for i := range a {
		values = append(values, a[i][i])
	}
	return values, vectors
}
