package equiv_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv"
)

// adder is Cuccaro's ripple-carry adder, with its registers one after the other.
func adder(bits int) *circuit.Circuit {
	c := circuit.New(2*bits + 2)
	for i := range bits {
		c.CX(i+1, bits+1+i).CX(i+1, i).CCX(i, bits+1+i, i+1)
	}
	c.CX(bits, 2*bits+1)
	for i := bits - 1; i >= 0; i-- {
		c.CCX(i, bits+1+i, i+1).CX(i+1, i).CX(i, bits+1+i)
	}
	return c
}

// multiplier multiplies two polynomials over GF(2), modulo x^bits + 1.
func multiplier(bits int) *circuit.Circuit {
	c := circuit.New(3 * bits)
	for i := range bits {
		for j := range bits {
			c.CCX(i, bits+j, 2*bits+(i+j)%bits)
		}
	}
	return c
}

// fourier is the Fourier transform, with rotations down to π/2^24.
func fourier(qubits int) *circuit.Circuit {
	c := circuit.New(qubits)
	for target := range qubits {
		c.H(target)
		for distance := 1; distance <= 24 && target+distance < qubits; distance++ {
			c.CPhase(circuit.Pi(1, 1<<distance), target+distance, target)
		}
	}
	return c
}

// variational has five layers of rotations, each with a parameter of its own.
func variational(qubits int) *circuit.Circuit {
	c := circuit.New(qubits)
	for layer := range 5 {
		for q := range qubits {
			c.RY(circuit.Parameter(fmt.Sprint("theta", layer*qubits+q)), q)
		}
		for q := range qubits - 1 {
			c.CZ(q, q+1)
		}
	}
	return c
}

// compile translates into rz, sx and cx, and orders the gates by depth as compilers do.
func compile(c *circuit.Circuit) *circuit.Circuit {
	cliffordT := circuit.New(c.Qubits)
	for _, g := range c.Gates {
		switch t := int(g.Target); {
		case len(g.Controls) == 2:
			decomposeToffoli(cliffordT, int(g.Controls[0].Qubit), int(g.Controls[1].Qubit), t)
		case len(g.Controls) == 1 && g.Kind == circuit.Z:
			cliffordT.H(t).CX(int(g.Controls[0].Qubit), t).H(t)
		case len(g.Controls) == 1 && g.Kind == circuit.Phase:
			control, half := int(g.Controls[0].Qubit), g.Angle.Scale(big.NewRat(1, 2))
			cliffordT.Phase(half, control).CX(control, t).Phase(half.Neg(), t).CX(control, t).Phase(half, t)
		default:
			cliffordT.Append(g)
		}
	}
	out, quarter, half := circuit.New(c.Qubits), circuit.Pi(1, 2), circuit.Pi(1, 1)
	for _, g := range cliffordT.Gates {
		switch t := int(g.Target); g.Kind {
		case circuit.H:
			out.RZ(quarter, t).SX(t).RZ(quarter, t)
		case circuit.Phase:
			out.RZ(g.Angle, t)
		case circuit.RY:
			out.SX(t).RZ(g.Angle.Add(half), t).SX(t).RZ(half, t)
		default:
			out.Append(g)
		}
	}
	var layers [][]circuit.Gate
	depths := make([]int, c.Qubits)
	for _, g := range out.Gates {
		wires, depth := g.AppendQubits(nil), 0
		for _, q := range wires {
			depth = max(depth, depths[q])
		}
		for _, q := range wires {
			depths[q] = depth + 1
		}
		if depth == len(layers) {
			layers = append(layers, nil)
		}
		layers[depth] = append(layers[depth], g)
	}
	out.Gates = slices.Concat(layers...)
	return out
}

// broken drops a rotation from the middle.
func broken(c *circuit.Circuit) *circuit.Circuit {
	at := len(c.Gates) / 2
	at += slices.IndexFunc(c.Gates[at:], func(g circuit.Gate) bool { return g.Kind == circuit.RZ })
	return circuit.New(c.Qubits).Append(c.Gates[:at]...).Append(c.Gates[at+1:]...)
}

type family struct {
	name string
	make func(size int) *circuit.Circuit
	// The large size has about ten times the gates of the small one.
	tested, small, large int
}

func families() []family {
	return []family{
		{"adder", adder, 24, 200, 2000},
		{"multiplier", multiplier, 8, 20, 63},
		{"fourier", fourier, 12, 60, 490},
		{"variational", variational, 20, 100, 1000},
	}
}

func TestFamilies(t *testing.T) {
	for _, f := range families() {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			source := f.make(f.tested)
			compiled := compile(source)
			assert.Equal(t, equiv.Proof, check(t, source, compiled, equiv.Options{}).Guarantee)
			for _, options := range []equiv.Options{{}, {NoRewrite: true}} {
				assert.True(t, check(t, source, compiled, options).Equivalent())
			}
			assert.Equal(t, "not_equivalent proof", summary(check(t, source, broken(compiled), equiv.Options{})))
		})
	}
}

func BenchmarkFamilies(b *testing.B) {
	for _, f := range families() {
		for _, size := range []int{f.small, f.large} {
			source := f.make(size)
			compiled := compile(source)
			for i, other := range []*circuit.Circuit{compiled, broken(compiled)} {
				b.Run(fmt.Sprintf("%s/%d/%s", f.name, size, []string{"sound", "broken"}[i]), func(b *testing.B) {
					b.ReportAllocs()
					for b.Loop() {
						if result := check(b, source, other, equiv.Options{}); result.Equivalent() != (i == 0) || result.Verdict == equiv.Undecided {
							b.Fatal(result)
						}
					}
					b.ReportMetric(float64(len(source.Gates)+len(other.Gates)), "gates")
				})
			}
		}
	}
}
