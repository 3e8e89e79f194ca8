package families

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/wcflobdd/wcfl/internal/baseline"
	"github.com/wcflobdd/wcfl/internal/baseline/wbdd"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/quantum/families/internal/cflobdd"
)

// The kinds of diagram that the paper compares, for [Options.Diagram].
const (
	WCFLOBDD = "wcflobdd"
	// CFLOBDD has values at its terminals, and no weights.
	CFLOBDD = "cflobdd"
	// WBDD is a weighted BDD. It takes at most 2^20 variables.
	WBDD = "wbdd"
)

func (o Options) isBaseline() bool { return o.Diagram == CFLOBDD || o.Diagram == WBDD }

// forDiagram settles what must be alike for all three kinds: they go gate by gate,
// and in one number system, since auto's budget would end at different places.
func (o Options) forDiagram(name string) (Options, error) {
	if o.Diagram == "" {
		return o, nil
	}
	if kinds := []string{WCFLOBDD, CFLOBDD, WBDD}; !slices.Contains(kinds, o.Diagram) {
		return o, fmt.Errorf("there is no diagram %q: use %s", o.Diagram, strings.Join(kinds, ", "))
	}
	if o.GateByGate = true; o.Field == "" || o.Field == fields.Auto {
		if o.Field = fields.Cyclotomic; name == "shor" {
			o.Field = fields.Float
		}
	}
	if o.Field != fields.Cyclotomic && o.Field != fields.Float {
		return o, fmt.Errorf("the diagrams are compared in auto, cyclotomic or float, not in %q", o.Field)
	}
	return o, nil
}

func (o Options) tolerance() float64 { return max(0, cmp.Or(o.Tolerance, fields.SimulatorTolerance)) }

func (o Options) limits(ctx context.Context) baseline.Limits {
	return baseline.Limits{Context: ctx, Memory: o.MaxMemory}
}

func (o Options) newBaseline(ctx context.Context, variables int, numbers *baseline.Numbers) baseline.Package {
	if o.Diagram == WBDD {
		return wbdd.New(variables, numbers, o.limits(ctx))
	}
	return cflobdd.New(variables, numbers, o.limits(ctx))
}

// must unwinds at an error, up to [baseline.Guard].
func must[T any](value T, err error) T {
	baseline.Stop(err)
	return value
}
