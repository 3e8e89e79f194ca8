package main

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/internal/lower"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
)

func (d drawing) inChosenField(cmd *cobra.Command) (drawReport, error) {
	if d.saved != nil {
		result, err := d.inSavedField(cmd)
		if err != nil {
			err = fmt.Errorf("%s: %w", d.saved.name, err)
		}
		return result, err
	}
	if d.app.field != fields.Auto {
		return d.inField(cmd, d.app.field)
	}
	if !slices.ContainsFunc(d.job.Gates, func(g circuit.Gate) bool { _, exact := g.Angle.OverPi(); return !exact }) {
		result, err := d.inField(cmd, fields.Cyclotomic)
		if tooLarge := new(semifield.LimitError); d.values != nil || !errors.As(err, &tooLarge) {
			return result, err
		}
	}
	return d.inField(cmd, fields.Float)
}

func (d drawing) inField(cmd *cobra.Command, name string) (result drawReport, err error) {
	system, err := lookupField(name)
	if err != nil {
		return result, err
	}
	settings := fields.Settings{Precision: d.app.precision, Tolerance: d.app.toleranceOr(cmd, fields.PictureTolerance), Seed: d.app.seed}
	if system.TunedBy == fields.Order {
		if settings.Order, err = d.order(); err != nil {
			return result, err
		}
	}
	field, err := system.Open(settings)
	if err != nil {
		return result, err
	}
	prime := fields.Prime(field)
	if prime != nil {
		d.title += fmt.Sprintf(" (prime %v, seed %d)", prime, d.app.seed)
	}
	if result, err = d.over(cmd.Context(), name, field); prime != nil {
		result.Seed = &d.app.seed
	}
	return result, err
}

// order returns that of a root of unity which serves the circuit, or every ζN that the values name.
func (d drawing) order() (*big.Int, error) {
	gates := d.job.Gates
	for _, match := range regexp.MustCompile(`(?:ζ|zeta)([1-9][0-9]{0,99})`).FindAllStringSubmatch(strings.Join(d.values, ","), -1) {
		order, _ := new(big.Int).SetString(match[1], 10)
		gates = append(gates, circuit.Gate{Kind: circuit.Phase, Angle: circuit.Pi(2, 1).Scale(new(big.Rat).SetFrac(big.NewInt(1), order))})
	}
	least, err := lower.Cyclotomic(gates)
	if err != nil {
		return nil, err
	}
	return least.Order(), nil
}
