package circuit_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

func ExampleNew() {
	c := circuit.New(2).H(0).CPhase(circuit.Pi(3, 8), 0, 1).Measure(1, 0)
	for _, g := range c.Gates {
		fmt.Println(g)
	}
	fmt.Println(c.CX(1, 1).Validate())
	// Output:
	// h q[0]
	// ctrl @ p(3*pi/8) q[0], q[1]
	// measure q[1] -> c[0]
	// gate 3 (x): qubit 1 is named twice
}

func TestAngleString(t *testing.T) {
	for want, a := range map[string]circuit.Angle{
		"0":            {},
		"-pi":          circuit.Pi(-1, 1),
		"pi/2^60":      circuit.Pi(1, 1<<60),
		"pi/(3*2^20)":  circuit.Pi(1, 3<<20),
		"0.3":          circuit.Radians(big.NewRat(3, 10)),
		"pi/2 - 1.0/3": circuit.Pi(1, 2).Add(circuit.Radians(big.NewRat(-1, 3))),
		"a/2 + b":      circuit.Parameter("a").Scale(big.NewRat(1, 2)).Add(circuit.Parameter("b")),
	} {
		assert.Equal(t, want, a.String())
	}
}

func TestAngleFloat64(t *testing.T) {
	radians := func(a circuit.Angle) float64 {
		r, ok := a.Float64()
		require.True(t, ok)
		return r
	}
	assert.InEpsilon(t, -math.Pi, radians(circuit.Pi(3, 1)), 1e-15)
	assert.InEpsilon(t, math.Pi/4, radians(circuit.Pi(1<<60+1, 4)), 1e-15)
	assert.InEpsilon(t, -math.Pi/(1<<60), radians(circuit.Pi(-1, 1<<60)), 1e-15)
	assert.InEpsilon(t, math.Pi/2+0.25, radians(circuit.Pi(1, 2).Add(circuit.Radians(big.NewRat(1, 4)))), 1e-15)
	for _, huge := range []float64{7, 1e22, -1e300} {
		got := radians(circuit.Radians(new(big.Rat).SetFloat64(huge)))
		assert.InDelta(t, math.Sin(huge/2), math.Sin(got/2), 1e-14)
		assert.InDelta(t, math.Cos(huge/2), math.Cos(got/2), 1e-14)
	}
	_, ok := circuit.Parameter("a").Float64()
	assert.False(t, ok)
}

func TestValidate(t *testing.T) {
	require.NoError(t, circuit.New(3).CCX(0, 1, 2).Swap(0, 2).T(1).Reset(0).Measure(2, 5).Validate())
	for want, c := range map[string]*circuit.Circuit{
		"is nil":               nil,
		"over the limit":       circuit.New(circuit.MaxQubits + 1),
		"qubit 2 is out":       circuit.New(2).H(2),
		"out of range":         circuit.New(2).H(math.MaxInt - math.MaxUint16),
		"named twice":          circuit.New(2).Swap(1, 1),
		"classical bit -1":     circuit.New(1).Measure(0, -1),
		"no such kind":         circuit.New(1).Append(circuit.Gate{Kind: 99}),
		"cannot have controls": circuit.New(2).Controlled(circuit.Reset, circuit.Angle{}, []int{0}, 1),
		"takes no angle":       circuit.New(1).Controlled(circuit.X, circuit.Pi(1, 2), nil, 0),
		"must have names":      circuit.New(1).RZ(circuit.Parameter(""), 0),
		"no condition 1":       circuit.New(1).Append(circuit.Gate{If: 1}),
		"earlier condition":    {Conditions: []circuit.Condition{{Within: 1}}},
		"must ascend":          {Qubits: 2, Ancillas: []int{1, 0}},
		"LayoutOut":            {Qubits: 2, LayoutOut: []int{1, 1}},
	} {
		assert.ErrorContains(t, c.Validate(), want)
	}
}

func TestUndefinedAnglesAreReported(t *testing.T) {
	bad := circuit.Pi(1, 0)
	for _, angle := range []circuit.Angle{
		bad, circuit.Radians(nil), circuit.Multiple(nil, circuit.Unit{}), circuit.Pi(1, 2).Scale(nil),
		bad.Add(bad.Neg()), circuit.Pi(1, 2).Add(bad), bad.Scale(new(big.Rat)), bad.Bind(nil),
		circuit.Parameter("a").Bind(map[string]*big.Rat{"a": nil}),
	} {
		assert.ErrorContains(t, circuit.New(1).RZ(angle, 0).Validate(), "undefined")
		assert.Contains(t, angle.String(), "undefined")
		_, ok := angle.Float64()
		assert.False(t, ok)
	}
}
