package qasm_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/qasm"
)

func ExampleWrite() {
	c := circuit.New(2).H(0).CPhase(circuit.Pi(1, 1<<60), 0, 1).Measure(1, 0)
	if err := qasm.Write(os.Stdout, c); err != nil {
		log.Fatal(err)
	}
	// Output:
	// OPENQASM 2.0;
	// include "qelib1.inc";
	// qreg q[2];
	// creg c[1];
	// h q[0];
	// cu1(pi/2^60) q[0],q[1];
	// measure q[1] -> c[0];
}

func ExampleParse() {
	const program = `OPENQASM 3; qubit[3] q; for int k in [1:2] { ctrl @ pow(k) @ t q[k], q[0]; }`
	c, err := qasm.Parse(context.Background(), "example", program, qasm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Gates)
	// Output: [ctrl @ p(pi/4) q[1], q[0] ctrl @ p(pi/2) q[2], q[0]]
}

func written(t *testing.T, c *circuit.Circuit) string {
	var text strings.Builder
	require.NoError(t, qasm.Write(&text, c))
	return text.String()
}

func TestEveryKindRoundTrips(t *testing.T) {
	tiny := new(big.Rat).SetFrac(big.NewInt(-1), new(big.Int).Lsh(big.NewInt(1), 2047))
	angles := []circuit.Angle{
		circuit.Multiple(tiny, circuit.Unit{}), circuit.Radians(big.NewRat(1, 3)), circuit.Pi(-1, 4), circuit.Parameter("q[2]"),
	}
	for kind := circuit.X; kind <= circuit.Swap; kind++ {
		for signs := 1; signs < 1<<6; signs++ {
			g := circuit.Gate{Kind: kind, Target: 5, Other: 6}
			for rest := signs; rest > 1; rest /= 2 {
				g.Controls = append(g.Controls, circuit.Control{Qubit: int32(len(g.Controls)), Negative: rest%2 == 1})
			}
			for _, angle := range angles {
				if kind.HasAngle() {
					g.Angle = angle
				}
				c := circuit.New(7).Append(g)
				assert.Equal(t, listing(c), listing(parse(t, written(t, c))))
			}
		}
	}
}

func TestProgramsRoundTrip(t *testing.T) {
	const header = "// i 1 0\n// o 1\nqubit[2] r; bit[2] q; bit[0] none; bit b; reset r[1];"
	for text, version := range map[string]int{
		"h r; q = measure r; reset r[0]; if (q == 2) x r; if (b == 0) b = measure r[0];": 2,
		"rz(2/(3*pi)) r; rz(log(3)**(1.0/3)) r; gphase(1);":                              3,
		"input array[float, 2] a; input float t; rz(a[1]*pi - t/3) r;":                   3,
		"if (q[1]) x r; if (q != 1) h r;":                                                3,
		"if (q == 0) q = measure r;":                                                     3,
		"if (b) { b = measure r[0]; if (!q[0] || b) x r; else y r; h r; } else z r;":     3,
	} {
		c := parse(t, header+text)
		out := written(t, c)
		assert.Contains(t, out, fmt.Sprint("OPENQASM ", version), text)
		back := parse(t, out)
		assert.Equal(t, out, written(t, back))
		assert.Equal(t, guarded(c), guarded(back), out)
		for _, d := range []*circuit.Circuit{c, back} {
			d.Gates, d.Lines, d.QubitRegisters, d.Conditions, d.NotUnitary = nil, nil, nil, nil, nil
		}
		assert.Equal(t, c, back)
	}
}

// guarded lists the gates with their conditions spelled out.
func guarded(c *circuit.Circuit) (lines []string) {
	for _, g := range c.Gates {
		line := ""
		for ; g.If != 0; g.If = c.Conditions[g.If-1].Within {
			condition := c.Conditions[g.If-1]
			line += fmt.Sprint(condition.Bits, condition.Values, condition.Negated)
		}
		lines = append(lines, line+g.String())
	}
	return lines
}

func TestWriteRefuses(t *testing.T) {
	stale := circuit.New(1).Measure(0, 0).Append(circuit.Gate{If: 1})
	stale.Conditions = []circuit.Condition{{Bits: []int32{0}, Values: []bool{true}}}
	for want, c := range map[string]*circuit.Circuit{
		"out of range":    circuit.New(1).H(1),
		"parameter named": circuit.New(1).RZ(circuit.Parameter("a; h q"), 0),
		"cannot express":  stale,
	} {
		assert.ErrorContains(t, qasm.Write(io.Discard, c), want)
	}
	_, closed := io.Pipe()
	require.NoError(t, closed.Close())
	assert.ErrorIs(t, qasm.Write(closed, circuit.New(1).H(0)), io.ErrClosedPipe)
}
