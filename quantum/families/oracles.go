package families

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/sim"
)

// fewShots is enough where the amplitudes already account for the whole state.
const fewShots = 1

func ghz(n int, _ Options) (*Instance, error) {
	b := newBuilder(n, n)
	b.H(0)
	for q := 1; q < n; q++ {
		b.cx(0, q)
	}
	return &Instance{
		Circuit:     b.Circuit,
		Description: fmt.Sprintf("The GHZ state of %d qubits", n),
		verify: func(t *trial) (string, error) {
			zeros, ones := strings.Repeat("0", n), strings.Repeat("1", n)
			r := t.run(fewShots, zeros, ones)
			if r.Counts[zeros]+r.Counts[ones] != fewShots {
				return "", errors.New("a shot gave neither all zeros nor all ones")
			}
			return "all zeros and all ones each have amplitude 1/√2",
				errors.Join(expect(r.Amplitudes[0], -0.5, 0, "1/√2"), expect(r.Amplitudes[1], -0.5, 0, "1/√2"))
		},
	}, nil
}

func bernsteinVazirani(n int, options Options) (*Instance, error) {
	secret := randomBits(options.random(secretStream), n)
	b := newBuilder(n+1, 3*n+3+strings.Count(string(secret), "1"))
	b.X(n)
	b.hadamards(n + 1)
	for q := range n {
		if secret.bit(q) {
			b.cx(q, n)
		}
	}
	b.hadamards(n + 1)
	b.measure(n)
	return &Instance{
		Circuit: b.Circuit, Secret: string(secret),
		Description: fmt.Sprintf("Bernstein–Vazirani: every shot gives the secret of %d bits", n),
		verify: func(t *trial) (string, error) {
			r := t.run(fewShots, "1"+string(secret))
			if r.Counts[string(secret)] != fewShots {
				return "", errors.New("a shot did not give the secret")
			}
			return "the secret came back, with amplitude 1", expect(r.Amplitudes[0], 0, 0, "1")
		},
	}, nil
}

func deutschJozsa(n int, options Options) (*Instance, error) {
	secret := randomBits(options.random(secretStream), n)
	b := newBuilder(n+1, 4*n+2+strings.Count(string(secret), "1"))
	b.X(n)
	b.hadamards(n + 1)
	b.flip(secret, true)
	for q := range n {
		b.cx(q, n)
	}
	b.hadamards(n)
	b.measure(n)
	return &Instance{
		Circuit: b.Circuit, Secret: string(secret),
		Description: fmt.Sprintf("Deutsch–Jozsa on a balanced function, the parity of %d bits: every shot gives all ones", n),
		verify: func(t *trial) (string, error) {
			ones := strings.Repeat("1", n)
			r := t.run(fewShots, "0"+ones, "1"+ones)
			if r.Counts[ones] != fewShots {
				return "", errors.New("a shot did not give all ones")
			}
			return "the function is balanced: all ones has probability 1",
				errors.Join(expect(r.Amplitudes[0], -0.5, 0, "1/√2"), expect(r.Amplitudes[1], -0.5, math.Pi, "-1/√2"))
		},
	}, nil
}

// closeEnough bounds the relative error of an amplitude that was rounded.
const closeEnough = 1e-7

// expect compares an amplitude with 2^log2Abs·e^(i·phase), and with its exact form if both have one.
func expect(a sim.Amplitude, log2Abs, phase float64, exact string) error {
	if a.Exact != "" && exact != "" && a.Exact != exact {
		return fmt.Errorf("the amplitude of %.32s is %.64s, not %.64s", a.Bits, a.Exact, exact)
	}
	if math.Abs(a.Log2Abs-log2Abs) < closeEnough && math.Abs(math.Remainder(a.Phase-phase, 2*math.Pi)) < closeEnough {
		return nil
	}
	return fmt.Errorf("the amplitude of %.32s is 2^%.9g·e^(%.9gi), not 2^%.9g·e^(%.9gi)", a.Bits, a.Log2Abs, a.Phase, log2Abs, phase)
}
