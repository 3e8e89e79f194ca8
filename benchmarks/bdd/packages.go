package main

import (
	"context"
	"log"
	"math/big"

	"github.com/dalzilio/rudd"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/cputime"
	"github.com/wcflobdd/wcfl/semifield/boolean"
)

// measurement is what a package reports of one run.
type measurement struct {
	// Seconds is the processor time to make the manager, run the netlist and count.
	Seconds float64  `json:"seconds"`
	Count   *big.Int `json:"count"`
	// Size sums the outputs' nodes, or a WCFLOBDD's vertices and edges.
	Size int `json:"size"`
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// runWCFL uses Multiply and Add, which over Booleans are And and Or, but sooner.
func runWCFL(n *netlist) measurement {
	ctx, start := context.Background(), cputime.Now()
	m, values := core.New(boolean.New()), make([]core.Diagram[boolean.Value], len(n.Gates))
	for i, g := range n.Gates {
		switch a, b := values[g.A], values[g.B]; g.Op {
		case "var":
			values[i] = must(m.Projection(n.Variables, g.A))
		case "not":
			values[i] = must(m.Complement(ctx, a))
		case "and":
			values[i] = must(m.Multiply(ctx, a, b))
		case "or":
			values[i] = must(m.Add(ctx, a, b))
		case "xor":
			values[i] = must(m.Xor(ctx, a, b))
		}
		for _, dead := range g.Dead {
			values[dead].Release()
		}
	}
	result := measurement{Count: new(big.Int)}
	for _, output := range n.Outputs {
		result.Count.Add(result.Count, must(m.Count(ctx, values[output])))
	}
	result.Seconds = (cputime.Now() - start).Seconds()
	for _, output := range n.Outputs {
		result.Size += must(m.Size(ctx, values[output]))
	}
	return result
}

func runRudd(n *netlist) measurement {
	start := cputime.Now()
	m, values := must(rudd.New(n.Variables, rudd.Nodesize(1<<18), rudd.Cachesize(1<<16), rudd.Cacheratio(25))), make([]rudd.Node, len(n.Gates))
	operators := map[string]rudd.Operator{"and": rudd.OPand, "or": rudd.OPor, "xor": rudd.OPxor}
	for i, g := range n.Gates {
		switch g.Op {
		case "var":
			values[i] = m.Ithvar(g.A)
		case "not":
			values[i] = m.Not(values[g.A])
		default:
			values[i] = m.Apply(values[g.A], values[g.B], operators[g.Op])
		}
		for _, dead := range g.Dead {
			values[dead] = nil
		}
	}
	result := measurement{Count: new(big.Int)}
	for _, output := range n.Outputs {
		result.Count.Add(result.Count, m.Satcount(values[output]))
	}
	result.Seconds = (cputime.Now() - start).Seconds()
	for _, output := range n.Outputs {
		check(m.Allnodes(func(_, _, _, _ int) error { result.Size++; return nil }, values[output]))
	}
	return result
}
