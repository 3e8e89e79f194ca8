// Command modelcount counts the models of a formula in DIMACS CNF, exactly:
//
//	go run ./examples/modelcount examples/modelcount/panel.cnf
//
// With no file it reads standard input. Lines such as "c p weight -3 0.25 0" weigh
// literals, and "c p show 1 2 0" counts the assignments to some variables only.
// The weights are non-negative rationals, a number system that cannot subtract.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math/big"
	"os"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield/nonneg"
)

type (
	manager = core.Manager[nonneg.Value]
	diagram = core.Diagram[nonneg.Value]
	scope   = core.Scope[nonneg.Value]
)

const memoryLimit = 2 << 30

// conjoin returns the function that is one where all the clauses hold. Joining
// halves keeps most operands small.
func conjoin(ctx context.Context, m *manager, variables int, clauses []clause) (diagram, error) {
	var s scope
	defer s.Release()
	switch len(clauses) {
	case 0:
		return m.Constant(variables, m.Field().One())
	case 1:
		return m.Complement(ctx, s.Hold(m.Minterm(ctx, variables, clauses[0].falsified())))
	}
	first := s.Hold(conjoin(ctx, m, variables, clauses[:len(clauses)/2]))
	if s.Err() != nil {
		return first, s.Err() // which spares the work on the second half
	}
	return m.Multiply(ctx, first, s.Hold(conjoin(ctx, m, variables, clauses[len(clauses)/2:])))
}

// count returns the number of models, and the sum over them of the product of their literals' weights.
func count(ctx context.Context, f formula) (models *big.Int, weighted nonneg.Value, err error) {
	m := core.New(nonneg.New(), core.WithMemoryLimit(memoryLimit))
	var s scope
	defer s.Release()

	// A diagram needs a variable, so there is a spare one. Like the hidden ones, it is pinned to false.
	n, hidden := f.variables+1, append(f.hidden(), f.variables)
	d := s.Hold(m.Exists(ctx, s.Hold(conjoin(ctx, m, n, f.clauses)), hidden))
	var pins []core.Control
	for _, variable := range hidden {
		pins = append(pins, core.Control{Variable: variable, Negative: true})
	}
	d = s.Hold(m.Multiply(ctx, d, s.Hold(m.Minterm(ctx, n, pins))))

	weights := s.Hold(m.Constant(n, m.Field().One()))
	for variable, w := range f.weights {
		if f.shows(variable) {
			literal := s.Hold(m.IfThenElse(ctx, s.Hold(m.Projection(n, variable)), s.Hold(m.Constant(n, w.ifTrue)), s.Hold(m.Constant(n, w.ifFalse))))
			weights = s.Hold(m.Multiply(ctx, weights, literal))
			s.Release(d, weights)
		}
	}
	if models, err = m.Count(ctx, d); err != nil {
		return nil, weighted, err
	}
	weighted, err = m.InnerProduct(ctx, d, weights)
	return models, weighted, err
}

func run(ctx context.Context, name string, in io.Reader, out io.Writer) error {
	f, err := readDIMACS(name, in)
	if err != nil {
		return err
	}
	models, weighted, err := count(ctx, f)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(out, "models:", models)
	if err == nil && len(f.weights) > 0 {
		_, err = fmt.Fprintf(out, "weighted: %.6g, or exactly\n%s\n", new(big.Float).SetRat(weighted.Rat()), weighted.Rat().RatString())
	}
	return err
}

func open(arguments []string) (*os.File, error) {
	switch len(arguments) {
	case 0:
		return os.Stdin, nil
	case 1:
		return os.Open(arguments[0])
	}
	return nil, errors.New("usage: modelcount [FILE]")
}

func main() {
	log.SetFlags(0)
	file, err := open(os.Args[1:])
	if err == nil {
		err = run(context.Background(), file.Name(), file, os.Stdout)
	}
	if err != nil {
		log.Fatal(err)
	}
}
