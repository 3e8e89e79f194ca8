// Command modelcount computes an exact weighted model count over the non-negative
// rationals, a number system that cannot subtract.
//
// The lamps of an 8×8 panel fail independently, more often in the lower rows.
// The panel stays legible as long as no two neighbours have both failed. That is
// a formula in 64 variables, and its weighted count is the chance that it holds.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

// formula is a conjunction of clauses, each a disjunction of literals on different variables.
type formula struct {
	clauses [][]core.Control
	// weights has each variable's weight when it is false, and when it is true.
	weights [][2]nonneg.Value
}

// count returns the sum, over the formula's models, of the product of their weights.
func count(ctx context.Context, f formula) (nonneg.Value, error) {
	field := nonneg.New()
	zero, one := field.Zero(), field.One()
	diagonal := func(weights [2]nonneg.Value) [2][2]nonneg.Value {
		return [2][2]nonneg.Value{{weights[0], zero}, {zero, weights[1]}}
	}
	var gates []core.Gate[nonneg.Value]
	for _, clause := range f.clauses {
		if len(clause) == 0 {
			return zero, nil
		}
		// Where all the other literals are false, keep only what makes the first true.
		gate := core.Gate[nonneg.Value]{Matrix: diagonal([2]nonneg.Value{zero, one}), Target: clause[0].Variable}
		if clause[0].Negative {
			gate.Matrix = diagonal([2]nonneg.Value{one, zero})
		}
		for _, literal := range clause[1:] {
			gate.Controls = append(gate.Controls, core.Control{Variable: literal.Variable, Negative: !literal.Negative})
		}
		gates = append(gates, gate)
	}
	for variable, weights := range f.weights {
		gates = append(gates, core.Gate[nonneg.Value]{Matrix: diagonal(weights), Target: variable})
	}

	m := core.New(field)
	d, err := m.Constant(len(f.weights), one)
	for i := 0; err == nil && i < len(gates); i++ {
		before := d
		d, err = m.Apply(ctx, before, gates[i])
		before.Release()
	}
	if err != nil {
		return zero, err
	}
	return m.Sum(ctx, d)
}

// panel says that no two neighbours fail. A lamp in row r fails with a chance of (r+1)/100.
func panel(side int) formula {
	var f formula
	for lamp := range side * side {
		row, column := lamp/side, lamp%side
		f.weights = append(f.weights, [2]nonneg.Value{nonneg.Fraction(uint64(99-row), 100), nonneg.Fraction(uint64(row+1), 100)})
		oneWorks := func(neighbour int) {
			f.clauses = append(f.clauses, []core.Control{{Variable: lamp, Negative: true}, {Variable: neighbour, Negative: true}})
		}
		if column > 0 {
			oneWorks(lamp - 1)
		}
		if row > 0 {
			oneWorks(lamp - side)
		}
	}
	return f
}

func run(ctx context.Context, w io.Writer) error {
	f := panel(8)
	chance, err := count(ctx, f)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%d variables, %d clauses\nthe panel is legible with a chance of %s, or exactly\n%s\n",
		len(f.weights), len(f.clauses), chance.Rat().FloatString(6), chance.Rat().RatString())
	return err
}

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}
