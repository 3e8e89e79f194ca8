package layout

import (
	"math"
	"math/cmplx"
)

// single is a unitary on one qubit, and double one on two, the first of which is the low bit.
type (
	single [2][2]complex128
	double [4][4]complex128
)

var (
	identity1 = single{{1, 0}, {0, 1}}
	identity2 = double{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}
)

func (m single) times(n single) single {
	return single{
		{m[0][0]*n[0][0] + m[0][1]*n[1][0], m[0][0]*n[0][1] + m[0][1]*n[1][1]},
		{m[1][0]*n[0][0] + m[1][1]*n[1][0], m[1][0]*n[0][1] + m[1][1]*n[1][1]},
	}
}

func (m single) isPhase() bool { return 4-normSquared(m[0][0]+m[1][1]) < negligible }

func normSquared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// apply follows u by m on one of its qubits, where the other has that value.
func (u *double) apply(m *single, qubit, other int) {
	low := other << (1 - qubit)
	x, y := &u[low], &u[low|1<<qubit]
	for j := range 4 {
		x[j], y[j] = m[0][0]*x[j]+m[0][1]*y[j], m[1][0]*x[j]+m[1][1]*y[j]
	}
}

// then follows u by m on one of its qubits.
func (u *double) then(m *single, qubit int) {
	if *m != identity1 {
		u.apply(m, qubit, 0)
		u.apply(m, qubit, 1)
	}
}

func (u *double) thenSwap() { u[1], u[2] = u[2], u[1] }

func (u *double) inverse() (v double) {
	for i := range 4 {
		for j := range 4 {
			v[i][j] = cmplx.Conj(u[j][i])
		}
	}
	return v
}

// factors splits a tensor product, up to phases.
func (u *double) factors() (f [2]single) {
	row := 0
	for i := range 4 {
		if normSquared(u[i][0]) > normSquared(u[row][0]) {
			row = i
		}
	}
	for qubit := range f {
		rest := row &^ (1 << qubit)
		// A special unitary follows from its first column, and the determinant gives the phase to take out.
		a, b, c, d := u[rest][0], u[rest][1<<qubit], u[rest|1<<qubit][0], u[rest|1<<qubit][1<<qubit]
		root := cmplx.Sqrt(a*d - b*c)
		a, c = a/root, c/root
		scale := complex(1/math.Sqrt(normSquared(a)+normSquared(c)), 0)
		a, c = a*scale, c*scale
		f[qubit] = single{{a, -cmplx.Conj(c)}, {c, cmplx.Conj(a)}}
	}
	return f
}

// bloch is the state of one qubit: the expectations of X, Y and Z.
type bloch [3]float64

// generic is a pure state that no common gate treats specially.
var generic = bloch{0.4, 0.55, math.Sqrt(1 - 0.4*0.4 - 0.55*0.55)}

func (r bloch) dot(s bloch) float64 { return r[0]*s[0] + r[1]*s[1] + r[2]*s[2] }

func (r bloch) density() single {
	return single{
		{complex((1+r[2])/2, 0), complex(r[0]/2, -r[1]/2)},
		{complex(r[0]/2, r[1]/2), complex((1-r[2])/2, 0)},
	}
}

// marginals returns the state of each qubit after u acts on a product state.
func (u *double) marginals(in [2]bloch) (out [2]bloch) {
	low, high := in[0].density(), in[1].density()
	var w double // u·ρ
	for i := range u {
		r := &u[i]
		a, b := r[0]*low[0][0]+r[1]*low[1][0], r[0]*low[0][1]+r[1]*low[1][1]
		c, d := r[2]*low[0][0]+r[3]*low[1][0], r[2]*low[0][1]+r[3]*low[1][1]
		w[i] = [4]complex128{a*high[0][0] + c*high[1][0], b*high[0][0] + d*high[1][0], a*high[0][1] + c*high[1][1], b*high[0][1] + d*high[1][1]}
	}
	entry := func(i, j int) complex128 {
		x, y := &w[i], &u[j]
		return x[0]*cmplx.Conj(y[0]) + x[1]*cmplx.Conj(y[1]) + x[2]*cmplx.Conj(y[2]) + x[3]*cmplx.Conj(y[3])
	}
	none := real(entry(0, 0))
	for qubit := range out {
		bit, other := 1<<qubit, 2>>qubit
		coherence := entry(bit, 0) + entry(3, other)
		out[qubit] = bloch{2 * real(coherence), 2 * imag(coherence), 2*(none+real(entry(other, other))) - 1}
	}
	return out
}

// transfer is a linear map of Bloch vectors, by columns.
type transfer [3]bloch

// transfers returns how much of one qubit's state u leaves on each qubit, when
// nothing is known of the other. Gates on single qubits only rotate these maps.
func (u *double) transfers(from int) (to [2]transfer) {
	for axis := range 3 {
		var in [2]bloch
		in[from][axis] = 1
		out := u.marginals(in)
		to[0][axis], to[1][axis] = out[0], out[1]
	}
	return to
}

func (t *transfer) of(r bloch) (s bloch) {
	for i := range s {
		s[i] = t[0][i]*r[0] + t[1][i]*r[1] + t[2][i]*r[2]
	}
	return s
}

func (t *transfer) transposed() transfer {
	return transfer{{t[0][0], t[1][0], t[2][0]}, {t[0][1], t[1][1], t[2][1]}, {t[0][2], t[1][2], t[2][2]}}
}

// weight is the sum of the squared entries: 3 for a rotation.
func (t *transfer) weight() float64 { return t[0].dot(t[0]) + t[1].dot(t[1]) + t[2].dot(t[2]) }
