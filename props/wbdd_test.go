package props

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
)

// narrow drops a gate's controls once its operand depends on more variables than an array holds.
type narrow struct{ *core.Manager[rational] }

func (m narrow) Apply(ctx context.Context, d diagram, gate core.Gate[rational]) (diagram, error) {
	nodes, err := m.WBDDNodes(ctx, d)
	if err != nil {
		return diagram{}, err
	}
	if nodes > 32 {
		gate.Controls = nil
	}
	return m.Manager.Apply(ctx, d, gate)
}

func TestTheWeightedBDDCatchesAFaultInWideFunctions(t *testing.T) {
	for seed := range uint64(5) {
		k, err := newKit(t.Context(), complexrat.New(), Options{Cases: 10 * wideEvery, Seed: seed}, nil)
		require.NoError(t, err)
		k.wrap = func(m *core.Manager[rational]) manager[rational] { return narrow{m} }
		report, err := k.run([]suite[rational]{k.wide()})
		require.NoError(t, err)
		require.NotEmpty(t, report.Details)
		assert.Equal(t, "wide Apply", report.Details[0].Property)
		assert.Contains(t, report.Details[0].Message, "another function")
	}
}
