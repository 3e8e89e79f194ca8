package qasm_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/qasm"
)

// matrix is indexed as Qiskit prints it: qubit 0 is the least significant bit.
type matrix [][]complex128

func parse(t *testing.T, text string) *circuit.Circuit {
	t.Helper()
	c, err := qasm.Parse(t.Context(), "test.qasm", text, qasm.Options{})
	require.NoError(t, err, text)
	require.NoError(t, c.Validate(), text)
	return c
}

func cis(x float64) complex128 { return cmplx.Rect(1, x) }

func halves(theta float64) (cos, sin complex128) {
	return complex(math.Cos(theta/2), 0), complex(math.Sin(theta/2), 0)
}

func diagonal(entries ...complex128) matrix {
	m := make(matrix, len(entries))
	for i, e := range entries {
		m[i] = make([]complex128, len(entries))
		m[i][i] = e
	}
	return m
}

func identity(size int) matrix {
	m := diagonal(make([]complex128, size)...)
	for i := range m {
		m[i][i] = 1
	}
	return m
}

func (m matrix) times(factor complex128) matrix {
	product := identity(len(m))
	for i := range m {
		for j := range m {
			product[i][j] = factor * m[i][j]
		}
	}
	return product
}

// controlled puts n controls on the first qubits.
func (m matrix) controlled(n int) matrix {
	c, ones := identity(len(m)<<n), 1<<n-1
	for i := range m {
		for j := range m {
			c[i<<n|ones][j<<n|ones] = m[i][j]
		}
	}
	return c
}

func kindMatrix(kind circuit.Kind, theta float64) matrix {
	c, s := halves(theta)
	return map[circuit.Kind]matrix{
		circuit.X: {{0, 1}, {1, 0}}, circuit.Y: {{0, -1i}, {1i, 0}}, circuit.Z: diagonal(1, -1),
		circuit.H:     matrix{{1, 1}, {1, -1}}.times(1 / math.Sqrt2),
		circuit.SX:    matrix{{1 + 1i, 1 - 1i}, {1 - 1i, 1 + 1i}}.times(0.5),
		circuit.SXdg:  matrix{{1 - 1i, 1 + 1i}, {1 + 1i, 1 - 1i}}.times(0.5),
		circuit.Phase: diagonal(1, cis(theta)), circuit.RZ: diagonal(cis(-theta/2), cis(theta/2)),
		circuit.RX: {{c, -1i * s}, {-1i * s, c}}, circuit.RY: {{c, -s}, {s, c}},
	}[kind]
}

// unitary multiplies out the gates of a circuit.
func unitary(t *testing.T, c *circuit.Circuit) matrix {
	u := identity(1 << c.Qubits)
	for _, g := range c.Gates {
		theta, ok := g.Angle.Float64()
		require.True(t, ok)
		if g.Kind == circuit.GlobalPhase {
			u = u.times(cis(theta))
			continue
		}
		m, target, other := kindMatrix(g.Kind, theta), 1<<g.Target, 1<<g.Other
		for row := range u {
			active := row&target == 0
			for _, control := range g.Controls {
				active = active && (row>>control.Qubit&1 == 0) == control.Negative
			}
			switch {
			case active && g.Kind != circuit.Swap:
				for j, a := range u[row] {
					b := u[row|target][j]
					u[row][j], u[row|target][j] = m[0][0]*a+m[0][1]*b, m[1][0]*a+m[1][1]*b
				}
			case active && row&other != 0:
				u[row], u[row^target^other] = u[row^target^other], u[row]
			}
		}
	}
	return u
}

func requireSame(t *testing.T, want, got matrix, what string) {
	t.Helper()
	require.Len(t, got, len(want), what)
	for i := range want {
		for j := range want {
			if !(cmplx.Abs(want[i][j]-got[i][j]) < 1e-12) {
				t.Fatalf("%s: entry %d, %d is %v, not %v", what, i, j, got[i][j], want[i][j])
			}
		}
	}
}
