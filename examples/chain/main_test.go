package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// viterbi returns the greatest total score, by dynamic programming.
func viterbi(chain []link) int64 {
	scores := chain[0][0]
	for _, l := range chain[1:] {
		scores = [2]int64{max(scores[0]+l[0][0], scores[1]+l[1][0]), max(scores[0]+l[0][1], scores[1]+l[1][1])}
	}
	return max(scores[0], scores[1])
}

func TestSignalAgreesWithViterbi(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(t.Context(), &out))
	_, received := transmit(length)
	require.Contains(t, out.String(), fmt.Sprintf("scores %d and", viterbi(model(received))))
}

func TestAssignmentsEarnTheBestScore(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, variables := range []int{1, 2, 7, 100, 2500} {
		chain := make([]link, variables)
		for i := range chain {
			chain[i] = link{{-random.Int64N(99), -random.Int64N(99)}, {-random.Int64N(99), -random.Int64N(99)}}
		}
		assignment, score, err := best(t.Context(), chain)
		require.NoError(t, err)
		require.Len(t, assignment, variables)
		earned, before := int64(0), 0
		for i, bit := range assignment {
			own := 0
			if bit {
				own = 1
			}
			earned, before = earned+chain[i][before][own], own
		}
		require.Equal(t, viterbi(chain), earned)
		require.Equal(t, fmt.Sprint(earned), score.RatString())
	}
}
