package sim

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/wcflobdd/wcfl/internal/dense"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// distribution follows every outcome of every measurement on a dense state. The
// circuit has one register, and its conditions come in order.
func distribution(c *circuit.Circuit) map[string]float64 {
	probabilities := map[string]float64{}
	var follow func(next int, state []complex128, bits []byte, holds []bool)
	follow = func(next int, state []complex128, bits []byte, holds []bool) {
		for ; next < len(c.Gates); next++ {
			for len(holds) < len(c.Conditions) && c.Conditions[len(holds)].At <= next {
				condition, match := c.Conditions[len(holds)], true
				for k, b := range condition.Bits {
					match = match && (bits[b] == '1') == condition.Values[k]
				}
				holds = append(slices.Clip(holds), match != condition.Negated && (condition.Within == 0 || holds[condition.Within-1]))
			}
			g := c.Gates[next]
			if g.If != 0 && !holds[g.If-1] {
				continue
			}
			if g.If = 0; g.Kind.IsUnitary() {
				dense.Apply(state, g)
				continue
			}
			for outcome := range 2 {
				part, after := make([]complex128, len(state)), slices.Clone(bits)
				for i, a := range state {
					if i>>g.Target&1 == outcome {
						part[i] = a
					}
				}
				if g.Kind == circuit.Measure {
					after[g.Other] = '0' + byte(outcome)
				} else if outcome == 1 {
					dense.Apply(part, circuit.Gate{Kind: circuit.X, Target: g.Target})
				}
				if slices.ContainsFunc(part, func(a complex128) bool { return cmplx.Abs(a) > 1e-9 }) {
					follow(next+1, part, after, holds)
				}
			}
			return
		}
		slices.Reverse(bits)
		for _, a := range state {
			probabilities[string(bits)] += real(a * cmplx.Conj(a))
		}
	}
	follow(0, dense.Run(nil, c.Qubits, 0), []byte(strings.Repeat("0", c.Bits())), nil)
	return probabilities
}

// chiSquare returns the chance of counts at least this far from the probabilities.
func chiSquare(probabilities map[string]float64, counts map[string]int, shots int) float64 {
	statistic, cells, rareWant, rareGot := 0.0, 0.0, 5.0, 5.0
	for outcome, count := range counts {
		if probabilities[outcome] == 0 || count <= 0 {
			return 0
		}
	}
	for outcome, p := range probabilities {
		if want, got := p*float64(shots), float64(counts[outcome]); want < 5 {
			rareWant, rareGot = rareWant+want, rareGot+got
		} else {
			statistic, cells = statistic+(got-want)*(got-want)/want, cells+1
		}
	}
	return distuv.ChiSquared{K: max(1, cells)}.Survival(statistic + (rareGot-rareWant)*(rareGot-rareWant)/rareWant)
}

func checkCounts(t *testing.T, c *circuit.Circuit, options Options) {
	t.Helper()
	counts, total := run(t, c, options).Counts, 0
	for _, count := range counts {
		total += count
	}
	require.Equal(t, options.Shots, total)
	require.Greater(t, chiSquare(distribution(c), counts, options.Shots), 1e-5, "%v", counts)
}

func TestTheChiSquareTestSeesABias(t *testing.T) {
	assert.Less(t, chiSquare(map[string]float64{"0": 0.5, "1": 0.5}, map[string]int{"0": 5300, "1": 4700}, 10000), 1e-5)
}

func TestBinomialSplits(t *testing.T) {
	const draws = 100000
	random := rand.New(rand.NewPCG(1, 1))
	for _, b := range []distuv.Binomial{{N: 1, P: 0.3}, {N: 25, P: 0.039}, {N: 1e9, P: 9e-10}, {N: 25, P: 0.05}, {N: 30, P: 0.5}, {N: 1000, P: 0.998}} {
		counts, probabilities := map[string]int{}, map[string]float64{}
		for range draws {
			counts[strconv.Itoa(binomial(random, int(b.N), b.P))]++
		}
		for k := range min(int(b.N), 1000) + 1 {
			probabilities[strconv.Itoa(k)] = b.Prob(float64(k))
		}
		assert.Greater(t, chiSquare(probabilities, counts, draws), 1e-5, "%v", b)
	}
}

func TestBinomialOfTheMostShotsIsNormal(t *testing.T) {
	const draws, cells, p = 50000, 20, 0.3
	random, normal := rand.New(rand.NewPCG(1, 2)), distuv.Normal{Mu: MaxShots * p, Sigma: math.Sqrt(MaxShots * p * (1 - p))}
	counts, probabilities := map[string]int{}, map[string]float64{}
	for range draws {
		counts[strconv.Itoa(int(cells*normal.CDF(float64(binomial(random, MaxShots, p)))))]++
	}
	for cell := range cells {
		probabilities[strconv.Itoa(cell)] = 1.0 / cells
	}
	assert.Greater(t, chiSquare(probabilities, counts, draws), 1e-5)
	assert.Equal(t, []int{0, 0, 99}, []int{binomial(random, 99, 0), binomial(random, 99, math.NaN()), binomial(random, 99, 1)})
}

