package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/internal/fields"
)

// simulatorTolerance returns --tolerance as the simulator takes it, and refuses
// a flag that the number system would ignore.
func (a *app) simulatorTolerance(cmd *cobra.Command) (float64, error) {
	given := cmd.Flags().Changed("tolerance")
	system, _ := fields.Lookup(a.field)
	switch {
	case given && a.field != fields.Auto && system.TunedBy != fields.Tolerance:
		return 0, fmt.Errorf("--tolerance is for --field float, not %s", a.field)
	case cmd.Flags().Changed("precision") && system.TunedBy != fields.Precision:
		return 0, errors.New("--precision needs --field bigfloat or --field decimal")
	case cmd.Flags().Changed("precision") && a.precision == 0:
		return 0, errors.New("--precision must be positive")
	case given && a.tolerance == 0:
		return -1, nil
	default:
		return a.tolerance, nil
	}
}

// describeField says which number system a simulation used, and why.
func describeField(name string, exact bool, fallback string) string {
	switch {
	case exact:
		return name + " (exact)"
	case fallback != "":
		return name + " (rounded, because " + fallback + ")"
	default:
		return name + " (rounded)"
	}
}

const gateByGateUsage = "apply each gate to the diagram by itself, with no shortcut"
