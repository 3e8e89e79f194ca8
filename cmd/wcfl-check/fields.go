package main

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/props"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/bigfloat"
	"github.com/wcflobdd/wcfl/semifield/boolean"
	"github.com/wcflobdd/wcfl/semifield/complexrat"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
	"github.com/wcflobdd/wcfl/semifield/decimal"
	"github.com/wcflobdd/wcfl/semifield/float"
	"github.com/wcflobdd/wcfl/semifield/logprob"
	"github.com/wcflobdd/wcfl/semifield/maxplus"
	"github.com/wcflobdd/wcfl/semifield/modular"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

const (
	defaultOrder = 8
	// Dense trees invert sums of many roots, whose cost soars with the order. Modular arithmetic does not mind.
	maxCyclotomicOrder = 128
	maxModularOrder    = 1 << 30
)

// numberSystem is a row of the fields command.
type numberSystem struct {
	Name      string `json:"name"`
	Exact     bool   `json:"exact"`
	Subtracts bool   `json:"subtracts"`
	// Flag tunes the system.
	Flag   string `json:"flag,omitempty"`
	Values string `json:"values"`

	// precision is the default of --precision.
	precision uint
	open      func(fieldSettings) (fieldKit, error)
}

type fieldSettings struct {
	order     int
	precision uint
	tolerance float64
	seed      uint64
}

// fieldKit is the property kit, bound to a number system.
type fieldKit struct{ canonicity, operations kitPart }

func kitOver[W any](field semifield.Field[W], values ...W) fieldKit {
	return fieldKit{
		canonicity: func(ctx context.Context, o props.Options) (props.Report, error) {
			return props.Canonicity(ctx, field, o, values...)
		},
		operations: func(ctx context.Context, o props.Options) (props.Report, error) {
			return props.Operations(ctx, field, o, values...)
		},
	}
}

// kitOrError takes what a number system's constructor returns.
func kitOrError[W any](field semifield.Field[W], err error) (fieldKit, error) {
	return kitOver(field), err
}

// kitWithRoot makes sure that the kit draws on the root of unity that --order asks for.
func kitWithRoot[W any, F interface {
	semifield.Field[W]
	semifield.Roots[W]
}](order, limit int, open func() (F, error)) (fieldKit, error) {
	if order < 1 || order > limit {
		return fieldKit{}, fmt.Errorf("--order must be from 1 to %d", limit)
	}
	field, err := open()
	if err != nil {
		return fieldKit{}, err
	}
	root, _ := field.RootOfUnity(big.NewRat(1, int64(order)))
	return kitOver(field, root, field.Add(field.One(), root)), nil
}

func numberSystems() []numberSystem {
	type s = fieldSettings
	return []numberSystem{
		{"complexrat", true, true, "", "a + bi over the rationals", 0,
			func(s) (fieldKit, error) { return kitOver(complexrat.New()), nil }},
		{"cyclotomic", true, true, "--order", "the rationals with an Nth root of unity", 0,
			func(s s) (fieldKit, error) {
				return kitWithRoot(s.order, maxCyclotomicOrder, func() (*cyclotomic.Field, error) { return cyclotomic.New(s.order) })
			}},
		{"modular", true, true, "--order", "the integers modulo a random prime, with an Nth root of unity", 0,
			func(s s) (fieldKit, error) {
				return kitWithRoot(s.order, maxModularOrder, func() (*modular.Field, error) { return modular.New(big.NewInt(int64(s.order)), s.seed) })
			}},
		{"float", false, true, "--tolerance", "complex128 with an exponent that does not underflow", 0,
			func(s s) (fieldKit, error) { return kitOrError(float.New(s.tolerance)) }},
		{"bigfloat", false, true, "--precision", "complex numbers of any number of bits", 128,
			func(s s) (fieldKit, error) { return kitOrError(bigfloat.New(s.precision)) }},
		{"decimal", false, true, "--precision", "complex numbers of any number of decimal digits", 34,
			func(s s) (fieldKit, error) { return kitOrError(decimal.New(s.precision)) }},
		{"boolean", true, false, "", "false and true, under ∨ and ∧", 0,
			func(s) (fieldKit, error) { return kitOver(boolean.New()), nil }},
		{"nonneg", true, false, "", "the non-negative rationals", 0,
			func(s) (fieldKit, error) { return kitOver(nonneg.New()), nil }},
		{"maxplus", true, false, "", "rational scores and −∞, under max and +", 0,
			func(s) (fieldKit, error) {
				score := func(a, b int64) maxplus.Value { return maxplus.Score(big.NewRat(a, b)) }
				return kitOver(maxplus.New(), score(1, 1), score(2, 1), score(1, 2), score(10, 3)), nil
			}},
		{"logprob", false, false, "--precision", "non-negative reals, kept as logarithms of any number of bits", 128,
			func(s s) (fieldKit, error) { return kitOrError(logprob.New(s.precision)) }},
	}
}

// chosenField is the number system that the flags ask for.
type chosenField struct {
	fieldKit
	name string
	// setting is its flag as it would be typed, after a space.
	setting string
}

func (a *app) chooseField(cmd *cobra.Command, order int) (chosen chosenField, err error) {
	if chosen.name = a.field; a.field == "auto" {
		chosen.name = "cyclotomic"
	}
	systems := numberSystems()
	at := slices.IndexFunc(systems, func(s numberSystem) bool { return s.Name == chosen.name })
	if at < 0 {
		return chosen, fmt.Errorf("there is no field %q; wcfl-check fields lists them", a.field)
	}
	system, settings := systems[at], fieldSettings{order, a.precision, a.tolerance, a.seed}
	if !cmd.Flags().Changed("precision") {
		settings.precision = system.precision
	}
	for _, flag := range [][2]string{
		{"--order", fmt.Sprint(order)}, {"--precision", fmt.Sprint(settings.precision)}, {"--tolerance", fmt.Sprint(a.tolerance)},
	} {
		if flag[0] == system.Flag {
			chosen.setting = " " + flag[0] + " " + flag[1]
		} else if cmd.Flags().Changed(strings.TrimPrefix(flag[0], "--")) {
			return chosen, fmt.Errorf("%s does not apply to --field %s", flag[0], chosen.name)
		}
	}
	chosen.fieldKit, err = system.open(settings)
	return chosen, err
}

func (a *app) fieldsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "fields",
		Short: "List the number systems that --field takes",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			systems := numberSystems()
			return report(a, map[string][]numberSystem{"fields": systems}, func(w io.Writer) {
				yes := map[bool]string{true: "yes", false: "no"}
				table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
				fmt.Fprintln(table, "field\texact\tsubtracts\ttuned by\tvalues")
				for _, s := range systems {
					fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", s.Name, yes[s.Exact], yes[s.Subtracts], s.Flag, s.Values)
				}
				table.Flush()
				fmt.Fprintln(w, "\nauto lets each command choose. canonicity and ops take every field; circuits need one that subtracts.")
			})
		},
	}
}
