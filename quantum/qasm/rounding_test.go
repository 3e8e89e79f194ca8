package qasm_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/qasm"
)

func TestRounding(t *testing.T) {
	const double = math.Pi / (1 << 53)
	for text, want := range map[string]float64{
		"rz(pi/4) q; rz(0.25*pi) q; rz(0.785398163397448) q;": 0,

		"rz(0.12345678) q;":                      5e-9,
		"rz(0.12345678) q; rz(-0.12345678) q;":   1e-8,
		"rz(12.3450) q;":                         5e-5,
		"rz(1.2345678e-3) q;":                    5e-11,
		"rz(pi*0.3501408748) q;":                 math.Pi * 5e-11,
		"rz(0.12345678*100) q;":                  5e-7,
		"rz(1/0.12345678) q;":                    5e-9 / (0.12345678 * 0.12345678),
		"rz(arccos(0.60000000)) q;":              5e-9 / 0.8,
		"pow(3) @ rz(0.12345678) q;":             1.5e-8,
		"for int i in [1:100] rz(0.12345678) q;": 5e-7,
		"gate g(t) a { rz(t/2) a; h a; rx(t/2) a; } pow(10) @ g(0.12345678) q;": 5e-8,

		"rz(0.3) q;":                          double,
		"rz(0.12345678901234567890) q;":       double,
		"rz(0.3) q; rz(0.12345678) q;":        1e-8,
		"rz(0.3) q; rz(0.785398163397448) q;": 5e-16,
	} {
		assert.InDelta(t, want, parse(t, "qubit q;"+text).Rounding, want/100, text)
	}
}

// moved sums the distances of the angles from their face values, which it reads from the same text.
func moved(t *testing.T, text string) (c *circuit.Circuit, sum float64) {
	c = parse(t, text)
	face, err := qasm.Parse(t.Context(), "f", text, qasm.Options{LiteralAngles: true})
	require.NoError(t, err)
	require.Len(t, c.Gates, len(face.Gates), text)
	for i, g := range c.Gates {
		gap, _ := g.Angle.Add(face.Gates[i].Angle.Neg()).Float64()
		sum += math.Abs(gap)
	}
	return c, sum
}

func TestAmplifiedDecimalsStayAtFaceValue(t *testing.T) {
	for _, text := range []string{
		"p((3.14159265358979-pi)*1e15) q;",
		"p(3.14159265358979*10**15) q;",
		"p((0.333333333333333*3-1)*pi/1e-15) q;",
		"gate g(t) a { p(t*2**50) a; } g(0.785398163397448) q;",
		"const float t = 3.14159265358979 - pi; p(t/1e-15) q;",
		"pow(10**15) @ p(3.14159265358979) q;",
		"gate g a { pow(1000) @ p(3.14159265358979) a; } pow(1000) @ g q;",
		"pow(0.5) @ p(3.141592653589793) q;",
		"p(sin(3.14159265358979)*100) q;",
	} {
		c, sum := moved(t, "qubit q;"+text)
		assert.Zero(t, sum, text)
		assert.Zero(t, c.ReadingError, text)
		assert.True(t, c.Rounded, text)
	}
	assert.Len(t, parse(t, "qubit q; pow(10**15) @ u3(0,0,6.28318530717958) q;").Gates, 1)
	for text, want := range map[string]string{
		"if (3.14159265358979 == pi) x q;":               "too close",
		"for int i in [1:int(3.14159265358979/pi)] x q;": "too close",
		"pow(0.5) @ p(3.1415926535897936) q;":            "ambiguous",
	} {
		_, err := qasm.Parse(t.Context(), "f", "qubit q;"+text, qasm.Options{})
		assert.ErrorContains(t, err, want, text)
	}
}

func TestReadingErrorBoundsTheMove(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	heads := []string{
		"rz(A) q[0];", "u3(0.1,A,A) q[0];", "r(A,A) q[1];", "xx_plus_yy(A,A) q[0],q[1];", "ctrl @ U(A,0.1,0.2) q[0],q[1];",
		"pow(-7) @ rzz(A) q[0],q[1];", "pow(3) @ g(A) q[0];", "pow(0.333333333333333) @ rx(6) q[0];", "rx(A+A) q;",
		"pow(0.25) @ r(1,A) q[0];", "ms(A,A,A) q[0],q[1];", "fsim(A,A) q[0],q[1];", "gpi(A) q[0];",
	}
	for range 200 {
		text := heads[random.IntN(len(heads))]
		for strings.Contains(text, "A") {
			turns := float64(1+2*random.IntN(40)) / 64
			forms := []string{fmt.Sprintf("%.15g", turns*math.Pi), fmt.Sprintf("%.15g*pi", turns/7)}
			text = strings.Replace(text, "A", fmt.Sprintf("%s*%d", forms[random.IntN(2)], 1+2*random.IntN(50)), 1)
		}
		c, sum := moved(t, "qubit[2] q; gate g(t) a { rz(t/3) a; rx(-t) a; }"+text)
		assert.LessOrEqual(t, sum, c.ReadingError, text)
		assert.Less(t, c.ReadingError, 1e-10*float64(len(c.Gates)), text)
	}
}
