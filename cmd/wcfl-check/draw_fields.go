package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wcflobdd/wcfl/internal/lower"
	"github.com/wcflobdd/wcfl/props/roundoff"
	"github.com/wcflobdd/wcfl/quantum/circuit"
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

type parsingField[W any] interface {
	semifield.Field[W]
	Parse(text string) (W, error)
}

// drawParsed takes a constructor's results as they come, and returns the way to draw over that field.
func drawParsed[W any, F parsingField[W]](field F, err error) func(context.Context, drawing, string) (drawReport, error) {
	return func(ctx context.Context, d drawing, name string) (drawReport, error) {
		if err != nil {
			return drawReport{}, err
		}
		return drawOver(ctx, d, name, field, field.Parse)
	}
}

func (d drawing) inChosenField(cmd *cobra.Command) (drawReport, error) {
	if d.app.field != "auto" {
		return d.inField(cmd, d.app.field)
	}
	if !slices.ContainsFunc(d.job.Gates, func(g circuit.Gate) bool { _, exact := g.Angle.OverPi(); return !exact }) {
		result, err := d.inField(cmd, "cyclotomic")
		if tooLarge := new(semifield.LimitError); d.values != nil || !errors.As(err, &tooLarge) {
			return result, err
		}
	}
	return d.inField(cmd, "float")
}

func (d drawing) inField(cmd *cobra.Command, name string) (drawReport, error) {
	ctx, precision := cmd.Context(), d.app.precision
	switch name {
	case "cyclotomic":
		return drawParsed(d.cyclotomicField())(ctx, d, name)
	case "complexrat":
		return drawParsed(complexrat.New(), nil)(ctx, d, name)
	case "modular":
		return d.moduloPrime(ctx)
	case "float":
		return drawParsed(float.New(d.app.toleranceOr(cmd, pictureTolerance)))(ctx, d, name)
	case "bigfloat":
		return drawParsed(bigfloat.New(cmp.Or(precision, roundoff.DefaultBits)))(ctx, d, name)
	case "decimal":
		return drawParsed(decimal.New(cmp.Or(precision, roundoff.DefaultDigits)))(ctx, d, name)
	case "logprob":
		return drawParsed(logprob.New(cmp.Or(precision, roundoff.DefaultBits)))(ctx, d, name)
	case "boolean":
		return drawParsed(boolean.New(), nil)(ctx, d, name)
	case "nonneg":
		return drawParsed(nonneg.New(), nil)(ctx, d, name)
	case "maxplus":
		return drawParsed(maxplus.New(), nil)(ctx, d, name)
	default:
		return drawReport{}, fmt.Errorf("there is no number system %q; wcfl-check fields lists them", name)
	}
}

// cyclotomicField returns a field that holds the circuit, or every ζN that the values name.
func (d drawing) cyclotomicField() (*cyclotomic.Field, error) {
	gates := d.job.Gates
	for _, match := range regexp.MustCompile(`(?:ζ|zeta)([1-9][0-9]{0,99})`).FindAllStringSubmatch(strings.Join(d.values, ","), -1) {
		order, _ := new(big.Int).SetString(match[1], 10)
		gates = append(gates, circuit.Gate{Kind: circuit.Phase, Angle: circuit.Pi(2, 1).Scale(new(big.Rat).SetFrac(big.NewInt(1), order))})
	}
	return lower.Cyclotomic(gates)
}

// moduloPrime draws the image of a circuit, or of complex rationals.
func (d drawing) moduloPrime(ctx context.Context) (drawReport, error) {
	exact, err := d.cyclotomicField()
	if err != nil {
		return drawReport{}, err
	}
	f, err := modular.New(exact.Order(), d.app.seed)
	if err != nil {
		return drawReport{}, err
	}
	d.title += fmt.Sprintf(" (prime %v, seed %d)", f.Prime(), d.app.seed)
	result, err := drawOver(ctx, d, "modular", f, func(text string) (modular.Value, error) {
		z, err := complexrat.New().Parse(text)
		if err != nil {
			return 0, err
		}
		re, im := complexrat.New().Parts(z)
		x, holdsX := f.FromRat(re)
		y, holdsY := f.FromRat(im)
		if i, holdsI := f.RootOfUnity(big.NewRat(1, 4)); holdsX && holdsY && holdsI {
			return f.Add(x, f.Mul(i, y)), nil
		}
		return 0, errors.New("the prime divides its denominator")
	})
	result.Seed = &d.app.seed
	return result, err
}
