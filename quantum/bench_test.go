package quantum_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum"
	"github.com/wcflobdd/wcfl/quantum/qasm"
)

// sample returns a file with that many gates.
func sample(kind string, gates int) string {
	random := rand.New(rand.NewPCG(1, 2))
	header, footer := "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[100];\ncreg c[100];\n", ""
	lines := []string{"cx q[%[1]d],q[%[2]d];\n", "h q[%[1]d];\n", "t q[%[2]d];\n", "rz(3*pi/8) q[%[1]d];\n"}
	switch kind {
	case "decimals": // every angle is new
		lines = []string{"cx q[%[1]d],q[%[2]d];\n", "sx q[%[1]d];\n", "rz(%[3]v) q[%[1]d];\n"}
	case "measure":
		lines = []string{"measure q[%[1]d] -> c[%[2]d];\n"}
	case "loop":
		return fmt.Sprintf("qubit[100] q; for int i in [1:%d] { cx q[i%%99], q[i%%99+1]; t q[0]; }", gates/2)
	case "qc":
		header, footer = ".v", "END\n"
		for i := range 100 {
			header += fmt.Sprint(" x", i)
		}
		header += "\nBEGIN\n"
		lines = []string{"tof x%[1]d x%[2]d\n", "H x%[1]d\n", "T* x%[2]d\n"}
	}
	var text strings.Builder
	for range gates {
		fmt.Fprintf(&text, lines[random.IntN(len(lines))], random.IntN(50), 50+random.IntN(50), random.Float64())
	}
	return header + text.String() + footer
}

func BenchmarkRead(b *testing.B) {
	for _, kind := range []string{"qasm", "decimals", "measure", "loop", "qc"} {
		for _, gates := range []int{10, 100_000, 1_000_000} {
			b.Run(fmt.Sprint(kind, "/", gates), func(b *testing.B) {
				text := sample(kind, gates)
				b.ReportAllocs()
				for b.Loop() {
					_, err := quantum.Read(b.Context(), "f", strings.NewReader(text), quantum.Options{})
					require.NoError(b, err)
				}
				b.ReportMetric(float64(gates*b.N)/b.Elapsed().Seconds(), "gates/s")
			})
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	const gates = 1_000_000
	c, err := quantum.Read(b.Context(), "f", strings.NewReader(sample("qasm", gates)), quantum.Options{})
	require.NoError(b, err)
	for b.Loop() {
		require.NoError(b, qasm.Write(io.Discard, c))
	}
	b.ReportMetric(float64(gates*b.N)/b.Elapsed().Seconds(), "gates/s")
}
