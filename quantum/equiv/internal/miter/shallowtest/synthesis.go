package shallowtest

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/linalg"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
)

// reduction takes a matrix to the identity by gates that each act on two rows.
type reduction struct {
	qubits  int
	columns [][]complex128
	gates   []circuit.Gate
}

func newReduction(gates []circuit.Gate, qubits int) *reduction {
	r := &reduction{qubits: qubits}
	for x := range 1 << qubits {
		r.columns = append(r.columns, dense.Run(gates, qubits, x))
	}
	return r
}

// twoLevel applies one-qubit gates to two rows, as if those were |0⟩ and |1⟩.
func (r *reduction) twoLevel(zero, one int, gates ...circuit.Gate) {
	target := int32(bits.TrailingZeros(uint(zero ^ one)))
	var align []circuit.Gate
	var controls []circuit.Control
	if zero>>target&1 == 1 {
		align = append(align, circuit.Gate{Kind: circuit.X, Target: target})
	}
	for q := range int32(r.qubits) {
		if q == target {
			continue
		}
		if controls = append(controls, circuit.Control{Qubit: q, Negative: zero>>q&1 == 0}); (zero^one)>>q&1 == 1 {
			align = append(align, not(q, target))
		}
	}
	for i := range gates {
		gates[i].Target, gates[i].Controls = target, controls
	}
	for _, g := range slices.Concat(align, gates, miter.Inverse(align)) {
		r.gates = append(r.gates, g)
		for _, column := range r.columns {
			dense.Apply(column, g)
		}
	}
}

func phase(angle circuit.Angle) circuit.Gate { return circuit.Gate{Kind: circuit.Phase, Angle: angle} }

// givens synthesises a block by rotations of rows that are neighbours in a Gray code.
func givens(gates []circuit.Gate, qubits int) []circuit.Gate {
	r, gray := newReduction(gates, qubits), func(i int) int { return i ^ i>>1 }
	for c := range r.columns {
		column := r.columns[gray(c)]
		for i := len(column) - 1; i > c; i-- {
			x, y := column[gray(i-1)], column[gray(i)]
			tilt := circuit.Gate{Kind: circuit.RY, Angle: linalg.Radians(-2 * math.Atan2(cmplx.Abs(y), cmplx.Abs(x)))}
			r.twoLevel(gray(i-1), gray(i), phase(linalg.Radians(cmplx.Phase(x)-cmplx.Phase(y))), tilt)
		}
		r.twoLevel(gray(c)^1, gray(c), phase(linalg.Radians(-cmplx.Phase(column[gray(c)]))))
	}
	return miter.Inverse(r.gates)
}

// exponent returns the least k for which √2^k·|z|² is in ℤ[√2], given |z|² and its
// Galois conjugate, in which √2 is negated.
func exponent(size, conjugate float64) (k int) {
	whole := func(x float64) bool { return math.Abs(x-math.Round(x)) < 1e-5 }
	for ; !whole((size+conjugate)/2) || !whole((size-conjugate)/2/math.Sqrt2); k++ {
		size, conjugate = size*math.Sqrt2, -conjugate*math.Sqrt2
	}
	return k
}

// conjugate returns a Clifford+T gate with -ω for ω = e^(iπ/4), but for the sign of H.
func conjugate(g circuit.Gate) circuit.Gate {
	if g.Kind == circuit.Phase {
		g.Angle = g.Angle.Add(g.Angle).Add(g.Angle).Add(g.Angle).Add(g.Angle)
	}
	return g
}

// columnReduction synthesises a Clifford+T block exactly, after Giles and Selinger
// (2013): H and T on pairs of rows lower a column's denominator until one entry is left.
// Two matrices of floats, the block's and its Galois conjugate, give the denominators.
func columnReduction(gates []circuit.Gate, qubits int) []circuit.Gate {
	var twins []circuit.Gate
	for _, g := range gates {
		twins = append(twins, conjugate(g))
	}
	r, twin := newReduction(gates, qubits), newReduction(twins, qubits)
	hadamard, x := circuit.Gate{Kind: circuit.H}, circuit.Gate{Kind: circuit.X}
	minus := []circuit.Gate{x, {Kind: circuit.Z}, x, {Kind: circuit.Z}}
	for c, column := range r.columns {
		other := twin.columns[c]
		of := func(z, w complex128) int { return exponent(linalg.AbsSquared(z), linalg.AbsSquared(w)) }
		for {
			var rows []int
			most := 1
			for i := range column {
				if k := of(column[i], other[i]); k > most {
					rows, most = []int{i}, k
				} else if k == most {
					rows = append(rows, i)
				}
			}
			if rows == nil {
				break
			}
			i, j := rows[0], rows[1]
			turn := int64(0)
			for ; ; turn++ {
				angle := math.Pi / 4 * float64(turn)
				if of((column[i]+cmplx.Rect(1, angle)*column[j])/math.Sqrt2, (other[i]+cmplx.Rect(1, 5*angle)*other[j])/math.Sqrt2) < most {
					break
				}
			}
			t := phase(circuit.Pi(turn, 4))
			r.twoLevel(i, j, t, hadamard)
			twin.twoLevel(i, j, append([]circuit.Gate{conjugate(t), hadamard}, minus...)...)
		}
		if at := linalg.Peak(column); at != c {
			r.twoLevel(c, at, x)
			twin.twoLevel(c, at, x)
		}
		if t := phase(circuit.Pi(-int64(math.Round(cmplx.Phase(column[c])*4/math.Pi)), 4)); !t.Angle.IsZero() {
			r.twoLevel(c^1, c, t)
			twin.twoLevel(c^1, c, conjugate(t))
		}
	}
	return miter.Inverse(r.gates)
}
