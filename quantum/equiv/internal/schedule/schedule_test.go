package schedule_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/quantum/equiv/internal/schedule"
)

// recorder is a product whose sizes are random.
type recorder struct {
	*rand.Rand
	steps [2][]schedule.Step
	moves []schedule.Move
}

func (r *recorder) Steps(side int32) []schedule.Step { return r.steps[side] }

func (r *recorder) SizeAfter(schedule.Move) (int, error) { return r.IntN(10), nil }

func (r *recorder) Take(move schedule.Move) error {
	r.moves = append(r.moves, move)
	return nil
}

func TestEveryStepIsPlayedOnceAndInOrder(t *testing.T) {
	const wires = 5
	for _, s := range []schedule.Schedule{schedule.Proportional{}, schedule.Wirewise{}, schedule.Lookahead{Width: 3}} {
		for seed := range uint64(200) {
			r := &recorder{Rand: rand.New(rand.NewPCG(seed, 0))}
			var want, got [2][wires][]int32
			for side := range r.steps {
				for i := range int32(r.IntN(30)) {
					var step schedule.Step
					for _, wire := range r.Perm(wires)[:1+r.IntN(3)] {
						step.Wires, want[side][wire] = append(step.Wires, int32(wire)), append(want[side][wire], i)
					}
					step.Cost = schedule.Cost(len(step.Wires)-1, r.IntN(2) == 0)
					r.steps[side] = append(r.steps[side], step)
				}
			}
			require.NoError(t, s.Run(r))
			for _, move := range r.moves {
				for _, wire := range r.steps[move.Side][move.Step].Wires {
					got[move.Side][wire] = append(got[move.Side][wire], move.Step)
				}
			}
			require.Equal(t, want, got, "%T, seed %d", s, seed)
		}
	}
}

func TestWirewiseMatchesReorderedGates(t *testing.T) {
	step := func(a, b int32) schedule.Step { return schedule.Step{Wires: []int32{a, b}, Cost: 1} }
	r := &recorder{steps: [2][]schedule.Step{{step(0, 1), step(2, 3), step(4, 5)}, {step(4, 5), step(2, 3), step(0, 1)}}}
	require.NoError(t, schedule.Wirewise{}.Run(r))
	for pair := range slices.Chunk(r.moves, 2) {
		require.Equal(t, r.steps[0][pair[0].Step], r.steps[1][pair[1].Step])
	}
}
