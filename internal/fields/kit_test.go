package fields

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/props"
)

// Boxes compile the kit once for all systems, so this is also the quickest build of it for a mutation run.
func TestTheKitPassesThroughBoxes(t *testing.T) {
	for _, name := range []string{Modular, ComplexRat, Float, Boolean} {
		t.Run(name, func(t *testing.T) {
			report, err := props.Check[Value](t.Context(), open(t, name, Settings{Tolerance: 1e-10}), props.Options{Cases: 99, First: 1, Seed: 1})
			require.NoError(t, err)
			require.NoError(t, report.Err())
		})
	}
}
