package main

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/semifield"
)

// Dense trees invert sums of many roots, whose cost soars with the order. Modular arithmetic does not mind.
const (
	maxCyclotomicOrder = 128
	maxModularOrder    = 1 << 30
)

// propertyField is the number system that the flags of canonicity and ops ask for.
type propertyField struct {
	fields.Field
	name string
	// setting is its flag as it would be typed, after a space.
	setting string
	// weights are those that the kit could not make by itself.
	weights []fields.Value
}

func (a *app) choosePropertyField(cmd *cobra.Command, order int) (chosen propertyField, err error) {
	if chosen.name = a.field; a.field == fields.Auto {
		chosen.name = fields.Cyclotomic
	}
	system, err := lookupField(chosen.name)
	if err != nil {
		return chosen, err
	}
	for _, flag := range []struct {
		name  fields.Setting
		value string
	}{
		{fields.Order, fmt.Sprint(order)},
		{fields.Precision, fmt.Sprint(cmp.Or(a.precision, system.DefaultPrecision))},
		{fields.Tolerance, fmt.Sprint(a.tolerance)},
	} {
		if flag.name == system.TunedBy {
			chosen.setting = fmt.Sprintf(" --%s %s", flag.name, flag.value)
		} else if cmd.Flags().Changed(string(flag.name)) {
			return chosen, fmt.Errorf("--%s does not apply to --field %s", flag.name, chosen.name)
		}
	}
	maxOrder := maxModularOrder
	if chosen.name == fields.Cyclotomic {
		maxOrder = maxCyclotomicOrder
	}
	switch {
	case order < 1 || order > maxOrder:
		return chosen, fmt.Errorf("--order must be from 1 to %d", maxOrder)
	case cmd.Flags().Changed("precision") && a.precision == 0:
		return chosen, errors.New("--precision must be positive")
	}
	settings := fields.Settings{Order: big.NewInt(int64(order)), Precision: a.precision, Tolerance: a.tolerance, Seed: a.seed}
	if chosen.Field, err = system.Open(settings); err != nil {
		return chosen, err
	}
	chosen.weights, err = extraWeights(system, chosen.Field, order)
	return chosen, err
}

// extraWeights makes sure that the kit draws on the root of unity that --order asks
// for, and on more than one score in max-plus, where 1 + 1 is 1.
func extraWeights(system fields.System, field fields.Field, order int) (weights []fields.Value, err error) {
	switch {
	case system.TunedBy == fields.Order:
		root, _ := field.(semifield.Roots[fields.Value]).RootOfUnity(big.NewRat(1, int64(order)))
		weights = append(weights, root, field.Add(field.One(), root))
	case system.Name == fields.MaxPlus:
		for _, text := range []string{"1", "2", "1/2", "10/3"} {
			score, err := field.Parse(text)
			if err != nil {
				return nil, err
			}
			weights = append(weights, score)
		}
	}
	return weights, nil
}
