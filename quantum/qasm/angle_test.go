package qasm_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/qasm"
)

func rotation(angle string) string {
	return "OPENQASM 2.0; input float a; qreg q[1]; gate g(t) b { rz(t) b; } g(" + angle + ") q;"
}

func TestDecimals(t *testing.T) {
	const exact, asPi, rounded = "exact", "read as π", "rounded"
	for _, test := range [][3]string{
		{"3*pi/8", "3*pi/8", exact}, {"pi/2^2047", "pi/2^2047", exact}, {"0.25*pi", "pi/4", exact},
		{"pi*-1.1", "-11*pi/10", exact}, {"pi/4.0", "pi/4", exact}, {"3", "3", exact}, {"0.0", "0", exact},
		{"2.0/3", "2.0/3", exact}, {"0.5*a", "a/2", exact}, {"pi/(0.5+1)", "2*pi/3", exact},
		{"0.785398163397448", "pi/4", asPi}, {"0.3333333333333333*pi", "pi/3", asPi},
		{"-0.785398163397448/2", "-pi/8", asPi}, {"0.5*1.5707963267948966+pi", "5*pi/4", asPi},
		{"1000003*3.141592653589793", "1000003*pi", asPi}, {"2.7248972640692436e-18", "pi/2^60", asPi},
		{"pi/0.3333333333333333", "3*pi", asPi}, {"3.141592653589793*a", "pi*a", asPi},
		{"0.3", "0.3", rounded}, {"0.25", "0.25", rounded}, {"pi*0.3501408748", "875352187*pi/2500000000", rounded},
		{"0.78539816", "0.78539816", rounded}, {"0.78539816339744", "0.78539816339744", rounded},
		{"0.3333333333333333", "0.3333333333333333", rounded}, {"1e-20", "0.00000000000000000001", rounded},
		{"0.70000000000000000001", "0.70000000000000000001", rounded}, {".5E+0", "0.5", rounded},
		{"0.785398163397448*pi", "98174770424681*pi/125000000000000", rounded}, {"arccos(0.3)", "arccos(0.3)", rounded},
	} {
		c := parse(t, rotation(test[0]))
		assert.Equal(t, test[1], c.Gates[0].Angle.String(), test[0])
		assert.Equal(t, test[2] == asPi, c.ReadAsPi == 1, test[0])
		assert.Equal(t, test[2] == rounded, c.Rounded, test[0])
	}
}

func TestExportedMultiplesOfPiComeBack(t *testing.T) {
	properties := gopter.NewProperties(gopter.DefaultTestParametersWithSeed(1))
	properties.Property("kπ/(m·2^j) survives 15 digits", prop.ForAll(func(size, scale int64, shift, j int) bool {
		m := size>>shift | 1
		k := 1 + scale%(1<<20/m)
		overPi, want := float64(k)/float64(m<<j), circuit.Pi(k, m<<j)
		return want.Equal(parse(t, rotation(fmt.Sprintf("%.15g", overPi*math.Pi))).Gates[0].Angle) &&
			want.Equal(parse(t, rotation(fmt.Sprint(overPi, "*pi"))).Gates[0].Angle)
	}, gen.Int64Range(1, 1<<20-1), gen.Int64Range(0, 1<<20), gen.IntRange(0, 20), gen.IntRange(0, 40)))
	properties.TestingRun(t)
	assert.True(t, parse(t, rotation(fmt.Sprint(1025*math.Pi/1027))).Rounded, "k·m is past 2^20")
}

func TestLiteralAngles(t *testing.T) {
	c, err := qasm.Parse(t.Context(), "f", rotation("0.785398163397448+0.3"), qasm.Options{LiteralAngles: true})
	require.NoError(t, err)
	assert.Equal(t, "1.085398163397448", c.Gates[0].Angle.String())
	assert.Zero(t, c.ReadAsPi)
	assert.False(t, c.Rounded)
}

func TestEqualAnglesAreShared(t *testing.T) {
	c := parse(t, "qreg q[2]; t q[0]; rz(pi/4) q[0]; rz(0.785398163397448) q; inv @ tdg q[0]; rz(0.785398163397448) q[1];")
	for _, g := range c.Gates {
		assert.True(t, g.Angle == c.Gates[0].Angle)
	}
	assert.Equal(t, 3, c.ReadAsPi)
}

func TestConstants(t *testing.T) {
	for _, test := range []struct {
		text, normal string
		value        float64
	}{
		{"sqrt(4)+cos(0)+pi/pi+ln(1)+exp(0)+log(euler)", "6", 6},
		{"arccos(0)+asin(-1/2)+arctan(sqrt(3))", "2*pi/3", 2 * math.Pi / 3},
		{"arccos(-1/sqrt(2))", "3*pi/4", 3 * math.Pi / 4},
		{"sqrt(8)*sqrt(6)/2+sin(-7*pi/6)+tan(3*pi/4)", "-0.5 + 2*sqrt(3)", 2*math.Sqrt(3) - 0.5},
		{"2/(3*pi)", "2*(1/pi)/3", 2 / (3 * math.Pi)},
		{"2*arccos(2/6)", "2*arccos(1.0/3)", 2 * math.Acos(1.0/3)},
		{"sin(1)*pi*cos(1)", "(pi*(cos(1)*sin(1)))", math.Sin(1) * math.Pi * math.Cos(1)},
		{"1/(1+pi)", "(1/(pi + 1))", 1 / (1 + math.Pi)},
		{"2^(1/3)", "((2)^(1.0/3))", math.Cbrt(2)},
		{"(1-pi)^2", "((-pi + 1)^(2))", (1 - math.Pi) * (1 - math.Pi)},
		{"pi^(3/2)/pi^3", "(((sqrt(pi)*sqrt(pi))*sqrt(pi))/pi^3)", math.Pow(math.Pi, -1.5)},
	} {
		angle := parse(t, rotation(test.text)).Gates[0].Angle
		value, _ := angle.Float64()
		assert.InDelta(t, test.value, value, 1e-14, test.text)
		assert.True(t, angle.Equal(parse(t, rotation(angle.String())).Gates[0].Angle), angle.String())
		assert.Equal(t, test.normal, angle.String())
	}
}

func TestPolynomials(t *testing.T) {
	const header = "OPENQASM 3; input float b; input float a; qubit q;"
	values := map[string]*big.Rat{"a": big.NewRat(3, 1), "b": big.NewRat(1, 2)}
	for text, want := range map[string]string{
		"2*(pi-a)*(pi-b)":      "2*a*b - 2*pi*a - 2*pi*b + 2*(pi^2)",
		"(a+b)**2 - b*a - a*b": "a*a + b*b",
		"a/pi + pi**2*b*a**0":  "pi^-1*a + pi^2*b",
		"a*b/pi**2 + pi*b*a/4": "pi^-2*a*b + pi*a*b/4",
	} {
		c := parse(t, header+"rz("+text+") q;")
		angle := c.Gates[0].Angle
		assert.Equal(t, want, angle.String())
		assert.True(t, angle.Equal(parse(t, written(t, c)).Gates[0].Angle), text)
		direct := parse(t, "OPENQASM 3; const float a = 3; const float b = 0.5; qubit q; rz("+text+") q;").Gates[0].Angle
		assert.Equal(t, direct.String(), angle.Bind(values).String(), text)
		inSteps := angle.Bind(map[string]*big.Rat{"a": values["a"]}).Bind(values)
		assert.Equal(t, direct.String(), inSteps.String(), text)
	}
}
