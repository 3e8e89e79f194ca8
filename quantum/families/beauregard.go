package families

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// beauregard builds the circuit of Beauregard's "Circuit for Shor's algorithm
// using 2n+3 qubits". Qubit 0 is the control. Then come x with n qubits and the
// sum with n+1, each from its most significant bit, and last the ancilla.
type beauregard struct {
	*builder
	n        int
	modulus  int64
	halvings []circuit.Angle
	angles   map[[2]int64]circuit.Angle
}

func (b *beauregard) x(bit int) int { return b.n - bit }

func (b *beauregard) sum(bit int) int { return 2*b.n + 1 - bit }

func (b *beauregard) ancilla() int { return 2*b.n + 2 }

func shorGates(modulus int) int {
	n := bits.Len(uint(modulus))
	transform := (n + 1) * (n + 2) / 2
	multiplier := 2*transform + n*(4*transform+11*(n+1)+9)
	return 1 + 2*n*(2*multiplier+2*n+4)
}

// orderFinding estimates the phase of multiplication by base, a bit at a time from
// the least significant, with one control qubit. Bit i goes to the register m<i>.
func orderFinding(modulus, base int64) *circuit.Circuit {
	n := bits.Len64(uint64(modulus))
	b := beauregard{newBuilder(2*n+3, shorGates(int(modulus))), n, modulus, halvings(2 * n), map[[2]int64]circuit.Angle{}}
	powers := []int64{base}
	for i := range 2 * n {
		powers = append(powers, powers[i]*powers[i]%modulus)
		b.Registers = append(b.Registers, circuit.Register{Name: fmt.Sprintf("m%d", i), Bits: 1})
	}
	b.X(b.x(0))
	for i := range 2 * n {
		b.H(0)
		b.multiply(powers[2*n-1-i])
		for earlier := range i {
			b.Conditions = append(b.Conditions, circuit.Condition{Bits: []int32{int32(earlier)}, Values: []bool{true}, At: len(b.Gates)})
			b.Append(circuit.Gate{Kind: circuit.Phase, Angle: b.halvings[i-earlier].Neg(), If: int32(len(b.Conditions))})
		}
		b.H(0).Measure(0, i).Reset(0)
	}
	return b.Circuit
}

// multiply takes x to a·x where the control is 1.
func (b *beauregard) multiply(a int64) {
	b.addProduct(a)
	for bit := range b.n {
		b.Append(circuit.Gate{Kind: circuit.Swap, Target: int32(b.x(bit)), Other: int32(b.sum(bit)), Controls: []circuit.Control{{}}})
	}
	b.inverted(func() { b.addProduct(modularInverse(a, b.modulus)) })
}

// inverted adds the inverse of what add adds.
func (b *beauregard) inverted(add func()) {
	start := len(b.Gates)
	add()
	added := b.Gates[start:]
	slices.Reverse(added)
	for i, g := range added {
		added[i] = g.Inverse()
	}
}

// addProduct adds a·x to the sum, modulo N, where the control is 1.
func (b *beauregard) addProduct(a int64) {
	b.transform()
	for bit := range b.n {
		b.addModulo(a<<bit%b.modulus, b.x(bit))
	}
	b.inverted(b.transform)
}

// addModulo adds a to the transformed sum, modulo N, where the control and x are 1.
// The ancilla notes whether subtracting N went below zero, and a second comparison clears it.
func (b *beauregard) addModulo(a int64, x int) {
	copySign := func(negate bool) {
		b.inverted(b.transform)
		if b.cx(b.sum(b.n), b.ancilla()); negate {
			b.X(b.ancilla())
		}
		b.transform()
	}
	b.addUnderBoth(a, x)
	b.add(-b.modulus, 1)
	copySign(false)
	b.add(b.modulus, 1, b.ancilla())
	b.addUnderBoth(-a, x)
	copySign(true)
	b.addUnderBoth(a, x)
}

// addUnderBoth adds a where the control c and x are 1, as a·(c + x − c⊕x)/2,
// since OpenQASM 2 has no phase with two controls.
func (b *beauregard) addUnderBoth(a int64, x int) {
	b.add(a, 2, x)
	b.cx(0, x)
	b.add(-a, 2, x)
	b.cx(0, x)
	b.add(a, 2, 0)
}

// add is Draper's adder of the constant a/divisor to the transformed sum.
func (b *beauregard) add(a, divisor int64, controls ...int) {
	for bit := range b.n + 1 {
		key := [2]int64{a % (2 * divisor << bit), divisor << bit}
		if key[0] == 0 {
			continue
		}
		if _, ok := b.angles[key]; !ok {
			b.angles[key] = circuit.Pi(key[0], key[1])
		}
		b.Controlled(circuit.Phase, b.angles[key], controls, b.sum(bit))
	}
}

// transform is the Fourier transform without its swaps: bit k of the sum s gets the phase π·s/2^k.
func (b *beauregard) transform() {
	for bit := b.n; bit >= 0; bit-- {
		b.H(b.sum(bit))
		for lower := bit - 1; lower >= 0; lower-- {
			b.under(b.sum(lower), circuit.Phase, b.halvings[bit-lower], b.sum(bit))
		}
	}
}
