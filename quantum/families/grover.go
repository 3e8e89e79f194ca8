package families

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
)

// groverIterations is the paper's ⌈π/4·√2^n⌉, except below four qubits, where
// rounding up would turn the state far past the secret.
func groverIterations(n int) int {
	if n < 4 {
		return n - 1
	}
	return int(math.Ceil(math.Pi / 4 * math.Exp2(float64(n)/2)))
}

func groverGates(n int) int { return 2*n + 10*n*groverIterations(n) }

// grover has n qubits of data, and n−1 ancillas for its ladders of Toffoli gates.
func grover(n int, options Options) (*Instance, error) {
	secret, zeros := randomBits(options.random(secretStream), n), bitString(strings.Repeat("0", n))
	round := newBuilder(2*n-1, 10*n)
	rung := func(i int) {
		below := n + i - 2
		if i == 1 {
			below = 0
		}
		round.CCX(below, i, n+i-1)
	}
	negate := func(state bitString) {
		round.flip(state, false)
		for i := 1; i < n; i++ {
			rung(i)
		}
		round.Z(2*n - 2)
		for i := n - 1; i >= 1; i-- {
			rung(i)
		}
		round.flip(state, false)
	}
	negate(secret)
	round.hadamards(n)
	negate(zeros)
	round.hadamards(n)

	iterations := groverIterations(n)
	b := newBuilder(2*n-1, 2*n+iterations*len(round.Gates))
	b.hadamards(n)
	for range iterations {
		b.Append(round.Gates...)
	}
	b.measure(n)
	return &Instance{
		Circuit: b.Circuit, Secret: string(secret),
		Description: fmt.Sprintf("Grover's search for the secret of %d bits, in %d iterations", n, iterations),
		verify:      func(t *trial) (string, error) { return verifyGrover(t, secret, iterations) },
	}, nil
}

func verifyGrover(t *trial, secret bitString, iterations int) (string, error) {
	const shots = 1024
	n, other := len(secret), []byte(secret)
	other[0] ^= 1
	ancillas := strings.Repeat("0", n-1)
	r := t.run(shots, ancillas+string(secret), ancillas+string(other))
	for outcome, count := range r.Counts {
		if outcome != string(secret) && count >= r.Counts[string(secret)] {
			return "", errors.New("the secret is not the commonest outcome")
		}
	}
	// Each iteration turns the state by 2θ towards the secret, and negates it.
	states := math.Exp2(float64(n))
	sin, cos := math.Sincos(float64(2*iterations+1) * math.Asin(1/math.Sqrt(states)))
	for i, want := range [2]float64{sin, cos / math.Sqrt(states-1)} {
		want *= float64(1 - iterations%2*2)
		if a := r.Amplitudes[i]; !(cmplx.Abs(a.Value-complex(want, 0)) < closeEnough*max(math.Abs(want), 1/math.Sqrt(states))) {
			return "", fmt.Errorf("the amplitude of %s is %v, not %v", a.Bits, a.Value, want)
		}
	}
	return "the secret came back, and the amplitudes match the closed form", nil
}
