package families

import (
	"fmt"
	"math"
	"math/big"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
)

// halvings returns π/2^k for each k below n.
func halvings(n int) []circuit.Angle {
	angles := make([]circuit.Angle, n)
	for k := range angles {
		angles[k] = circuit.Multiple(new(big.Rat).SetFrac(big.NewInt(1), powerOfTwo(k)), circuit.Unit{Kind: circuit.PiUnit})
	}
	return angles
}

func powerOfTwo(k int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(k)) }

// qft is the transform with qubit 0 as the most significant bit, as in the paper.
func qft(n int, options Options) (*Instance, error) {
	secret := randomBits(options.random(secretStream), n)
	b := newBuilder(n, n*(n+4)/2)
	b.flip(secret, true)
	for q := range n / 2 {
		b.Swap(q, n-1-q)
	}
	angles := halvings(n)
	for target := n - 1; target >= 0; target-- {
		b.H(target)
		for control := range target {
			b.under(control, circuit.Phase, angles[target-control], target)
		}
	}
	return &Instance{
		Circuit: b.Circuit, Secret: string(secret),
		Description: fmt.Sprintf("The quantum Fourier transform of the secret basis state of %d qubits, with qubit 0 most significant", n),
		verify:      func(t *trial) (string, error) { return verifyQFT(t, secret) },
	}, nil
}

// verifyQFT compares amplitudes with e^(2πi·secret·y/2^n)/√2^n. The strings y come
// in complementary pairs, so the phase of every qubit counts in half of them.
func verifyQFT(t *trial, secret bitString) (string, error) {
	const pairs = 8
	n, random := len(secret), t.options.random(probeStream)
	var probes []string
	for range pairs {
		y := randomBits(random, n)
		probes = append(probes, string(y), string(negated([]byte(y))))
	}
	f, err := cyclotomic.NewBig(powerOfTwo(max(n, 3)))
	if err != nil {
		return "", err
	}
	norm, _ := f.FromRat(new(big.Rat).SetInt(powerOfTwo(n / 2)))
	if eighth, _ := f.RootOfUnity(big.NewRat(1, 8)); n%2 == 1 {
		norm = f.Mul(norm, f.Add(eighth, f.Conj(eighth)))
	}
	r := t.run(0, probes...)
	for _, a := range r.Amplitudes {
		product := new(big.Int).Mul(secret.reversedValue(), bitString(a.Bits).reversedValue())
		turns := new(big.Rat).SetFrac(product.Mod(product, powerOfTwo(n)), powerOfTwo(n))
		fraction, _ := turns.Float64()
		exact := ""
		if root, _ := f.RootOfUnity(turns); r.Field == fields.Cyclotomic {
			exact = f.Format(f.Mul(root, f.Inv(norm)))
		}
		if err := expect(a, -float64(n)/2, 2*math.Pi*fraction, exact); err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%d random amplitudes match the closed form", len(probes)), nil
}

// reversedValue reads bit 0 as the most significant.
func (b bitString) reversedValue() *big.Int {
	value := new(big.Int)
	for i := range len(b) {
		value.SetBit(value, i, uint(b[i]&1))
	}
	return value
}
