package channel_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/channel"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/channel/channeltest"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/distance"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/miter"
	"github.com/wcflobdd/wcfl/quantum/equiv/internal/rewrite/pathsum"
)

// forCases tries one method by itself, since a race would hide a slow one that is wrong. It returns how often that gave each result.
func forCases(t *testing.T, cases uint64, try func(t *testing.T, c channeltest.Case, truth channeltest.Truth, p *channel.Pair) string) map[string]int {
	t.Helper()
	angles := []circuit.Angle{circuit.Pi(1, 4), circuit.Pi(-1, 2), circuit.Pi(1, 3), circuit.Radians(big.NewRat(7, 10))}
	counts := map[string]int{}
	for seed := range cases {
		c := channeltest.Draw(seed, angles[:1+seed%4], seed%3 == 0)
		require.NoError(t, errors.Join(c.Circuits[0].Validate(), c.Circuits[1].Validate()))
		p, err := channel.NewPair(c.Circuits[0], c.Circuits[1], channel.Request{
			Request: miter.Request{Flags: miter.Placement{In: c.In, Out: c.Out}, Outcomes: c.Partial},
			Dynamic: true, Outputs: c.Outputs, Postselect: c.Postselect,
		})
		_, _, ok := c.Compared()
		if require.Equal(t, ok, err == nil, "seed %d: %v", seed, err); ok {
			t.Run(fmt.Sprint(seed), func(t *testing.T) { counts[try(t, c, c.Truth(), p)]++ })
		}
	}
	t.Log(counts)
	return counts
}

func solver() *pathsum.Solver {
	return &pathsum.Solver{Context: context.Background(), Poll: work.Poll(nil).AtMost(400), Log2ErrorBound: -40}
}

func state(c channeltest.Case, w distance.Witness) []complex128 {
	inputs := make([]int, len(w.Inputs))
	for i, bits := range w.Inputs {
		for k, bit := range bits {
			if bit {
				inputs[i] |= 1 << k
			}
		}
	}
	return c.Prepare(inputs, w.Imaginary, w.Prepare)
}

func TestCompareAgreesWithTheReference(t *testing.T) {
	counts := forCases(t, 300, func(t *testing.T, c channeltest.Case, truth channeltest.Truth, p *channel.Pair) string {
		verdict, err := p.Compare(solver())
		if errors.Is(err, work.ErrSpent) {
			return "undecided"
		} else if truth.Refused {
			require.ErrorIs(t, err, channel.ErrNeverSucceeds)
			return "refused"
		}
		require.NoError(t, err)
		require.Equal(t, truth.Equal, verdict.Holds)
		if chance, ok := p.Success(solver(), verdict.Holds); ok {
			next := p.Inputs(1)
			for range 10 {
				w, _ := next()
				require.InDelta(t, c.Run(state(c, w))[1].Trace(), chance, 1e-9)
			}
		}
		if verdict.Holds {
			return "equal"
		}
		shown := c.Shows(state(c, verdict.Witness), truth)
		require.Greater(t, shown, channeltest.Noise)
		require.LessOrEqual(t, verdict.Witness.Gap, shown+channeltest.Noise)
		return "different"
	})
	assert.Greater(t, counts["equal"], 150)
	assert.Greater(t, counts["different"], 70)
	assert.Less(t, counts["undecided"], 10)
}

func TestOverlapShowsOnlyWhatIsTrue(t *testing.T) {
	counts := forCases(t, 500, func(t *testing.T, _ channeltest.Case, truth channeltest.Truth, p *channel.Pair) string {
		result := "inconclusive"
		for _, how := range p.Matchings() {
			for _, dropPhases := range []bool{false, true} {
				if answer, err := p.Overlap(solver(), how, dropPhases); err == nil {
					require.True(t, answer.Holds && truth.Equal)
					result = "equal"
				}
			}
		}
		if truth.Equal && result != "equal" {
			return "missed"
		}
		return result
	})
	assert.Greater(t, counts["equal"], 2*counts["missed"])
}

func TestSimulationEnclosesTheDistance(t *testing.T) {
	counts := forCases(t, 200, func(t *testing.T, c channeltest.Case, truth channeltest.Truth, p *channel.Pair) string {
		s := &channel.Simulator{MaxMemory: 1 << 28, Beam: len(c.Circuits[1].Gates) % 3}
		upper, success, err := s.Upper(p)
		require.NoError(t, err)
		if truth.Refused || min(truth.Success[0], truth.Success[1]) < channeltest.Noise {
			require.Greater(t, upper, 1.0)
			return "never succeeds"
		}
		require.GreaterOrEqual(t, upper+channeltest.Noise, truth.AtLeast)
		require.InDelta(t, truth.Success[1], success, 1e-9)
		if truth.Equal {
			require.Less(t, upper, 1e-8)
		}
		lower := 0.0
		for next, more := p.Inputs(1), true; more && lower < 1e-3; {
			var w distance.Witness
			w, more = next()
			gap, _, err := s.Lower(p, w)
			require.NoError(t, err)
			require.LessOrEqual(t, gap, min(upper, c.Shows(state(c, w), truth)))
			if lower = max(lower, gap); truth.Equal {
				require.Zero(t, gap)
				more = more && len(w.Prepare) == 0
			}
		}
		return fmt.Sprint(truth.Equal, lower > 1e-5)
	})
	assert.Greater(t, counts["false true"], 10*counts["false false"])
}
