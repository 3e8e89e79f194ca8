package sim

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

func TestTooManyOutcomesAreRefusedBeforeSampling(t *testing.T) {
	// run counts the reports of progress, of which sampling makes one for every 64 shots.
	run := func(uniform, shots int) (reports int, err error) {
		c := circuit.New(1000)
		for q := range uniform {
			c.H(q)
		}
		_, err = Run(t.Context(), c, Options{Shots: shots, MaxMemory: 64 << 20, Progress: func(int, int) { reports++ }})
		return reports, err
	}
	few, err := run(1000, 10)
	require.NoError(t, err)
	many, err := run(1000, 20_000)
	require.ErrorIs(t, err, core.ErrMemory)
	assert.LessOrEqual(t, many, few)

	_, err = run(11, 20_000)
	assert.NoError(t, err, "2,048 outcomes fit, however many shots there are")
}
