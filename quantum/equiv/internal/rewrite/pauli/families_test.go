package pauli_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite"
)

func cx(control, target int) circuit.Gate { return gate(circuit.X, target, control) }

// compiled pairs a circuit with its translation into RZ, SX and CX.
func compiled(qubits int, c gates) miter.Miter {
	quarter, t := circuit.Pi(1, 2), circuit.Pi(1, 4)
	var out gates
	var eighths int64
	h := func(q int) {
		out = append(out, turn(circuit.RZ, quarter, q), gate(circuit.SX, q), turn(circuit.RZ, quarter, q))
		eighths += 2
	}
	rz := func(a circuit.Angle, q int) circuit.Gate { return turn(circuit.RZ, a, q) }
	for _, g := range c {
		switch z := int(g.Target); {
		case g.Kind == circuit.H:
			h(z)
		case len(g.Controls) == 2:
			x, y := int(g.Controls[0].Qubit), int(g.Controls[1].Qubit)
			h(z)
			out = append(out, cx(y, z), rz(t.Neg(), z), cx(x, z), rz(t, z), cx(y, z), rz(t.Neg(), z), cx(x, z), rz(t, y), rz(t, z))
			h(z)
			out = append(out, cx(x, y), rz(t, x), rz(t.Neg(), y), cx(x, y))
			eighths++
		default:
			out = append(out, g)
		}
	}
	m := pair(qubits, c, out)
	m.Phase = circuit.Pi(eighths, 8)
	return m
}

// adder is Cuccaro's ripple-carry adder on two registers of n bits.
func adder(n int) miter.Miter {
	var c gates
	carry := func(i int) int {
		if i == 0 {
			return 2 * n
		}
		return i - 1
	}
	for i := range n {
		c = append(c, cx(i, n+i), cx(i, carry(i)), gate(circuit.X, i, carry(i), n+i))
	}
	for i := n - 1; i >= 0; i-- {
		c = append(c, gate(circuit.X, i, carry(i), n+i), cx(i, carry(i)), cx(carry(i), n+i))
	}
	return compiled(2*n+1, c)
}

// multiplier multiplies polynomials modulo x^n + 1, after the Clifford gates in
// front. All its rotations commute, and the two sides take them in different orders.
func multiplier(n int, front gates) miter.Miter {
	byRow, byColumn := append(gates{}, front...), append(gates{}, front...)
	for i := range n {
		for j := range n {
			byRow = append(byRow, gate(circuit.X, 2*n+(i+j)%n, i, n+j))
			byColumn = append(byColumn, gate(circuit.X, 2*n+(i+j)%n, j, n+i))
		}
	}
	m := compiled(3*n, byRow)
	m.A = byColumn
	return m
}

// scrambler is a Clifford circuit that makes every Pauli operator heavy.
func scrambler(qubits int) gates {
	s := newSource(1, 1)
	var c gates
	for range 8 * qubits {
		wires := s.Perm(qubits)
		c = append(c, gate(circuit.H, wires[0]), cx(wires[0], wires[1]))
	}
	return c
}

// fourier pairs the Fourier transform with a form in which the rotations on each wire are merged.
func fourier(n int) miter.Miter {
	halves := []circuit.Angle{circuit.Pi(1, 1)}
	for range n {
		halves = append(halves, halves[len(halves)-1].Scale(big.NewRat(1, 2)))
	}
	var a, b gates
	for i := range n {
		// The halves from 2 to k+1 add up to π/2 less the last of them.
		a = append(a, gate(circuit.H, i))
		b = append(b, turn(circuit.Phase, halves[1].Add(halves[i+1].Neg()), i), gate(circuit.H, i),
			turn(circuit.Phase, halves[1].Add(halves[n-i].Neg()), i))
		for j := i + 1; j < n; j++ {
			a = append(a, turn(circuit.Phase, halves[j-i], i, j))
			b = append(b, cx(j, i), turn(circuit.Phase, halves[j-i+1].Neg(), i), cx(j, i))
		}
	}
	return pair(n, a, b)
}

// ising pairs ten steps of a spin chain with decimal angles, taken from either end of the chain.
func ising(n int) miter.Miter {
	field, coupling := circuit.Radians(big.NewRat(3, 10)), circuit.Radians(big.NewRat(-123456789, 1e8))
	var sides [2]gates
	for side, at := range []func(int) int{func(i int) int { return i }, func(i int) int { return n - 1 - i }} {
		for range 10 {
			for i := range n {
				sides[side] = append(sides[side], turn(circuit.RX, field, at(i)))
			}
			for i := range n - 1 {
				sides[side] = append(sides[side], cx(at(i), at(i+1)), turn(circuit.RZ, coupling, at(i+1)), cx(at(i), at(i+1)))
			}
		}
	}
	return pair(n, sides[0], sides[1])
}

var families = []struct {
	name         string
	build        func(n int) miter.Miter
	small, large []int
}{
	{"adder", adder, []int{1, 2, 100}, []int{4, 400, 4000}},
	{"multiplier", func(n int) miter.Miter { return multiplier(n, nil) }, []int{2, 24}, []int{20, 64}},
	{"scrambled", func(n int) miter.Miter { return multiplier(n, scrambler(3*n)) }, []int{2, 24}, []int{20, 64}},
	{"fourier", fourier, []int{1, 5, 70}, []int{16, 50, 160}},
	{"ising", ising, []int{3, 150}, []int{300, 3000}},
}

func TestFamiliesCancel(t *testing.T) {
	for _, family := range families {
		for _, n := range family.small {
			m := family.build(n)
			assert.Equal(t, rewrite.Residue{Miter: pair(m.Qubits, nil, nil)}, cancel(t, m, 0), "%s %d", family.name, n)
		}
	}
}

func TestBrokenFamiliesKeepTheirMatrix(t *testing.T) {
	for _, family := range families {
		m := family.build(family.small[0])
		for i := range m.B {
			broken := m
			broken.B = append(m.B[:i:i], m.B[i+1:]...)
			if m.Qubits < 6 || i%16 == 0 {
				assert.Less(t, distance(broken, cancel(t, broken, 0).Miter), noise, "%s without gate %d", family.name, i)
			}
		}
	}
}

func BenchmarkCancel(b *testing.B) {
	for _, family := range families {
		for _, n := range family.large {
			b.Run(fmt.Sprintf("%s/%d", family.name, n), func(b *testing.B) {
				m := family.build(n)
				b.ReportAllocs()
				for b.Loop() {
					cancel(b, m, 0)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*m.Gates()), "ns/gate")
			})
		}
	}
}
