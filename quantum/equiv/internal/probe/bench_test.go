package probe_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/probe"
)

// toffolis is a random reversible circuit in Clifford+T.
func toffolis(qubits, gates int) []circuit.Gate {
	r, c, t := rand.New(rand.NewPCG(1, 1)), circuit.New(qubits), circuit.Pi(1, 4)
	for len(c.Gates) < gates {
		w := r.Perm(qubits)
		x, y, z := w[0], w[1], w[2]
		c.H(z).CX(y, z).Phase(t.Neg(), z).CX(x, z).Phase(t, z).CX(y, z).Phase(t.Neg(), z).CX(x, z)
		c.Phase(t, y).Phase(t, z).H(z).CX(x, y).Phase(t, x).Phase(t.Neg(), y).CX(x, y)
	}
	return c.Gates
}

// brickwork entangles every wire.
func brickwork(qubits, gates int) []circuit.Gate {
	c := circuit.New(qubits)
	for layer := 0; len(c.Gates) < gates; layer++ {
		for q := layer % 2; q+1 < qubits; q += 2 {
			c.T(q).H(q).T(q).SX(q+1).T(q+1).H(q+1).CX(q, q+1)
		}
	}
	return c.Gates
}

func benchmarkRun[W any](b *testing.B, s system[W], qubits int, list []circuit.Gate) {
	program, input := s.compile(b, list, false), make([]bool, qubits)
	for q := range input {
		input[q] = q%3 != 0
	}
	b.ReportAllocs()
	for b.Loop() {
		_, err := probe.Run(input, limit, nil, program)
		require.NoError(b, err)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(list)), "ns/gate")
}

func BenchmarkRun(b *testing.B) {
	b.Run("arithmetic/modular", func(b *testing.B) { benchmarkRun(b, residues(b), 200, toffolis(200, 100_000)) })
	b.Run("arithmetic/complex", func(b *testing.B) { benchmarkRun(b, floats(0), 200, toffolis(200, 100_000)) })
	b.Run("entangled/modular", func(b *testing.B) { benchmarkRun(b, residues(b), 16, brickwork(16, 5000)) })
	b.Run("entangled/complex", func(b *testing.B) { benchmarkRun(b, floats(0), 16, brickwork(16, 5000)) })
}

func BenchmarkCompile(b *testing.B) {
	s, list := residues(b), toffolis(200, 100_000)
	b.ReportAllocs()
	for b.Loop() {
		s.compile(b, list, false)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(list)), "ns/gate")
}
