package sim

import (
	"math"
	"math/rand/v2"
)

// binomial draws how many of n trials succeed, in O(log n) steps.
//
// A trial succeeds if its uniform number is below p. The kth least of n such
// numbers has the distribution Beta(k, n+1−k), and those on either side of it
// are uniform there. So drawing the median settles half of the trials, and leaves
// a problem of the same kind. Nothing is approximated.
func binomial(random *rand.Rand, n int, p float64) (successes int) {
	const fewTrials = 16
	for n > fewTrials && p > 0 && p < 1 {
		k := (n + 1) / 2
		below := gamma(random, float64(k))
		if median := below / (below + gamma(random, float64(n+1-k))); median < p {
			successes, n, p = successes+k, n-k, (p-median)/(1-median)
		} else {
			n, p = k-1, p/median
		}
	}
	switch {
	case !(p > 0):
		return successes
	case p >= 1:
		return successes + n
	}
	for range n {
		successes += index(random.Float64() < p)
	}
	return successes
}

// gamma draws from Gamma(shape, 1) for a shape of at least 1, by Marsaglia and
// Tsang's method: the cube of a normal number, and a rejection that is rare.
func gamma(random *rand.Rand, shape float64) float64 {
	d := shape - 1.0/3
	for {
		x := random.NormFloat64()
		t := x / math.Sqrt(9*d)
		// With v = (1+t)³, the test is log u < x²/2 + d(1 − v + log v). Log1p keeps it accurate where t is tiny.
		if t > -1 && -random.ExpFloat64() < x*x/2+d*(3*math.Log1p(t)-t*(3+t*(3+t))) {
			return d * (1 + t) * (1 + t) * (1 + t)
		}
	}
}