func TestSamplesFollowTheAmplitudes(t *testing.T) {
	forSeeds(t, 20, func(t *testing.T, r maker) {
		c := uniform(7).Append(r.gates(7, 25)...)
		for bit, q := range r.Perm(7)[:1+r.IntN(7)] {
			c.Measure(q, bit)
		}
		// Few shots are drawn one by one, and many are shared out.
		for _, shots := range []int{1000, 1000000} {
			checkCounts(t, c, Options{Shots: shots, Seed: r.Uint64()})
		}
	})
}

// dynamic draws a circuit with measurements, resets and conditions.
func (r maker) dynamic(qubits int) *circuit.Circuit {
	const bits = 4
	c := uniform(qubits)
	c.Registers = []circuit.Register{{Name: "c", Bits: bits}}
	for range 7 {
		if r.IntN(2) == 0 {
			c.Conditions = append(c.Conditions, circuit.Condition{
				Bits: []int32{r.Int32N(bits)}, Values: []bool{r.IntN(2) == 0}, Negated: r.IntN(4) == 0,
				Within: r.Int32N(int32(len(c.Conditions)) + 1), At: len(c.Gates),
			})
		}
		start := len(c.Gates)
		if c.Append(r.gates(qubits, r.IntN(4))...); r.IntN(4) == 0 {
			c.Reset(r.IntN(qubits))
		} else {
			c.Measure(r.IntN(qubits), r.IntN(bits))
		}
		for i := start; i < len(c.Gates); i++ {
			c.Gates[i].If = r.Int32N(2) * r.Int32N(int32(len(c.Conditions))+1)
		}
	}
	c.Measure(r.IntN(qubits), r.IntN(bits))
	return c
}

func TestMeasurementResetAndClassicalControl(t *testing.T) {
	forSeeds(t, 80, func(t *testing.T, r maker) {
		checkCounts(t, r.dynamic(3), Options{Shots: 200000, Seed: r.Uint64(), Field: []string{"auto", "float"}[r.IntN(2)], GateByGate: r.IntN(4) == 0})
	})
}

func TestASeedRepeatsARun(t *testing.T) {
	c := uniform(8).Measure(0, 8).CX(0, 1)
	for q := range 8 {
		c.Measure(q, q)
	}
	counts := run(t, c, Options{Shots: 100, Seed: 1}).Counts
	assert.Equal(t, counts, run(t, c, Options{Shots: 100, Seed: 1}).Counts)
	assert.NotEqual(t, counts, run(t, c, Options{Shots: 100, Seed: 2}).Counts)
}

func TestShotsShareTheWork(t *testing.T) {
	counts := run(t, ghz(50).Measure(0, 0).X(0).Measure(0, 1).Measure(49, 2), Options{Shots: MaxShots}).Counts
	assert.Len(t, counts, 2)
	assert.Equal(t, MaxShots, counts["010"]+counts["101"])
	assert.InDelta(t, MaxShots/2, counts["010"], 5*math.Sqrt(MaxShots/4))
}

func TestOutcomesHaveTheLastRegisterFirst(t *testing.T) {
	c := circuit.New(2).X(1)
	c.Registers = []circuit.Register{{Name: "a", Bits: 2}, {Name: "b", Bits: 3}}
	assert.Equal(t, map[string]int{"001 10": 3}, run(t, c.Measure(1, 1).Measure(1, 2).Measure(0, 4), Options{Shots: 3}).Counts)
	assert.Equal(t, map[string]int{"010": 3}, run(t, circuit.New(3).X(1), Options{Shots: 3}).Counts)
}

func TestAmplitudesAfterAMeasurementAreNormalised(t *testing.T) {
	half := run(t, uniform(2).Measure(0, 0).Reset(0), Options{Amplitudes: []string{"10"}})
	assert.True(t, half.Collapsed)
	assert.Equal(t, "1/√2", half.Amplitudes[0].Exact)

	// The likelier outcome has probability 3/4, whose root is not a power of √2.
	c := uniform(3).CCX(0, 1, 2).H(2).CCX(0, 1, 2).Measure(2, 0).Z(2)
	for _, field := range []string{"cyclotomic", "float"} {
		r := run(t, c, Options{Field: field, Shots: 1000, List: 8})
		require.Equal(t, "0", r.Branch)
		require.Len(t, r.Amplitudes, 3)
		a := r.Amplitudes[0]
		assert.InDelta(t, 1/math.Sqrt(3), real(a.Value), 1e-12)
		assert.InDelta(t, -math.Log2(3)/2, a.Log2Abs, 1e-12)
		if r.Exact {
			assert.Equal(t, []string{"(1/2)/√(3/4)", "1/3"}, []string{a.Exact, a.ExactProbability})
		}
	}
}
